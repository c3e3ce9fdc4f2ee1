package ipm

import (
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// scales are the diagonals of R and C in the scaled matrix R A C.
type scales struct{ rowScale, colScale []float64 }

// scaleFactors returns R and C such that the entries of R A C lie near one:
// geometric-mean passes first, then each column's largest entry is brought to one.
// The factors are powers of two, so scaling rounds nothing.
func scaleFactors(model *lp.Model) scales {
	a := model.A
	rowScale, colScale := sparse.RowScales(a, scalingPasses), make([]float64, a.Cols())
	for i, scale := range rowScale {
		rowScale[i] = roundScale(scale)
	}
	for j := range colScale {
		colScale[j] = columnScale(a, j, rowScale)
	}
	return scales{rowScale, colScale}
}

// extendScales gives factors to the rows and columns that a model adds to its base.
func extendScales(model *lp.Model, base scales) scales {
	baseRows, baseCols := base.rowScale, base.colScale
	spans := make([]sparse.Span, model.Rows())
	for j, scale := range baseCols {
		rows, values := model.A.Column(j)
		for k, i := range rows {
			spans[i].Add(values[k] * scale)
		}
	}
	rowScale, colScale := slices.Clone(baseRows), slices.Clone(baseCols)
	for _, s := range spans[len(baseRows):] {
		rowScale = append(rowScale, roundScale(s.Centre()))
	}
	for j := len(baseCols); j < model.Cols(); j++ {
		colScale = append(colScale, columnScale(model.A, j, rowScale))
	}
	return scales{rowScale, colScale}
}

func columnScale(a *sparse.Matrix, j int, rowScale []float64) float64 {
	if s := a.ColumnSpan(j, rowScale); s.Largest() > 0 {
		return roundScale(1 / s.Largest())
	}
	return 1
}

func roundScale(scale float64) float64 {
	return sparse.PowerOfTwo(min(max(scale, 1/largestScale), largestScale))
}
