package ipm

import (
	"cmp"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// coefficientSteps holds what each changed coefficient adds to the element of A that it replaces.
type coefficientSteps struct {
	values []float64 // in the order of Change.Coefficients; zero in an added row or column
	sorted []int32
	column []float64 // zero between uses
}

// set goes column by column, so that many changes in a dense column take linear time.
func (s *coefficientSteps) set(base *lp.Model, change *lp.Change) {
	edits := change.Coefficients
	s.values, s.sorted = sparse.Resize(s.values, len(edits)), s.sorted[:0]
	for k, c := range edits {
		if s.values[k] = 0; int(c.Row) < base.Rows() && int(c.Column) < base.Cols() {
			s.sorted = append(s.sorted, int32(k))
		}
	}
	if len(s.sorted) > 0 && len(s.column) < base.Rows() {
		s.column = make([]float64, base.Rows())
	}
	slices.SortFunc(s.sorted, func(a, b int32) int { return cmp.Compare(edits[a].Column, edits[b].Column) })
	for rest := s.sorted; len(rest) > 0; {
		j := edits[rest[0]].Column
		rows, values := base.A.Column(int(j))
		for k, i := range rows {
			s.column[i] = values[k]
		}
		for ; len(rest) > 0 && edits[rest[0]].Column == j; rest = rest[1:] {
			s.values[rest[0]] = edits[rest[0]].Value - s.column[edits[rest[0]].Row]
		}
		for _, i := range rows {
			s.column[i] = 0
		}
	}
}
