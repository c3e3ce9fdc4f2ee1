package simplex

import (
	"context"

	"lpscreen/internal/lp"
)

// Pivoter solves changed models from a vertex, on one goroutine.
type Pivoter struct {
	vertex *Vertex
	engine *engine
	answer lp.Answer
	edited []int32 // the variables whose cost, bounds or column were changed
	reshaping
	moves       residual
	repriced    []int32 // the basic variables whose reduced cost the change has moved
	crossed     bool    // the change puts a lower bound above an upper one
	refinements int
}

// Run is the outcome of pivots on one change.
type Run struct {
	// Answer is not checked, is valid until the next call, and does not depend on earlier
	// changes. Its status is lp.Failed if the pivots have stopped short.
	*lp.Answer
	// OutOfBudget tells that they can be resumed. Otherwise a failure is numerical.
	OutOfBudget bool
	Pivots      int
}

// NewPivoter returns a pivoter with its own copy of the vertex's solution.
func (v *Vertex) NewPivoter() *Pivoter {
	own := variables{roomy(v.unit), roomy(v.cost), roomy(v.lower), roomy(v.upper)}
	e := newEngine(v.problem, own)
	e.point = point{roomy(v.x), roomy(v.d), roomy(v.free), roomy(v.head)}
	copy(e.place, v.place)
	e.vertex, e.weights.vertex, e.weights.initial = v, v, v.weights
	return &Pivoter{vertex: v, engine: e, answer: lp.Answer{X: roomy(v.answer.X), Y: roomy(v.answer.Y)}}
}

// roomy copies a slice, with room for what a change adds.
func roomy[T float64 | int32 | freedom](values []T) []T {
	return append(make([]T, 0, len(values)+spareVariables), values...)
}

// Solve pivots from the vertex to the answer for the changed model. The budget is in
// nanoseconds, estimated from counted operations. The error is that of the context.
func (p *Pivoter) Solve(ctx context.Context, change *lp.Change, budget float64) (Run, error) {
	p.undo()
	p.engine.begin()
	p.refinements = 0
	if p.crossed = change.Crosses(); !p.crossed {
		p.apply(change)
	}
	return p.Resume(ctx, budget)
}

// Stalled reports whether the pivots so far have changed the basis but not the solution.
func (p *Pivoter) Stalled() bool { return p.engine.longestStep <= stallStep }

// Resume goes on from a run that was out of budget. The new budget, like the
// number of pivots, includes what was spent before.
func (p *Pivoter) Resume(ctx context.Context, budget float64) (Run, error) {
	if p.crossed {
		return p.conclude(ctx, lp.Failed)
	}
	p.engine.maxWork = budget / nanosecondsPerWork
	return p.conclude(ctx, p.engine.optimise(ctx))
}

// Refine goes on from an answer that was not good enough, within a new budget. The first
// time it corrects the levels and duals by their residuals. Later it also renews the
// factors, and lowers the tolerance.
func (p *Pivoter) Refine(ctx context.Context, budget float64) (Run, error) {
	e := p.engine
	if p.crossed {
		return p.conclude(ctx, lp.Failed)
	}
	e.maxWork = float64(e.work+e.inverse.Work) + budget/nanosecondsPerWork
	if p.refinements++; p.refinements == 1 {
		e.tolerance *= tightening
		e.refine()
		return p.conclude(ctx, e.optimise(ctx))
	}
	e.tolerance = max(e.tolerance*tightening, leastTolerance)
	return p.conclude(ctx, e.converge(ctx))
}

func (p *Pivoter) conclude(ctx context.Context, status lp.Status) (Run, error) {
	e := p.engine
	e.report(status, &p.answer)
	run := Run{Answer: &p.answer, Pivots: e.pivots}
	if status != lp.Failed {
		return run, nil
	}
	run.OutOfBudget = float64(e.work+e.inverse.Work) > e.maxWork
	return run, ctx.Err()
}

// Delta sets d to the difference of the last answer from that of the vertex, in time that follows the difference.
func (p *Pivoter) Delta(d *lp.Delta) {
	e, base := p.engine, &p.vertex.answer
	if e.moved.full || e.repriced.full {
		d.Set(&p.answer, base)
		return
	}
	d.Reset()
	for _, v := range e.moved.distinct() {
		if j, column := e.columnNumber(v); column && (j >= e.cols || p.answer.X[j] != base.X[j]) {
			d.X = append(d.X, lp.Entry{Index: int32(j), Value: p.answer.X[j]})
		}
	}
	for _, v := range e.repriced.distinct() {
		if i := int(v) - e.cols; uint(i) < uint(e.rows) && (i >= len(base.Y) || p.answer.Y[i] != base.Y[i]) {
			d.Y = append(d.Y, lp.Entry{Index: int32(i), Value: p.answer.Y[i]})
		}
	}
}
