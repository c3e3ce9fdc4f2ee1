package sensitivity

import (
	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
)

// coldStart is the last branch, and the whole of the cold method. It reuses the
// base's scaling and ordering, but nothing of its solution.
func (s *Screener) coldStart() error {
	solution, err := s.solveCold()
	s.result.Iterations += solution.Iterations
	if err != nil {
		return err
	}
	if solution.Pivots.Valid {
		s.result.Pivots = Some(s.result.Pivots.Value + solution.Pivots.Value)
	}
	if s.options.CompareCold {
		s.result.ColdIterations = Some(solution.Iterations)
	}
	if s.explaining() {
		s.note(runStep("A solve from scratch", solution.Status, solution.Iterations))
	}
	if method := s.options.Method; solution.Status == lp.Failed && (method == Interior || method == Paper) {
		// Pivots from the base's vertex move few levels, so they keep digits that a whole solve loses.
		if err := s.pivot(); err != nil || s.settled() {
			return err
		}
	}
	s.conclude(ColdStart, &solution)
	return nil
}

func (s *Screener) solveCold() (Solution, error) {
	if err := s.loadForm(); err != nil {
		return Solution{}, err
	}
	return solveCold(s.ctx, &s.solver, s.form, ipm.Goal{Feasible: s.feasiblePoint()})
}

// compareCold counts the iterations from scratch, unless that is how the candidate was settled.
func (s *Screener) compareCold() error {
	if !s.options.CompareCold || s.result.ColdIterations.Valid {
		return nil
	}
	if s.explaining() {
		s.answer = s.answer.Clone() // it may lie in the solver's storage
	}
	solution, err := s.solveCold()
	s.result.ColdIterations = Some(solution.Iterations)
	return err
}
