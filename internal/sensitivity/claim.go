package sensitivity

import (
	"math"
	"slices"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
	"lpscreen/internal/presolve"
)

// A branch works on the core, and makes claims. Each is carried back to the user's model
// and checked there, by its difference from one of the base's optima.

// frame is a screener's work space for the answers near one reference.
type frame struct {
	*reference
	comparer *lp.Comparer
	lifter   *presolve.Lifter
}

func (s *Screener) frameOf(f *frame, from *reference) *frame {
	if f.reference == nil {
		*f = frame{reference: from, comparer: from.anchor.NewComparer()}
	}
	return f
}

// changed returns the user's model with the change made.
func (s *Screener) changed() *lp.Model {
	if s.model == nil {
		s.model = s.editor.Apply(s.base.Model, s.change)
	}
	return s.model
}

// coreChange returns the change as one to the base's core.
func (s *Screener) coreChange() *lp.Change {
	if s.mapper == nil {
		s.mapper = s.base.reduction.NewMapper()
	}
	if s.mapped == nil {
		s.mapped = s.mapper.Map(s.change)
	}
	return s.mapped
}

// changedCore returns the core with coreChange made.
func (s *Screener) changedCore() *lp.Model {
	if !s.base.reduction.Removes() {
		return s.changed()
	}
	if s.coreModel == nil {
		s.coreModel = s.coreEditor.Apply(s.base.reduction.Core, s.coreChange())
	}
	return s.coreModel
}

// lift carries s.delta from the core to the user's model.
func (s *Screener) lift(f *frame) *lp.Delta {
	s.coreChange()
	if f.lifter == nil {
		f.lifter = s.base.reduction.NewLifter(f.core, &f.anchor.Answer)
	}
	return f.lifter.Lift(s.mapper, &s.delta)
}

// feasible reports whether levels satisfy the changed core.
func (s *Screener) feasible(x []float64) bool {
	f := s.frameOf(&s.atBase, &s.base.reference)
	s.delta.Set(&lp.Answer{X: x}, f.core)
	e := f.comparer.Feasible(s.change, s.lift(f).X)
	return e.Holds()
}

// accept checks a claim about the changed core on the user's model, and reports whether
// that leaves no doubt. The claim is the candidate's answer until the next is made.
func (s *Screener) accept(claim *lp.Answer) bool {
	s.offer(claim)
	return s.sure()
}

// offer is for the claim with which a branch ends. If the check leaves doubt, the procedure finishes it at a vertex.
func (s *Screener) offer(claim *lp.Answer) {
	f := s.frameOf(&s.atBase, &s.base.reference)
	if claim.Status != lp.Infeasible {
		s.delta.Set(claim, f.core)
	}
	s.judge(f, claim)
	s.doubtResiduals(f)
}

// acceptWhole is accept for an optimum of the user's own changed model.
func (s *Screener) acceptWhole(claim *lp.Answer) bool {
	f := s.frameOf(&s.atBase, &s.base.reference)
	s.delta.Set(claim, &f.anchor.Answer)
	s.measure(f, &s.delta)
	s.doubtResiduals(f)
	return s.sure()
}

// Pivots see a violation in the data themselves. An iteration may average it away, so its claim must be closer.
func (s *Screener) doubtResiduals(f *frame) {
	if e := &s.evidence; e.PrimalResidual > max(interiorResidual, f.anchor.PrimalResidual) || e.DualResidual > max(interiorResidual, f.anchor.DualResidual) {
		e.Doubt, e.Rough = true, true
	}
}

// judge takes the levels and duals of a claim from s.delta.
func (s *Screener) judge(f *frame, claim *lp.Answer) {
	if claim.Status == lp.Optimal {
		s.measure(f, s.lift(f))
		return
	}
	s.coreChange()
	s.answer, s.onVertex = *s.mapper.LiftRay(claim), false
	if claim.Status == lp.Infeasible {
		s.evidence = s.checker.FarkasRay(s.changed(), s.answer.Y)
		return
	}
	s.evidence = s.checker.ImprovingRay(s.changed(), s.answer.Ray)
	s.evidence.Join(f.comparer.Feasible(s.change, s.lift(f).X))
	s.evidence.Join(lp.Evidence{Doubt: f.unproven, Blurred: f.unproven})
	s.answer.X = f.comparer.Answer().X
}

// measure takes a difference in the user's model.
func (s *Screener) measure(f *frame, delta *lp.Delta) {
	e := f.comparer.Measure(s.change, delta)
	e.Join(lp.Evidence{Doubt: f.unproven || s.sharp && s.base.Model.Small() && e.Noise > sharpShare*math.Abs(e.Change), Blurred: f.unproven})
	s.answer, s.evidence, s.onVertex = f.comparer.Answer(), e, false
}

func (c *candidate) holds() bool {
	return c.answer.Status != "" && c.answer.Status != lp.Failed && c.evidence.Holds()
}

func (c *candidate) sure() bool { return c.holds() && !c.evidence.Doubt }

// crossed settles a change that puts a lower bound above its upper bound.
func (s *Screener) crossed() bool {
	if !s.change.Crosses() {
		return false
	}
	s.answer, s.evidence = lp.Answer{Status: lp.Infeasible, Y: make([]float64, s.changed().Rows())}, lp.Evidence{}
	s.note(Step{Kind: Crossed, Settled: true})
	s.conclude(ColdStart)
	return true
}

// Answer returns the levels and duals, or the ray, that prove the last result, for the user's
// model with the change made. It is valid until the next call of Screen, and must not be modified.
func (s *Screener) Answer() *lp.Answer {
	if s.unused != nil {
		if s.padded != s.unused {
			s.padded, s.paddedX = s.unused, append(slices.Clip(s.unused.X), 0)
		}
		s.answer.X, s.answer.Y = s.paddedX, s.unused.Y
	}
	return &s.answer
}

// conclude fills the result from the answer, which has passed the check.
func (s *Screener) conclude(branch Branch) {
	r, e := &s.result, &s.evidence
	r.Status, r.Branch, r.DualResidual = s.answer.Status, branch, Some(e.DualResidual)
	if r.Status != lp.Infeasible {
		r.PrimalResidual = Some(e.PrimalResidual)
	}
	if r.Status != lp.Optimal {
		r.Message = diagnose.Describe(s.base.Model, s.change, s.changed(), &s.answer)
		return
	}
	r.Objective, r.ObjectiveChange, r.Gap = Some(e.Objective), Some(e.Change), Some(e.Gap)
	if main := s.change.MainColumn(); s.unused != nil {
		r.Activity = Some(0.0)
	} else if main >= 0 {
		r.Activity = Some(lp.TidyLevel(s.answer.X[s.base.Model.Cols()+main]))
	}
}
