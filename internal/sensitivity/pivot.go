package sensitivity

import (
	"context"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// pivotBriefly pivots from the base's vertex for about as long as a shift would take. Most candidates need no more.
func (s *Screener) pivotBriefly() (Branch, error) {
	return s.pivot(pivotPatience * s.base.iterationWork)
}

// pivotOn pivots for as long as that costs less than a warm start would.
func (s *Screener) pivotOn() (Branch, error) { return s.pivot(s.base.pivotBudget()) }

// pivot goes on from where the candidate's last pivots ran out of budget.
func (s *Screener) pivot(budget float64) (Branch, error) {
	if !simplex.Covers(s.change) {
		return unsettled, nil
	}
	vertex, err := use(&s.candidate, &s.base.vertex)
	if err != nil || vertex == nil {
		return unsettled, err
	}
	if s.pivoter == nil {
		s.pivoter = vertex.NewPivoter()
	}
	var (
		answer *lp.Answer
		pivots int
	)
	if s.pivoting {
		answer, pivots, err = s.pivoter.Resume(s.ctx, budget)
	} else {
		answer, pivots, err = s.pivoter.Solve(s.ctx, s.change, budget)
	}
	branch := unsettled
	for tries := 0; err == nil && answer.Status != lp.Failed; tries++ {
		if evidence, ok := s.checker.MeasureNear(vertex.Anchor(), s.change, s.changed(), answer); ok {
			s.answer, s.evidence, branch = *answer, evidence, Pivot
			break
		}
		if tries == pivotRefinements {
			break
		}
		answer, pivots, err = s.pivoter.Refine(s.ctx)
	}
	s.result.Pivots = Some(s.result.Pivots.Value + pivots - s.pivots)
	s.pivoting, s.pivots = true, pivots
	s.note(Step{Kind: Pivoted, Settled: branch != unsettled, Count: pivots})
	return branch, err
}

// stalled reports whether the pivots have changed the basis but not the plan. The vertex
// is then degenerate and the plan likely optimal, which a shift proves.
func (s *Screener) stalled() bool { return s.pivoting && s.pivoter.Stalled() }

// pivotBudget follows from the estimated cost of a warm start, in nanoseconds. A candidate
// that takes many pivots lies far from the base, so its warm start saves no iterations.
func (b *Base) pivotBudget() float64 { return pivotPatience * b.coldWork() }

// crossOver finds an optimal basis. It is nil if the crossover fails; the base works without one.
func (b *Base) crossOver(ctx context.Context) (simplex.Basis, error) {
	solved, err := simplex.Solve(ctx, b.Model, b.Solution.X, b.Solution.Y)
	if err != nil || solved.Status != lp.Optimal {
		return nil, err
	}
	return solved.Basis, nil
}

// newVertex factorises the basis. The vertex is nil if there is no basis that can be used.
func (b *Base) newVertex(ctx context.Context) (*simplex.Vertex, error) {
	basis, err := b.basis.get(ctx)
	if basis == nil {
		return nil, err
	}
	if vertex, err := simplex.NewVertex(b.Model, basis); err == nil {
		return vertex, nil
	}
	return nil, nil //nolint:nilnil // no vertex is a valid state of a base
}

// Basis returns an optimal basis of the model. It is nil if the crossover has failed.
func (b *Base) Basis(ctx context.Context) (simplex.Basis, error) { return b.basis.get(ctx) }

// Plan returns the optimal solution from which Options.StablePlan starts: a vertex, unless the crossover has failed.
func (b *Base) Plan(ctx context.Context) (*lp.Answer, error) {
	vertex, err := b.vertex.get(ctx)
	if vertex == nil {
		return &b.Solution.Answer, err
	}
	return vertex.Answer(), nil
}
