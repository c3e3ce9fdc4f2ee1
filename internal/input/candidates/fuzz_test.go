package candidates

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/input/text"
)

// fuzzCandidates also checks that --skip-invalid changes nothing in a file that is good without it.
func fuzzCandidates(f *testing.F, json bool) {
	f.Helper()
	for _, c := range slices.Concat(acceptedCases(), refusedCases(), relativeCases(), sheetCases()) {
		if strings.Contains(c.text, "{") == json && len(c.text) < maxFields {
			f.Add(inputtest.Lines(c.text))
		}
	}
	m := mustReadBase(f, inputtest.Lines(plan))
	f.Fuzz(func(t *testing.T, text string) {
		var results []string
		for _, skip := range []bool{false, true} {
			c, err := Read(t.Context(), "file", strings.NewReader(text), m, Options{SkipInvalid: skip})
			if err != nil && len(results) == 0 {
				inputtest.WantBadInput(t, err)
				continue
			}
			inputtest.Must(t, err)
			results = append(results, describeAll(t, m, c))
		}
		if len(slices.Compact(results)) > 1 {
			t.Fatalf("the readings differ: %q", results)
		}
	})
}

func FuzzCSV(f *testing.F)  { fuzzCandidates(f, false) }
func FuzzJSON(f *testing.F) { fuzzCandidates(f, true) }

// FuzzNumber checks that whatever is read as a plain number has the value that strconv gives it.
func FuzzNumber(f *testing.F) {
	for _, raw := range []string{"1", "-.5e-3", "12345678901234567890", "1e400", "1.234,5", "(1 234) €", "inf"} {
		f.Add(raw)
	}
	f.Fuzz(func(t *testing.T, raw string) {
		if x, _, fault := new(decimals).read([]byte(raw)); fault == "" && math.IsNaN(x) {
			t.Fatalf("%q was read as NaN", raw)
		}
		got, ok := text.ParseNumber([]byte(raw))
		if want, err := strconv.ParseFloat(raw, 64); ok && (got != want || errors.Is(err, strconv.ErrSyntax)) {
			t.Fatalf("%q was read as %v, not %v (%v)", raw, got, want, err)
		}
	})
}
