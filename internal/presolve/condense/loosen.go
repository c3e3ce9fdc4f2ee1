package condense

import (
	"math"

	"lpscreen/internal/lp"
)

// A variable with two bounds loses one that a row implies, such as a limit on one flow that repeats
// the capacity of its arc. The other rules need missing bounds, and an iteration has one pair less.
//
// A row is redundant if its slack stays clear of its bounds wherever the other variables are within those that
// the rows imply. This cannot be circular: a limit that no point of a convex set reaches does not shape that set.

func (c *condenser) loosenBounds() {
	reach := make([]interval, len(c.columns))
	for v := range reach {
		reach[v] = c.bounds(int32(v))
	}
	for i := range int32(len(c.rows)) {
		if c.rows[i].length < 2 {
			continue
		}
		c.row = c.inRow(c.row[:0], i)
		low, high, _ := c.extremes(i)
		c.confine(reach, 1, &low)
		c.confine(reach, -1, &high)
		// Each direction rests on the bounds that the other would drop.
		if !c.loosen(i, 1, &low) {
			c.loosen(i, -1, &high)
		}
	}
	c.freeSlacks(reach)
}

// confine narrows the reach of the variables of c.row, by the least value of direction × that row.
func (c *condenser) confine(reach []interval, direction float64, least *extreme) {
	if least.unbounded > 0 {
		return
	}
	for _, t := range c.row {
		reach[t.index].keep(direction*t.value, c.bounds(t.index).times(direction*t.value).lower-least.value)
	}
}

func (c *condenser) freeSlacks(reach []interval) {
	cols := int32(c.original.Cols())
	activities, sizes := make([]interval, len(c.rows)), make([]float64, len(c.rows))
	for _, e := range c.entries {
		if e.value != 0 && e.column != cols+e.row {
			span, sum := reach[e.column].times(e.value), &activities[e.row]
			sum.lower, sum.upper = sum.lower+span.lower, sum.upper+span.upper
			sizes[e.row] += max(-span.lower, span.upper)
		}
	}
	for i, activity := range activities {
		slack, b := cols+int32(i), c.rhs[i]
		margin := clearly * (sizes[i] + b.size)
		if c.rows[i].length != none && c.columns[slack].length != none && activity.lower-b.value-margin > c.lower[slack] && activity.upper-b.value+margin < c.upper[slack] {
			c.free(slack)
			c.dirtyRow[i] = true
		}
	}
}

func (c *condenser) free(v int32) {
	c.steps = append(c.steps, step{kind: freed, variable: v, own: c.bounds(v)})
	c.lower[v], c.upper[v] = math.Inf(-1), math.Inf(1)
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
