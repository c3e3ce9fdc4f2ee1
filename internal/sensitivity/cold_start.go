package sensitivity

import (
	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/solve"
)

// coldStart is the last branch, and the whole of the cold method. It reuses the
// base's scaling and ordering, but nothing of its solution.
func (s *Screener) coldStart() (Branch, error) {
	solution, err := s.solveCold()
	s.result.Iterations += solution.Iterations
	if err != nil {
		return unsettled, err
	}
	if solution.Pivots > 0 {
		s.result.Pivots = Some(s.result.Pivots.Value + solution.Pivots)
	}
	if s.options.CompareCold {
		s.result.ColdIterations = Some(solution.Iterations)
	}
	s.note(Step{Kind: SolvedAfresh, Settled: solution.Status != lp.Failed, Status: solution.Status, Count: solution.Iterations})
	if solution.Status == lp.Failed {
		s.trouble = solution.Message
		return unsettled, nil
	}
	s.offer(&solution.Answer)
	return ColdStart, nil
}

func (s *Screener) solveCold() (solve.Solution, error) {
	if err := s.loadForm(); err != nil {
		return solve.Solution{}, err
	}
	return solve.Cold(s.ctx, &s.solver, s.form, ipm.Goal{Feasible: s.feasiblePoint()})
}

// compareCold counts the iterations from scratch, unless that is how the candidate was settled.
func (s *Screener) compareCold() error {
	if !s.options.CompareCold || s.result.ColdIterations.Valid {
		return nil
	}
	s.answer = s.answer.Clone() // it may lie in the solver's storage
	solution, err := s.solveCold()
	s.result.ColdIterations = Some(solution.Iterations)
	return err
}
