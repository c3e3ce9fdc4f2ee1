package model

import (
	"slices"
	"testing"

	"lpscreen/internal/input/inputtest"
)

func fuzzModels(f *testing.F, cases []modelCase) {
	f.Helper()
	for _, c := range cases {
		f.Add(inputtest.Lines(c.text))
	}
	f.Fuzz(func(t *testing.T, file string) {
		m, err := mustAgree(t, file)
		if err != nil {
			inputtest.WantBadInput(t, err)
			return
		}
		inputtest.CheckNumbers(t, m)
		inputtest.CheckNames(t, slices.Concat(m.RowNames, m.ColNames))
		distinct := func(names []string) int { return len(slices.Compact(slices.Sorted(slices.Values(names)))) }
		if distinct(m.RowNames) != m.Rows() || distinct(m.ColNames) != m.Cols() {
			t.Fatalf("%d rows and %d columns have the names %q and %q", m.Rows(), m.Cols(), m.RowNames, m.ColNames)
		}
	})
}

func FuzzMPS(f *testing.F) { fuzzModels(f, mpsCases()) }

func FuzzLPFormat(f *testing.F) { fuzzModels(f, lpCases()) }
