package model

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

func readGenerally(file string) (*lp.Model, error) {
	return readWith(&modelBuilder{found: &text.Findings{File: "model"}, generalOnly: true}, strings.NewReader(file))
}

// mustAgree returns what Read gives, once it has checked that the general parser alone gives the same.
func mustAgree(t *testing.T, file string) (*lp.Model, error) {
	t.Helper()
	m, err := Read("model", strings.NewReader(file))
	if general, generalErr := readGenerally(file); !reflect.DeepEqual(m, general) || !reflect.DeepEqual(err, generalErr) {
		t.Fatalf("%.2000q:\nreading ahead gives %.2000s (%v),\nand the general parser %.2000s (%v)", file, fmt.Sprint(m), err, fmt.Sprint(general), generalErr)
	}
	return m, err
}

// TestReadingAheadChangesNothing spoils usual statements with the pieces that need care.
func TestReadingAheadChangesNothing(t *testing.T) {
	usual := strings.Fields(`min | x | st | a: + 2 x - y >= 1 | b: x | + 3.5 z[1,2] | <= 4 | c: -1 y + w = -2 | bounds | 0 <= x <= 4 | y >= -1 | z[1,2] free | -inf <= w | end |`)
	odd := strings.Fields(`| | | + - -> <= >= = < =< <-> : a: st: end: 2 3x .5 . 1e30 -1e30 +inf inf infinity nan free e1 x y ,5 [ ] x[a x(a,b) y[a-b] y[a:b] é \ \x * ^ gen bin st bounds end subject to semi-continuous`)
	r := rand.New(rand.NewPCG(5, 6))
	accepted := 0
	for range 10_000 {
		pieces := slices.Clone(usual)
		for range r.IntN(3) {
			at := r.IntN(len(pieces))
			pieces = slices.Replace(pieces, at, at+r.IntN(2), odd[r.IntN(len(odd))])
		}
		file := strings.Join(pieces, " ")
		if at := r.IntN(len(file)); r.IntN(2) == 0 {
			file = file[:at] + strings.Replace(file[at:], " ", "", 1)
		}
		if _, err := mustAgree(t, inputtest.Lines(file)); err == nil {
			accepted++
		}
	}
	if accepted < 1000 {
		t.Errorf("only %d files were accepted", accepted)
	}
	if m, err := mustAgree(t, longModel(5000)); err != nil || m.Rows() != 5000 { // across several buffers
		t.Errorf("the long model gave %v", err)
	}
}

// longModel writes an LP file as linopy does, with a line for each term.
func longModel(rows int) string {
	var file strings.Builder
	file.WriteString("min\nobj:\n+1.0 x0\ns.t.\n")
	for i := range rows {
		fmt.Fprintf(&file, "c%d:\n+1.0 x%d\n-0.25 x%d\n>= %d.5\n", i, i, i+1, i%100)
	}
	file.WriteString("bounds\n")
	for j := range rows {
		fmt.Fprintf(&file, "-inf <= x%d <= +inf\n", j)
	}
	return file.String() + "end\n"
}

func BenchmarkRead(b *testing.B) {
	file := longModel(70_000)
	for _, generalOnly := range []bool{false, true} {
		b.Run(fmt.Sprint("generalOnly=", generalOnly), func(b *testing.B) {
			b.SetBytes(int64(len(file)))
			b.ReportAllocs()
			for b.Loop() {
				_, err := readWith(&modelBuilder{found: &text.Findings{}, generalOnly: generalOnly}, strings.NewReader(file))
				inputtest.Must(b, err)
			}
		})
	}
}
