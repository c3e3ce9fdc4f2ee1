package input

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// wantBadInput allows a reader only one way to fail.
func wantBadInput(t *testing.T, err error) {
	t.Helper()
	if bad, ok := errors.AsType[*Error](err); !ok || len(bad.Problems) == 0 || len(bad.Problems) > maxProblems {
		t.Fatalf("got the error %v (%T)", err, err)
	}
}

func fuzzModels(f *testing.F, cases []modelCase) {
	f.Helper()
	for _, c := range cases {
		f.Add(lines(c.text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := ReadModel("model", strings.NewReader(text))
		if err != nil {
			wantBadInput(t, err)
			return
		}
		checkNumbers(t, m)
		checkNames(t, slices.Concat(m.RowNames, m.ColNames))
		distinct := func(names []string) int { return len(slices.Compact(slices.Sorted(slices.Values(names)))) }
		if distinct(m.RowNames) != m.Rows() || distinct(m.ColNames) != m.Cols() {
			t.Fatalf("%d rows and %d columns have the names %q and %q", m.Rows(), m.Cols(), m.RowNames, m.ColNames)
		}
	})
}

func FuzzMPS(f *testing.F)      { fuzzModels(f, mpsCases()) }
func FuzzLPFormat(f *testing.F) { fuzzModels(f, lpCases()) }

// fuzzCandidates also checks that --skip-invalid changes nothing in a file that is good without it.
func fuzzCandidates(f *testing.F, json bool) {
	f.Helper()
	for _, c := range slices.Concat(acceptedCases(), refusedCases()) {
		if strings.Contains(c.text, "{") == json {
			f.Add(lines(c.text))
		}
	}
	m := mustReadModel(f, lines(plan))
	f.Fuzz(func(t *testing.T, text string) {
		var results []string
		for _, skip := range []bool{false, true} {
			c, err := ReadCandidates(t.Context(), "file", strings.NewReader(text), m, Options{SkipInvalid: skip})
			if err != nil && len(results) == 0 {
				wantBadInput(t, err)
				continue
			}
			must(t, err)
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
	for _, text := range []string{"1", "-.5e-3", "12345678901234567890", "1e400", "1.234,5", "(1 234) €", "inf"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if x, _, fault := new(decimals).read([]byte(text)); fault == "" && math.IsNaN(x) {
			t.Fatalf("%q was read as NaN", text)
		}
		got, ok := parseNumber([]byte(text))
		if want, err := strconv.ParseFloat(text, 64); ok && (got != want || errors.Is(err, strconv.ErrSyntax)) {
			t.Fatalf("%q was read as %v, not %v (%v)", text, got, want, err)
		}
	})
}
