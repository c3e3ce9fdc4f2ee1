package basefile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
)

func savedBase(t *testing.T) (*sensitivity.Base, []byte) {
	t.Helper()
	model, _ := lptest.Model(lptest.Rand(1), lptest.Shape{Rows: 3, Cols: 5})
	base, err := sensitivity.NewBase(t.Context(), model, sensitivity.BaseOptions{Vertex: true, Path: true})
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := WriteFile(&file, base); err != nil {
		t.Fatal(err)
	}
	return base, file.Bytes()
}

func refusedFile(t *testing.T, data []byte, cause string) {
	t.Helper()
	r := bufio.NewReader(bytes.NewReader(data))
	if !IsFile(r) {
		t.Fatalf("%.20q is not taken for a saved base", data)
	}
	_, err := ReadFile(r)
	if _, ok := errors.AsType[*FileError](err); !ok || !strings.Contains(err.Error(), cause) {
		t.Fatalf("%d bytes: got %v, want %q", len(data), err, cause)
	}
}

func TestASavedBaseComesBack(t *testing.T) {
	want, data := savedBase(t)
	if !bytes.HasPrefix(data, []byte("\x89lpscreen\x00LP\r\n\x1a\n\x01\x00\x00\x00")) {
		t.Errorf("the file starts with %.20q", data)
	}
	got, err := ReadFile(iotest.OneByteReader(bytes.NewReader(data)))
	if err != nil {
		t.Fatal(err)
	}
	if Fingerprint(got.Model) != Fingerprint(want.Model) || !slices.Equal(got.Solution.X, want.Solution.X) {
		t.Errorf("got %+v, want %+v", got.Solution, want.Solution)
	}
}

func TestEveryCutAndEveryWrongByteIsRefused(t *testing.T) {
	_, data := savedBase(t)
	for k := range data {
		if k > 0 {
			refusedFile(t, data[:k], "cut short")
		}
		damaged := slices.Clone(data)
		damaged[k] ^= 0x10
		refusedFile(t, damaged, "damaged")
	}
	refusedFile(t, append(slices.Clone(data), '\n'), "goes on")
	refusedFile(t, bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), "text mode")
	refusedFile(t, bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n")), "text mode")
}

func TestANewerFileIsToldFromADamagedOne(t *testing.T) {
	header := fileHeader{Magic: [len(fileMagic)]byte([]byte(fileMagic)), Version: fileVersion + 1}
	header.Checksum = header.checksum()
	refusedFile(t, header.bytes(), "newer format")
}

func TestAFailureToReadIsNotBlamedOnTheFile(t *testing.T) {
	_, data := savedBase(t)
	broken := errors.New("the disk is gone")
	_, err := ReadFile(io.MultiReader(bytes.NewReader(data[:100]), iotest.ErrReader(broken)))
	if _, blamed := errors.AsType[*FileError](err); blamed || !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestAModelIsNotTakenForASavedBase(t *testing.T) {
	for _, start := range []string{"", "NAME", "*lpscreen LP\r\n*\nNAME", "\\lpscreen LP\r\n\r\nmin", "\xff\xfeN\x00A\x00M\x00E\x00 \x00x\x00\r\x00\n\x00"} {
		if IsFile(bufio.NewReader(strings.NewReader(start))) {
			t.Errorf("%q is taken for a saved base", start)
		}
	}
}
