package presolve

import (
	"math"
	"math/bits"

	"lpscreen/internal/lp"
)

// Two columns that are equal or opposite, in their costs too, act only through z = xⱼ + r xₖ, with
// r = ±1. Column j stands for z, with the sums of their bounds. New bounds, and new costs in the
// same ratio, keep them together. Any other edit parts them.

func (p *reducer) mergeColumns() {
	type signed struct {
		column int32 // plus one
		sign   float32
		key    uint64
	}
	// This is a hash table with linear probing, from which nothing is deleted.
	seen := make([]signed, 3*(len(p.cols)-len(p.fixedOrder))/2+1)
	entries := make([]float64, len(p.rows))
	for k := range int32(len(p.cols)) {
		if p.cols[k].role != kept {
			continue
		}
		key, sign := p.fingerprint(k)
		at, _ := bits.Mul64(key, uint64(len(seen)))
		for seen[at].column != 0 && seen[at].key != key {
			if at++; at == uint64(len(seen)) {
				at = 0
			}
		}
		j, ratio := seen[at].column-1, sign*float64(seen[at].sign)
		if j == none || p.cols[j].partner != none || !p.parallel(j, k, ratio, entries) {
			seen[at] = signed{k + 1, float32(sign), key}
			continue
		}
		p.cols[j].partner = k
		p.cols[k].role, p.cols[k].partner, p.cols[k].value = merged, j, ratio
		p.removed++
	}
}

// fingerprint returns a hash that a column shares with its opposite, and which of the two it is.
func (p *reducer) fingerprint(j int32) (key uint64, sign float64) {
	mix := func(i int32, value float64) uint64 {
		h := (math.Float64bits(value+0) + uint64(i+2)*0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>31) * 0x94d049bb133111eb
		return h ^ h>>29
	}
	plus, minus := mix(none, p.Original.Cost[j]), mix(none, 0-p.Original.Cost[j])
	index, value := p.Original.A.Column(int(j))
	for k, i := range index {
		if p.rows[i].role == kept {
			plus, minus = plus+mix(i, value[k]), minus+mix(i, -value[k])
		}
	}
	if minus < plus {
		return minus + plus, -1
	}
	return minus + plus, 1
}

// parallel reports whether column k is ratio times column j, and not empty. It leaves entries zero.
func (p *reducer) parallel(j, k int32, ratio float64, entries []float64) bool {
	model, empty := p.Original, true
	same := model.Cost[k] == ratio*model.Cost[j]
	rowsJ, valuesJ := model.A.Column(int(j))
	rowsK, valuesK := model.A.Column(int(k))
	for at, i := range rowsJ {
		entries[i] = ratio * valuesJ[at]
	}
	for at, i := range rowsK {
		entries[i] -= valuesK[at]
	}
	for _, rows := range [...][]int32{rowsJ, rowsK} {
		for _, i := range rows {
			if p.rows[i].role == kept {
				same, empty = same && entries[i] == 0, false
			}
			entries[i] = 0
		}
	}
	return same && !empty
}

// scaled returns the bounds of ratio × x.
func (b bounds) scaled(ratio float64) (lower, upper float64) {
	return ratio*lp.Weighed(ratio, b.lower, b.upper) + 0, ratio*lp.Weighed(-ratio, b.lower, b.upper) + 0
}

func mergedBounds(j, k bounds, ratio float64) (lower, upper float64) {
	lower, upper = k.scaled(ratio)
	return j.lower + lower, j.upper + upper
}

// split shares z between the two columns, with the second as near to zero as it can be.
func split(z float64, j, k bounds, ratio float64) (xj, xk float64) {
	lower, upper := k.scaled(ratio)
	part := min(max(0, lower), upper)
	switch xj = z - part; {
	case z <= j.lower+lower:
		xj, part = j.lower, lower
	case z >= j.upper+upper:
		xj, part = j.upper, upper
	case xj < j.lower:
		xj, part = j.lower, z-j.lower
	case xj > j.upper:
		xj, part = j.upper, z-j.upper
	}
	return xj, ratio*part + 0
}

// recession returns the bounds of a direction that can be followed for ever.
func (b bounds) recession() bounds {
	if lp.Finite(b.lower) {
		b.lower = 0
	}
	if lp.Finite(b.upper) {
		b.upper = 0
	}
	return b
}
