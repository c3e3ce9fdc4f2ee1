package study

import (
	"cmp"
	"context"
	"errors"
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/simplex"
)

// The objective is convex in a right-hand side and concave in a cost (the other way round in a
// maximisation), and each checked optimum gives a tangent to it. A stretch is proven straight when
// the tangent at its start passes through the optimum at its end. It is proven to end there by the
// tangent that starts the next stretch, or by a ray.

// stretch is a straight part of the objective, with the point at which it ends.
type stretch struct {
	slope  float64
	end    float64 // infinite if it has none
	change float64 // of the objective, from the start of the path to a finite end
}

// path is the objective from a parameter's present value on, in one direction.
type path struct {
	stretches []stretch
	// beyond is the status of the model past the last stretch, or lp.Optimal if the walk went no further.
	beyond lp.Status
}

// route says which path is wanted.
type route struct {
	simplex.Parameter
	from, direction, limit float64
	firstOnly              bool // only the first stretch
}

// tracer finds checked paths from the vertex of a base, on one goroutine.
type tracer struct {
	base   *sensitivity.Base
	vertex *simplex.Vertex
	walker *simplex.Walker

	route
	careful bool
	// objective is the change so far, as the sum of slope × length, and terms is the size of that sum's terms.
	objective, terms float64

	change   lp.Change
	editor   lp.Editor
	checker  lp.Checker
	screener *sensitivity.Screener
}

func newTracer(base *sensitivity.Base, vertex *simplex.Vertex) *tracer {
	return &tracer{base: base, vertex: vertex, walker: vertex.NewWalker(), screener: base.NewScreener(byPivots())}
}

// trace follows a route, and does so again with more care if a point of it fails the check.
func (t *tracer) trace(ctx context.Context, r route) (path, error) {
	t.route, t.careful = r, false
	p, err := t.walk(ctx)
	if errors.Is(err, ErrUnchecked) {
		t.careful = true
		p, err = t.walk(ctx)
	}
	return p, err
}

func (t *tracer) walk(ctx context.Context) (p path, err error) {
	w := t.walker
	w.Start(t.Parameter, t.from, t.direction, t.careful)
	t.objective, t.terms, p.beyond = 0, 0, lp.Optimal
	for stop := simplex.Bend; stop == simplex.Bend; {
		if p.beyond = w.Turn(ctx); p.beyond != lp.Optimal {
			return p, t.checkRay(ctx, p.beyond)
		}
		if err := t.checkOptimum(ctx, w.At(), 0); err != nil {
			return p, err
		}
		next := stretch{slope: w.Slope()}
		last := len(p.stretches) - 1
		straight := last >= 0 && sameSlope(p.stretches[last].slope, next.slope)
		if t.firstOnly && last >= 0 && !straight {
			break
		}
		if stop, err = t.advance(ctx, &next); err != nil {
			return p, err
		}
		if straight {
			next.slope, p.stretches = p.stretches[last].slope, p.stretches[:last]
		}
		p.stretches = append(p.stretches, next)
	}
	return p, nil
}

func sameSlope(a, b float64) bool {
	return a == b || lp.Finite(a-b) && math.Abs(a-b) <= simplex.SlopeTolerance*max(math.Abs(a), math.Abs(b))
}

// advance finds and checks the end of a stretch. One without an end is checked far out.
func (t *tracer) advance(ctx context.Context, s *stretch) (simplex.Stop, error) {
	w := t.walker
	start := w.At()
	stop := w.Advance(ctx, t.limit)
	if stop == simplex.Trouble {
		return stop, cmp.Or(ctx.Err(), ErrUnchecked)
	}
	if s.end = w.At(); stop == simplex.Endless {
		s.end = t.limit
		w.Advance(ctx, w.At()+t.direction*farFactor*t.size())
	}
	rise := s.slope * (w.At() - start)
	t.terms += math.Abs(rise)
	t.objective = withoutRounding(t.objective+rise, t.terms)
	s.change = t.objective
	return stop, t.checkOptimum(ctx, start, rise)
}

// size is the magnitude of the parameter where it now is.
func (t *tracer) size() float64 {
	return max(math.Abs(t.from), math.Abs(t.walker.At()), t.walker.Scale())
}

// withoutRounding returns zero for a sum that is only the rounding of terms of the given size.
func withoutRounding(sum, terms float64) float64 {
	if math.Abs(sum) <= rounding*terms {
		return 0
	}
	return sum
}

// changeTo returns the change that gives the parameter a value.
func (t *tracer) changeTo(value float64) *lp.Change {
	c := &t.change
	c.RHS, c.Costs, c.Bounds = c.RHS[:0], c.Costs[:0], c.Bounds[:0]
	switch t.Kind {
	case simplex.RHS:
		c.RHS = append(c.RHS, lp.Entry{Index: t.Index, Value: value})
	case simplex.Cost:
		c.Costs = append(c.Costs, lp.Entry{Index: t.Index, Value: value})
	case simplex.Level:
		c.Bounds = append(c.Bounds, lp.Bounds{Column: t.Index, Lower: value, Upper: value})
	}
	return c
}

// checkOptimum checks the walker's answer, whose objective has risen by so much since the start of its stretch.
func (t *tracer) checkOptimum(ctx context.Context, start, rise float64) error {
	w := t.walker
	if w.AtVertex() {
		return nil
	}
	change, answer := t.changeTo(w.At()), w.Answer(lp.Optimal)
	model := t.editor.Apply(t.base.Model, change)
	if evidence, ok := t.checker.MeasureNear(t.vertex.Anchor(), change, model, answer); ok {
		off := math.Abs(evidence.Objective-t.vertex.Anchor().Objective-t.objective) - agreement*t.terms
		if off <= rounding*math.Abs(evidence.Objective) || off <= rounding*objectiveTerms(model, answer.X) {
			return nil
		}
	}
	if !t.careful {
		return ErrUnchecked
	}
	// Screening has further ways to an answer. Three points on a line prove a convex function straight.
	if err := t.screenOptimum(ctx, w.At(), t.objective); err != nil || start == w.At() {
		return err
	}
	return t.screenOptimum(ctx, (start+w.At())/2, t.objective-rise/2)
}

// objectiveTerms returns the size of the terms of the objective.
func objectiveTerms(model *lp.Model, x []float64) float64 {
	terms := math.Abs(model.Offset)
	for j, cost := range model.Cost {
		terms += math.Abs(cost * x[j])
	}
	return terms
}

func (t *tracer) screenOptimum(ctx context.Context, at, change float64) error {
	result, err := t.screener.Screen(ctx, t.changeTo(at))
	if err != nil {
		return err
	}
	allowed := agreement*t.terms + rounding*objectiveTerms(t.base.Model, t.base.Solution.X)
	if result.Status != lp.Optimal || !(math.Abs(result.ObjectiveChange.Value-change) <= allowed) {
		return ErrUnchecked
	}
	return nil
}

// checkRay checks that the model has a status other than optimal a little way ahead.
func (t *tracer) checkRay(ctx context.Context, status lp.Status) error {
	if status == lp.Failed {
		return cmp.Or(ctx.Err(), ErrUnchecked)
	}
	change := t.changeTo(t.walker.At() + t.direction*rayStep*t.size())
	if _, ok := t.checker.Measure(t.editor.Apply(t.base.Model, change), t.walker.Answer(status)); ok {
		return nil
	}
	if !t.careful {
		return ErrUnchecked
	}
	result, err := t.screener.Screen(ctx, change)
	if err == nil && result.Status != status {
		return ErrUnchecked
	}
	return err
}
