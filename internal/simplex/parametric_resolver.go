package simplex

import (
	"context"
	"math"

	"lpscreen/internal/lp"
)

// Resolver solves one model again and again as the bounds of its columns change, each time
// from the last basis. It serves branch and bound, on one goroutine.
type Resolver struct {
	e       *engine
	answer  lp.Answer
	checker lp.Checker
}

// NewResolver starts from any basis of the model. It takes the model over: SetBounds writes to it.
func NewResolver(model *lp.Model, basis Basis) (*Resolver, error) {
	e := newSolver(newProblem(model))
	if err := e.load(basis); err != nil {
		return nil, err
	}
	e.recompute()
	return &Resolver{e: e, answer: lp.Answer{X: make([]float64, e.cols), Y: make([]float64, e.rows)}}, nil
}

// SetBounds replaces the bounds of a column.
func (r *Resolver) SetBounds(column int32, lower, upper float64) {
	e := r.e
	e.model.ColLower[column], e.model.ColUpper[column] = lower, upper
	e.lower[column], e.upper[column] = lower/e.unit[column], upper/e.unit[column]
	if e.free[column] != basic {
		r.settle(column)
	}
}

// settle puts a nonbasic variable on the bound that keeps the point dual feasible, if it has that bound.
func (r *Resolver) settle(v int32) {
	e := r.e
	level := lp.Weighed(e.d[v], e.lower[v], e.upper[v])
	if math.Abs(e.d[v]) <= e.tolerance || !(math.Abs(level-e.x[v]) <= farBound) {
		level = min(max(e.x[v], e.lower[v]), e.upper[v])
	}
	e.rest(v, level)
}

// Solve returns an answer that has passed lp.Checker, or else has the status lp.Failed. It is
// valid until the next call. The error is that of the context.
func (r *Resolver) Solve(ctx context.Context) (*lp.Answer, error) {
	e := r.e
	e.begin()
	e.computeLevels()
	status := e.optimise(ctx)
	for tries := 0; ctx.Err() == nil && tries <= refinements; tries++ {
		e.report(status, &r.answer)
		if _, ok := r.checker.Measure(e.model, &r.answer); ok {
			return &r.answer, nil
		}
		status = e.converge(ctx)
		e.tolerance *= tightening
	}
	r.answer.Status = lp.Failed
	return &r.answer, ctx.Err()
}

// Bookmark is a basic solution to return to. The zero value is ready for Save.
type Bookmark struct {
	x    []float64
	free []freedom
	head []int32
}

// Save notes the present basis.
func (r *Resolver) Save(b *Bookmark) {
	e := r.e
	b.x, b.free, b.head = append(b.x[:0], e.x...), append(b.free[:0], e.free...), append(b.head[:0], e.head...)
}

// Restore returns to a saved basis, under the present bounds.
func (r *Resolver) Restore(b *Bookmark) {
	e := r.e
	copy(e.x, b.x)
	copy(e.free, b.free)
	copy(e.head, b.head)
	e.factorise()
	e.computeReducedCosts()
	for v := range int32(e.cols) {
		if e.free[v] != basic {
			r.settle(v)
		}
	}
}
