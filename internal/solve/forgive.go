package solve

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// forgive is for a proof of infeasibility with a thin margin, on a model too large for exact arithmetic.
// It widens each row by what the rounding of its decimals may have taken from it near the plan x.
// An optimum of that model is the answer if it passes the check on the user's own.
func (l *ladder) forgive(ctx context.Context, proof *finding, x []float64) (*finding, error) {
	model := l.Original
	if len(x) != model.Cols() {
		return proof, nil
	}
	spread := model.RowUncertainties(x)
	for j, level := range x {
		if level == model.ColLower[j] || level == model.ColUpper[j] {
			rows, values := model.A.Column(j)
			for k, i := range rows {
				spread[i] += math.Abs(values[k]) * lp.Uncertainty(level)
			}
		}
	}
	wide := *model
	wide.RowLower, wide.RowUpper = slices.Clone(model.RowLower), slices.Clone(model.RowUpper)
	for i, width := range spread {
		wide.RowLower[i] -= width + lp.Uncertainty(model.RowLower[i])
		wide.RowUpper[i] += width + lp.Uncertainty(model.RowUpper[i])
	}
	if stands := l.checker.FarkasRay(&wide, proof.Y); stands.Holds() {
		return proof, nil
	}
	solved, err := simplex.Solve(ctx, &wide, x, make([]float64, model.Rows()))
	if l.pivots += solved.Pivots; solved.Status == lp.Optimal || solved.Status == lp.Unbounded {
		if f := l.measure(&solved.Answer); f.holds() {
			return f, nil
		}
	}
	return proof, err
}
