package sensitivity

import (
	"context"

	"lpscreen/internal/exact"
	"lpscreen/internal/lp"
	"lpscreen/internal/solve"
)

// A branch may end with a claim that leaves doubt, or with none. These steps then climb
// to a better one. Each reports whether the answer is now final.

// final reports whether nothing that is left to try could improve the answer. Without exact
// arithmetic a refined vertex is as good as it gets, unless it is a thin proof of
// infeasibility, which rounded data may explain.
func (s *Screener) final() bool {
	thin := s.answer.Status == lp.Infeasible && !s.evidence.Rough
	return s.sure() || s.holds() && s.onVertex && s.exactBudget() == 0 && !thin
}

// exactBudget returns what exact arithmetic may spend on the present doubt.
func (s *Screener) exactBudget() float64 {
	switch model := s.base.Model; {
	case model.Small():
		return smallBudget
	case model.Modest() && s.evidence.Blurred:
		return modestBudget
	default:
		return 0
	}
}

// finishExactly solves in rational arithmetic, from the last claim.
func (s *Screener) finishExactly() (bool, error) {
	budget := s.exactBudget()
	if budget == 0 {
		return false, nil
	}
	x, y := s.nearPoint()
	solution, err := exact.Solve(s.ctx, s.changed(), x, y, budget)
	if solution.Status == lp.Failed {
		return s.holds() && s.onVertex && s.answer.Status == lp.Optimal && err == nil, err
	}
	s.countPivots(solution.Pivots)
	s.note(Step{Kind: Finished, Settled: true, Count: solution.Pivots, Exact: true})
	s.answer, s.evidence = solution.Answer, lp.Evidence{}
	if solution.Status == lp.Optimal {
		s.evidence, _ = s.checker.Measure(s.changed(), &s.answer)
		return true, s.moveTo(solution.Optimum, true)
	}
	return true, nil
}

// moveTo sets the objective and its change. An exact objective is compared with the base's exact one.
func (s *Screener) moveTo(optimum lp.Optimum, isExact bool) (err error) {
	from := &s.base.Solution.Optimum
	if isExact {
		if from, err = use(&s.candidate, &s.base.optimum); err != nil {
			return err
		}
	}
	s.evidence.Objective, s.evidence.Change = s.base.anchor.MovedTo(optimum, *from)
	return nil
}

// exactOptimum returns the objective of the base in rational arithmetic, or failing that as it is.
func (b *Base) exactOptimum(ctx context.Context) (*lp.Optimum, error) {
	if b.Solution.Exact {
		return &b.Solution.Optimum, nil
	}
	plan, err := b.Plan(ctx)
	if err != nil {
		return nil, err
	}
	solution, err := exact.Solve(ctx, b.Model, plan.X, plan.Y, smallBudget)
	if solution.Status != lp.Optimal {
		return &b.Solution.Optimum, err
	}
	return &solution.Optimum, nil
}

// finishAfresh leaves all that candidates share behind, and climbs as the solve of a base does.
func (s *Screener) finishAfresh() (bool, error) {
	x, y := s.nearPoint()
	solved, err := solve.Finish(s.ctx, s.changed(), x, y)
	if err != nil {
		return false, err
	}
	s.countPivots(solved.Pivots)
	s.note(Step{Kind: Finished, Settled: solved.Status != lp.Failed, Count: solved.Pivots, Exact: solved.Exact})
	if solved.Status == lp.Failed {
		s.trouble = solved.Message
		return s.holds(), nil
	}
	if s.answer, s.evidence = solved.Answer, solved.Evidence; solved.Status == lp.Optimal {
		return true, s.moveTo(solved.Optimum, solved.Exact)
	}
	return true, nil
}

// nearPoint returns the last claim, with the base's levels or duals where it has none.
func (s *Screener) nearPoint() (x, y []float64) {
	var near lp.Answer
	new(lp.Delta).Expand(&near, &s.base.Solution.Answer, s.changed().Cols(), s.changed().Rows())
	if len(s.answer.X) == len(near.X) {
		near.X = s.answer.X
	}
	if s.answer.Status == lp.Optimal {
		near.Y = s.answer.Y
	}
	return near.X, near.Y
}

func (s *Screener) countPivots(pivots int) {
	if pivots > 0 {
		s.result.Pivots = Some(s.result.Pivots.Value + pivots)
	}
}
