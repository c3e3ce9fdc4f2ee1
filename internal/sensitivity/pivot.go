package sensitivity

import (
	"context"
	"fmt"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// pivot is the hybrid method's branch: simplex pivots from the base's vertex, for as
// long as they cost less than a warm start would.
func (s *Screener) pivot() error {
	if !simplex.Covers(s.change) {
		return nil
	}
	vertex, err := use(&s.candidate, &s.base.vertex)
	if err != nil || vertex == nil {
		return err
	}
	if s.pivoter == nil {
		s.pivoter = vertex.NewPivoter()
	}
	answer, pivots, err := s.pivoter.Solve(s.ctx, s.change, s.base.pivotBudget())
	if err != nil {
		return err
	}
	s.result.Pivots = Some(pivots)
	outcome := "did not settle it"
	if evidence, ok := s.checker.Measure(s.model, answer); ok {
		s.conclude(Pivot, &Solution{Answer: *answer, Evidence: evidence})
		outcome = "settled it"
	}
	if s.explaining() {
		s.note(fmt.Sprintf("%d simplex pivots from the base's vertex %s.", pivots, outcome))
	}
	return nil
}

// pivotBudget is the estimated cost of a warm start, in nanoseconds.
func (b *Base) pivotBudget() float64 {
	return warmShare * float64(max(1, b.Solution.Iterations)) * b.form.IterationWork()
}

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
