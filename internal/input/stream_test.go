package input

import (
	"encoding/hex"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
)

func TestCompression(t *testing.T) {
	bzipped, err := hex.DecodeString("425a683931415926535902fe99ca0000045980001040000800260300402000220323d420c9881d25c6c08f17724538509002fe99ca")
	must(t, err)
	for _, packed := range []string{string(bzipped), gzipped("max 3") + gzipped(" x\nend")} {
		if got := algebra(mustReadModel(t, packed)); got != "max 3 x" {
			t.Errorf("got %s", got)
		}
		_, err = ReadModel("model", strings.NewReader(packed[:len(packed)-3]))
		wantRefusal(t, err, "damaged or cut short")
	}
	_, err = ReadModel("model", strings.NewReader("\xfd7zXZ\x00"))
	wantRefusal(t, err, "xz")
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
	_, err := ReadModel("model", endless('x'))
	wantRefusal(t, err, "line 1: the line is longer than the limit")

	file, err := os.Create(filepath.Join(t.TempDir(), "huge"))
	must(t, err)
	defer file.Close()
	must(t, file.Truncate(maxFileBytes+1))
	_, err = ReadModel("model", file)
	wantRefusal(t, err, "larger than the limit")

	// A gzip file that breaks off may end in bytes that state a huge size.
	must(t, os.WriteFile(file.Name(), []byte(gzipped("max x")[:12]+"\xff\xff\xff\xff"), 0o600))
	_, err = ReadModel("model", file)
	wantRefusal(t, err, "damaged or cut short")

	_, err = io.Copy(io.Discard, &guardedReader{r: endless('\n'), stopped: t.Context().Err, left: 1 << 20})
	wantRefusal(t, new(findings).verdict(err), "larger than the limit")

	_, err = ReadCandidates(t.Context(), "file", strings.NewReader("candidate,cost\n"+strings.Repeat(",", maxFields+1)), mustReadModel(t, lines(plan)), Options{})
	wantRefusal(t, err, "line 2: the line has more cells than the limit")
}

func TestLineNumbersAcrossBuffers(t *testing.T) {
	const count = 3 * lineBufferBytes
	for _, end := range []string{"\n", "\r\n", "\r"} {
		r := lineReader{r: iotest.HalfReader(strings.NewReader(strings.Repeat("x"+end+end, count))), legacy: new(legacyText)}
		for k := range count {
			if line, ok := r.next(); !ok || string(line) != "x" || r.number != 2*k+1 {
				t.Fatalf("%q: line %d is %q, with the number %d", end, 2*k+1, line, r.number)
			}
		}
		if _, ok := r.next(); ok || r.err != nil {
			t.Errorf("%q: the text does not end: %v", end, r.err)
		}
	}
}

func TestNumbersAreRoundedCorrectly(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 20_000 {
		text := strconv.FormatFloat(r.NormFloat64()*math.Pow10(r.IntN(60)-30), "ef"[r.IntN(2)], r.IntN(22)-1, 64)
		want, err := strconv.ParseFloat(text, 64)
		if got, ok := parseNumber([]byte(text)); err != nil || !ok || got != want {
			t.Fatalf("%s was read as %v", text, got)
		}
	}
}
