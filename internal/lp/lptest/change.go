package lptest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"lpscreen/internal/lp"
)

// Kind is a kind of change.
type Kind string

// Mixed makes one edit of every other kind at once.
const (
	Column       Kind = "column"
	Bundle       Kind = "bundle"
	Row          Kind = "row"
	Costs        Kind = "costs"
	RHS          Kind = "rhs"
	Bounds       Kind = "bounds"
	Coefficients Kind = "coefficients"
	Mixed        Kind = "mixed"
)

// Kinds lists every kind of change.
func Kinds() []Kind { return []Kind{Column, Bundle, Row, Costs, RHS, Bounds, Coefficients, Mixed} }

// Change returns a random change to m. The changed model may have any status.
func Change(r *rand.Rand, m *lp.Model, kind Kind) *lp.Change {
	c := &lp.Change{Name: string(kind)}
	is := func(k Kind) bool { return kind == k || kind == Mixed }
	if is(Column) {
		c.Columns = append(c.Columns, newColumn(r, m, c.Name))
	}
	if kind == Bundle {
		for k := range 2 + r.IntN(3) {
			c.Columns = append(c.Columns, newColumn(r, m, fmt.Sprintf("new%d", k)))
		}
	}
	if is(Row) {
		lower, upper := newBounds(r, float64(r.IntN(21)-10))
		c.Rows = append(c.Rows, lp.Row{Name: "limit", Lower: lower, Upper: upper, Entries: Entries(r, m.Cols()+len(c.Columns))})
	}
	if is(Costs) {
		for _, e := range Entries(r, m.Cols()) {
			c.Costs = append(c.Costs, lp.Entry{Index: e.Index, Value: m.Cost[e.Index] + e.Value/4})
		}
	}
	if is(RHS) {
		c.RHS = movedSides(r, m)
	}
	if is(Bounds) {
		lower, upper := newBounds(r, float64(r.IntN(4)))
		c.Bounds = append(c.Bounds, lp.Bounds{Column: int32(r.IntN(m.Cols())), Lower: lower, Upper: upper})
	}
	if is(Coefficients) {
		j := int32(r.IntN(m.Cols()))
		for _, e := range Entries(r, m.Rows()) {
			c.Coefficients = append(c.Coefficients, lp.Coefficient{Row: e.Index, Column: j, Value: e.Value - 1})
		}
	}
	return c
}

func newColumn(r *rand.Rand, m *lp.Model, name string) lp.Column {
	column := lp.Column{Name: name, Cost: float64(r.IntN(41)-20) / 2, Upper: math.Inf(1), Entries: Entries(r, m.Rows())}
	if r.IntN(2) == 0 {
		column.Lower, column.Upper = newBounds(r, float64(r.IntN(3)))
	}
	return column
}

// newBounds returns one of the five patterns of bounds, with a bound at level.
func newBounds(r *rand.Rand, level float64) (lower, upper float64) {
	switch r.IntN(10) {
	case 0:
		return math.Inf(-1), math.Inf(1)
	case 1:
		return level, level
	case 2, 3:
		return math.Inf(-1), level
	case 4, 5, 6:
		return level, math.Inf(1)
	default:
		return level, level + float64(1+r.IntN(6))
	}
}

func movedSides(r *rand.Rand, m *lp.Model) []lp.Entry {
	var moved []lp.Entry
	for _, e := range Entries(r, m.Rows()) {
		side := m.RowLower[e.Index]
		if m.RHSSide[e.Index] == lp.UpperSide {
			side = m.RowUpper[e.Index]
		}
		if !lp.Finite(side) {
			side = 0
		}
		moved = append(moved, lp.Entry{Index: e.Index, Value: side + e.Value/4})
	}
	return moved
}
