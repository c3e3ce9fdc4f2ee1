package sensitivity

import (
	"context"
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// Probe bounds the gain of a candidate by dual pivots from the base's vertex. It stops once the bound is below the goal,
// or after so many pivots. It knows nothing, and gives an infinite bound, of a change that alters numbers of the base.
func (s *Screener) Probe(ctx context.Context, change *lp.Change, goal float64, pivots int) (simplex.Probe, error) {
	unknown := simplex.Probe{Bound: math.Inf(1), Estimate: math.Inf(1)}
	altered := len(change.Costs) + len(change.RHS) + len(change.Bounds) + len(change.Coefficients)
	if change.Invalid != "" || altered > 0 || change.Crosses() || !s.base.pivotsFirst(s.options) && !s.base.pivotsFirst(Options{BatchSize: s.options.BatchSize}) {
		return unknown, nil
	}
	v, err := s.base.vertex.get(ctx)
	if v == nil {
		return unknown, err
	}
	s.candidate = candidate{change: change}
	// A column that presolve had removed would bring back a term of the objective that the core lacks.
	if len(s.coreChange().Columns) > len(change.Columns) {
		return unknown, nil
	}
	if s.pivoter == nil {
		s.pivoter = v.NewPivoter()
	}
	if s.prober == nil {
		s.prober = s.pivoter.NewProber()
	}
	return s.prober.Probe(ctx, s.coreChange(), goal, pivots, cheapPivots*s.base.ColdWork+leastPivotWork), ctx.Err()
}

// GoesOnFromProbes reports whether ScreenProbed saves work, which it does if the method pivots.
func (s *Screener) GoesOnFromProbes() bool {
	return s.base.pivotsFirst(s.options) && !s.options.StablePlan
}

// ScreenProbed is Screen for the candidate whose optimum Probe has just reached.
func (s *Screener) ScreenProbed(ctx context.Context, change *lp.Change) (Result, error) {
	s.probed = s.GoesOnFromProbes()
	defer func() { s.probed = false }()
	return s.Screen(ctx, change)
}
