package solve

import (
	"math"

	"lpscreen/internal/lp"
)

// onBoundTolerance is the relative distance within which a level lies on its bound.
const onBoundTolerance = 1e-9

// GuessPartition puts in N whatever lies on a bound.
func GuessPartition(model *lp.Model, x []float64) lp.Partition {
	places := func(levels, lower, upper []float64) []lp.Place {
		out := make([]lp.Place, len(levels))
		for v, level := range levels {
			near := onBoundTolerance * (1 + math.Abs(level))
			switch {
			case lower[v] == upper[v]:
				out[v] = lp.Fixed
			case level-lower[v] <= near && level-lower[v] <= upper[v]-level:
				out[v] = lp.AtLower
			case upper[v]-level <= near:
				out[v] = lp.AtUpper
			}
		}
		return out
	}
	return lp.Partition{Cols: places(x, model.ColLower, model.ColUpper), Rows: places(model.Activities(x), model.RowLower, model.RowUpper)}
}
