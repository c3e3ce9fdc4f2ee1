package condense

import (
	"math"

	"lpscreen/internal/lp"
)

// Each rule here removes one row. It is forcing, and fixes all its variables; or one of them is
// expressed by the others, and substituted. That one must lose no bound by it: either the row
// implies its bounds, or the row has only one other variable, which takes them over.

// extreme is the least value of Σ aⱼxⱼ − b, or of its negative, without the terms that have no bound.
type extreme struct {
	value, size float64
	unbounded   int
}

func (e *extreme) add(term float64) {
	if lp.Finite(term) {
		e.value, e.size = e.value+term, e.size+math.Abs(term)
	} else {
		e.unbounded++
	}
}

// forces reports whether the row holds only with all variables at this extreme, if at all.
func (e *extreme) forces() bool { return e.unbounded == 0 && e.value >= -rounding*e.size }

// implies reports whether the row keeps a term, which lies between least and most, from exceeding most.
func (e *extreme) implies(least, most float64) bool {
	switch {
	case !lp.Finite(most):
		return true
	case !lp.Finite(least):
		return e.unbounded == 1 && -e.value <= most+rounding*e.size
	default:
		return e.unbounded == 0 && least-e.value <= most+rounding*e.size
	}
}

func (c *condenser) bounds(v int32) interval { return interval{c.lower[v], c.upper[v]} }

func (c *condenser) reduceRows() {
	for i := range int32(len(c.rows)) {
		if c.dirtyRow[i] && c.rows[i].length != none {
			c.dirtyRow[i] = false
			c.reduceRow(i)
		}
	}
}

// extremes returns those of c.row, which must be row i, and its largest entry.
func (c *condenser) extremes(i int32) (low, high extreme, largest float64) {
	b := c.rhs[i]
	low, high = extreme{value: -b.value, size: b.size}, extreme{value: b.value, size: b.size}
	for _, t := range c.row {
		span := c.bounds(t.index).times(t.value)
		low.add(span.lower)
		high.add(-span.upper)
		if size := math.Abs(t.value); size > largest {
			largest = size
		}
	}
	return low, high, largest
}

func (c *condenser) reduceRow(i int32) {
	c.row = c.inRow(c.row[:0], i)
	switch low, high, largest := c.extremes(i); {
	case low.forces():
		c.force(i, 1, &low)
	case high.forces():
		c.force(i, -1, &high)
	case len(c.row) == 1:
		c.removeRow(i, step{kind: forced})
		c.fix(c.row[0].index, c.rhs[i].value/c.row[0].value)
	default:
		if k := c.choosePivot(&low, &high, largest); k != none {
			c.substitute(i, k)
		}
	}
}

// force puts each variable of c.row on the bound at which direction × its term is least.
func (c *condenser) force(i int32, direction float64, e *extreme) {
	c.hopeless = c.hopeless || e.value > rounding*e.size
	c.removeRow(i, step{kind: forced})
	for _, t := range c.row {
		c.fix(t.index, lp.Weighed(direction*t.value, c.lower[t.index], c.upper[t.index]))
	}
}

// choosePivot returns the place in c.row of the shortest column that can be substituted, or none.
func (c *condenser) choosePivot(low, high *extreme, largest float64) int {
	best, shortest, length := none, int32(math.MaxInt32), len(c.row)
	for k, t := range c.row {
		height := c.columns[t.index].length
		if height >= shortest || (length-2)*int(height-2)-2 > maxFill || height > 1 && math.Abs(t.value) < leastPivot*largest {
			continue
		}
		if span := c.bounds(t.index).times(t.value); length == 2 || low.implies(span.lower, span.upper) && high.implies(-span.upper, -span.lower) {
			best, shortest = k, height
		}
	}
	return best
}

// substitute puts xⱼ = (b − Σ aₖxₖ)/aⱼ, from row i, into the objective and the other rows.
func (c *condenser) substitute(i int32, place int) {
	c.row[0], c.row[place] = c.row[place], c.row[0]
	j, pivot, rest, b := c.row[0].index, c.row[0].value, c.row[1:], c.rhs[i].value
	s := step{kind: substituted, own: c.bounds(rest[0].index)}
	if len(rest) == 1 {
		c.handOver(c.bounds(j).times(-pivot), c.rhs[i], rest[0])
	}
	c.removeRow(i, s)
	cost := c.cost[j].value
	c.removeColumn(j, &c.steps[len(c.steps)-1])
	if cost != 0 {
		for _, t := range rest {
			c.cost[t.index].add(-cost / pivot * t.value)
		}
	}
	for _, target := range c.column {
		factor := -target.value / pivot
		c.rhs[target.index].add(factor * b)
		for _, t := range rest {
			c.add(target.index, t.index, factor*t.value)
		}
	}
}

// handOver confines the term to b + span. A bound that only rounding makes tighter is left as it is.
func (c *condenser) handOver(span interval, b sum, t term) {
	k, lower, upper := t.index, b, b
	lower.add(span.lower)
	upper.add(span.upper)
	if t.value < 0 {
		lower, upper = upper, lower
	}
	before := c.bounds(k)
	if level := lower.value / t.value; level > c.lower[k]+rounding*lower.size/math.Abs(t.value) {
		c.lower[k] = level
	}
	if level := upper.value / t.value; level < c.upper[k]-rounding*upper.size/math.Abs(t.value) {
		c.upper[k] = level
	}
	if c.bounds(k) != before {
		c.hopeless = c.hopeless || c.lower[k] > c.upper[k]
		c.touchRows(k)
	}
}

// touchColumns has the variables of c.row looked at again.
func (c *condenser) touchColumns() {
	for _, t := range c.row {
		c.dirtyColumn[t.index] = true
	}
}

// touchRows does the same for a variable whose bounds have changed, and for its rows.
func (c *condenser) touchRows(v int32) {
	c.dirtyColumn[v] = true
	c.other = c.inColumn(c.other[:0], v)
	for _, t := range c.other {
		c.dirtyRow[t.index] = true
	}
}

// removeRow pushes a step that keeps c.row, which must be row i.
func (c *condenser) removeRow(i int32, s step) {
	s.row, s.rhs, s.inRow = i, c.rhs[i], c.keep(c.row)
	for _, t := range c.row {
		c.remove(t.at)
	}
	c.touchColumns()
	c.steps, c.rows[i].length = append(c.steps, s), none
	c.left--
}
