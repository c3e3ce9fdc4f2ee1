package condense

import "math"

// The balances of a closed network sum to zero, so one of them is needless. Dropping it gives the duals of the
// others an origin, from which the rule for dominated variables can bound them.
//
// Weights w with wᵀA = 0 are sought among the equations. A variable that is in just two of them ties their
// weights, so a search along such variables finds the only weights that a connected set can have.

// dropDependent reports whether it has found any.
func (c *condenser) dropDependent() bool {
	cols, before := int32(c.original.Cols()), c.left
	equation := func(i int32) bool { return c.rows[i].length > 0 && c.columns[cols+i].length == none }
	weights, reached := make([]float64, len(c.rows)), make([]bool, len(c.rows))
	var set []int32
	for root := range int32(len(c.rows)) {
		if reached[root] || !equation(root) {
			continue
		}
		set, weights[root], reached[root] = append(set[:0], root), 1, true
		for k := 0; k < len(set); k++ {
			c.row = c.inRow(c.row[:0], set[k])
			for _, t := range c.row {
				if other, ok := c.partner(t, equation); ok && !reached[other.index] {
					weights[other.index], reached[other.index] = -weights[set[k]]*t.value/other.value, true
					set = append(set, other.index)
				}
			}
		}
		if c.vanishes(set, weights) {
			c.dropLongest(set)
		}
		for _, i := range set {
			weights[i] = 0
		}
	}
	return c.left < before
}

// partner returns the other term of a short column that is in exactly two equations, given one of them.
func (c *condenser) partner(t term, equation func(int32) bool) (other term, ok bool) {
	if c.columns[t.index].length > longestArc {
		return other, false
	}
	c.column = c.inColumn(c.column[:0], t.index)
	count := 0
	for _, u := range c.column {
		if u.at != t.at && equation(u.index) {
			other, count = u, count+1
		}
	}
	return other, count == 1
}

// vanishes reports whether the weighted sum of the rows is 0 = 0.
func (c *condenser) vanishes(set []int32, weights []float64) bool {
	var b sum
	for _, i := range set {
		b.add(weights[i] * c.rhs[i].value)
		c.row = c.inRow(c.row[:0], i)
		for _, t := range c.row {
			if c.columns[t.index].length > longestArc || !(math.Abs(weights[i]) >= leastPivot && math.Abs(weights[i]) <= 1/leastPivot) {
				return false
			}
			var total sum
			c.column = c.inColumn(c.column[:0], t.index)
			for _, u := range c.column {
				total.add(weights[u.index] * u.value)
			}
			if total.value != 0 {
				return false
			}
		}
	}
	return b.value == 0
}

func (c *condenser) dropLongest(set []int32) {
	longest := set[0]
	for _, i := range set {
		if c.rows[i].length > c.rows[longest].length {
			longest = i
		}
	}
	c.row = c.inRow(c.row[:0], longest)
	c.removeRow(longest, step{kind: dependent})
}
