package model

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"lpscreen/internal/input/text"
)

func plainWords(line []byte) [][]byte {
	var words [][]byte
	for word, rest := text.CutWord(line); len(word) > 0; word, rest = text.CutWord(rest) {
		words = append(words, word)
	}
	return words[:min(len(words), mpsMaxWords)]
}

func TestWordsAreFoundAtEveryLengthOfALine(t *testing.T) {
	r, alphabet := rand.New(rand.NewPCG(1, 2)), []byte("  \t\x00\x1f!x~\x7f\x80\xa0\xff")
	for round := range 4000 {
		var buffer []byte
		for len(buffer) < 220 {
			buffer = append(buffer, bytes.Repeat([]byte{alphabet[r.IntN(len(alphabet))]}, 1+r.IntN(24))...)
		}
		line := buffer[:round%200] // what follows it must not count
		if round%3 == 0 {
			line = slices.Clip(line)
		}
		if got, want := splitWords(line, make([][]byte, 0, mpsMaxWords)), plainWords(line); !slices.EqualFunc(got, want, bytes.Equal) {
			t.Fatalf("%q gives %q, want %q", line, got, want)
		}
	}
}

// BenchmarkWords splits cards of the fixed format, beside the library.
func BenchmarkWords(b *testing.B) {
	cards := bytes.Split([]byte("    X01       X48               .301   R09                -1.\n    COLUMN17  COST          -12.5\n UP BOUND     C4          100\n"+string(make([]byte, 64))), []byte("\n"))[:3]
	words := make([][]byte, 0, mpsMaxWords)
	b.Run("bit set", func(b *testing.B) {
		for k := 0; b.Loop(); k++ {
			words = splitWords(cards[k%3], words[:0])
		}
	})
	b.Run("bytes.FieldsSeq", func(b *testing.B) {
		for k := 0; b.Loop(); k++ {
			words = slices.AppendSeq(words[:0], bytes.FieldsSeq(cards[k%3]))
		}
	})
}
