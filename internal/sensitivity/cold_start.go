package sensitivity

import (
	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/solve"
)

// coldStart is the last branch, and the whole of the cold method. It reuses the
// base's presolve, scaling and ordering, but nothing of its solution.
func (s *Screener) coldStart() (Branch, error) {
	run, err := s.iterateCold(s.accept)
	s.result.Iterations += run.Iterations
	if err != nil {
		return unsettled, err
	}
	if s.options.CompareCold {
		s.result.ColdIterations = Some(run.Iterations)
	}
	s.note(Step{Kind: SolvedAfresh, Settled: run.Status != lp.Failed, Status: run.Status, Count: run.Iterations})
	if run.Status == lp.Failed && run.NearOptimum {
		run.Status = lp.Optimal // no proof, but a good start for the crossover
	}
	if run.Status == lp.Failed {
		return unsettled, nil
	}
	s.offer(&run.Answer)
	return ColdStart, nil
}

func (s *Screener) iterateCold(accept func(*lp.Answer) bool) (ipm.Outcome, error) {
	if err := s.loadForm(); err != nil {
		return ipm.Outcome{}, err
	}
	return solve.Iterate(s.ctx, &s.solver, s.form, ipm.Goal{Feasible: s.feasiblePoint(), Accept: accept})
}

// compareCold counts the iterations of a cold start, unless the candidate has had one.
func (s *Screener) compareCold() error {
	if !s.options.CompareCold || s.result.ColdIterations.Valid {
		return nil
	}
	if s.change.Crosses() {
		s.result.ColdIterations = Some(0)
		return nil
	}
	if _, err := use(&s.candidate, &s.base.centre); err != nil {
		return err
	}
	answer, evidence := s.answer.Clone(), s.evidence // the run reuses their storage
	run, err := s.iterateCold(s.accept)
	s.answer, s.evidence, s.result.ColdIterations = answer, evidence, Some(run.Iterations)
	return err
}
