package simplex

import (
	"context"
	"math"

	"lpscreen/internal/lp"
)

// The optimal objective is a piecewise-linear function of one right-hand side or one
// cost. Parametric pivots trace it. The parameter moves until a variable blocks it,
// and a ratio test then finds that variable's partner for a pivot:
//
//	parameter         blocker                        partner            slope
//	bounds of v       a basic level meets a bound    dual ratio test    reduced cost of v
//	cost of v         a reduced cost reaches zero    primal ratio test  level of v
//
// The pivot changes the slope by the step of its ratio test times the rate at which the
// parameter moved the blocker. So a degenerate pivot changes the basis but not the
// slope, and if there is no partner there is no optimum beyond.

// Parameter is a number of the model that a Walker moves.
type Parameter struct {
	Kind  ParameterKind
	Index int32 // of the row or column
}

// ParameterKind tells which number of a row or column is meant.
type ParameterKind uint8

// A ranged row keeps its width when its right-hand side moves. Level is that of a
// column whose bounds are equal.
const (
	RHS ParameterKind = iota
	Cost
	Level
)

// Walker follows the optimum of a model as one parameter moves, on one goroutine. A walk
// alternates Turn and Advance. Between calls the basis is optimal at the parameter's value.
type Walker struct {
	pivoter *Pivoter
	e       *engine
	noise   noise

	parameter  Parameter
	variable   int32
	direction  float64
	origin, at float64 // in the user's units
	careful    bool
	stalled    int
	next       nextPivot
}

// nextPivot is what has been found out about the coming pivot. The engine's row and column belong to it.
type nextPivot struct {
	blocked, paired bool // whether the blocker and the partner have been looked for

	place    int32   // of the leaving variable, or -1
	entering int32   // or -1
	side     float64 // positive if the leaving variable stops at its lower bound, or in a walk along a cost if the entering one rises
	distance float64 // from the parameter to the blocker
	rate     float64 // at which the parameter moves the blocker
	step     float64 // of the partner's ratio test
}

// NewWalker returns a walker with its own copy of the vertex's solution.
func (v *Vertex) NewWalker() *Walker {
	p := v.NewPivoter()
	return &Walker{pivoter: p, e: p.engine, noise: newNoise(p.engine)}
}

// Start returns to the vertex, at which the parameter has the given value, for a walk in
// the direction 1 or -1. A careful walk is slower: it computes each basic solution afresh,
// and takes less for rounding.
func (w *Walker) Start(parameter Parameter, value, direction float64, careful bool) {
	w.pivoter.undo()
	w.e.begin()
	w.parameter, w.variable, w.direction = parameter, parameter.Index, direction
	if parameter.Kind == RHS {
		w.variable += int32(w.e.cols)
	}
	w.origin, w.careful, w.stalled, w.next = value, careful, 0, nextPivot{}
	if w.noise.share = 1; careful {
		w.noise.share = carefulShare
	}
	w.pivoter.edited = append(w.pivoter.edited, w.variable)
	w.set(value)
}

// At returns the value of the parameter.
func (w *Walker) At() float64 { return w.at }

// AtVertex reports whether the plan and the duals are still those of the vertex.
func (w *Walker) AtVertex() bool {
	idle := (w.parameter.Kind == Cost) != (w.e.free[w.variable] == basic)
	return w.e.pivots == 0 && (idle || w.at == w.origin)
}

// Activity returns that of a row at the vertex. It ends the walk.
func (w *Walker) Activity(row int32) float64 {
	w.pivoter.undo()
	v := w.e.cols + int(row)
	return w.e.x[v] * w.e.unit[v]
}

// Slope returns d objective / d parameter in the present basis.
func (w *Walker) Slope() float64 {
	e, v := w.e, w.variable
	if w.parameter.Kind == Cost {
		if e.free[v] == basic && math.Abs(e.x[v]) <= w.noise.levelFloor() {
			return 0
		}
		return e.x[v]*e.unit[v] + 0
	}
	if e.free[v] == basic || math.Abs(e.d[v]) <= w.noise.costFloor() {
		return 0
	}
	return e.d[v] / (e.unit[v] * e.costScale)
}

// Scale returns a change of the parameter that is neither large nor small for the model.
func (w *Walker) Scale() float64 {
	if w.parameter.Kind == Cost {
		return w.noise.typicalCost * w.unit()
	}
	return w.noise.typicalLevel * w.unit()
}

