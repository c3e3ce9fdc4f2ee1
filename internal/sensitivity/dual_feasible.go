package sensitivity

import (
	"fmt"
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// pricing is a column under the base's duals.
type pricing struct {
	reducedCost float64
	out         bool        // the base's solution, with the column at zero, is optimal
	evidence    lp.Evidence // of that solution, when out
}

// price computes γ − aᵀy*. The evidence of the base grows by the terms of this one
// column, which is what a check of the whole changed model would measure.
func (o *Outline) price(column *lp.Column) pricing {
	d, size := column.Cost, math.Abs(column.Cost)
	for _, e := range column.Entries {
		term := e.Value * o.Solution.Y[e.Index]
		d -= term
		size += math.Abs(term)
	}
	p := pricing{reducedCost: d, evidence: o.Solution.Evidence}
	d *= o.Model.Sense()
	if column.Lower > 0 || column.Upper < 0 || !lp.Finite(size) {
		return p
	}
	if lp.Weighed(d, column.Lower, column.Upper) != 0 && math.Abs(d) > priceTolerance*(size+o.costUnit) {
		return p
	}
	gap, wrong := lp.Complementarity(d, size, 0, column.Lower, column.Upper)
	p.evidence.Gap += gap / (1 + math.Abs(p.evidence.Objective))
	p.evidence.DualResidual = max(p.evidence.DualResidual, wrong)
	p.out = p.evidence.Optimal()
	return p
}

// priceOut is the first branch for a plain column.
func (s *Screener) priceOut() {
	column := s.change.Plain()
	if column == nil {
		return
	}
	p, r := s.base.price(column), &s.result
	if lp.Finite(p.reducedCost) {
		r.ReducedCost = Some(p.reducedCost)
	}
	if s.explaining() {
		s.note(pricingStep(column, p))
	}
	if p.out && s.options.Method != Cold {
		r.Status, r.Branch = lp.Optimal, DualFeasible
		r.Objective, r.ObjectiveChange, r.Activity = Some(p.evidence.Objective), Some(0.0), Some(0.0)
		r.PrimalResidual, r.DualResidual, r.Gap = Some(p.evidence.PrimalResidual), Some(p.evidence.DualResidual), Some(p.evidence.Gap)
	}
}

func pricingStep(column *lp.Column, p pricing) string {
	verdict := "so at those prices it would pay"
	switch {
	case p.out:
		verdict = "so it does not pay and the plan stays optimal"
	case column.Lower > 0 || column.Upper < 0:
		verdict = "but its bounds force it into the plan"
	}
	return fmt.Sprintf("Under the base's prices its reduced cost is %.6g, %s.", p.reducedCost, verdict)
}

// keepSolution is the first branch for a scenario: the base's solution may pass the check as it is.
func (s *Screener) keepSolution() error {
	if s.change.Plain() != nil {
		return nil
	}
	s.claimBaseSolution()
	branch := DualFeasible
	if s.touchesPrimal() {
		branch = PrimalFeasible
	}
	if s.acceptClaim(branch) {
		s.note("The base's plan is still feasible, and the base's prices still prove it optimal.")
	} else {
		s.note("The base's plan and prices do not prove an optimum of the changed model.")
	}
	return nil
}

// claimBaseSolution extends the base's solution to the changed model. An added row has the price zero.
func (s *Screener) claimBaseSolution() {
	c := &s.claim
	c.Status, c.X, c.Y = lp.Optimal, s.baseLevels(c.X), append(c.Y[:0], s.base.Solution.Y...)
	for range s.change.Rows {
		c.Y = append(c.Y, 0)
	}
}

// baseLevels returns the base's plan within the changed bounds, with each added column as near to zero as it can be.
func (s *Screener) baseLevels(dst []float64) []float64 {
	dst = append(dst[:0], s.base.Solution.X...)
	for _, column := range s.change.Columns {
		dst = append(dst, min(max(0, column.Lower), column.Upper))
	}
	for _, b := range s.change.Bounds {
		dst[b.Column] = min(max(dst[b.Column], b.Lower), b.Upper)
	}
	return dst
}

// acceptClaim settles the candidate if s.claim is as exact as the base's own solution.
// The check alone would let a small violation through, which a large price or level can make matter.
func (s *Screener) acceptClaim(branch Branch) bool {
	e, ok := s.checker.Measure(s.model, &s.claim)
	base := &s.base.Solution.Evidence
	if !ok || e.PrimalResidual > claimTolerance+2*base.PrimalResidual || e.DualResidual > claimTolerance+2*base.DualResidual {
		return false
	}
	s.conclude(branch, &Solution{Answer: s.claim, Evidence: e})
	return true
}

// touchesPrimal reports whether the change can make the base's plan infeasible.
func (s *Screener) touchesPrimal() bool {
	c := s.change
	return len(c.Rows)+len(c.RHS)+len(c.Bounds)+len(c.Coefficients) > 0 ||
		slices.ContainsFunc(c.Columns, func(column lp.Column) bool { return column.Lower > 0 || column.Upper < 0 })
}
