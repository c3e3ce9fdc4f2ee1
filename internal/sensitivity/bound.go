package sensitivity

import (
	"context"
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// Probe bounds the gain of a candidate by dual pivots from the base's vertex. It stops once the bound is below the goal,
// or after so many pivots. The bound is infinite for new costs, which may move the objective by a term that the core
// lacks, and where the base is not worth a crossover.
func (s *Screener) Probe(ctx context.Context, change *lp.Change, goal float64, pivots int) (simplex.Probe, error) {
	unknown := simplex.Probe{Bound: math.Inf(1), Estimate: math.Inf(1)}
	worthwhile := s.base.pivotsFirst(s.options) || s.base.pivotsFirst(Options{BatchSize: s.options.BatchSize})
	if !worthwhile || change.Invalid != "" || len(change.Costs) > 0 || change.Crosses() {
		return unknown, nil
	}
	v, err := s.base.vertex.get(ctx)
	if v == nil {
		return unknown, err
	}
	s.candidate = candidate{change: change}
	if s.pivoter == nil {
		s.pivoter = v.NewPivoter()
	}
	if s.prober == nil {
		s.prober = s.pivoter.NewProber()
	}
	return s.prober.Probe(ctx, s.coreChange(), goal, pivots, patientPivots*s.base.ColdWork+leastPivotWork), ctx.Err()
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
