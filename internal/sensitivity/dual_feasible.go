package sensitivity

import (
	"slices"

	"lpscreen/internal/lp"
)

// The first branch: the base's solution may be optimal as it is. For a plain column that
// is its pricing, γ − aᵀy* ≥ 0. For a scenario the check looks at the rows and columns that it edits.

func pricesOut(anchor *lp.Anchor, column *lp.Column) bool {
	_, evidence := anchor.Price(column)
	return evidence.Sure()
}

// priceOut fills in the reduced cost of the main column, and settles a plain column that does not pay.
func (s *Screener) priceOut() {
	main := s.change.MainColumn()
	if main < 0 {
		return
	}
	column, r := &s.change.Columns[main], &s.result
	whole := s.wholeColumn(main)
	reducedCost, e := s.base.anchor.Price(whole)
	// An added row has no dual in the base, so a column in one has no price there.
	if lp.Finite(reducedCost) && !slices.ContainsFunc(whole.Entries, func(e lp.Entry) bool { return int(e.Index) >= s.base.Model.Rows() }) {
		r.ReducedCost = Some(reducedCost)
	}
	if s.change.Plain() == nil {
		return
	}
	s.note(Step{Kind: Priced, Settled: e.Sure(), Forced: column.Lower > 0 || column.Upper < 0, Value: reducedCost})
	if e.Sure() && s.options.Method != Cold && !s.options.StablePlan {
		s.settleUnused(&s.base.Solution.Answer, e)
		s.conclude(DualFeasible)
	}
}

// wholeColumn returns an added column with the entries that the change gives it elsewhere.
func (s *Screener) wholeColumn(k int) *lp.Column {
	if len(s.change.Rows)+len(s.change.Coefficients) == 0 {
		return &s.change.Columns[k]
	}
	column := s.change.Columns[k]
	column.Entries = nil
	for _, e := range new(lp.Steps).Of(s.base.Model, s.change) {
		if int(e.Column) == s.base.Model.Cols()+k {
			column.Entries = append(column.Entries, lp.Entry{Index: e.Row, Value: e.Value})
		}
	}
	return &column
}

// settleUnused makes a plan of the base the answer, with the one added column at zero.
func (s *Screener) settleUnused(plan *lp.Answer, e lp.Evidence) {
	s.answer, s.unused, s.evidence = lp.Answer{Status: lp.Optimal}, plan, e
}

// keepSolution puts the base's solution to the check of a scenario.
func (s *Screener) keepSolution() (Branch, error) {
	if s.change.Plain() != nil {
		return unsettled, nil
	}
	return s.keep(s.frameOf(&s.atBase, &s.base.reference)), nil
}

// keepVertex is the first branch for Options.StablePlan, which starts from the vertex.
func (s *Screener) keepVertex() (Branch, error) {
	v, err := use(&s.candidate, &s.base.vertex)
	if err != nil {
		return unsettled, err
	}
	from, kept := &s.base.reference, &s.atBase
	if v != nil {
		from, kept = &v.reference, &s.atVertex
	}
	if column := s.change.Plain(); column == nil {
		return s.keep(s.frameOf(kept, from)), nil
	} else if _, e := from.anchor.Price(column); e.Sure() && !from.unproven {
		s.settleUnused(&from.anchor.Answer, e)
		return DualFeasible, nil
	}
	return unsettled, nil
}

func (s *Screener) keep(f *frame) Branch {
	s.measure(f, &lp.Delta{})
	s.note(Step{Kind: Kept, Settled: s.sure()})
	switch {
	case !s.sure():
		return unsettled
	case touchesPrimal(s.change):
		return PrimalFeasible
	default:
		return DualFeasible
	}
}
