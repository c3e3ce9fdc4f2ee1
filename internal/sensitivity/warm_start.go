package sensitivity

import (
	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
)

// warmStart is the third branch. It restarts the interior-point method from the latest of
// the base's iterates that can absorb the change and, if that run stalls, from an earlier one.
func (s *Screener) warmStart() (Branch, error) {
	if err := s.loadForm(); err != nil {
		return unsettled, err
	}
	core, change := &s.base.core, s.coreChange()
	if s.options.Method == Paper && change.Plain() != nil && s.form.Extends() {
		start, err := use(&s.candidate, &core.paperStart)
		if err != nil {
			return unsettled, err
		}
		return s.runWarm(s.solver.RestartAsPublished(start, s.options.Delta), Step{})
	}
	path, err := use(&s.candidate, &core.path)
	if err != nil {
		return unsettled, err
	}
	for _, start := range s.solver.Starts(path, change) {
		branch, err := s.runWarm(s.solver.Restart(path, start), Step{Iterate: start.Waypoint + 1, Iterates: path.Len()})
		if err != nil || branch != unsettled {
			return branch, err
		}
	}
	return unsettled, nil
}

// runWarm runs from the start that was set, which step describes.
func (s *Screener) runWarm(feasible bool, step Step) (Branch, error) {
	if !s.result.StartFeasible.Valid {
		s.result.StartFeasible = Some(feasible)
	}
	run, err := s.solver.Run(s.ctx, ipm.Goal{Warm: true, Feasible: s.feasiblePoint(), Accept: s.exactEnough})
	step.Count = run.Iterations
	accepted := run.Stop == ipm.Solved
	if err == nil && run.Stop == ipm.RayOnly {
		run, err = ipm.Certify(s.ctx, s.changedCore(), nil, run.Ray)
		step.Count += run.Iterations
	}
	s.result.Iterations += step.Count
	step.Kind, step.Status, step.Settled = Restarted, run.Status, run.Status != lp.Failed
	s.note(step)
	if err != nil || !step.Settled {
		return unsettled, err
	}
	if !accepted {
		s.offer(&run.Answer)
	}
	return WarmStart, nil
}

// exactEnough checks a claim, and reports whether further iterations could not improve it.
// Doubt that comes from the rounding of large sums, and not from a residual, is left to the procedure.
func (s *Screener) exactEnough(claim *lp.Answer) bool {
	return s.accept(claim) || claim.Status == lp.Optimal && s.holds() && !s.evidence.Rough
}
