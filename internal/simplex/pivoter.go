package simplex

import (
	"context"
	"slices"

	"lpscreen/internal/lp"
)

// Pivoter solves changed models from a vertex, on one goroutine.
type Pivoter struct {
	vertex  *Vertex
	engine  *engine
	answer  lp.Answer
	edited  []int32 // the variables whose cost or bounds were changed
	refused bool    // the change is not one that pivots can settle
}

// NewPivoter returns a pivoter with its own copy of the vertex's solution.
func (v *Vertex) NewPivoter() *Pivoter {
	own := variables{slices.Clone(v.unit), slices.Clone(v.cost), slices.Clone(v.lower), slices.Clone(v.upper)}
	e := newEngine(v.problem, own)
	e.point = point{slices.Clone(v.x), slices.Clone(v.d), slices.Clone(v.free), slices.Clone(v.head)}
	copy(e.place, v.place)
	e.weights.vertex, e.weights.initial = v, v.weights
	return &Pivoter{vertex: v, engine: e, answer: v.answer.Clone()}
}

// Solve pivots from the vertex to the answer for the changed model. The answer is
// not checked, is valid until the next call, and does not depend on earlier calls.
// Its status is lp.Failed on numerical doubt, or past the budget. That is in
// nanoseconds, estimated from counted operations. The error is that of the context.
func (p *Pivoter) Solve(ctx context.Context, change *lp.Change, budget float64) (answer *lp.Answer, pivots int, err error) {
	p.undo()
	p.engine.begin()
	if p.refused = !Covers(change) || crossesBounds(change); !p.refused {
		p.apply(change)
	}
	return p.Resume(ctx, budget)
}

// Stalled reports whether the pivots so far have changed the basis but not the solution.
func (p *Pivoter) Stalled() bool { return p.engine.longestStep <= stallStep }

// Resume goes on from a Solve that ran out of budget. The new budget, like the
// number of pivots, includes what was spent before.
func (p *Pivoter) Resume(ctx context.Context, budget float64) (answer *lp.Answer, pivots int, err error) {
	if p.refused {
		return p.conclude(ctx, lp.Failed)
	}
	p.engine.maxWork = budget / nanosecondsPerWork
	return p.conclude(ctx, p.engine.optimise(ctx))
}

// Refine goes on from an answer of Solve that failed its check, with fresh factors,
// a stricter tolerance, and what is left of the budget. The pivots include the earlier ones.
func (p *Pivoter) Refine(ctx context.Context) (answer *lp.Answer, pivots int, err error) {
	if p.refused {
		return p.conclude(ctx, lp.Failed)
	}
	p.engine.tolerance *= tightening
	return p.conclude(ctx, p.engine.converge(ctx))
}

func (p *Pivoter) conclude(ctx context.Context, status lp.Status) (*lp.Answer, int, error) {
	p.engine.report(status, &p.answer)
	if status == lp.Failed {
		return &p.answer, p.engine.pivots, ctx.Err()
	}
	return &p.answer, p.engine.pivots, nil
}
