package model

import (
	"fmt"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/lp"
)

// algebra writes a model in one line: the objective, the rows, and the bounds that are not the usual ones.
func algebra(m *lp.Model) string {
	rows := make([][]lp.Entry, m.Rows())
	var costs []lp.Entry
	for j, cost := range m.Cost {
		costs = append(costs, lp.Entry{Index: int32(j), Value: cost})
		indices, values := m.A.Column(j)
		for k, i := range indices {
			rows[i] = append(rows[i], lp.Entry{Index: int32(j), Value: values[k]})
		}
	}
	column := func(j int) string { return m.ColNames[j] }
	parts := []string{map[bool]string{false: "min", true: "max"}[m.Maximize] + inputtest.Sum(costs, column)}
	if m.Offset != 0 {
		parts[0] += fmt.Sprintf(" %+g", m.Offset)
	}
	for i, name := range m.RowNames {
		parts = append(parts, name+":"+inputtest.Sum(rows[i], column)+inputtest.Interval(m.RowLower[i], m.RowUpper[i]))
	}
	for j, name := range m.ColNames {
		if m.ColLower[j] != 0 || lp.Finite(m.ColUpper[j]) {
			parts = append(parts, name+inputtest.Interval(m.ColLower[j], m.ColUpper[j]))
		}
	}
	return strings.Join(parts, "; ")
}

type modelCase struct{ name, text, want, warning string }

func testModels(t *testing.T, cases []modelCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			m := mustReadModel(t, inputtest.Lines(c.text))
			if got := algebra(m); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			inputtest.WantWarning(t, m.Warnings, c.warning)
		})
	}
}

// testRefusedModels takes the text of each model, and what its message must hold.
func testRefusedModels(t *testing.T, cases [][2]string) {
	for _, c := range cases {
		t.Run(c[1], func(t *testing.T) {
			_, err := Read("model", strings.NewReader(inputtest.Lines(c[0])))
			inputtest.WantRefusal(t, err, c[1])
		})
	}
}

func mustReadModel(tb testing.TB, text string) *lp.Model {
	tb.Helper()
	m, err := Read("model", strings.NewReader(text))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}
