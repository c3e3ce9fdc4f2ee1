package text

import (
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
)

func TestLineNumbersAcrossBuffers(t *testing.T) {
	const count = 3 * lineBufferBytes
	for _, end := range []string{"\n", "\r\n", "\r"} {
		r := LineReader{r: iotest.HalfReader(strings.NewReader(strings.Repeat("x"+end+end, count))), legacy: new(Legacy)}
		for k := range count {
			if line, ok := r.Next(); !ok || string(line) != "x" || r.Number != 2*k+1 {
				t.Fatalf("%q: line %d is %q, with the number %d", end, 2*k+1, line, r.Number)
			}
		}
		if _, ok := r.Next(); ok || r.Err != nil {
			t.Errorf("%q: the text does not end: %v", end, r.Err)
		}
	}
}

func TestNumbersAreRoundedCorrectly(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 20_000 {
		text := strconv.FormatFloat(r.NormFloat64()*math.Pow10(r.IntN(60)-30), "ef"[r.IntN(2)], r.IntN(22)-1, 64)
		want, err := strconv.ParseFloat(text, 64)
		if got, ok := ParseNumber([]byte(text)); err != nil || !ok || got != want {
			t.Fatalf("%s was read as %v", text, got)
		}
	}
}

func TestContentIsHeldToItsLimit(t *testing.T) {
	_, err := io.Copy(io.Discard, &guardedReader{r: strings.NewReader("three"), stopped: t.Context().Err, left: 4})
	if err == nil || !strings.Contains(err.Error(), "larger than the limit") {
		t.Errorf("got the error %v", err)
	}
}

// BenchmarkNumbers reads numbers as a sheet has them, beside strconv.
func BenchmarkNumbers(b *testing.B) {
	r := rand.New(rand.NewPCG(3, 4))
	words := make([][]byte, 1000)
	for k := range words {
		words[k] = strconv.AppendFloat(nil, 100*r.NormFloat64(), 'g', 1+r.IntN(6), 64)
	}
	b.Run("ParseNumber", func(b *testing.B) {
		for b.Loop() {
			for _, word := range words {
				ParseNumber(word)
			}
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for b.Loop() {
			for _, word := range words {
				_, _ = strconv.ParseFloat(string(word), 64)
			}
		}
	})
}
