package solve

import (
	"context"

	"lpscreen/internal/lp"
)

// The interior-point method ends at the centre of the optimal faces. Where a face is long, as
// beside a far bound or an unused penalty, that point is huge, and its rounding hides what
// candidates do. Each point between it and an optimal vertex has the same partition, and carries
// only its share of the centre's size and error.

// centreShares are the shares of the centre that are tried, in turn.
var centreShares = [...]float64{1, 0x1p-4, 0x1p-10, 0x1p-20, 0x1p-30, 0x1p-40}

// polish climbs from the end of an interior-point run, and reports whether the result is still inside the optimal faces.
func (l *ladder) polish(ctx context.Context, centre *finding, core *lp.Answer) (best *finding, interior bool, err error) {
	if best, err = l.climb(ctx, centre, core.X, core.Y); err != nil || best.Status != lp.Optimal {
		return best, false, err
	}
	if best == centre {
		return best, true, nil
	}
	best, interior = l.recentre(centre, best)
	return best, interior, nil
}

// recentre returns the point nearest to the centre, first in its levels and then in its duals,
// that is as good as the vertex. It reports whether both have kept a share of the centre.
func (l *ladder) recentre(centre, vertex *finding) (best *finding, interior bool) {
	if centre.Status != lp.Optimal || vertex.rank() < sure && l.Original.Small() {
		return vertex, false
	}
	best, interior = vertex, true
	for _, levels := range [...]bool{true, false} {
		found := false
		for k := 0; k < len(centreShares) && !found; k++ {
			trial := best.Answer
			if levels {
				trial.X = blend(vertex.X, centre.X, centreShares[k])
			} else {
				trial.Y = blend(vertex.Y, centre.Y, centreShares[k])
			}
			if f := l.measure(&trial); f.rank() >= vertex.rank() && f.holds() {
				best, found = f, true
			}
		}
		interior = interior && found
	}
	best.exact = vertex.exact
	best.anchor.SetOptimum(vertex.anchor.Optimum())
	best.Objective = vertex.Objective
	return best, interior
}

func blend(from, to []float64, share float64) []float64 {
	if share == 1 {
		return to
	}
	out := make([]float64, len(from))
	for k, value := range from {
		out[k] = value + share*(to[k]-value)
	}
	return out
}
