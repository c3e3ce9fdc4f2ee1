package study

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/simplex"
)

// Quantity is what a curve runs along.
type Quantity string

// OverLevel is the level of a candidate, and OverCost the cost of a candidate or of a column of the base.
const (
	OverLevel Quantity = "level"
	OverCost  Quantity = "cost"
	OverRHS   Quantity = "rhs"
)

// Curve is the optimal objective as a function of one quantity.
type Curve struct {
	Over          Quantity
	Name          string
	Value         float64 // the present cost or right-hand side; NaN over a level
	Maximize      bool
	BaseObjective float64
	// Points holds both ends and every kink, in rising order. It is empty if the span has no optimum.
	Points []Point
	// Below and Above are the statuses just outside the points, or lp.Optimal where the span ends first.
	Below, Above lp.Status
}

// Point is a point of a curve, with the straight stretch that follows it.
type Point struct {
	At, Objective float64
	Change        float64 // against the base
	// Slope is d objective / d quantity, and NaN at the last point.
	Slope float64
	// WorthPaying is what one more unit of a candidate is worth to the rest of the plan, before its own
	// cost or profit. It is NaN at the last point, and unless the curve is over a level.
	WorthPaying float64
}

// Span is the part of a curve that is wanted. An end that is left out or infinite lies past the outermost kink.
type Span struct{ From, To sensitivity.Optional[float64] }

func (s Span) ends() (from, to float64) {
	from, to = math.Inf(-1), math.Inf(1)
	if s.From.Valid {
		from = s.From.Value
	}
	if s.To.Valid {
		to = s.To.Value
	}
	return from, to
}

// RHSCurve returns the curve along the right-hand side of a row.
func RHSCurve(ctx context.Context, base *sensitivity.Base, row int32, span Span) (*Curve, error) {
	return baseCurve(ctx, base, OverRHS, simplex.Parameter{Kind: simplex.RHS, Index: row}, span)
}

// CostCurve returns the curve along the cost of a column of the base.
func CostCurve(ctx context.Context, base *sensitivity.Base, column int32, span Span) (*Curve, error) {
	return baseCurve(ctx, base, OverCost, simplex.Parameter{Kind: simplex.Cost, Index: column}, span)
}

func baseCurve(ctx context.Context, base *sensitivity.Base, over Quantity, parameter simplex.Parameter, span Span) (*Curve, error) {
	c := &Curve{Over: over, Maximize: base.Model.Maximize, BaseObjective: base.Solution.Objective}
	c.Name, c.Value = describe(base.Model, parameter)
	return c, c.trace(ctx, base, parameter, Point{At: c.Value, Objective: c.BaseObjective}, span, c.Value)
}

// trace fills the curve by walks in both directions from a start, at which the base is solved.
// A span that is left open takes in the landmark.
func (c *Curve) trace(ctx context.Context, base *sensitivity.Base, parameter simplex.Parameter, start Point, span Span, landmark float64) error {
	vertex, err := vertexOf(ctx, base)
	if err != nil {
		return err
	}
	t := newTracer(base, vertex)
	start.At = t.finiteStart(parameter, start.At)
	from, to := span.ends()
	down, up := path{beyond: lp.Optimal}, path{beyond: lp.Optimal}
	if from < start.At {
		down, err = t.trace(ctx, route{Parameter: parameter, from: start.At, direction: -1, limit: from})
	}
	if to > start.At && err == nil {
		up, err = t.trace(ctx, route{Parameter: parameter, from: start.At, direction: 1, limit: to})
	}
	if err != nil {
		return err
	}
	points := join(down, start, up)
	from, to = closeSpan(points, from, to, landmark, start.At, t.walker.Scale())
	c.Points, c.Below, c.Above = clip(points, from, to), down.beyond, up.beyond
	switch {
	case len(c.Points) > 0:
	case to < points[0].At:
		c.Above = c.Below
	default:
		c.Below = c.Above
	}
	return nil
}

// shifted returns the point at which the objective differs by so much.
func (p Point) shifted(at, change float64) Point {
	add := func(value float64) float64 { return withoutRounding(value+change, math.Abs(change)) }
	return Point{At: at, Objective: add(p.Objective), Change: tidy(add(p.Change)), Slope: p.Slope, WorthPaying: math.NaN()}
}

// join returns the kinks of two paths in rising order, between their ends, which may be infinite.
func join(down path, start Point, up path) (points []Point) {
	add := func(s stretch) { points = append(points, start.shifted(s.end, s.change)) }
	setSlope := func(s stretch) { points[len(points)-1].Slope = s.slope }
	for _, s := range slices.Backward(down.stretches) {
		add(s)
		setSlope(s)
	}
	if len(points) == 0 || len(up.stretches) == 0 || !sameSlope(down.stretches[0].slope, up.stretches[0].slope) {
		add(stretch{end: start.At})
	} else if !lp.Finite(points[len(points)-1].At) && !lp.Finite(up.stretches[0].end) {
		add(stretch{end: start.At}) // a line without ends needs one point to fix it; clip drops that
	}
	for _, s := range up.stretches {
		setSlope(s)
		add(s)
	}
	return points
}

// closeSpan replaces infinite ends by some that take in all finite points and the landmark, with a margin.
func closeSpan(points []Point, from, to, landmark, start, scale float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	takeIn := func(at float64) {
		if lp.Finite(at) && from <= at && at <= to {
			low, high = min(low, at), max(high, at)
		}
	}
	for _, p := range points {
		takeIn(p.At)
	}
	takeIn(from)
	takeIn(to)
	takeIn(landmark)
	if low > high {
		takeIn(start)
	}
	margin := viewMargin * (high - low)
	if margin == 0 {
		if margin = math.Abs(high); margin == 0 {
			margin = scale
		}
	}
	return max(from, low-margin), min(to, high+margin)
}

// clip cuts the curve through the points to a finite span.
func clip(points []Point, from, to float64) (clipped []Point) {
	first, last := &points[0], &points[len(points)-1]
	// An optimum that ends within rounding of the span's other end has that one point.
	if samePlace(first.At, to) {
		first.At = to
	}
	if samePlace(last.At, from) {
		last.At = from
	}
	from, to = max(from, first.At), min(to, last.At)
	if from > to {
		return nil
	}
	clipped = append(clipped, interpolate(points, from))
	for _, p := range points {
		switch before := &clipped[len(clipped)-1]; {
		case samePlace(p.At, from):
			before.Slope = p.Slope
		case from < p.At && p.At < to && !samePlace(p.At, to) && !sameSlope(before.Slope, p.Slope):
			clipped = append(clipped, p)
		}
	}
	if from < to {
		clipped = append(clipped, interpolate(points, to))
	}
	clipped[len(clipped)-1].Slope = math.NaN()
	return clipped
}

// samePlace reports whether only rounding keeps a point from a finite end.
func samePlace(at, end float64) bool { return withoutRounding(at-end, math.Abs(end)) == 0 }

// interpolate returns the point at a value between the ends, from the nearer of its neighbours.
func interpolate(points []Point, at float64) Point {
	k := slices.IndexFunc(points, func(p Point) bool { return p.At >= at })
	if points[k].At == at {
		return points[k]
	}
	near := points[k-1]
	if points[k].At-at < at-near.At {
		near = points[k]
	}
	near.Slope = points[k-1].Slope
	return near.shifted(at, near.Slope*(at-near.At))
}
