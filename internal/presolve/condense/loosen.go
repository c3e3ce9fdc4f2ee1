package condense

import (
	"math"

	"lpscreen/internal/lp"
)

// A variable with two bounds loses one that a row implies, such as a limit on one flow that repeats
// the capacity of its arc. The other rules need missing bounds, and an iteration has one pair less.

func (c *condenser) loosenBounds() {
	for i := range int32(len(c.rows)) {
		if c.rows[i].length < 2 {
			continue
		}
		c.row = c.inRow(c.row[:0], i)
		// Each direction rests on the bounds that the other would drop.
		if low, high, _ := c.extremes(i); !c.loosen(i, 1, &low) {
			c.loosen(i, -1, &high)
		}
	}
}

// loosen drops the bounds that the least value of direction × c.row implies, and reports whether there were
// any. Only a variable that is in no other row loses its lower bound, from which its level is measured.
func (c *condenser) loosen(i int32, direction float64, least *extreme) (found bool) {
	if least.unbounded > 0 {
		return false
	}
	for _, t := range c.row {
		v, span := t.index, c.bounds(t.index).times(direction*t.value)
		if direction*t.value < 0 && c.columns[v].length > 1 || !lp.Finite(span.upper) || !least.implies(span.lower, span.upper) {
			continue
		}
		if !found {
			c.steps, found = append(c.steps, step{kind: implied, row: i, inRow: c.keep(c.row), rhs: sum{size: least.size}}), true
		}
		c.steps = append(c.steps, step{kind: freed, variable: v, own: c.bounds(v)})
		if direction*t.value > 0 {
			c.upper[v] = math.Inf(1)
		} else {
			c.lower[v] = math.Inf(-1)
		}
		c.touchRows(v)
	}
	return found
}
