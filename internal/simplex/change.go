package simplex

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// apply makes a change at the vertex, and leaves a basic solution of the changed model.
// With the levels x and duals y of the vertex, a change ΔA of the matrix leaves the residual
// ΔA x in the rows and −ΔAᵀy in the reduced costs. One solve of each kind removes them, together
// with the moves of nonbasic variables and the changes of costs.
func (p *Pivoter) apply(change *lp.Change) {
	e := p.engine
	p.moves.reset()
	p.repriced = p.repriced[:0]
	p.reshape(change)
	for _, entry := range change.Costs {
		v := entry.Index
		cost := entry.Value * e.unit[v] * e.costScale
		p.addReducedCost(v, cost-e.cost[v])
		e.cost[v], p.edited = cost, append(p.edited, v)
	}
	for _, entry := range e.extra {
		p.moves.add(entry.Row, entry.Value*e.x[entry.Column])
		p.addReducedCost(entry.Column, -entry.Value*p.vertex.dual(entry.Row))
	}
	refactorised := p.updateFactors()
	if refactorised {
		e.computeReducedCosts()
	} else {
		p.restoreBasicCosts()
	}

	for _, b := range change.Bounds {
		p.changeBounds(b.Column, b.Lower, b.Upper)
	}
	for _, rhs := range change.RHS {
		lower, upper := p.vertex.model.MovedRow(int(rhs.Index), rhs.Value)
		p.changeBounds(int32(e.cols)+rhs.Index, lower, upper)
	}
	for v := int32(e.cols + e.rows); int(v) < len(e.x); v++ {
		// Zero keeps the vertex feasible, even where it lies between the bounds.
		if e.free[v] != basic {
			p.settle(v, 0)
		}
	}
	p.flipAttractive()
	if refactorised {
		e.computeLevels()
	} else {
		e.absorb(&p.moves)
	}
}

func (p *Pivoter) addReducedCost(v int32, step float64) {
	if e := p.engine; step != 0 {
		e.d[v] += step
		e.repriced.note(v)
		if e.free[v] == basic {
			p.repriced = append(p.repriced, v)
		}
	}
}

// restoreBasicCosts moves the duals so that the reduced costs of the basic variables are zero again.
func (p *Pivoter) restoreBasicCosts() {
	e := p.engine
	if len(p.repriced) == 0 {
		return
	}
	slices.Sort(p.repriced)
	basics, size := slices.Compact(p.repriced), 0.0
	for _, v := range basics {
		size = max(size, math.Abs(e.d[v]))
	}
	size = shrinkage(size)
	e.rhs.Reset(e.rows)
	for _, v := range basics {
		e.rhs.Add(e.place[v], e.d[v]/size)
	}
	e.rhs.Gather()
	e.price()
	e.moveDuals(size)
	for _, v := range basics {
		e.d[v] = 0
	}
}

func (p *Pivoter) changeBounds(v int32, lower, upper float64) {
	e := p.engine
	e.lower[v], e.upper[v] = lower/e.unit[v], upper/e.unit[v]
	p.edited = append(p.edited, v)
	e.moved.note(v)
	if e.free[v] == basic {
		return
	}
	// The bound that its reduced cost weighs keeps the point dual feasible.
	level := lp.Weighed(e.d[v], e.lower[v], e.upper[v])
	if math.Abs(e.d[v]) <= e.tolerance || math.Abs(level-e.x[v]) > farBound {
		level = e.x[v]
	}
	p.settle(v, level)
}

// settle moves nonbasic v as near to a level as its bounds allow, and notes the residual.
func (p *Pivoter) settle(v int32, level float64) {
	e := p.engine
	level = min(max(level, e.lower[v]), e.upper[v])
	e.addMove(&p.moves, v, level-e.x[v])
	e.rest(v, level)
	e.repriced.note(v)
}

// flipAttractive sends the variables that the change has made attractive to their other bounds, if none
// of those is far. The point is then dual feasible, and the dual method needs about half the pivots of the primal.
func (p *Pivoter) flipAttractive() {
	e := p.engine
	e.flips = e.flips[:0]
	for _, v := range e.repriced.list(len(e.x)) {
		if e.attractive(v) {
			if !(math.Abs(lp.Weighed(e.d[v], e.lower[v], e.upper[v])-e.x[v]) <= p.vertex.longestFlip) {
				return
			}
			e.flips = append(e.flips, v)
		}
	}
	for _, v := range e.flips {
		p.settle(v, lp.Weighed(e.d[v], e.lower[v], e.upper[v]))
	}
}

// residual is a packed vector by row, in which a row may recur.
type residual struct {
	index []int32
	value []float64
}

func (r *residual) reset() { r.index, r.value = r.index[:0], r.value[:0] }

func (r *residual) add(i int32, value float64) {
	if value != 0 {
		r.index, r.value = append(r.index, i), append(r.value, value)
	}
}

// addMove adds to a residual what a step of v does to the rows.
func (e *engine) addMove(r *residual, v int32, step float64) {
	if step != 0 {
		index, value := e.columnOf(v)
		for k, i := range index {
			r.add(i, step*value[k])
		}
	}
}

// absorb moves the basic variables, wherever that takes them, so that the rows hold again.
func (e *engine) absorb(r *residual) {
	if len(r.index) == 0 {
		return
	}
	size := shrinkage(sizeOf(r.value))
	for k := range r.value {
		r.value[k] /= size
	}
	e.inverse.Solve(&e.spare, r.index, r.value)
	e.work += len(r.index) + entryWork*len(e.spare.Index)
	e.moveAndQueue(&e.spare, size, 0)
}
