package sensitivity

import "slices"

// shift is the second branch: the base's optimal partition may still give the
// optimum, once the plan, the prices or both have moved within their optimal faces.
// A plain column gets the dual shift only, as in the paper. A partition that is not
// confirmed only makes success less likely, since the outcome is checked.
func (s *Screener) shift() error {
	c := s.change
	primal, dual := s.touchesPrimal(), len(c.Columns)+len(c.Costs)+len(c.Coefficients) > 0
	if primal && c.Plain() != nil {
		return nil
	}
	s.claimBaseSolution()
	// A changed coefficient is taken at the last levels and prices, so it may need another round.
	for range min(1+len(c.Coefficients)*coefficientRounds, coefficientRounds) {
		if found, err := s.shiftOnce(primal, dual); err != nil || !found {
			s.noteFailedShift(primal)
			return err
		}
		if moved := primal && !s.samePlan(); moved && s.acceptClaim(PrimalShift) {
			s.note("The same activities and binding rows still give an optimum, at other levels.")
			return nil
		} else if !moved && s.acceptClaim(DualShift) {
			s.note("The prices can move, with the same binding rows, to ones that prove the base's plan still optimal.")
			return nil
		}
	}
	s.noteFailedShift(primal)
	return nil
}

func (s *Screener) shiftOnce(primal, dual bool) (bool, error) {
	if primal {
		face, err := use(&s.candidate, &s.base.primalFace)
		if err != nil || !s.shifter.ShiftPrimal(face, s.change, s.model, &s.claim) {
			return false, err
		}
	}
	if !dual {
		return true, nil
	}
	part := &s.base.dualFace
	if s.options.Method == Paper && s.change.Plain() != nil {
		part = &s.base.paperFace
	}
	face, err := use(&s.candidate, part)
	return err == nil && s.shifter.ShiftDual(face, s.change, s.model, &s.claim), err
}

// samePlan reports whether s.claim has the base's levels, and zero for the added columns.
func (s *Screener) samePlan() bool {
	base := s.base.Solution.X
	return slices.EqualFunc(s.claim.X[:len(base)], base, sameLevel) &&
		!slices.ContainsFunc(s.claim.X[len(base):], func(level float64) bool { return level != 0 })
}

func (s *Screener) noteFailedShift(primal bool) {
	if primal {
		s.note("No optimum was found with the same activities and binding rows.")
	} else {
		s.note("No shift of the prices was found that keeps the base's plan optimal.")
	}
}
