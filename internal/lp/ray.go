package lp

import (
	"math"

	"lpscreen/internal/sparse"
)

// rayTally judges a ray of either kind. A ray earns a gain, and has violations:
// sums that should have a certain sign and do not. Each violation counts relative to
// the terms of its own sum, so the ray is exact for data that differ by that much. The
// gain must survive a larger change of the data than that.
type rayTally struct {
	gain, gainSize float64
	worst          float64
}

var noProof = Evidence{DualResidual: math.Inf(1), Doubt: true, Rough: true}

func (t *rayTally) earn(term float64) {
	t.gain += term
	t.gainSize += math.Abs(term)
}

func (t *rayTally) violate(amount, size float64) { t.worst = max(t.worst, amount/size) }

func (t *rayTally) evidence(m *Model) Evidence {
	if !(t.gain > max(rayRounding, rayMargin*t.worst)*t.gainSize) {
		return noProof
	}
	rough := t.worst > m.rigour().residual
	return Evidence{DualResidual: t.worst, Doubt: rough || t.gain <= thinGain*t.gainSize, Rough: rough}
}

// bestOf judges a ray with its tiny entries set to zero, since they are mostly noise, and also
// with them: in a chain of large coefficients they are part of the proof. Any version that holds is a proof.
func (c *Checker) bestOf(ray []float64, judge func([]float64) Evidence) Evidence {
	length := 0.0
	for _, entry := range ray {
		length = max(length, math.Abs(entry))
	}
	best := noProof
	c.ray = sparse.Resize(c.ray, len(ray))
	for _, noise := range rayNoise {
		for k, entry := range ray {
			if math.Abs(entry) <= noise*length {
				entry = 0
			}
			c.ray[k] = entry
		}
		if e := judge(c.ray); e.DualResidual < best.DualResidual {
			best = e
		}
		if best.Sure() {
			break
		}
	}
	return best
}

// ImprovingRay judges a direction along which the objective is claimed to improve for ever.
// The dual residual is its violation, or infinity if it proves nothing.
func (c *Checker) ImprovingRay(m *Model, ray []float64) Evidence {
	return c.bestOf(ray[:m.Cols()], func(ray []float64) Evidence {
		var t rayTally
		c.activity, c.size = sparse.Resize(c.activity, m.Rows()), sparse.Resize(c.size, m.Rows())
		clear(c.activity)
		clear(c.size)
		for j, step := range ray {
			if step == 0 || Blocks(step, m.ColLower[j], m.ColUpper[j]) {
				continue
			}
			t.earn(-m.Sense() * m.Cost[j] * step)
			rows, values := m.A.Column(j)
			for k, i := range rows {
				c.activity[i] += values[k] * step
				c.size[i] += math.Abs(values[k] * step)
			}
		}
		for i, step := range c.activity {
			if Blocks(step, m.RowLower[i], m.RowUpper[i]) {
				t.violate(math.Abs(step), c.size[i])
			}
		}
		return t.evidence(m)
	})
}

// Blocks reports whether a step, repeated for ever, runs into a bound.
func Blocks(step, lower, upper float64) bool {
	return (step < 0 && Finite(lower)) || (step > 0 && Finite(upper))
}

// FarkasRay judges a certificate of infeasibility, as ImprovingRay does. Crossed bounds need none.
func (c *Checker) FarkasRay(m *Model, y []float64) Evidence {
	if _, crossed := m.Crossed(); crossed {
		return Evidence{}
	}
	return c.bestOf(y[:m.Rows()], func(y []float64) Evidence {
		var t rayTally
		for i, weight := range y {
			if side := Weighed(weight, m.RowLower[i], m.RowUpper[i]); Finite(side) {
				t.earn(weight * side)
			} else {
				y[i] = 0
			}
		}
		for j := range m.Cols() {
			d, size := 0.0, 0.0
			rows, values := m.A.Column(j)
			for k, i := range rows {
				d -= values[k] * y[i]
				size += math.Abs(values[k] * y[i])
			}
			if d == 0 {
				continue
			}
			// A far bound would blow up a sum that is zero but for rounding.
			if bound := Weighed(d, m.ColLower[j], m.ColUpper[j]); Finite(bound) && math.Abs(d) > rayRounding*size {
				t.gain, t.gainSize = t.gain+d*bound, t.gainSize+size*math.Abs(bound)
			} else {
				t.violate(math.Abs(d), size)
			}
		}
		return t.evidence(m)
	})
}

// Weighed returns the bound that a multiplier of a minimisation belongs to.
func Weighed(multiplier, lower, upper float64) float64 {
	if multiplier < 0 {
		return upper
	}
	return lower
}

// Crossed finds a lower bound above its upper bound. Columns count from zero,
// and rows follow them.
func (m *Model) Crossed() (variable int, found bool) {
	for v := range m.Cols() + m.Rows() {
		if lower, upper := m.Bounds(v); lower > upper {
			return v, true
		}
	}
	return 0, false
}
