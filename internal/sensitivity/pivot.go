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
	earlier := s.result.Pivots.Value
	// Most candidates take fewer pivots than a shift would cost. If that many have not even
	// moved the plan, the vertex is degenerate and the plan likely optimal, which a shift proves.
	answer, pivots, err := s.pivoter.Solve(s.ctx, s.change, pivotPatience*s.base.iterationWork)
	if err == nil && answer.Status == lp.Failed {
		if s.pivoter.Stalled() {
			s.result.Pivots = Some(earlier + pivots)
			if err := s.shift(); err != nil || s.settled() {
				return err
			}
		}
		answer, pivots, err = s.pivoter.Resume(s.ctx, s.base.pivotBudget())
	}
	for tries := 0; err == nil && answer.Status != lp.Failed; tries++ {
		if evidence, ok := s.checker.MeasureNear(vertex.Anchor(), s.change, s.model, answer); ok {
			s.conclude(Pivot, &Solution{Answer: *answer, Evidence: evidence})
			break
		}
		if tries == pivotRefinements {
			break
		}
		answer, pivots, err = s.pivoter.Refine(s.ctx)
	}
	s.result.Pivots = Some(earlier + pivots)
	s.notePivots(pivots)
	return err
}

func (s *Screener) notePivots(pivots int) {
	if !s.explaining() {
		return
	}
	count, outcome := fmt.Sprintf("%d simplex pivots", pivots), "did not settle it"
	if pivots == 1 {
		count = "One simplex pivot"
	}
	if s.settled() {
		outcome = "settled it"
	}
	s.note(fmt.Sprintf("%s from the base's vertex %s.", count, outcome))
}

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