// SlopeRounding returns the size of a slope that is taken for zero.
func (w *Walker) SlopeRounding() float64 {
	if w.parameter.Kind == Cost {
		return w.noise.levelFloor() * w.e.unit[w.variable]
	}
	return w.noise.costFloor() / math.Abs(w.e.unit[w.variable]*w.e.costScale)
}

// Delta sets d to the difference of the present optimum from the vertex. It is not checked.
func (w *Walker) Delta(d *lp.Delta) {
	w.e.report(lp.Optimal, &w.pivoter.answer)
	w.pivoter.Delta(d)
}

// Ray returns the unchecked proof of a status other than optimal that Turn has just returned. It ends the walk.
func (w *Walker) Ray(status lp.Status) *lp.Answer {
	w.e.report(status, &w.pivoter.answer)
	return &w.pivoter.answer
}

// Turn pivots until the parameter can move, so that Slope is the slope ahead, and returns
// lp.Optimal. If there is no optimum ahead it returns the status that the model has there.
// lp.Failed means numerical trouble, or the end of the context.
func (w *Walker) Turn(ctx context.Context) lp.Status {
	for w.findBlocker(); w.next.distance == 0; w.findBlocker() {
		switch {
		case w.e.exhausted(ctx):
			return lp.Failed
		case !w.findPartner():
		case math.IsInf(w.next.step, 1):
			return w.noOptimum()
		default:
			w.pivot()
		}
	}
	return lp.Optimal
}

// Stop tells why Advance has stopped.
type Stop uint8

// At a Bend the next pivot changes the slope, or finds no optimum ahead. Endless means that
// the slope holds all the way to an infinite limit; the parameter keeps a finite value.
const (
	Bend Stop = iota
	Limit
	Endless
	Trouble
)

// Advance moves the parameter towards a limit for as long as the slope holds, across changes of basis.
func (w *Walker) Advance(ctx context.Context, limit float64) Stop {
	slope, drift := math.Abs(w.scaledSlope()), 0.0
	for !w.e.exhausted(ctx) {
		w.findBlocker()
		rest := w.direction * (limit - w.at) / w.unit()
		switch distance := w.next.distance; {
		case math.IsInf(rest, 1) && math.IsInf(distance, 1):
			return Endless
		case rest <= distance+w.noise.share*walkRounding*w.travel():
			w.move(rest, limit)
			return Limit
		case distance > 0:
			w.move(distance, w.valueAfter(distance))
		}
		if !w.findPartner() {
			continue
		}
		if drift += w.next.step * w.next.rate; drift > SlopeTolerance*slope {
			return Bend
		}
		w.pivot()
	}
	return Trouble
}

// unit is the change of the parameter, in the user's terms, for a distance of one.
func (w *Walker) unit() float64 {
	if w.parameter.Kind == Cost {
		return 1 / math.Abs(w.e.unit[w.variable]*w.e.costScale)
	}
	return w.e.unit[w.variable]
}

func (w *Walker) scaledSlope() float64 {
	if w.parameter.Kind == Cost {
		return w.e.x[w.variable]
	}
	return w.e.d[w.variable]
}

// travel is the size of the numbers that the parameter's value was summed from, as a distance.
func (w *Walker) travel() float64 { return (math.Abs(w.origin) + math.Abs(w.at)) / w.unit() }

// valueAfter returns the parameter's value at a distance ahead, with a zero free of rounding.
func (w *Walker) valueAfter(distance float64) float64 {
	value := w.at + w.direction*distance*w.unit()
	if math.Abs(value) <= w.noise.share*walkRounding*w.travel()*w.unit() {
		return 0
	}
	return value
}

// set writes the parameter's value into the engine's data. A nonbasic variable stays on its bound.
func (w *Walker) set(value float64) {
	e, v := w.e, w.variable
	w.at = value
	if w.parameter.Kind == Cost {
		e.cost[v] = value * e.unit[v] * e.costScale
		return
	}
	lower, upper, onUpper := value, value, e.x[v] == e.upper[v]
	if w.parameter.Kind == RHS {
		lower, upper = e.model.MovedRow(int(w.parameter.Index), value)
	}
	e.lower[v], e.upper[v] = lower/e.unit[v], upper/e.unit[v]
	switch {
	case e.free[v] == basic:
	case onUpper || !lp.Finite(lower):
		e.rest(v, e.upper[v])
	default:
		e.rest(v, e.lower[v])
	}
}

// refresh replaces the factors, and all that pivots have updated.
func (w *Walker) refresh() {
	w.e.recompute()
	w.next = nextPivot{}
}
