package lp

import (
	"fmt"
	"math"

	"lpscreen/internal/sparse"
)

// The tolerances of the check. docs/method.md states what each is relative to.
const (
	// PrimalTolerance bounds the violation of a row or a column bound.
	PrimalTolerance = 1e-8
	// DualTolerance bounds a reduced cost or dual of the wrong sign.
	DualTolerance = 1e-8
	// GapTolerance bounds the distance of the objective from the dual bound.
	GapTolerance = 2e-8
	// dualRounding is the relative size of a reduced cost that counts as rounding.
	dualRounding = 1e-12
	// anchorShrinkage is how many times smaller the terms of a sum may get before it is computed afresh.
	anchorShrinkage = 1e4
	// RayTolerance bounds the violation of a ray.
	RayTolerance = 1e-9
	// rayMargin is the least share of its terms that a ray's gain must keep
	// after cancellation, so that rounding cannot have made it.
	rayMargin = 1e-11
	// rayNoise is the share of a ray's largest entry below which an entry may count as zero.
	rayNoise = 1e-12
	// rayRounding is the share of a sum's terms that rounding alone may leave.
	rayRounding = 1e-14
	// rayFloor is the share of a ray's largest entry that is added to the terms of each sum.
	rayFloor = 1e-3
	// rayReach is the size of the largest point that a ray must rule out despite its violations.
	rayReach = 1e8
)

// Checker verifies answers, in storage that it reuses. The zero value is ready.
type Checker struct {
	activity, size, ray []float64
	rowDrift, colDrift  drift
	differs             []int32
}

// Check verifies an answer against the model, and says what is wrong with it.
func (c *Checker) Check(m *Model, a *Answer) (Evidence, error) {
	e, ok := c.Measure(m, a)
	if ok {
		return e, nil
	}
	return e, fmt.Errorf("the %s answer does not pass the check: primal residual %.1e, dual residual %.1e, gap %.1e",
		a.Status, e.PrimalResidual, e.DualResidual, e.Gap)
}

// Measure is Check without the message, and so without allocation.
func (c *Checker) Measure(m *Model, a *Answer) (e Evidence, ok bool) {
	switch a.Status {
	case Optimal:
		e = c.measureOptimum(m, a.X, a.Y)
		return e, e.Optimal()
	case Unbounded:
		e = Evidence{PrimalResidual: c.Violation(m, a.X), DualResidual: c.ImprovingRay(m, a.Ray)}
		return e, e.PrimalResidual <= PrimalTolerance && e.DualResidual <= RayTolerance
	case Infeasible:
		e = Evidence{DualResidual: c.FarkasRay(m, a.Y)}
		return e, e.DualResidual <= RayTolerance
	default:
		return e, false
	}
}

// Optimal reports whether the evidence proves an optimum.
func (e Evidence) Optimal() bool {
	return e.PrimalResidual <= PrimalTolerance && e.DualResidual <= DualTolerance && e.Gap <= GapTolerance
}

// multiply leaves A x in c.activity and |A||x| in c.size.
func (c *Checker) multiply(m *Model, x []float64) {
	activity, size := sparse.Resize(c.activity, m.Rows()), sparse.Resize(c.size, m.Rows())
	c.activity, c.size = activity, size
	clear(activity)
	clear(size)
	for j, level := range x[:m.Cols()] {
		if level == 0 {
			continue
		}
		rows, values := m.A.Column(j)
		for k, i := range rows {
			term := values[k] * level
			activity[i] += term
			size[i] += math.Abs(term)
		}
	}
}

// Violation returns the largest violation of a row or bound at x, each relative
// to one plus the size of its terms.
func (c *Checker) Violation(m *Model, x []float64) float64 {
	c.multiply(m, x)
	worst := 0.0
	for j, level := range x[:m.Cols()] {
		if !(level >= m.ColLower[j] && level <= m.ColUpper[j]) {
			worst = max(worst, violation(level, math.Abs(level), m.ColLower[j], m.ColUpper[j]))
		}
	}
	for i, level := range c.activity {
		if !(level >= m.RowLower[i] && level <= m.RowUpper[i]) {
			worst = max(worst, violation(level, c.size[i], m.RowLower[i], m.RowUpper[i]))
		}
	}
	return worst
}

func violation(level, size, lower, upper float64) float64 {
	return max(lower-level, level-upper) / (1 + size)
}

// measureOptimum uses the identity, for a minimisation with d = c − Aᵀy,
//
//	cᵀx − (dual bound) = Σ dⱼ (xⱼ − boundⱼ) + Σ yᵢ (aᵢᵀx − sideᵢ),
//
// where each multiplier's sign picks its bound. The gap adds up the sizes of
// these terms, so that a violation cannot cancel a true gap.
func (c *Checker) measureOptimum(m *Model, x, y []float64) Evidence {
	e := Evidence{PrimalResidual: c.Violation(m, x)}
	sense, gap := m.Sense(), 0.0
	objective, n := m.Offset, m.Cols()
	x, lower, upper, ends := x[:n], m.ColLower[:n], m.ColUpper[:n], m.A.Start[1:n+1]
	index, p := m.A.Index, 0
	value := m.A.Value[:len(index)]
	for j, cost := range m.Cost {
		d, size := cost, math.Abs(cost)
		for end := int(ends[j]); p < end; p++ {
			term := value[p] * y[index[p]]
			d -= term
			size += math.Abs(term)
		}
		objective += cost * x[j]
		if d *= sense; d >= 0 && x[j] == lower[j] {
			continue // the usual case, which adds nothing
		}
		slack, wrong := Complementarity(d, size, x[j], lower[j], upper[j])
		gap += slack
		if !(wrong <= e.DualResidual) {
			e.DualResidual = max(e.DualResidual, wrong)
		}
	}
	e.Objective = objective
	for i, level := range c.activity {
		if y[i] != 0 {
			slack, wrong := Complementarity(sense*y[i], math.Abs(y[i]), level, m.RowLower[i], m.RowUpper[i])
			gap += slack
			e.DualResidual = max(e.DualResidual, wrong)
		}
	}
	e.Gap = gap / (1 + math.Abs(e.Objective))
	return e
}

// Complementarity returns what a multiplier d of a minimisation adds to the gap at the
// given level. If the bound that its sign picks is missing, it also returns d relative
// to one plus the size of its terms. A d that is mere rounding may count as that too,
// so that a far bound does not blow it up.
func Complementarity(d, size, level, lower, upper float64) (gap, wrong float64) {
	distance := math.Abs(level - Weighed(d, lower, upper))
	d, level = math.Abs(d), math.Abs(level)
	if distance <= level || distance <= math.MaxFloat64 && d > dualRounding*(1+size) {
		return d * distance, 0
	}
	return d * level, d / (1 + size)
}
