package simplex

import (
	"context"
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse/lu"
)

// dual runs the dual simplex method until the point is feasible, which it calls
// optimal. It shifts reduced costs of the wrong sign, so it can start anywhere.
func (e *engine) dual(ctx context.Context) lp.Status {
	if !e.queueViolated() {
		return lp.Optimal
	}
	e.stalled = 0
	e.shiftAttractive()
	for {
		v := e.chooseLeaving()
		if v < 0 {
			return lp.Optimal
		}
		if e.exhausted(ctx) {
			return lp.Failed
		}
		if e.stale() {
			e.refreshDual()
			continue
		}
		if !e.dualStep(v) {
			return lp.Infeasible
		}
	}
}

func (e *engine) refreshDual() {
	if !e.factorise() {
		e.shiftAttractive()
	}
	e.computeLevels()
	e.queueViolated()
}

// dualStep takes v to the bound that it violates, and reports whether that may be possible.
func (e *engine) dualStep(v int32) bool {
	direction, bound := 1.0, e.lower[v]
	if e.x[v] > e.upper[v] {
		direction, bound = -1, e.upper[v]
	}
	p := e.place[v]
	e.solveRow(p)
	q, step := e.longStep(v, direction)
	if q < 0 {
		return e.excuse(v, direction, bound)
	}
	e.solveColumn(q)
	if e.doubtful(p, q) {
		e.refreshDual()
		return true
	}
	if e.column.Value[p]*e.row.Value[q] <= 0 {
		return e.excuse(v, direction, bound)
	}
	if step == 0 && math.Abs(e.d[q]) > negligibleShift*e.tolerance {
		e.dShifted = true
	}
	e.moveDuals(-direction * step)
	growth := e.updateDualWeights(p, q)
	if len(e.flips) > 0 {
		e.flip(direction)
	}
	move := (e.x[v] - bound) / e.column.Value[p]
	e.moveAndQueue(&e.column, move, growth)
	e.x[q] += move
	e.exchange(p, q, bound)
	if e.violation(q) > e.tolerance {
		e.queue.add(q)
	}
	if e.stalls(step) {
		e.perturbReducedCosts()
	}
	return true
}

// moveAndQueue subtracts a multiple of a solved column α from the basic levels, queues what becomes violated, and adds growth × αᵢ² to the dual weights.
func (e *engine) moveAndQueue(solved *lu.Vector, step, growth float64) {
	e.longestStep = max(e.longestStep, math.Abs(step))
	n := len(e.x)
	head, column, tolerance := e.head, solved.Value, e.tolerance
	x, lower, upper, weights := e.x, e.lower[:n], e.upper[:n], e.weights.dual[:n]
	for _, p := range solved.Index {
		v, alpha := head[p], column[p]
		level := x[v] - step*alpha
		x[v] = level
		weights[v] += growth * alpha * alpha
		if lower[v]-level > tolerance || level-upper[v] > tolerance {
			e.queue.add(v)
		}
	}
	e.moved.notePlaces(solved.Index, head)
}

// excuse deals with a violation that no pivot can reduce. It reports whether rounding may have made it.
func (e *engine) excuse(v int32, direction, bound float64) bool {
	switch {
	case e.violation(v) <= e.rounding():
		e.x[v] = bound
	case e.inverse.Updates() > 0:
		e.refreshDual()
	default:
		e.witness, e.direction = v, direction
		return false
	}
	return true
}

// rounding bounds what rounding may have done to the basic variable whose row is e.rho.
func (e *engine) rounding() float64 {
	size := 0.0
	for _, i := range e.rho.Index {
		if int(i) < e.byRow.Cols() {
			index, value := e.byRow.Column(int(i))
			for k, j := range index {
				size += math.Abs(e.rho.Value[i] * value[k] * e.x[j])
			}
		}
	}
	for _, entry := range e.extra {
		size += math.Abs(e.rho.Value[entry.Row] * entry.Value * e.x[entry.Column])
	}
	return roundingShare * size
}

func (e *engine) violation(v int32) float64 {
	if below := e.lower[v] - e.x[v]; below > 0 {
		return below
	}
	return e.x[v] - e.upper[v]
}

// queueViolated queues the variables outside their bounds, and reports whether there are any.
func (e *engine) queueViolated() bool {
	e.queue.clear()
	suspects := e.head
	if !e.moved.full {
		suspects = e.moved.distinct()
	}
	for _, v := range suspects {
		if e.violation(v) > e.tolerance {
			e.queue.add(v)
		}
	}
	return len(e.queue.items) > 0
}

// chooseLeaving returns the violated variable with the steepest dual edge, or -1.
// Of a long queue it compares one stretch at a time.
func (e *engine) chooseLeaving() int32 {
	best, steepest := int32(-1), 0.0
	for best < 0 && len(e.queue.items) > 0 {
		from := e.steps % ((len(e.queue.items) + queueStretch - 1) / queueStretch) * queueStretch
		for k := min(from+queueStretch, len(e.queue.items)) - 1; k >= from; k-- {
			v := e.queue.items[k]
			e.work += entryWork
			violation := e.violation(v)
			if !(violation > e.tolerance) {
				e.queue.removeAt(k)
				continue
			}
			// The weight may be dear to find, so its lower bound comes first.
			if square := violation * violation; best < 0 || square > steepest*(e.weights.known(v, true)+e.weights.dual[v]) {
				if steepness := square / e.dualWeight(v); best < 0 || steepness > steepest {
					best, steepest = v, steepness
				}
			}
		}
	}
	return best
}

// shiftAttractive makes the point dual feasible.
func (e *engine) shiftAttractive() {
	for _, v := range e.repriced.list(len(e.x)) {
		if e.attractive(v) {
			e.shiftReducedCost(v)
		}
	}
}

// perturbReducedCosts moves the reduced costs that are near zero away from it by random amounts.
func (e *engine) perturbReducedCosts() {
	e.repriced.full = true
	for v, d := range e.d {
		if math.Abs(d) < e.perturbation {
			e.shiftReducedCost(int32(v))
		}
	}
}

func (e *engine) shiftReducedCost(v int32) {
	switch e.free[v] {
	case canRise:
		e.d[v] = e.jitter(e.cost[v])
	case canFall:
		e.d[v] = -e.jitter(e.cost[v])
	case canRise | canFall:
		e.d[v] = 0
	case basic:
	}
	e.dShifted = true
}
