package candidates

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/input/model"
	"lpscreen/internal/lp"
)

// describe writes a change in one line.
func describe(m *lp.Model, c *lp.Change) string {
	row, column := func(i int) string { return c.RowName(m, i) }, func(j int) string { return c.ColName(m, j) }
	var parts []string
	for _, added := range c.Columns {
		parts = append(parts, fmt.Sprintf("%s %v%s%s", added.Name, added.Cost, inputtest.Interval(added.Lower, added.Upper), inputtest.Sum(added.Entries, row)))
	}
	if c.Plain() != nil && c.Plain().Name == c.Name {
		return parts[0]
	}
	for _, added := range c.Rows {
		parts = append(parts, "row "+added.Name+inputtest.Interval(added.Lower, added.Upper)+inputtest.Sum(added.Entries, column))
	}
	for _, b := range c.Bounds {
		parts = append(parts, column(int(b.Column))+inputtest.Interval(b.Lower, b.Upper))
	}
	for _, e := range c.Coefficients {
		parts = append(parts, fmt.Sprint(row(int(e.Row)), "/", column(int(e.Column)), "=", e.Value))
	}
	if c.Main != "" {
		parts = append(parts, "main "+c.Main)
	}
	parts = append(parts, strings.TrimSuffix("costs"+inputtest.Sum(c.Costs, column), "costs"), strings.TrimSuffix("rhs"+inputtest.Sum(c.RHS, row), "rhs"), c.Invalid)
	return c.Name + "{" + strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ") + "}"
}

func describeAll(tb testing.TB, m *lp.Model, c *List) string {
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
	inputtest.CheckNames(tb, names)
	inputtest.CheckNumbers(tb, new(lp.Editor).Apply(m, c))
}

func mustReadCandidates(tb testing.TB, m *lp.Model, text string, o Options) (described string, warnings []string) {
	tb.Helper()
	c, err := Read(tb.Context(), "file", strings.NewReader(text), m, o)
	if err != nil {
		tb.Fatal(err)
	}
	return describeAll(tb, m, c), c.Warnings()
}

func mustReadBase(tb testing.TB, content string) *lp.Model {
	tb.Helper()
	m, err := model.Read("model", strings.NewReader(content))
	inputtest.Must(tb, err)
	return m
}
