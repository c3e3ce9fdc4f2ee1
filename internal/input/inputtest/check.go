// Package inputtest holds what the tests of the readers share.
package inputtest

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// Sum writes entries as "2 x 3 y".
func Sum(entries []lp.Entry, name func(int) string) (text string) {
	for _, e := range entries {
		text += fmt.Sprintf(" %v %s", e.Value, name(int(e.Index)))
	}
	return text
}

// Interval writes bounds as "[1,2]", with an infinite one left out.
func Interval(lower, upper float64) string {
	return strings.NewReplacer("-Inf", "", "+Inf", "").Replace(fmt.Sprintf(" [%v,%v]", lower, upper))
}

// CheckNames checks that the names can be stored.
func CheckNames(tb testing.TB, names []string) {
	tb.Helper()
	for _, name := range names {
		if name == "" || len(name) > text.MaxNameBytes+16 || strings.ToValidUTF8(name, "") != name || strings.ContainsRune(name, 0) {
			tb.Fatalf("the name %q cannot be stored", name)
		}
	}
}

// CheckNumbers checks what the solver relies on in a model.
func CheckNumbers(tb testing.TB, m *lp.Model) {
	tb.Helper()
	for _, x := range slices.Concat(m.Cost, m.A.Value, []float64{m.Offset}) {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			tb.Fatalf("a coefficient is %v", x)
		}
	}
	for v := range m.Cols() + m.Rows() {
		if lower, upper := m.Bounds(v); !text.Reachable(lower, upper) {
			tb.Fatalf("variable %d has the bounds %v and %v", v, lower, upper)
		}
	}
	for j := range m.Cols() {
		rows, values := m.A.Column(j)
		if sorted := slices.Sorted(slices.Values(rows)); len(slices.Compact(sorted)) < len(rows) || slices.Contains(values, 0) {
			tb.Fatalf("column %d has a repeated row or a zero: %v %v", j, rows, values)
		}
	}
}

// Lines lets a test write a file in one line, with | for each line end.
func Lines(text string) string { return strings.ReplaceAll(text, "|", "\n") }

// Example returns the content of a file in examples/.
func Example(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile("../../../examples/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

// WantRefusal checks that err is bad input, with a message that holds the given text.
func WantRefusal(tb testing.TB, err error, raw string) {
	tb.Helper()
	if _, ok := errors.AsType[*text.Error](err); !ok || !strings.Contains(err.Error(), raw) {
		tb.Fatalf("got the error %v (%T), want bad input with %q", err, err, raw)
	}
}

// WantWarning checks that a warning holds the given text, or that there is none if the text is empty.
func WantWarning(tb testing.TB, warnings []string, text string) {
	tb.Helper()
	if all := strings.Join(warnings, "\n"); !strings.Contains(all, text) || text == "" && all != "" {
		tb.Fatalf("got the warnings %q, want %q", warnings, text)
	}
}

// Must ends the test on an error.
func Must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// WantBadInput allows a reader only one way to fail.
func WantBadInput(t *testing.T, err error) {
	t.Helper()
	if bad, ok := errors.AsType[*text.Error](err); !ok || len(bad.Problems) == 0 || len(bad.Problems) > text.MaxProblems {
		t.Fatalf("got the error %v (%T)", err, err)
	}
}
