package model

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/input/text"
)

func fuzzModels(f *testing.F, cases []modelCase) {
	f.Helper()
	for _, c := range cases {
		f.Add(inputtest.Lines(c.text))
	}
	f.Fuzz(func(t *testing.T, file string) {
		m, err := Read("model", strings.NewReader(file))
		general, generalErr := readWith(&modelBuilder{found: &text.Findings{File: "model"}, generalOnly: true}, strings.NewReader(file))
		if !reflect.DeepEqual(m, general) || !reflect.DeepEqual(err, generalErr) {
			t.Fatalf("reading ahead gives %v (%v), and the general parser %v (%v)", m, err, general, generalErr)
		}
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
