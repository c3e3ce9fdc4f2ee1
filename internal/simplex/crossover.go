package simplex

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// The crossover is Megiddo's. It makes the given point complementary, picks a basis
// among the variables between their bounds, and then pushes the reduced costs of
// basic variables to zero and the levels of nonbasic ones to a bound. Each push keeps
// the point complementary, and ends at its goal or with one pivot. The point is
// taken to be exact; what is wrong with it shows when x and d are computed afresh.

// crossOver finds a basis near the point x, y of the model.
func (e *engine) crossOver(ctx context.Context, x, y []float64) {
	levels := slices.Concat(x[:e.cols], e.model.Activities(x[:e.cols]))
	reduced := append(e.model.ReducedCosts(y), y[:e.rows]...)
	for v := range int32(len(e.x)) {
		level := min(max(levels[v]/e.unit[v], e.lower[v]), e.upper[v])
		d := reduced[v] * e.unit[v] * e.costScale
		if bound := lp.Weighed(d, e.lower[v], e.upper[v]); math.Abs(level-bound) <= math.Abs(d) {
			level = bound
		} else {
			d = 0
		}
		e.rest(v, level)
		if e.d[v] = d; d == 0 && e.lower[v] < e.upper[v] {
			e.head = append(e.head, v)
		}
	}
	e.eliminate(crashPivot)
	e.completeBasis()
	e.factorise()
	e.pushDuals(ctx)
	e.pushLevels(ctx)
}

// startLogical starts from the basis of all logicals.
func (e *engine) startLogical() {
	for v := range int32(e.cols) {
		level := lp.Weighed(e.cost[v], e.lower[v], e.upper[v])
		if e.cost[v] == 0 || !(math.Abs(level) <= farBound) {
			level = e.nearestBound(v, 0)
		}
		e.rest(v, level)
	}
	for v := int32(e.cols); int(v) < len(e.x); v++ {
		e.head, e.x[v], e.free[v] = append(e.head, v), 0, basic
	}
	e.factorise()
}

// superbasic reports whether v is nonbasic and yet not on a bound, or at zero for lack of one.
func (e *engine) superbasic(v int32) bool {
	return e.free[v] == canRise|canFall && e.x[v] != e.nearestBound(v, e.x[v])
}

func (e *engine) pushLevels(ctx context.Context) {
	for v := range int32(len(e.x)) {
		for e.superbasic(v) && !e.exhausted(ctx) {
			e.pushLevel(v)
		}
	}
}

func (e *engine) pushLevel(q int32) {
	target := e.nearestBound(q, e.x[q])
	direction := math.Copysign(1, target-e.x[q])
	e.solveColumn(q)
	p, step := e.primalRatio(direction, math.Abs(target-e.x[q]), pushPivot)
	switch {
	case p < 0:
		e.moveBasics(direction * step)
		e.rest(q, target)
	case e.inverse.Updates() > 0 && (e.stale() || math.Abs(e.column.Value[p]) < smallPivot):
		e.factorise()
	default:
		e.stepAndExchange(p, q, direction*step, direction)
	}
}
