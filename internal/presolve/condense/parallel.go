package condense

import (
	"math"
	"math/bits"

	"lpscreen/internal/lp"
)

// If column k is r times column j, the rows see only xⱼ + r xₖ, and dₖ = r dⱼ + cₖ − r cⱼ. With
// cₖ = r cⱼ the two merge. Otherwise a missing bound of one signs its reduced cost, and that may sign the other's.

func (c *condenser) mergeColumns() {
	width := bits.Len(uint(2 * c.left))
	// A collision only loses a pair, so each slot holds the last variable that came to it, plus one.
	type slot struct {
		variable int32
		check    uint32
	}
	table, values := make([]slot, 1<<width), make([]float64, len(c.rows))
	for k := range int32(len(c.columns)) {
		if c.columns[k].length < 2 {
			continue
		}
		c.row = c.inColumn(c.row[:0], k)
		key := fingerprint(c.row)
		s := &table[key>>(64-width)]
		if j := s.variable - 1; j != none && s.check == uint32(key) && c.columns[j].length == c.columns[k].length {
			if ratio := c.ratio(j, values); ratio != 0 {
				c.merge(j, k, ratio)
			}
		}
		if c.columns[k].length != none {
			*s = slot{k + 1, uint32(key)}
		}
	}
}

// fingerprint is the same for multiples of a column, in whatever order their terms come.
func fingerprint(column []term) (key uint64) {
	first := column[0]
	for _, t := range column {
		if t.index < first.index {
			first = t
		}
	}
	for _, t := range column {
		h := (uint64(math.Float32bits(float32(t.value/first.value)))<<32 + uint64(t.index) + 1) * 0x9e3779b97f4a7c15
		key += (h ^ h>>29) * 0xbf58476d1ce4e5b9
	}
	return key
}

// ratio returns r if the column in c.row is r times the equally long column j, and otherwise zero. It leaves values zero.
func (c *condenser) ratio(j int32, values []float64) float64 {
	c.other = c.inColumn(c.other[:0], j)
	for _, t := range c.other {
		values[t.index] = t.value
	}
	ratio := c.row[0].value / values[c.row[0].index]
	for _, t := range c.row {
		if !(math.Abs(t.value-ratio*values[t.index]) <= rounding*math.Abs(t.value)) {
			ratio = 0
		}
	}
	for _, t := range c.other {
		values[t.index] = 0
	}
	return ratio
}

func (c *condenser) merge(j, k int32, ratio float64) {
	excess := c.cost[k]
	excess.add(-ratio * c.cost[j].value)
	// It pays to move xₖ by −sign(excess), and xⱼ by r times as much the other way.
	endOfK := lp.Weighed(excess.value, c.lower[k], c.upper[k])
	endOfJ := lp.Weighed(-ratio*excess.value, c.lower[j], c.upper[j])
	switch {
	case excess.value == 0:
		c.steps = append(c.steps, step{kind: merged, row: j, ratio: ratio, own: c.bounds(j)})
		c.removeColumn(k, &c.steps[len(c.steps)-1])
		part := c.bounds(k).times(ratio)
		c.lower[j], c.upper[j] = c.lower[j]+part.lower, c.upper[j]+part.upper
		c.dirtyColumn[j] = true
	case math.Abs(excess.value) <= clearly*excess.size:
	case !lp.Finite(endOfJ):
		c.fix(k, endOfK)
	case !lp.Finite(endOfK):
		c.fix(j, endOfJ)
	}
}
