package simplex

import (
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// computeLevels computes the basic levels afresh from the nonbasic ones.
func (e *engine) computeLevels() {
	e.balance(e.x)
	e.xShifted, e.journal.full = false, true
}

// computeReducedCosts computes the reduced costs afresh from the costs.
func (e *engine) computeReducedCosts() {
	copy(e.d, e.cost)
	e.reduce(e.d)
	e.dShifted, e.journal.full = false, true
}

// balance corrects the basic entries of z so that [A −I] z = 0. As it works on
// the residual, a second call is a step of iterative refinement.
func (e *engine) balance(z []float64) {
	e.rhs.Reset(e.rows)
	for v, level := range z {
		if level != 0 {
			index, value := e.columnOf(int32(v))
			e.rhs.AddScaled(level, index, value)
		}
	}
	size := normalise(&e.rhs)
	e.inverse.SolveVector(&e.spare, &e.rhs)
	for _, p := range e.spare.Index {
		z[e.head[p]] -= size * e.spare.Value[p]
	}
	e.work += 2 * len(e.a.Index)
}

// reduce subtracts from d the combination of rows that makes its basic entries
// zero, with one step of iterative refinement.
func (e *engine) reduce(d []float64) {
	for range 2 {
		e.rhs.Reset(e.rows)
		for p, v := range e.head {
			e.rhs.Add(int32(p), d[v])
		}
		size := normalise(&e.rhs)
		e.price()
		for _, v := range e.row.Index {
			d[v] -= size * e.row.Value[v]
		}
	}
	for _, v := range e.head {
		d[v] = 0
	}
}

// normalise gathers v, and returns a factor that it took out. The solves drop
// entries that are tiny on a scale of one, which would be all of a residual.
func normalise(v *sparse.Vector) float64 {
	sizes := emptySpan()
	for _, value := range v.Value {
		sizes.include(value)
	}
	size := min(powerOfTwo(sizes.largest), 1)
	for i := range v.Value {
		v.Value[i] /= size
	}
	v.Gather()
	return size
}

// recompute replaces all that pivots have updated by accurate values.
func (e *engine) recompute() {
	if e.inverse.Updates() > 0 {
		e.factorise()
	}
	e.computeLevels()
	e.computeLevels()
	e.computeReducedCosts()
}

// report writes an outcome in the user's terms. X and Y must hold the point from
// which the journal started.
func (e *engine) report(status lp.Status, answer *lp.Answer) {
	answer.Status = status
	if status == lp.Failed {
		return
	}
	e.reportPoint(e.x, e.d, e.journal.list(len(e.x)), answer)
	if status == lp.Optimal {
		return
	}
	e.journal.full = true
	ray := sparse.Resize(e.dense, len(e.x))
	e.dense = ray
	clear(ray)
	ray[e.witness] = e.direction
	if status == lp.Infeasible {
		// The witness's row of the tableau is a sum of rows that no point within the bounds satisfies.
		ray[e.witness] = -e.direction
		e.reduce(ray)
		ray[e.witness] = e.direction
		for i := range answer.Y {
			answer.Y[i] = ray[e.cols+i] / e.unit[e.cols+i]
		}
		return
	}
	e.balance(ray)
	e.balance(ray)
	answer.Ray = answer.Ray[:0]
	for v, step := range ray {
		if v < e.cols || v >= e.cols+e.rows {
			answer.Ray = append(answer.Ray, step*e.unit[v])
		}
	}
}

func (e *engine) reportPoint(x, d []float64, variables []int32, answer *lp.Answer) {
	for _, v := range variables {
		switch i := int(v) - e.cols; {
		case i < 0:
			answer.X[v] = e.tidyLevel(v, x[v]) * e.unit[v]
		case i >= e.rows:
			answer.X[int(v)-e.rows] = e.tidyLevel(v, x[v]) * e.unit[v]
		case e.free[v] == basic || e.free[v]&(canFall>>(math.Float64bits(d[v])>>63)) != 0:
			answer.Y[i] = 0 // of the wrong sign, within the tolerance
		default:
			answer.Y[i] = d[v] / (e.unit[v] * e.costScale)
		}
	}
}

// tidyLevel puts a level that only rounding keeps from a bound on it.
func (e *engine) tidyLevel(v int32, level float64) float64 {
	if e.free[v] == basic {
		if bound := e.nearestBound(v, level); math.Abs(level-bound) <= tidyShare*e.tolerance {
			return bound
		}
	}
	return level
}
