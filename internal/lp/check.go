package lp

import (
	"fmt"
	"math"

	"lpscreen/internal/sparse"
)

// Checker verifies answers for whole models, in storage that it reuses. The zero value is ready.
// For many changes to one base a Comparer is quicker and sharper.
type Checker struct {
	anchor         Anchor
	zero           []float64
	ray            []float64
	activity, size []float64
	comparer       *Comparer
	delta          Delta
}

// Check verifies an answer against the model, and says what is wrong with it.
func (c *Checker) Check(m *Model, a *Answer) (Evidence, error) {
	e, ok := c.Measure(m, a)
	if ok {
		return e, nil
	}
	return e, fmt.Errorf("the %s answer does not pass the check: primal residual %.1e, dual residual %.1e",
		a.Status, e.PrimalResidual, e.DualResidual)
}

// Measure is Check without the message. It leaves out the search for doubt about an optimum, which NewAnchor makes.
func (c *Checker) Measure(m *Model, a *Answer) (e Evidence, ok bool) {
	switch a.Status {
	case Optimal:
		e = c.measurePoint(m, a.X, a.Y, func(e *Evidence) bool { return e.Holds() })
	case Unbounded:
		e = c.ImprovingRay(m, a.Ray)
		e.PrimalResidual = c.Violation(m, a.X)
	case Infeasible:
		e = c.FarkasRay(m, a.Y)
	default:
		return e, false
	}
	return e, e.Holds()
}

// MeasureNear is Measure for m, the anchor's model with the change made. It finds
// for itself where an optimum differs from the anchor, and judges that as a Comparer does.
func (c *Checker) MeasureNear(anchor *Anchor, change *Change, m *Model, a *Answer) (Evidence, bool) {
	if a.Status != Optimal {
		return c.Measure(m, a)
	}
	if c.comparer == nil || c.comparer.anchor != anchor {
		c.comparer = anchor.NewComparer()
	}
	c.delta.Set(a, &anchor.Answer)
	e := c.comparer.Measure(change, &c.delta)
	e.PrimalResidual = max(e.PrimalResidual, distance(a.X, c.comparer.cols.values, anchor.fineX))
	e.DualResidual = max(e.DualResidual, distance(a.Y, c.comparer.rows.values, anchor.fineY))
	return e, e.Holds()
}

// Violation returns the primal residual of x.
func (c *Checker) Violation(m *Model, x []float64) float64 {
	c.zero = sparse.Resize(c.zero, m.Rows())
	clear(c.zero)
	return c.measurePoint(m, x, c.zero, func(e *Evidence) bool { return e.PrimalResidual <= Limit }).PrimalResidual
}

// measurePoint computes the scales only for a point that is not good enough without them.
func (c *Checker) measurePoint(m *Model, x, y []float64, good func(*Evidence) bool) Evidence {
	a := &c.anchor
	a.model, a.byRow, a.fineX, a.fineY = m, nil, nil, nil
	for {
		a.measure(x, y)
		// The caller will use its own vectors, so they must be close to the tidied ones.
		a.PrimalResidual = max(a.PrimalResidual, distance(x, a.Answer.X, a.fineX))
		a.DualResidual = max(a.DualResidual, distance(y, a.Answer.Y, a.fineY))
		if a.byRow != nil || good(&a.Evidence) {
			return a.Evidence
		}
		a.byRow = m.A.Transpose()
	}
}

func distance(given, tidied, fine []float64) (worst float64) {
	for k, value := range tidied {
		if given[k] != value {
			scale := max(math.Abs(value), math.Abs(given[k]))
			if k < len(fine) {
				scale += fine[k]
			}
			worst = max(worst, math.Abs(given[k]-value)/scale)
		}
	}
	return worst
}
