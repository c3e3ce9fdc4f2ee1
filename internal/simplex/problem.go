// Package simplex finds an optimal vertex of a linear program, and pivots from it
// to the optima of changed programs. docs/hybrid.md describes the method.
//
// One engine serves both. It works on the scaled problem
//
//	minimise cᵀx  subject to  [A −I] x = 0,  l ≤ x ≤ u,
//
// whose variables are the columns, then one logical variable for the activity of
// each row, added rows included, then any added columns. The reduced cost of a logical is its row's dual.
package simplex

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// problem is a model in the engine's form. It is not modified once it is built.
type problem struct {
	model      *lp.Model
	rows, cols int
	a, byRow   *sparse.Matrix // [A −I] and its transpose
	// costScale turns the model's objective into the one that is minimised.
	costScale float64
	levelUnit float64 // the factor that all units share
	variables
}

// variables holds the data of each variable. A level of 1 is unit in the user's terms.
// All scales are powers of two, so scaling loses nothing.
type variables struct {
	unit, cost, lower, upper []float64
}

func (s *variables) add(unit, cost, lower, upper float64) {
	s.unit, s.cost = append(s.unit, unit), append(s.cost, cost*unit)
	s.lower, s.upper = append(s.lower, lower/unit), append(s.upper, upper/unit)
}

func (s *variables) truncate(n int) {
	s.unit, s.cost, s.lower, s.upper = s.unit[:n], s.cost[:n], s.lower[:n], s.upper[:n]
}

func newVariables(room int) variables {
	array := func() []float64 { return make([]float64, 0, room) }
	return variables{array(), array(), array(), array()}
}

func newProblem(model *lp.Model) *problem {
	rows, cols := model.Rows(), model.Cols()
	entries := len(model.A.Index) + rows
	p := &problem{model: model, rows: rows, cols: cols, variables: newVariables(cols + rows)}
	p.a = sparse.Reserve(rows, cols+rows, entries)
	rowScale := sparse.RowScales(model.A, scalingPasses)
	for i, scale := range rowScale {
		rowScale[i] = sparse.PowerOfTwo(scale)
	}
	for j := range cols {
		index, value := model.A.Column(j)
		for k, i := range index {
			p.a.Push(i, value[k]*rowScale[i])
		}
		p.add(endScaledColumn(p.a), model.Cost[j], model.ColLower[j], model.ColUpper[j])
	}
	for i, scale := range rowScale {
		p.a.Push(int32(i), -1)
		p.a.EndColumn()
		p.add(1/scale, 0, model.RowLower[i], model.RowUpper[i])
	}
	p.byRow = p.a.Transpose()
	p.scaleLevels()
	p.costScale = model.Sense() / sparse.TypicalSize(p.cost)
	for j := range cols {
		p.cost[j] *= p.costScale
	}
	return p
}

// scaleLevels multiplies all units alike, if the levels would otherwise be too small or too large for the tolerance.
func (p *problem) scaleLevels() {
	var exponents []int
	for _, from := range [...]int{p.cols, 0} { // the sides, or else the bounds
		for v := from; v < len(p.lower); v++ {
			for _, bound := range [...]float64{p.lower[v], p.upper[v]} {
				if _, exponent := math.Frexp(bound); bound != 0 && lp.Finite(bound) {
					exponents = append(exponents, exponent)
				}
			}
		}
		if len(exponents) > 0 {
			break
		}
	}
	if p.levelUnit = 1; len(exponents) == 0 {
		return
	}
	slices.Sort(exponents)
	typical := math.Ldexp(1, exponents[len(exponents)/4]) // a low quantile, since the largest may be far bounds
	p.levelUnit = typical / min(max(typical, leastLevel), largestLevel)
	for v := range p.unit {
		p.unit[v], p.cost[v] = p.unit[v]*p.levelUnit, p.cost[v]*p.levelUnit
		p.lower[v], p.upper[v] = p.lower[v]/p.levelUnit, p.upper[v]/p.levelUnit
	}
}

// endScaledColumn closes a column, scales its largest entry to about one, and returns the factor.
func endScaledColumn(a *sparse.Matrix) float64 {
	a.EndColumn()
	_, values := a.Column(a.Cols() - 1)
	unit := 1 / sizeOf(values)
	for k := range values {
		values[k] *= unit
	}
	return unit
}

// sizeOf returns a power of two near the largest of the values.
func sizeOf(values []float64) float64 {
	var span sparse.Span
	for _, value := range values {
		span = span.With(value)
	}
	return sparse.PowerOfTwo(span.Largest())
}
