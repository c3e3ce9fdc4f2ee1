package simplex

import "lpscreen/internal/sparse/lu"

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
func normalise(v *lu.Vector) float64 {
	size := min(sizeOf(v.Value), 1)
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
