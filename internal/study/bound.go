package study

import (
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// By weak duality any duals y bound the optimum of a minimisation from below, by
//
//	L(y) = Σᵢ yᵢ sideᵢ + Σⱼ min { dⱼ x : lⱼ ≤ x ≤ uⱼ },   d = c − Aᵀy.
//
// For the base's own duals, with zero for added rows, L is the base's optimum. So only the terms
// that a change touches are needed to bound its gain.

// priceBound returns the most that a change can gain by the base's duals, with a margin for rounding.
func priceBound(base *sensitivity.Base, change *lp.Change) float64 {
	model, x, y := base.Model, base.Solution.X, base.Solution.Y
	var bound, terms float64
	add := func(gain float64) { bound, terms = bound+gain, terms+math.Abs(gain) }
	for _, rhs := range change.RHS {
		if dual := model.Sense() * y[rhs.Index]; dual != 0 {
			lower, upper := model.MovedRow(int(rhs.Index), rhs.Value)
			add(dual * (lp.Weighed(dual, model.RowLower[rhs.Index], model.RowUpper[rhs.Index]) - lp.Weighed(dual, lower, upper)))
		}
	}
	edited := editedColumns(base, change)
	for k, c := range edited {
		d := model.Sense() * withoutRounding(c.reduced+c.step, c.terms)
		if k >= len(change.Columns) { // a column of the base gives up its old term
			add(model.Sense() * c.reduced * x[c.index])
		}
		add(mostGain(d, c.lower, c.upper))
	}
	if !lp.Finite(terms) {
		return math.Inf(1)
	}
	return withoutRounding(bound, terms) + rounding*terms
}

// editedColumn is a column that a change adds or alters, under the base's duals.
type editedColumn struct {
	index         int32
	reduced, step float64 // the reduced cost is their sum
	terms         float64
	lower, upper  float64
}

func (c *editedColumn) shift(step float64) { c.step, c.terms = c.step+step, c.terms+math.Abs(step) }

// editedColumns lists the added columns, followed by the altered ones.
func editedColumns(base *sensitivity.Base, change *lp.Change) []editedColumn {
	model, y := base.Model, base.Solution.Y
	list := make([]editedColumn, 0, len(change.Columns))
	for _, column := range change.Columns {
		d := reducedCost(column.Cost, column.Entries, y)
		list = append(list, editedColumn{reduced: d, terms: math.Abs(d), lower: column.Lower, upper: column.Upper})
	}
	if change.OnlyColumns() {
		return list
	}
	places := map[int32]int{}
	find := func(j int32) *editedColumn {
		if int(j) >= model.Cols() {
			return &list[int(j)-model.Cols()]
		}
		if _, found := places[j]; !found {
			places[j], list = len(list), append(list, baseColumn(model, j, y))
		}
		return &list[places[j]]
	}
	for _, cost := range change.Costs {
		find(cost.Index).shift(cost.Value - model.Cost[cost.Index])
	}
	for _, b := range change.Bounds {
		c := find(b.Column)
		c.lower, c.upper = b.Lower, b.Upper
	}
	for _, c := range change.Coefficients {
		switch {
		case int(c.Row) >= len(y):
		case int(c.Column) >= model.Cols():
			find(c.Column).shift(-c.Value * y[c.Row])
		default:
			find(c.Column).shift(-model.Step(c) * y[c.Row])
		}
	}
	return list
}

func baseColumn(model *lp.Model, j int32, y []float64) editedColumn {
	d, terms := model.Cost[j], math.Abs(model.Cost[j])
	rows, values := model.A.Column(int(j))
	for k, i := range rows {
		d, terms = d-values[k]*y[i], terms+math.Abs(values[k]*y[i])
	}
	d = withoutRounding(d, terms)
	return editedColumn{index: j, reduced: d, terms: math.Abs(d), lower: model.ColLower[j], upper: model.ColUpper[j]}
}
