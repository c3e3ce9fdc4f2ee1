package sensitivity

import (
	"sort"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
)

// warmStart is the third branch. It takes the last stored iterate of the base that
// the change hardly strains, and restarts from a blend of it with the final iterate.
// If that run stalls, it tries once more from a much earlier iterate.
func (s *Screener) warmStart() (Branch, error) {
	if err := s.loadForm(); err != nil {
		return unsettled, err
	}
	core, change, changed := &s.base.core, s.coreChange(), s.changedCore()
	if s.options.Method == Paper && change.Plain() != nil && ipm.CanExtend(change) {
		start, err := use(&s.candidate, &core.paperStart)
		if err != nil {
			return unsettled, err
		}
		return s.runWarm(s.solver.RestartAsPublished(start, s.options.Delta), Step{})
	}
	path, err := use(&s.candidate, &core.path)
	if err != nil || path.Len() == 0 {
		return unsettled, err
	}
	k := max(0, sort.Search(path.Len(), func(k int) bool { return !(path.Strain(k, change, changed) <= strainLimit) })-1)
	strain := path.Strain(k, change, changed)
	if !(strain <= hopelessStrain) {
		return unsettled, nil
	}
	share := min(max(strain/blendedStrain, leastShare), 1)
	branch, err := s.runWarm(s.solver.Restart(path, k, share), Step{Iterate: k + 1, Iterates: path.Len()})
	if err != nil || branch != unsettled || k == 0 {
		return branch, err
	}
	return s.runWarm(s.solver.Restart(path, k/2, 1), Step{Iterate: k/2 + 1, Iterates: path.Len()})
}

// runWarm runs from the start that was set, which step describes.
func (s *Screener) runWarm(feasible bool, step Step) (Branch, error) {
	if !s.result.StartFeasible.Valid {
		s.result.StartFeasible = Some(feasible)
	}
	run, err := s.solver.Run(s.ctx, ipm.Goal{Warm: true, Feasible: s.feasiblePoint()})
	step.Count = run.Iterations
	if err == nil && run.Status == lp.Failed && len(run.Ray) > 0 {
		run, err = ipm.Certify(s.ctx, s.changedCore(), nil, run.Ray)
		step.Count += run.Iterations
	}
	s.result.Iterations += step.Count
	step.Kind, step.Status, step.Settled = Restarted, run.Status, run.Status != lp.Failed
	s.note(step)
	if err != nil || !step.Settled {
		return unsettled, err
	}
	s.offer(&run.Answer)
	return WarmStart, nil
}
