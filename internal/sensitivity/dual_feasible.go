package sensitivity

import (
	"math"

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
	s.note(Step{Kind: Priced, Settled: p.out, Forced: column.Lower > 0 || column.Upper < 0, Value: p.reducedCost})
	if p.out && s.options.Method != Cold {
		r.Status, r.Branch = lp.Optimal, DualFeasible
		r.Objective, r.ObjectiveChange, r.Activity = Some(p.evidence.Objective), Some(0.0), Some(0.0)
		r.PrimalResidual, r.DualResidual, r.Gap = Some(p.evidence.PrimalResidual), Some(p.evidence.DualResidual), Some(p.evidence.Gap)
	}
}

// keepSolution is the first branch for a scenario: the base's solution may pass the check as it is.
func (s *Screener) keepSolution() (Branch, error) {
	if s.change.Plain() != nil {
		return unsettled, nil
	}
	s.claimBaseSolution()
	kept := s.accept(&s.claim)
	s.note(Step{Kind: Kept, Settled: kept})
	switch {
	case !kept:
		return unsettled, nil
	case touchesPrimal(s.change):
		return PrimalFeasible, nil
	default:
		return DualFeasible, nil
	}
}
