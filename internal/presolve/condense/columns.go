package condense

import "lpscreen/internal/lp"

// A variable is fixed if its bounds are equal, or if its reduced cost has one strict sign for all
// optimal duals. Bounds on those spread from the variables with a missing bound, slacks among
// them: without an upper bound, c − aᵀy ≥ 0.

func (c *condenser) reduceColumns() {
	for _, i := range c.narrowed {
		if c.rows[i].length != none {
			c.row = c.inRow(c.row[:0], i)
			c.touchColumns()
		}
		c.listed[i] = false
	}
	c.narrowed = c.narrowed[:0]
	for v := int32(len(c.columns)) - 1; v >= 0; v-- { // slacks first
		if !c.dirtyColumn[v] {
			continue
		}
		switch c.dirtyColumn[v] = false; {
		case c.columns[v].length == none:
		case c.lower[v] == c.upper[v]:
			c.fix(v, c.lower[v])
		default:
			c.reduceColumn(v)
		}
	}
}

// boundDuals narrows the duals of c.column by sign × (c − aᵀy) ≥ 0, given the least value of its negative.
func (c *condenser) boundDuals(sign float64, least *extreme) {
	if least.unbounded > 1 {
		return
	}
	for _, t := range c.column {
		y, before := &c.duals[t.index], c.duals[t.index]
		if own := y.times(sign * t.value).lower; !lp.Finite(own) {
			y.keep(sign*t.value, -least.value+rounding*least.size)
		} else if least.unbounded == 0 {
			y.keep(sign*t.value, own-least.value+rounding*least.size)
		}
		if *y != before && !c.listed[t.index] {
			c.narrowed, c.listed[t.index] = append(c.narrowed, t.index), true
		}
	}
}

func (c *condenser) reduceColumn(v int32) {
	// These are the least values of the reduced cost and of its negative.
	cost := c.cost[v]
	low, high := extreme{value: cost.value, size: cost.size}, extreme{value: -cost.value, size: cost.size}
	c.column = c.inColumn(c.column[:0], v)
	for _, t := range c.column {
		price := c.duals[t.index].times(t.value)
		low.add(-price.upper)
		high.add(price.lower)
	}
	if !lp.Finite(c.upper[v]) {
		c.boundDuals(1, &high)
	} else if !lp.Finite(c.lower[v]) {
		c.boundDuals(-1, &low)
	}
	switch {
	case low.unbounded == 0 && low.value > clearly*low.size:
		c.fix(v, c.lower[v])
	case high.unbounded == 0 && high.value > clearly*high.size:
		c.fix(v, c.upper[v])
	case cost.value != 0:
	case c.columns[v].length == 0:
		c.release(v, 0)
	case low.unbounded == 0 && !lp.Finite(c.lower[v]):
		c.release(v, -1)
	case high.unbounded == 0 && !lp.Finite(c.upper[v]):
		c.release(v, 1)
	}
}

// fix moves a variable to the right-hand sides.
func (c *condenser) fix(v int32, level float64) {
	if !lp.Finite(level) {
		c.hopeless, level = true, 0
	}
	c.steps = append(c.steps, step{kind: fixed, level: level})
	c.removeColumn(v, &c.steps[len(c.steps)-1])
	for _, t := range c.column {
		c.rhs[t.index].add(-t.value * level)
	}
}

// removeColumn keeps the column of v in a step, and leaves it in c.column.
func (c *condenser) removeColumn(v int32, s *step) {
	c.column = c.inColumn(c.column[:0], v)
	s.variable, s.cost, s.inColumn = v, c.cost[v], c.keep(c.column)
	for _, t := range c.column {
		c.remove(t.at)
		c.dirtyRow[t.index] = true
	}
	c.columns[v].length = none
	c.left--
}

// release removes a variable that costs nothing, and can go in a direction for ever while it loosens each of its
// rows, as a capacity without a price does. Their slacks become free, since the variable can make up for any level.
func (c *condenser) release(v int32, direction float64) {
	cols := int32(c.original.Cols())
	if v >= cols && c.rows[v-cols].length != none {
		return
	}
	c.column = c.inColumn(c.column[:0], v)
	for _, t := range c.column {
		slack := cols + t.index
		if c.columns[slack].length == none || lp.Finite(lp.Weighed(-direction*t.value, c.lower[slack], c.upper[slack])) {
			return
		}
	}
	start := min(max(0, c.lower[v]), c.upper[v])
	if bound := lp.Weighed(direction, c.lower[v], c.upper[v]); lp.Finite(bound) {
		start = bound
	}
	c.fix(v, start)
	c.steps[len(c.steps)-1].kind = released
	for _, t := range c.column {
		c.free(cols + t.index)
	}
}
