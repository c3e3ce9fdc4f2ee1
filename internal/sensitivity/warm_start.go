package sensitivity

import (
	"fmt"
	"sort"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
)

// warmStart is the third branch. It takes the last waypoint of the base's central
// path that the change hardly strains, and restarts from a blend of it with the last
// iterate. If that run stalls, it tries once more from a much earlier waypoint.
func (s *Screener) warmStart() error {
	if err := s.loadForm(); err != nil {
		return err
	}
	if s.options.Method == Paper && s.change.Plain() != nil && ipm.CanExtend(s.change) {
		start, err := use(&s.candidate, &s.base.paperStart)
		if err != nil {
			return err
		}
		_, err = s.runWarm(s.solver.RestartAsPublished(start, s.options.Delta), "the paper's start")
		return err
	}
	path, err := use(&s.candidate, &s.base.path)
	if err != nil || path.Len() == 0 {
		return err
	}
	k := max(0, sort.Search(path.Len(), func(k int) bool { return !(path.Strain(k, s.change, s.model) <= strainLimit) })-1)
	strain := path.Strain(k, s.change, s.model)
	share := min(max(strain/blendedStrain, leastShare), 1)
	if !(strain <= hopelessStrain) {
		s.note("The change is too large for any stored iterate to help.")
		return nil
	}
	for attempt := 0; ; attempt++ {
		origin := ""
		if s.explaining() {
			origin = fmt.Sprintf("stored iterate %d of %d", k+1, path.Len())
		}
		retry, err := s.runWarm(s.solver.Restart(path, k, share), origin)
		if err != nil || !retry || k == 0 || attempt > 0 {
			return err
		}
		k, share = k/2, 1
	}
}

// runWarm runs from the start that was set, and reports whether an earlier start may help.
func (s *Screener) runWarm(feasible bool, origin string) (retry bool, err error) {
	if !s.result.StartFeasible.Valid {
		s.result.StartFeasible = Some(feasible)
	}
	run, err := s.solver.Run(s.ctx, ipm.Goal{Warm: true, Feasible: s.feasiblePoint()})
	s.result.Iterations += run.Iterations
	if err == nil && run.Status == lp.Failed && len(run.Ray) > 0 {
		iterations := run.Iterations
		run, err = ipm.Certify(s.ctx, s.model, nil, run.Ray)
		s.result.Iterations += run.Iterations
		run.Iterations += iterations
	}
	if err != nil {
		return false, err
	}
	if s.explaining() {
		s.note(runStep("A warm start from "+origin, run.Status, run.Iterations))
	}
	if run.Status != lp.Failed {
		s.conclude(WarmStart, &Solution{Answer: run.Answer, Evidence: run.Evidence})
	}
	return run.Status == lp.Failed, nil
}

// loadForm gives the solver the changed model.
func (s *Screener) loadForm() (err error) {
	switch {
	case s.form != nil:
	case ipm.CanExtend(s.change):
		s.extended.Extend(s.base.form, s.model)
		s.form = &s.extended
	default:
		if s.form, err = s.base.form.Derive(s.ctx, s.model); err != nil {
			return err
		}
	}
	s.solver.Load(s.form)
	return nil
}

// feasiblePoint returns the base's plan if it is feasible in the changed model, and otherwise nil.
func (s *Screener) feasiblePoint() []float64 {
	s.start = s.baseLevels(s.start)
	if s.touchesPrimal() && s.checker.Violation(s.model, s.start) > claimTolerance+2*s.base.Solution.PrimalResidual {
		return nil
	}
	return s.start
}

func runStep(subject string, status lp.Status, iterations int) string {
	outcome := "stalled"
	switch status {
	case lp.Optimal:
		outcome = "reached the new optimum"
	case lp.Unbounded, lp.Infeasible:
		outcome = "proved the changed model " + string(status)
	case lp.Failed, lp.Invalid:
	}
	if iterations == 1 {
		return fmt.Sprintf("%s %s after one iteration.", subject, outcome)
	}
	return fmt.Sprintf("%s %s after %d iterations.", subject, outcome, iterations)
}
