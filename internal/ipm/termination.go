package ipm

import (
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
	"lpscreen/internal/vec"
)

// The termination test tells when a run may stop. It is not the check of an answer:
// that is the caller's, and stricter. Each residual is relative to one plus the
// magnitudes of its terms, on the unscaled model.

// tester holds the work space of the termination test.
type tester struct {
	activity, size []float64
}

// passes applies the termination test to a claim.
func (t *tester) passes(m *lp.Model, a *lp.Answer) bool {
	switch a.Status {
	case lp.Optimal:
		return t.violation(m, a.X) <= residualTolerance && t.complementary(m, a.X, a.Y)
	case lp.Unbounded:
		return t.violation(m, a.X) <= residualTolerance && t.improvingRay(m, a.Ray) <= rayTolerance
	default:
		return farkasResidual(m, a.Y) <= rayTolerance
	}
}

// multiply leaves A x in t.activity and |A||x| in t.size.
func (t *tester) multiply(m *lp.Model, x []float64) {
	resizeAll(m.Rows(), &t.activity, &t.size)
	activity, size := t.activity, t.size
	clear(activity)
	clear(size)
	for j, level := range x[:m.Cols()] {
		if level == 0 {
			continue
		}
		rows, values := m.A.Column(j)
		for k, i := range rows {
			activity[i] += values[k] * level
			size[i] += math.Abs(values[k] * level)
		}
	}
}

// violation returns the largest violation of a row at an x that is within its bounds.
func (t *tester) violation(m *lp.Model, x []float64) (worst float64) {
	t.multiply(m, x)
	for i, level := range t.activity {
		if !(level >= m.RowLower[i] && level <= m.RowUpper[i]) {
			worst = max(worst, max(m.RowLower[i]-level, level-m.RowUpper[i])/(1+t.size[i]))
		}
	}
	return worst
}

// complementary follows violation, whose activities it uses. It measures the gap as
// Σ |multiplier × distance to the bound that its sign picks|.
// A multiplier whose bound is missing, or far while it is mere rounding, counts as a dual residual.
func (t *tester) complementary(m *lp.Model, x, y []float64) bool {
	gap, residual := 0.0, 0.0
	add := func(d, size, level, lower, upper float64) {
		distance := math.Abs(level - lp.Weighed(m.Sense()*d, lower, upper))
		d, level = math.Abs(d), math.Abs(level)
		if distance <= level || lp.Finite(distance) && d > dualRounding*(1+size) {
			gap += d * distance
		} else {
			gap, residual = gap+d*level, max(residual, d/(1+size))
		}
	}
	for j, cost := range m.Cost {
		price, size := columnPrice(m.A, j, y)
		add(cost-price, math.Abs(cost)+size, x[j], m.ColLower[j], m.ColUpper[j])
	}
	for i, dual := range y {
		if dual != 0 {
			add(dual, math.Abs(dual), t.activity[i], m.RowLower[i], m.RowUpper[i])
		}
	}
	return residual <= residualTolerance && gap <= gapTolerance*(1+math.Abs(m.Offset+vec.Dot(m.Cost, x)))
}

// columnPrice returns aⱼᵀy and |aⱼ|ᵀ|y|.
func columnPrice(a *sparse.Matrix, j int, y []float64) (price, size float64) {
	rows, values := a.Column(j)
	for k, i := range rows {
		price, size = price+values[k]*y[i], size+math.Abs(values[k]*y[i])
	}
	return price, size
}

// rayTally judges a ray of either kind by its gain and its violations. The gain must
// survive cancellation, and outweigh the violations at any point with entries up to rayReach.
type rayTally struct {
	length, gain, gainSize, excess, worst float64
}

// newRayTally first zeroes the entries of the ray that are noise beside its largest.
func newRayTally(ray []float64) rayTally {
	length := vec.MaxAbs(ray)
	for k, entry := range ray {
		if math.Abs(entry) <= rayNoise*length {
			ray[k] = 0
		}
	}
	return rayTally{length: length}
}

func (r *rayTally) earn(term float64) { r.gain, r.gainSize = r.gain+term, r.gainSize+math.Abs(term) }

func (r *rayTally) violate(amount, size float64) {
	r.excess += max(0, amount-rayRounding*size)
	r.worst = max(r.worst, amount/(size+rayFloor*r.length))
}

func (r *rayTally) residual() float64 {
	if !(r.gain > rayMargin*r.gainSize && r.gain > rayReach*r.excess) {
		return math.Inf(1)
	}
	return r.worst
}

// improvingRay returns the violation of a direction of unbounded improvement, after
// zeroing the entries that would run into a bound.
func (t *tester) improvingRay(m *lp.Model, ray []float64) float64 {
	r := newRayTally(ray)
	for j, step := range ray {
		if lp.Finite(lp.Weighed(-step, m.ColLower[j], m.ColUpper[j])) {
			ray[j] = 0
		}
		r.earn(-m.Sense() * m.Cost[j] * ray[j])
	}
	t.multiply(m, ray)
	for i, step := range t.activity {
		if step != 0 && lp.Finite(lp.Weighed(-step, m.RowLower[i], m.RowUpper[i])) {
			r.violate(math.Abs(step), t.size[i])
		}
	}
	return r.residual()
}

// farkasResidual returns the violation of a Farkas certificate, after zeroing the weights of missing sides.
func farkasResidual(m *lp.Model, y []float64) float64 {
	r := newRayTally(y)
	for i, weight := range y {
		if side := lp.Weighed(weight, m.RowLower[i], m.RowUpper[i]); lp.Finite(side) {
			r.earn(weight * side)
		} else {
			y[i] = 0
		}
	}
	for j := range m.Cols() {
		price, size := columnPrice(m.A, j, y)
		if bound := lp.Weighed(-price, m.ColLower[j], m.ColUpper[j]); lp.Finite(bound) && math.Abs(price) > rayRounding*size {
			r.earn(-price * bound)
		} else if price != 0 {
			r.violate(math.Abs(price), size)
		}
	}
	return r.residual()
}
