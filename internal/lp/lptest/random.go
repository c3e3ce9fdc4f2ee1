// Package lptest makes seeded random models and changes for tests.
package lptest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// Rand returns the generator for a seed.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0x1b5c)) }

// Shape describes a random model.
type Shape struct {
	Rows, Cols int
	Maximize   bool
	// Degenerate puts zero multipliers on many active bounds, makes more bounds
	// active than a vertex needs, and repeats a row.
	Degenerate bool
	// General adds upper bounds, free and fixed columns, and ranged rows.
	General bool
}

// AnyShape draws a small shape. Seeds 0 to 7 cover all combinations of its flags.
func AnyShape(seed int, r *rand.Rand) Shape {
	rows := 2 + r.IntN(14)
	return Shape{Rows: rows, Cols: rows + r.IntN(16), Maximize: seed&1 != 0, Degenerate: seed&2 != 0, General: seed&4 != 0}
}

// Model returns a model built around an optimal solution, and its objective. The
// data are small integers, so that ties are exact.
func Model(r *rand.Rand, shape Shape) (model *lp.Model, objective float64) {
	m := &lp.Model{Name: "random", Maximize: shape.Maximize, Offset: float64(r.IntN(20)), A: matrix(r, shape)}
	x, y := make([]float64, shape.Cols), make([]float64, shape.Rows)
	for j := range x {
		lower, upper, d := bounds(r, shape, 0)
		if shape.General {
			x[j] = float64(r.IntN(7) - 3)
		} else {
			x[j] = -lower
		}
		m.ColLower, m.ColUpper, m.Cost = append(m.ColLower, lower+x[j]), append(m.ColUpper, upper+x[j]), append(m.Cost, d)
		m.ColNames = append(m.ColNames, fmt.Sprintf("x%d", j))
	}
	m.RowLower = make([]float64, shape.Rows)
	m.RowUpper = make([]float64, shape.Rows)
	for i, level := range m.Activities(x) {
		var side lp.Side
		m.RowLower[i], m.RowUpper[i], y[i], side = sides(r, shape, level)
		m.RHSSide, m.RowNames = append(m.RHSSide, side), append(m.RowNames, fmt.Sprintf("r%d", i))
	}
	objective = m.Offset
	for j := range x {
		rows, values := m.A.Column(j)
		for k, i := range rows {
			m.Cost[j] += values[k] * y[i]
		}
		m.Cost[j] *= m.Sense()
		objective += m.Cost[j] * x[j]
	}
	return m, objective
}

func matrix(r *rand.Rand, shape Shape) *sparse.Matrix {
	a := sparse.NewMatrix(shape.Rows)
	rows := shape.Rows
	repeat := shape.Degenerate && rows > 2
	if repeat {
		rows--
	}
	for range shape.Cols {
		for _, entry := range Entries(r, rows) {
			a.Push(entry.Index, entry.Value)
			if repeat && entry.Index == 0 {
				a.Push(int32(rows), 2*entry.Value)
			}
		}
		a.EndColumn()
	}
	return a
}

// Entries returns one to four small nonzero integers at distinct indices below size.
func Entries(r *rand.Rand, size int) []lp.Entry {
	var entries []lp.Entry
	for _, i := range r.Perm(size)[:min(size, 1+r.IntN(4))] {
		entries = append(entries, lp.Entry{Index: int32(i), Value: float64((1 + r.IntN(4)) * (1 - 2*r.IntN(2)))})
	}
	return entries
}

// bounds draws bounds around a level, with a multiplier that is complementary to them.
func bounds(r *rand.Rand, shape Shape, level float64) (lower, upper, multiplier float64) {
	lower, upper = level-float64(1+r.IntN(5)), math.Inf(1)
	active := r.IntN(2) == 0 || (shape.Degenerate && r.IntN(3) == 0)
	if active {
		lower = level
		if !shape.Degenerate || r.IntN(3) > 0 {
			multiplier = float64(1 + r.IntN(5))
		}
	}
	if !shape.General {
		return lower, upper, multiplier
	}
	switch r.IntN(10) {
	case 0:
		return math.Inf(-1), upper, 0
	case 1:
		return level, level, multiplier
	case 2, 3, 4, 5:
		upper = level + float64(1+r.IntN(5))
	}
	if r.IntN(3) == 0 {
		return 2*level - upper, 2*level - lower, -multiplier
	}
	return lower, upper, multiplier
}

func sides(r *rand.Rand, shape Shape, level float64) (lower, upper, dual float64, side lp.Side) {
	lower, upper, dual = bounds(r, shape, level)
	switch {
	case lower == upper || r.IntN(3) == 0:
		return level, level, float64(r.IntN(9) - 4), lp.BothSides
	case !shape.General && r.IntN(2) == 0:
		return math.Inf(-1), 2*level - lower, -dual, lp.UpperSide
	case lp.Finite(lower):
		return lower, upper, dual, lp.LowerSide
	default:
		return lower, upper, dual, lp.UpperSide
	}
}
