package sensitivity

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// shift is the second branch: the base's optimal partition may still give the
// optimum, once the plan, the duals or both have moved within their optimal faces.
// A plain column gets the dual shift only, as in the paper. A partition that is not
// confirmed only makes success less likely, since the outcome is checked.
func (s *Screener) shift() (Branch, error) {
	s.shifted = true
	if s.change.Plain() != nil && touchesPrimal(s.change) {
		return unsettled, nil
	}
	c := s.coreChange()
	if s.change.Plain() != nil && len(c.Rows) > 0 {
		return s.shiftWhole()
	}
	primal, dual := touchesPrimal(c), len(c.Columns)+len(c.Costs)+len(c.Coefficients) > 0
	s.claimBaseSolution()
	// A changed coefficient is taken at the last levels and duals, so it may need another round.
	for range min(1+len(c.Coefficients)*coefficientRounds, coefficientRounds) {
		found, err := s.shiftOnce(primal, dual)
		if err != nil {
			return unsettled, err
		}
		if !found {
			break
		}
		if moved := primal && !s.samePlan(); s.accept(&s.claim) {
			s.note(Step{Kind: Shifted, Settled: true, Primal: moved})
			if moved {
				return PrimalShift, nil
			}
			return DualShift, nil
		}
	}
	s.note(Step{Kind: Shifted, Primal: primal})
	return unsettled, nil
}

// shiftWhole shifts the duals of the user's model, for a plain column in a row that presolve has removed. The core has no dual to move there.
func (s *Screener) shiftWhole() (Branch, error) {
	whole, err := use(&s.candidate, &s.base.whole)
	if err != nil {
		return unsettled, err
	}
	face, err := use(&s.candidate, whole.faceFor(s.options.Method == Paper))
	if err != nil {
		return unsettled, err
	}
	claim, from := &s.claim, whole.solution
	claim.Status, claim.X, claim.Y = lp.Optimal, append(append(claim.X[:0], from.X...), 0), append(claim.Y[:0], from.Y...)
	found := s.shifter.ShiftDual(face, s.change, s.changed(), claim) && s.acceptWhole(claim)
	if s.note(Step{Kind: Shifted, Settled: found}); !found {
		return unsettled, nil
	}
	return DualShift, nil
}

func (s *Screener) notShifted() bool { return !s.shifted }

func (s *Screener) shiftOnce(primal, dual bool) (bool, error) {
	core := &s.base.core
	if primal {
		face, err := use(&s.candidate, &core.primalFace)
		if err != nil || !s.shifter.ShiftPrimal(face, s.coreChange(), s.changedCore(), &s.claim) {
			return false, err
		}
	}
	if !dual {
		return true, nil
	}
	face, err := use(&s.candidate, core.faceFor(s.options.Method == Paper && s.coreChange().Plain() != nil))
	return err == nil && s.shifter.ShiftDual(face, s.coreChange(), s.changedCore(), &s.claim), err
}

// samePlan reports whether s.claim has the core's levels, and zero for the added columns.
func (s *Screener) samePlan() bool {
	base := s.base.core.solution.X
	return slices.EqualFunc(s.claim.X[:len(base)], base, sameLevel) &&
		!slices.ContainsFunc(s.claim.X[len(base):], func(level float64) bool { return level != 0 })
}

func sameLevel(a, b float64) bool { return math.Abs(a-b) <= levelNoise*(1+math.Abs(a)) }
