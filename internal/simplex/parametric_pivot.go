package simplex

import (
	"math"

	"lpscreen/internal/lp"
)

// findBlocker finds how far the parameter can move in the present basis.
func (w *Walker) findBlocker() {
	if w.next.blocked {
		return
	}
	if w.e.stale() || w.careful && w.e.inverse.Updates() > 0 {
		w.refresh()
	}
	w.next = nextPivot{blocked: true, place: -1, entering: -1, distance: math.Inf(1)}
	if w.parameter.Kind == Cost {
		w.blockCost()
	} else {
		w.blockBounds()
	}
	if w.next.distance <= w.noise.share*walkRounding*w.travel() {
		w.next.distance = 0
	}
}

func (w *Walker) blockBounds() {
	e, v, n := w.e, w.variable, &w.next
	var found blocker
	if e.free[v] == basic { // nothing moves but its bounds
		found = blocker{e.place[v], w.direction * (e.x[v] - lp.Weighed(w.direction, e.lower[v], e.upper[v])), 1}
		n.side = w.direction
	} else {
		e.solveColumn(v)
		if found = w.primalBlocker(w.direction, math.Inf(1)); found.index >= 0 {
			n.side = math.Copysign(1, w.direction*e.column.Value[found.index])
		}
	}
	if lp.Finite(found.room) {
		n.place, n.rate, n.distance = found.index, found.rate, w.primalStep(found)
	}
}

// costDirection is the way in which the parameter moves the cost that the engine minimises.
func (w *Walker) costDirection() float64 { return w.direction * w.e.model.Sense() }

func (w *Walker) blockCost() {
	e, v, n, direction := w.e, w.variable, &w.next, w.costDirection()
	var found blocker
	switch {
	case e.free[v] == basic:
		e.solveRow(e.place[v])
		if found = w.dualBlocker(-direction); found.index < 0 {
			return
		}
		n.side = math.Copysign(1, direction*e.row.Value[found.index])
	case e.free[v]&against(direction) != 0: // nothing moves but its own reduced cost
		found, n.side = blocker{v, -direction * e.d[v], 1}, -direction
	default:
		return
	}
	n.entering, n.rate, n.distance = found.index, found.rate, w.dualStep(found)
}

// move takes the parameter a distance ahead, where it has the given value.
func (w *Walker) move(distance, value float64) {
	e, v := w.e, w.variable
	switch {
	case w.parameter.Kind != Cost && e.free[v] != basic:
		e.moveBasics(w.direction * distance)
	case w.parameter.Kind == Cost && e.free[v] == basic:
		e.moveDuals(w.costDirection() * distance)
		e.d[v] = 0
	case w.parameter.Kind == Cost:
		e.d[v] += w.costDirection() * distance
		e.repriced.note(v)
	}
	w.set(value)
	w.next.distance, w.stalled = max(0, w.next.distance-distance), 0
}

// findPartner completes the pivot at the blocker. The step is infinite if there is no partner.
// It reports false if it doubted the factors and replaced them, so that the search must start again.
func (w *Walker) findPartner() bool {
	e, n := w.e, &w.next
	if n.paired {
		return true
	}
	n.paired, n.step = true, math.Inf(1)
	if w.parameter.Kind == Cost {
		q := n.entering
		n.step = math.Abs(lp.Weighed(-n.side, e.lower[q], e.upper[q]) - e.x[q])
		if found := w.primalBlocker(n.side, n.step); found.index >= 0 {
			n.place, n.step = found.index, w.primalStep(found)
		}
	} else if found := w.dualBlocker(n.side); found.index >= 0 {
		n.entering, n.step = found.index, w.dualStep(found)
	}
	if n.place >= 0 && n.entering >= 0 && e.doubtful(n.place, n.entering) {
		w.refresh()
	}
	return n.paired
}

func (w *Walker) pivot() {
	e, n := w.e, w.next
	if w.stalled++; n.step > 0 {
		w.stalled = 0
	}
	w.next = nextPivot{}
	if w.parameter.Kind != Cost {
		if n.step > 0 {
			e.moveDuals(-n.side * n.step)
		}
		leaving := e.head[n.place]
		e.exchange(n.place, n.entering, lp.Weighed(n.side, e.lower[leaving], e.upper[leaving]))
		return
	}
	q := n.entering
	e.moveBasics(n.side * n.step)
	if n.place < 0 {
		e.rest(q, lp.Weighed(-n.side, e.lower[q], e.upper[q]))
		e.d[q] = 0
		e.repriced.note(q)
		e.pivots++
		return
	}
	leaving := e.head[n.place]
	e.x[q] += n.side * n.step
	e.exchange(n.place, q, lp.Weighed(n.side*e.column.Value[n.place], e.lower[leaving], e.upper[leaving]))
}

// noOptimum names the blocker that has no partner as the witness of a ray.
func (w *Walker) noOptimum() lp.Status {
	e, n := w.e, &w.next
	if w.parameter.Kind == Cost {
		e.witness, e.direction = n.entering, n.side
		return lp.Unbounded
	}
	e.witness, e.direction = e.head[n.place], n.side
	return lp.Infeasible
}
