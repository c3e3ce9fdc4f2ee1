package lp

import (
	"math"

	"lpscreen/internal/sparse"
)

// rayTally judges a ray of either kind. A ray earns a gain, and has violations:
// sums that should have a certain sign and do not. It holds when
//
//   - each violation is within RayTolerance of the terms of its sum,
//   - the gain survives the cancellation among its own terms, and
//   - the violations, beyond rounding, could not pay for the gain at any point of
//     the opposite problem with entries up to rayReach.
type rayTally struct {
	length         float64
	gain, gainSize float64
	excess, worst  float64
}

func (t *rayTally) earn(term float64) {
	t.gain += term
	t.gainSize += math.Abs(term)
}

func (t *rayTally) violate(amount, size float64) {
	t.excess += max(0, amount-rayRounding*size)
	t.worst = max(t.worst, amount/(size+rayFloor*t.length))
}

func (t *rayTally) residual() float64 {
	if !(t.gain > rayMargin*t.gainSize && t.gain > rayReach*t.excess) {
		return math.Inf(1)
	}
	return t.worst
}

// eitherWay judges a ray without its tiny entries, which are mostly noise, and failing
// that with them: in a chain of large coefficients they are part of the proof.
func eitherWay(judge func(noise float64) float64) float64 {
	residual := judge(rayNoise)
	if residual <= RayTolerance {
		return residual
	}
	return min(residual, judge(0))
}

// denoise copies a ray without the entries up to a share of its largest.
func (c *Checker) denoise(ray []float64, noise float64) ([]float64, rayTally) {
	var t rayTally
	for _, entry := range ray {
		t.length = max(t.length, math.Abs(entry))
	}
	c.ray = sparse.Resize(c.ray, len(ray))
	for k, entry := range ray {
		if math.Abs(entry) <= noise*t.length {
			entry = 0
		}
		c.ray[k] = entry
	}
	return c.ray, t
}

// ImprovingRay returns the violation of a direction along which the objective
// is claimed to improve for ever, or infinity if it proves nothing.
func (c *Checker) ImprovingRay(m *Model, ray []float64) float64 {
	return eitherWay(func(noise float64) float64 { return c.improvingRay(m, ray, noise) })
}

func (c *Checker) improvingRay(m *Model, ray []float64, noise float64) float64 {
	ray, t := c.denoise(ray[:m.Cols()], noise)
	for j, step := range ray {
		if Blocks(step, m.ColLower[j], m.ColUpper[j]) {
			ray[j] = 0
		}
		t.earn(-m.Sense() * m.Cost[j] * ray[j])
	}
	c.multiply(m, ray)
	for i, step := range c.activity {
		if Blocks(step, m.RowLower[i], m.RowUpper[i]) {
			t.violate(math.Abs(step), c.size[i])
		}
	}
	return t.residual()
}

// Blocks reports whether a step, repeated for ever, runs into a bound.
func Blocks(step, lower, upper float64) bool {
	return (step < 0 && Finite(lower)) || (step > 0 && Finite(upper))
}

// FarkasRay returns the violation of a proof of infeasibility, or infinity if it
// proves nothing. Crossed bounds need no ray.
func (c *Checker) FarkasRay(m *Model, y []float64) float64 {
	if _, crossed := m.Crossed(); crossed {
		return 0
	}
	return eitherWay(func(noise float64) float64 { return c.farkasRay(m, y, noise) })
}

func (c *Checker) farkasRay(m *Model, y []float64, noise float64) float64 {
	y, t := c.denoise(y[:m.Rows()], noise)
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
		if bound := Weighed(d, m.ColLower[j], m.ColUpper[j]); Finite(bound) && math.Abs(d) > rayRounding*size {
			t.earn(d * bound)
		} else if d != 0 {
			t.violate(math.Abs(d), size)
		}
	}
	return t.residual()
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
