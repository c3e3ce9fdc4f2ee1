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
	base        *sensitivity.Base
	walker      *simplex.Walker
	vertexHolds bool

	route
	careful bool
	// objective is the change so far, as the sum of slope × length, and terms is the size of that sum's terms.
	objective, terms float64

	change   lp.Change
	editor   lp.Editor
	delta    lp.Delta
	comparer *lp.Comparer
	checker  lp.Checker
	screener *sensitivity.Screener
}

func newTracer(base *sensitivity.Base, vertex *simplex.Vertex) *tracer {
	anchor := vertex.Anchor()
	return &tracer{
		base: base, walker: vertex.NewWalker(), vertexHolds: anchor.Holds(),
		comparer: anchor.NewComparer(), screener: base.NewScreener(byPivots()),
	}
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
		next, last, tangent := stretch{slope: tidy(w.Slope())}, len(p.stretches)-1, t.holds()
		straight := last >= 0 && sameSlope(p.stretches[last].slope, next.slope)
		enough := t.firstOnly && last >= 0 && !straight
		if enough && tangent {
			break
		}
		if stop, err = t.advance(ctx, &next, tangent); err != nil || enough {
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

// advance finds and checks the end of a stretch, whose tangent may have passed the check. One without an end is checked far out.
func (t *tracer) advance(ctx context.Context, s *stretch, tangent bool) (simplex.Stop, error) {
	w := t.walker
	start := w.At()
	stop := w.Advance(ctx, t.limit)
	if stop == simplex.Trouble {
		return stop, cmp.Or(ctx.Err(), ErrUnchecked)
	}
	if s.end = t.limit; stop == simplex.Bend {
		s.end = tidy(w.At())
	}
	if stop == simplex.Endless {
		w.Advance(ctx, w.At()+t.direction*farFactor*t.size())
	}
	rise := s.slope * (w.At() - start)
	t.terms += math.Abs(rise)
	t.objective = withoutRounding(t.objective+rise, t.terms)
	s.change = t.objective
	if tangent && t.holds() {
		return stop, nil
	}
	return stop, t.screenStretch(ctx, w.At()-start, s.slope)
}

// size is the magnitude of the parameter where it now is.
func (t *tracer) size() float64 {
	return max(math.Abs(t.from), math.Abs(t.walker.At()), t.walker.Scale())
}

// tidy drops the last digits of a computed number, which are noise.
func tidy(value float64) float64 { return lp.Tidy(value, 0, reportedDigits) }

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

// holds reports whether the walker's optimum passes the check, with the objective that the slopes add up to.
// Doubt about a small model is left to screening, which resolves it in exact arithmetic.
func (t *tracer) holds() bool {
	w := t.walker
	if w.AtVertex() {
		return t.vertexHolds
	}
	w.Delta(&t.delta)
	e := t.comparer.Measure(t.changeTo(w.At()), &t.delta)
	return e.Holds() && (!e.Doubt || !t.base.Model.Small()) && t.agrees(e.Change, t.objective, noiseMargin*e.Noise)
}

func (t *tracer) agrees(change, want, noise float64) bool {
	// A slope that was taken for zero may have been rounding.
	flat := t.walker.SlopeRounding() * math.Abs(t.walker.At()-t.from)
	return math.Abs(change-want) <= agreement*t.terms+noise+flat
}

// screenStretch is the second opinion on a stretch that ends at the walker. With its start, two
// more points on the line prove it straight. The end itself may lie just past the last optimum.
func (t *tracer) screenStretch(ctx context.Context, length, slope float64) error {
	for _, back := range []float64{endInset * length, length / 2} {
		result, err := t.screener.Screen(ctx, t.changeTo(t.walker.At()-back))
		if err != nil {
			return err
		}
		noise := rounding * math.Abs(t.base.Solution.Objective-t.base.Model.Offset)
		if result.Status != lp.Optimal || !t.agrees(result.ObjectiveChange.Value, t.objective-slope*back, noise) {
			return ErrUnchecked
		}
	}
	return nil
}

// checkRay checks that the model has a status other than optimal a little way ahead.
func (t *tracer) checkRay(ctx context.Context, status lp.Status) error {
	if status == lp.Failed {
		return cmp.Or(ctx.Err(), ErrUnchecked)
	}
	change := t.changeTo(t.walker.At() + t.direction*rayStep*t.size())
	if e, ok := t.checker.Measure(t.editor.Apply(t.base.Model, change), t.walker.Ray(status)); ok && !e.Doubt {
		return nil
	}
	result, err := t.screener.Screen(ctx, change)
	if err == nil && result.Status != status {
		return ErrUnchecked
	}
	return err
}
