package input

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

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
	parts := []string{map[bool]string{false: "min", true: "max"}[m.Maximize] + sum(costs, column)}
	if m.Offset != 0 {
		parts[0] += fmt.Sprintf(" %+g", m.Offset)
	}
	for i, name := range m.RowNames {
		parts = append(parts, name+":"+sum(rows[i], column)+interval(m.RowLower[i], m.RowUpper[i]))
	}
	for j, name := range m.ColNames {
		if m.ColLower[j] != 0 || lp.Finite(m.ColUpper[j]) {
			parts = append(parts, name+interval(m.ColLower[j], m.ColUpper[j]))
		}
	}
	return strings.Join(parts, "; ")
}

func sum(entries []lp.Entry, name func(int) string) (text string) {
	for _, e := range entries {
		text += fmt.Sprintf(" %v %s", e.Value, name(int(e.Index)))
	}
	return text
}

func interval(lower, upper float64) string {
	return strings.NewReplacer("-Inf", "", "+Inf", "").Replace(fmt.Sprintf(" [%v,%v]", lower, upper))
}

// describe writes a change in one line.
func describe(m *lp.Model, c *lp.Change) string {
	row, column := func(i int) string { return c.RowName(m, i) }, func(j int) string { return c.ColName(m, j) }
	var parts []string
	for _, added := range c.Columns {
		parts = append(parts, fmt.Sprintf("%s %v%s%s", added.Name, added.Cost, interval(added.Lower, added.Upper), sum(added.Entries, row)))
	}
	if c.Plain() != nil && c.Plain().Name == c.Name {
		return parts[0]
	}
	for _, added := range c.Rows {
		parts = append(parts, "row "+added.Name+interval(added.Lower, added.Upper)+sum(added.Entries, column))
	}
	for _, b := range c.Bounds {
		parts = append(parts, column(int(b.Column))+interval(b.Lower, b.Upper))
	}
	for _, e := range c.Coefficients {
		parts = append(parts, fmt.Sprint(row(int(e.Row)), "/", column(int(e.Column)), "=", e.Value))
	}
	parts = append(parts, strings.TrimSuffix("costs"+sum(c.Costs, column), "costs"), strings.TrimSuffix("rhs"+sum(c.RHS, row), "rhs"), c.Invalid)
	return c.Name + "{" + strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ") + "}"
}

func describeAll(tb testing.TB, m *lp.Model, c *Candidates) string {
	tb.Helper()
	defer c.Close()
	var changes []*lp.Change // kept, since each must stay valid
	for change, err := range c.All() {
		if err != nil {
			tb.Fatal(err)
		}
		changes = append(changes, change)
	}
	if len(changes) != c.Len() {
		tb.Fatalf("%d changes, but Len is %d", len(changes), c.Len())
	}
	texts := make([]string, len(changes))
	for k, change := range changes {
		checkChange(tb, m, change)
		texts[k] = describe(m, change)
	}
	return strings.Join(texts, "; ")
}

// checkChange checks what the solver and the store rely on.
func checkChange(tb testing.TB, m *lp.Model, c *lp.Change) {
	tb.Helper()
	names := []string{c.Name}
	for _, column := range c.Columns {
		names = append(names, column.Name)
	}
	for _, row := range c.Rows {
		names = append(names, row.Name)
	}
	checkNames(tb, names)
	checkNumbers(tb, new(lp.Editor).Apply(m, c))
}

func checkNames(tb testing.TB, names []string) {
	tb.Helper()
	for _, name := range names {
		if name == "" || len(name) > maxNameBytes+16 || strings.ToValidUTF8(name, "") != name || strings.ContainsRune(name, 0) {
			tb.Fatalf("the name %q cannot be stored", name)
		}
	}
}

func checkNumbers(tb testing.TB, m *lp.Model) {
	tb.Helper()
	for _, x := range slices.Concat(m.Cost, m.A.Value, []float64{m.Offset}) {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			tb.Fatalf("a coefficient is %v", x)
		}
	}
	for v := range m.Cols() + m.Rows() {
		if lower, upper := m.Bounds(v); !reachable(lower, upper) {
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

// lines lets a test write a file in one line, with | for each line end.
func lines(text string) string { return strings.ReplaceAll(text, "|", "\n") }

func mustReadModel(tb testing.TB, text string) *lp.Model {
	tb.Helper()
	m, err := ReadModel("model", strings.NewReader(text))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func example(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile("../../examples/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func mustReadCandidates(tb testing.TB, m *lp.Model, text string, o Options) (described string, warnings []string) {
	tb.Helper()
	c, err := ReadCandidates(tb.Context(), "file", strings.NewReader(text), m, o)
	if err != nil {
		tb.Fatal(err)
	}
	return describeAll(tb, m, c), c.Warnings()
}

// wantRefusal checks that err is bad input, with a message that holds the given text.
func wantRefusal(tb testing.TB, err error, text string) {
	tb.Helper()
	if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), text) {
		tb.Fatalf("got the error %v (%T), want bad input with %q", err, err, text)
	}
}

// wantWarning checks that a warning holds the given text, or that there is none if the text is empty.
func wantWarning(tb testing.TB, warnings []string, text string) {
	tb.Helper()
	if all := strings.Join(warnings, "\n"); !strings.Contains(all, text) || text == "" && all != "" {
		tb.Fatalf("got the warnings %q, want %q", warnings, text)
	}
}

type modelCase struct{ name, text, want, warning string }

func testModels(t *testing.T, cases []modelCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			m := mustReadModel(t, lines(c.text))
			if got := algebra(m); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			wantWarning(t, m.Warnings, c.warning)
		})
	}
}

// testRefusedModels takes the text of each model, and what its message must hold.
func testRefusedModels(t *testing.T, cases [][2]string) {
	for _, c := range cases {
		t.Run(c[1], func(t *testing.T) {
			_, err := ReadModel("model", strings.NewReader(lines(c[0])))
			wantRefusal(t, err, c[1])
		})
	}
}
