package simplex

import (
	"context"
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// primal runs the primal simplex method from a feasible point.
func (e *engine) primal(ctx context.Context) lp.Status {
	e.stalled = 0
	e.queueAttractive()
	for {
		q := e.chooseEntering()
		if q < 0 {
			return lp.Optimal
		}
		if e.exhausted(ctx) {
			return lp.Failed
		}
		if e.stale() {
			e.refreshPrimal()
			continue
		}
		if !e.primalStep(q) {
			return lp.Unbounded
		}
	}
}

func (e *engine) refreshPrimal() {
	e.factorise()
	e.computeReducedCosts()
	e.queueAttractive()
}

// primalStep moves q as far as it can go, and reports whether anything stopped it.
func (e *engine) primalStep(q int32) bool {
	direction, target := 1.0, e.upper[q]
	if e.d[q] > 0 {
		direction, target = -1, e.lower[q]
	}
	e.solveColumn(q)
	p, step := e.primalRatio(direction, math.Abs(target-e.x[q]), e.tolerance)
	if p < 0 {
		if !lp.Finite(target) {
			e.witness, e.direction = q, direction
			return false
		}
		e.moveBasics(direction * step)
		e.rest(q, target)
		e.repriced.note(q)
		return true
	}
	e.solveRow(p)
	if e.doubtful(p, q) {
		e.refreshPrimal()
		return true
	}
	e.reprice(e.d[q] / e.column.Value[p])
	if e.queue.keepAttractive(e.d, e.free, e.tolerance); len(e.queue.items) > 1 { // or else there is no choice to weigh
		e.updatePrimalWeights(p)
	}
	e.stepAndExchange(p, q, direction*step, direction)
	if e.stalls(step) {
		e.perturbLevels()
	}
	return true
}

// reprice is moveDuals that also queues what becomes attractive.
func (e *engine) reprice(step float64) {
	e.picked = sparse.Resize(e.picked, len(e.d))
	for _, v := range moveAndPick(e.picked, e.row.Index, e.d, e.row.Value, e.free, step) {
		if math.Abs(e.d[v]) > e.tolerance {
			e.queue.add(v)
		}
	}
	e.repriced.noteAll(e.row.Index)
}

// moveAndPick subtracts step × row from d at the listed places, and picks those whose sign is then wrong.
// The loops over a whole row or column call nothing, so that the compiler keeps their arrays in registers.
//
//go:noinline
func moveAndPick(picked, listed []int32, d, row []float64, free []freedom, step float64) []int32 {
	row, free, picked = row[:len(d)], free[:len(d)], picked[:len(d)]
	count := 0
	for _, v := range listed {
		cost := d[v] - step*row[v]
		d[v], picked[count] = cost, v
		count += (free[v] & against(cost)).ifAny()
	}
	return picked[:count]
}

// stepAndExchange moves q by a step that takes the variable in place p to a bound, and exchanges them.
func (e *engine) stepAndExchange(p, q int32, step, direction float64) {
	e.moveBasics(step)
	e.x[q] += step
	leaving := e.head[p]
	bound := lp.Weighed(direction*e.column.Value[p], e.lower[leaving], e.upper[leaving])
	if step == 0 && math.Abs(e.x[leaving]-bound) > negligibleShift*e.tolerance {
		e.xShifted = true
	}
	e.exchange(p, q, bound)
}

// attractive reports whether moving v would improve the objective.
func (e *engine) attractive(v int32) bool {
	d := e.d[v]
	return e.free[v]&against(d) != 0 && math.Abs(d) > e.tolerance
}

func (e *engine) queueAttractive() {
	e.queue.clear()
	for _, v := range e.repriced.list(len(e.x)) {
		if e.attractive(v) {
			e.queue.add(v)
		}
	}
}

// chooseEntering returns the attractive variable with the steepest edge, or -1.
func (e *engine) chooseEntering() int32 {
	e.queue.keepAttractive(e.d, e.free, e.tolerance)
	if len(e.queue.items) == 1 {
		return e.queue.items[0]
	}
	best, steepest := int32(-1), 0.0
	e.work += entryWork * len(e.queue.items)
	for _, v := range e.queue.items {
		square := e.d[v] * e.d[v]
		// The weight may be dear to find, so its lower bounds come first.
		if square > steepest*(e.weights.known(v, false)+e.weights.primal[v]) && square > steepest {
			if weight := e.primalWeight(v); square > steepest*weight {
				best, steepest = v, square/weight
			}
		}
	}
	return best
}

// perturbLevels moves the basic variables that sit on a bound inwards by random amounts.
func (e *engine) perturbLevels() {
	for _, v := range e.head {
		lower, upper := e.lower[v], e.upper[v]
		shift := min(e.jitter(e.x[v]), (upper-lower)/2)
		e.x[v] = min(max(e.x[v], lower+shift), upper-shift)
	}
	e.xShifted, e.moved.full = true, true
}
