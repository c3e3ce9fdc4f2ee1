package watch

import (
	"math"

	"lpscreen/internal/lp"
)

// A difference within these tolerances is rounding, and is reported as none. Both are
// ratios, so the units of rows and columns play no part.
const (
	// termNoise is relative to the terms of the watched value itself.
	termNoise = 1e-12
	// floorNoise is relative to the equations that a level or a price was computed from.
	floorNoise = 1e-14
)

// floors returns, for each level and each price, the size below which it cannot be told from zero.
// A level xⱼ that should be zero comes out of the rows' equations with their rounding, so its floor is
//
//	floorNoise · minᵢ Σₖ|aᵢₖxₖ| / |aᵢⱼ|
//
// over the rows that the plan uses: so small a level is lost in each of them. Prices are treated
// likewise, with the columns' equations cⱼ − Σᵢaᵢⱼyᵢ.
func floors(model *lp.Model, plan *lp.Answer) (levels, prices []float64) {
	rowSizes := make([]float64, model.Rows())
	levels, prices = make([]float64, model.Cols()), make([]float64, model.Rows())
	for j := range levels {
		rows, values := model.A.Column(j)
		columnSize := math.Abs(model.Cost[j])
		for k, i := range rows {
			rowSizes[i] += math.Abs(values[k] * plan.X[j])
			columnSize += math.Abs(values[k] * plan.Y[i])
		}
		for k, i := range rows {
			lower(&prices[i], floorNoise*columnSize/math.Abs(values[k]))
		}
	}
	for j := range levels {
		rows, values := model.A.Column(j)
		for k, i := range rows {
			lower(&levels[j], floorNoise*rowSizes[i]/math.Abs(values[k]))
		}
	}
	return levels, prices
}

// lower keeps the least positive value that it is given.
func lower(floor *float64, value float64) {
	if value > 0 && (*floor == 0 || value < *floor) {
		*floor = value
	}
}
