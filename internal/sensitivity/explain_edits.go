package sensitivity

import "lpscreen/internal/lp"

// EditKind names a number of a model.
type EditKind string

// These are the names in JSON too.
const (
	CostEdit        EditKind = "cost"
	RHSEdit         EditKind = "rhs"
	LowerEdit       EditKind = "lower"
	UpperEdit       EditKind = "upper"
	CoefficientEdit EditKind = "coefficient"
)

// Edit is a number of the base that a candidate replaces. Only a coefficient has both a row and a column.
type Edit struct {
	Kind          EditKind
	Row, Column   string
	Before, After float64
}

// edits leaves out a new value that equals the old.
func (x *explainer) edits() (edits []Edit) {
	m := x.base.Model
	add := func(edit Edit) {
		if edit.Before != edit.After {
			edits = append(edits, edit)
		}
	}
	for _, rhs := range x.change.RHS {
		before := m.RowLower[rhs.Index]
		if m.RHSSide[rhs.Index] == lp.UpperSide {
			before = m.RowUpper[rhs.Index]
		}
		add(Edit{RHSEdit, m.RowNames[rhs.Index], "", before, rhs.Value})
	}
	for _, b := range x.change.Bounds {
		add(Edit{LowerEdit, "", m.ColNames[b.Column], m.ColLower[b.Column], b.Lower})
		add(Edit{UpperEdit, "", m.ColNames[b.Column], m.ColUpper[b.Column], b.Upper})
	}
	for _, cost := range x.change.Costs {
		add(Edit{CostEdit, "", m.ColNames[cost.Index], m.Cost[cost.Index], cost.Value})
	}
	for _, c := range x.change.Coefficients {
		if int(c.Row) >= m.Rows() || int(c.Column) >= m.Cols() {
			continue
		}
		edit := Edit{CoefficientEdit, m.RowNames[c.Row], m.ColNames[c.Column], 0, c.Value}
		rows, values := m.A.Column(int(c.Column))
		for k, i := range rows {
			if i == c.Row {
				edit.Before = values[k]
			}
		}
		add(edit)
	}
	return edits
}
