package ipm

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// scaleFactors returns R and C such that the entries of R A C lie near one:
// geometric-mean passes first, then each column's largest entry is brought to one.
// The factors are powers of two, so scaling rounds nothing.
func scaleFactors(model *lp.Model) (rowScale, colScale []float64) {
	a := model.A
	rowScale, colScale = slices.Repeat([]float64{1}, a.Rows), slices.Repeat([]float64{1}, a.Cols())
	spans := make([]span, a.Rows)
	for range scalingPasses {
		clear(spans)
		for j, scale := range colScale {
			rows, values := a.Column(j)
			for k, i := range rows {
				spans[i].add(values[k] * scale)
			}
		}
		for i, s := range spans {
			rowScale[i] = s.centre()
		}
		for j := range colScale {
			colScale[j] = columnSpan(a, j, rowScale).centre()
		}
	}
	for i, scale := range rowScale {
		rowScale[i] = powerOfTwo(scale)
	}
	for j := range colScale {
		colScale[j] = columnScale(a, j, rowScale)
	}
	return rowScale, colScale
}

// extendScales gives factors to the rows and columns that a model adds to its base.
func extendScales(model *lp.Model, baseRows, baseCols []float64) (rowScale, colScale []float64) {
	spans := make([]span, model.Rows())
	for j, scale := range baseCols {
		rows, values := model.A.Column(j)
		for k, i := range rows {
			spans[i].add(values[k] * scale)
		}
	}
	rowScale, colScale = slices.Clone(baseRows), slices.Clone(baseCols)
	for _, s := range spans[len(baseRows):] {
		rowScale = append(rowScale, powerOfTwo(s.centre()))
	}
	for j := len(baseCols); j < model.Cols(); j++ {
		colScale = append(colScale, columnScale(model.A, j, rowScale))
	}
	return rowScale, colScale
}

func columnScale(a *sparse.Matrix, j int, rowScale []float64) float64 {
	if s := columnSpan(a, j, rowScale); s.largest > 0 {
		return powerOfTwo(1 / s.largest)
	}
	return 1
}

func columnSpan(a *sparse.Matrix, j int, rowScale []float64) (s span) {
	rows, values := a.Column(j)
	for k, i := range rows {
		s.add(values[k] * rowScale[i])
	}
	return s
}

// span is the range of the magnitudes in a row or column.
type span struct{ smallest, largest float64 }

func (s *span) add(value float64) {
	value = math.Abs(value)
	if value < s.smallest || s.largest == 0 {
		s.smallest = value
	}
	if value > s.largest {
		s.largest = value
	}
}

// centre returns the factor that centres the span on one. A stray tiny entry is ignored.
func (s span) centre() float64 {
	if s.largest == 0 {
		return 1
	}
	return 1 / (s.largest * math.Sqrt(max(s.smallest/s.largest, 1/widestSpan)))
}

func powerOfTwo(scale float64) float64 {
	_, exponent := math.Frexp(min(max(scale, 1/largestScale), largestScale) * math.Sqrt2)
	return math.Ldexp(0.5, exponent)
}
