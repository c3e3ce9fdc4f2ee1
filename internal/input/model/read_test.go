package model

import (
	"encoding/hex"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/input/text"
)

func TestModelIsTheSameInEveryForm(t *testing.T) {
	for _, text := range []string{inputtest.Accented(inputtest.Example(t, "bakery.mps")), inputtest.Lines("min obj: x + y|st| Größe: 1 <= y <= 3|end")} {
		want := algebra(mustReadModel(t, text))
		for name, form := range inputtest.TextForms() {
			if got := algebra(mustReadModel(t, form(text))); got != want {
				t.Errorf("%s:\ngot  %s\nwant %s", name, got, want)
			}
		}
	}
}

func TestCompression(t *testing.T) {
	bzipped, err := hex.DecodeString("425a683931415926535902fe99ca0000045980001040000800260300402000220323d420c9881d25c6c08f17724538509002fe99ca")
	inputtest.Must(t, err)
	for _, packed := range []string{string(bzipped), inputtest.Gzipped("max 3") + inputtest.Gzipped(" x\nend")} {
		if got := algebra(mustReadModel(t, packed)); got != "max 3 x" {
			t.Errorf("got %s", got)
		}
		_, err = Read("model", strings.NewReader(packed[:len(packed)-3]))
		inputtest.WantRefusal(t, err, "damaged or cut short")
	}
	_, err = Read("model", strings.NewReader("\xfd7zXZ\x00"))
	inputtest.WantRefusal(t, err, "xz")
}

// endless repeats one byte for ever.
type endless byte

func (c endless) Read(p []byte) (int, error) {
	p[0] = byte(c)
	for n := 1; n < len(p); n *= 2 {
		copy(p[n:], p[:n])
	}
	return len(p), nil
}

func TestLimits(t *testing.T) {
	_, err := Read("model", endless('x'))
	inputtest.WantRefusal(t, err, "line 1: the line is longer than the limit")

	file, err := os.Create(filepath.Join(t.TempDir(), "huge"))
	inputtest.Must(t, err)
	defer file.Close()
	inputtest.Must(t, file.Truncate(text.MaxFileBytes+1))
	_, err = Read("model", file)
	inputtest.WantRefusal(t, err, "larger than the limit")

	// A gzip file that breaks off may end in bytes that state a huge size.
	inputtest.Must(t, os.WriteFile(file.Name(), []byte(inputtest.Gzipped("max x")[:12]+"\xff\xff\xff\xff"), 0o600))
	_, err = Read("model", file)
	inputtest.WantRefusal(t, err, "damaged or cut short")
}
