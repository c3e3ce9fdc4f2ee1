// Package lp defines a linear program, a change to it, and the check that every
// answer must pass. All numbers here are in the user's own units and sense.
package lp

import (
	"math"
	"slices"

	"lpscreen/internal/sparse"
)

// Infinity is the magnitude from which a bound or right-hand side in a file
// means "no bound". In memory a missing bound is an IEEE infinity.
const Infinity = 1e20

// Side names the side of a row that is its right-hand side.
type Side uint8

// The right-hand side of an L row is its upper side, and that of a G row its
// lower side, with or without a range. An equation has both.
const (
	BothSides Side = iota
	LowerSide
	UpperSide
)

// Model is the linear program
//
//	minimise (or maximise)  Costᵀx + Offset
//	subject to              RowLower ≤ A x ≤ RowUpper,  ColLower ≤ x ≤ ColUpper.
//
// A model is not modified once it is built, so goroutines may share it.
type Model struct {
	Name     string
	Maximize bool
	Offset   float64
	A        *sparse.Matrix // holds no explicit zeros

	Cost, ColLower, ColUpper []float64
	RowLower, RowUpper       []float64
	RHSSide                  []Side // the side that Change.RHS sets

	ObjectiveName      string
	RowNames, ColNames []string

	// Warnings tell how the file was read, such as integer columns relaxed.
	Warnings []string
}

// Rows returns the number of constraints.
func (m *Model) Rows() int { return len(m.RowLower) }

// Cols returns the number of columns.
func (m *Model) Cols() int { return len(m.Cost) }

// Bounds returns the bounds of variable v. The variables are the columns, followed
// by the activities of the rows.
func (m *Model) Bounds(v int) (lower, upper float64) {
	if v < len(m.ColLower) {
		return m.ColLower[v], m.ColUpper[v]
	}
	return m.RowLower[v-len(m.ColLower)], m.RowUpper[v-len(m.ColLower)]
}

// Sense returns 1 for a minimisation and -1 for a maximisation: multiplying
// costs and duals by it gives those of a minimisation.
func (m *Model) Sense() float64 {
	if m.Maximize {
		return -1
	}
	return 1
}

// Activities returns A x.
func (m *Model) Activities(x []float64) []float64 {
	activity := make([]float64, m.A.Rows)
	for j, level := range x {
		rows, values := m.A.Column(j)
		for k, i := range rows {
			activity[i] += values[k] * level
		}
	}
	return activity
}

// ReducedCosts returns Cost − Aᵀy.
func (m *Model) ReducedCosts(y []float64) []float64 {
	reduced := make([]float64, m.Cols())
	for j, d := range m.Cost {
		rows, values := m.A.Column(j)
		for k, i := range rows {
			d -= values[k] * y[i]
		}
		reduced[j] = d
	}
	return reduced
}

// Finite reports whether a bound is present.
func Finite(bound float64) bool { return math.Abs(bound) <= math.MaxFloat64 }

// Step returns what a new coefficient adds to the element of A that it replaces.
// It is zero in an added row or column.
func (m *Model) Step(c Coefficient) float64 {
	if int(c.Row) >= m.Rows() || int(c.Column) >= m.Cols() {
		return 0
	}
	rows, values := m.A.Column(int(c.Column))
	if k := slices.Index(rows, c.Row); k >= 0 {
		return c.Value - values[k]
	}
	return c.Value
}
