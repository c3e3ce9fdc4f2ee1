package sensitivity

import (
	"math"
	"slices"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
	"lpscreen/internal/solve"
)

// changed returns the user's model with the change made.
func (s *Screener) changed() *lp.Model {
	if s.model == nil {
		s.model = s.editor.Apply(s.base.Model, s.change)
	}
	return s.model
}

// coreChange returns the change as one to the base's core.
func (s *Screener) coreChange() *lp.Change { return s.change }

// changedCore returns the core with coreChange made.
func (s *Screener) changedCore() *lp.Model { return s.changed() }

// feasible reports whether levels satisfy the changed core.
func (s *Screener) feasible(x []float64) bool {
	return s.checker.Violation(s.changedCore(), x) <= claimTolerance+2*s.base.Solution.PrimalResidual
}

// accept checks a claim about the changed core on the user's model. If that leaves
// no doubt it becomes the candidate's answer.
func (s *Screener) accept(claim *lp.Answer) bool {
	e, ok := s.checker.Measure(s.changed(), claim)
	base := &s.base.Solution.Evidence
	if !ok || e.PrimalResidual > claimTolerance+2*base.PrimalResidual || e.DualResidual > claimTolerance+2*base.DualResidual {
		return false
	}
	s.answer, s.evidence = *claim, e
	return true
}

// offer is for the claim with which a branch ends. If the check leaves doubt, the procedure finishes it at a vertex.
func (s *Screener) offer(claim *lp.Answer) {
	s.answer = *claim
	s.evidence, _ = s.checker.Measure(s.changed(), claim)
}

// crossed settles a change that puts a lower bound above its upper bound.
func (s *Screener) crossed() bool {
	if len(s.change.Bounds) == 0 {
		return false
	}
	if s.answer = solve.CrossedAnswer(s.changed()); s.answer.Status != lp.Infeasible {
		return false
	}
	s.note(Step{Kind: Crossed, Settled: true})
	s.conclude(ColdStart)
	return true
}

// Answer returns the levels and duals, or the ray, that prove the last result, for the user's
// model with the change made. It is valid until the next call of Screen, and must not be modified.
func (s *Screener) Answer() *lp.Answer {
	if s.answer.Status == "" && s.result.Status == lp.Optimal {
		plan := &s.base.Solution.Answer
		if s.options.StablePlan && s.base.vertex.ready.Load() && s.base.vertex.value != nil {
			plan = s.base.vertex.value.Answer()
		}
		s.answer = lp.Answer{Status: lp.Optimal, X: append(slices.Clip(plan.X), 0), Y: s.base.Solution.Y}
	}
	return &s.answer
}

// conclude fills the result from the answer, which has passed the check.
func (s *Screener) conclude(branch Branch) {
	r, e := &s.result, &s.evidence
	r.Status, r.Branch = s.answer.Status, branch
	r.Message = diagnose.Describe(s.base.Model, s.change, s.changed(), &s.answer)
	r.DualResidual = Some(e.DualResidual)
	if r.Status != lp.Infeasible {
		r.PrimalResidual = Some(e.PrimalResidual)
	}
	if r.Status != lp.Optimal {
		return
	}
	base := s.base.Solution
	r.Objective, r.ObjectiveChange, r.Gap = Some(e.Objective), Some(e.Objective-base.Objective), Some(e.Gap)
	if noise := objectiveNoise + 2*(base.Gap+e.Gap); math.Abs(r.ObjectiveChange.Value) <= min(noise, lp.GapTolerance)*(1+math.Abs(base.Objective)) {
		r.Objective, r.ObjectiveChange = Some(base.Objective), Some(0.0)
	}
	if s.change.Plain() != nil {
		r.Activity = Some(s.answer.X[s.base.Model.Cols()] + 0)
	}
}
