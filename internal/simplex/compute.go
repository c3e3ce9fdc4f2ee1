package simplex

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// computeLevels computes the basic levels afresh from the nonbasic ones.
func (e *engine) computeLevels() {
	e.balance(e.x)
	e.xShifted, e.moved.full = false, true
}

// computeReducedCosts computes the reduced costs afresh from the costs.
func (e *engine) computeReducedCosts() {
	copy(e.d, e.cost)
	e.reduce(e.d)
	e.dShifted, e.repriced.full = false, true
}

// balance corrects the basic entries of z so that [A −I] z = 0. It sums the residual
// in extended precision, so a second call is a step of iterative refinement.
func (e *engine) balance(z []float64) {
	e.sums = slices.Grow(e.sums[:0], e.rows)[:e.rows]
	clear(e.sums)
	for v, level := range z {
		if level != 0 {
			index, value := e.columnOf(int32(v))
			for k, i := range index {
				e.sums[i].AddProduct(level, value[k])
			}
		}
	}
	e.rhs.Reset(e.rows)
	for i, sum := range e.sums {
		e.rhs.Value[i] = sum.Value()
	}
	size := e.rhs.Normalise()
	e.inverse.SolveVector(&e.spare, &e.rhs)
	for _, p := range e.spare.Index {
		z[e.head[p]] -= size * e.spare.Value[p]
	}
	e.work += 4 * len(e.a.Index)
}

// reduce subtracts from d the combination of rows that makes its basic entries
// zero, with one step of iterative refinement.
func (e *engine) reduce(d []float64) {
	for range 2 {
		e.rhs.Reset(e.rows)
		for p, v := range e.head {
			e.rhs.Value[p] = d[v]
		}
		size := e.rhs.Normalise()
		e.price()
		for _, v := range e.row.Index {
			d[v] -= size * e.row.Value[v]
		}
	}
	for _, v := range e.head {
		d[v] = 0
	}
}

// refineDuals recomputes the reduced costs from the duals in extended precision, and corrects both by what is left on the basic variables.
func (e *engine) refineDuals() {
	y := e.d[e.cols : e.cols+e.rows]
	for v := range int32(len(e.d)) {
		if _, column := e.columnNumber(v); column {
			d := lp.Sum{Hi: e.cost[v]}
			index, value := e.columnOf(v)
			for k, i := range index {
				if y[i] != 0 {
					d.AddProduct(-value[k], y[i])
				}
			}
			e.d[v] = d.Value()
		}
	}
	e.reduce(e.d)
	e.work += 4 * len(e.a.Index)
	e.dShifted, e.repriced.full = false, true
}

// refine takes one step of iterative refinement with the present factors.
func (e *engine) refine() {
	e.computeLevels()
	e.refineDuals()
}

// shrinkage returns the factor to take out of a vector whose largest entry has this size.
// The solves drop entries that are tiny on a scale of one, which would be all of a small vector.
func shrinkage(size float64) float64 { return min(sparse.PowerOfTwo(math.Abs(size)), 1) }

// recompute replaces all that pivots have updated by accurate values.
func (e *engine) recompute() {
	if e.inverse.Updates() > 0 {
		e.factorise()
	}
	e.computeLevels()
	e.computeReducedCosts()
	e.refine()
}
