package sensitivity

import (
	"context"
	"math"

	"lpscreen/internal/lp"
)

// Promise returns what a candidate would gain at the prices of the base's vertex, if a column without a bound
// could grow as large as the plan's largest level. It proves nothing, and only serves to order candidates.
func (s *Screener) Promise(ctx context.Context, change *lp.Change) (float64, error) {
	if ready, err := s.prepareProbe(ctx, change); !ready {
		return math.Inf(1), err
	}
	return s.prober.Promise(s.coreChange()), nil
}

// RulesOut reports whether dual pivots prove that a candidate gains less than the goal. If they reach its optimum
// instead, an immediate Screen of the same change may go on from there. Whether it does is independent of the goal.
func (s *Screener) RulesOut(ctx context.Context, change *lp.Change, goal float64) (bool, error) {
	if ready, err := s.prepareProbe(ctx, change); !ready {
		return false, err
	}
	pivots := s.base.pivotsFirst(s.options) || s.options.StablePlan
	// Without bound flips, dual pivots are the slower way to the optimum of a new column.
	goesOn := pivots && !s.options.StablePlan && s.prober.Flips()
	budget := patientPivots * s.base.ColdWork
	if pivots && !goesOn {
		budget = briefPivots * s.base.IterationWork
	}
	if !goesOn && !lp.Finite(goal) {
		return false, nil
	}
	bound, optimal := s.prober.Probe(ctx, s.coreChange(), goal, budget+leastPivotWork)
	if optimal && goesOn {
		s.probed = change
	}
	return bound < goal, ctx.Err()
}

// prepareProbe refuses new costs, which may move the objective by a term that the core lacks, and a base that is not worth a crossover.
func (s *Screener) prepareProbe(ctx context.Context, change *lp.Change) (ready bool, err error) {
	s.candidate = candidate{change: change}
	worthwhile := s.base.pivotsFirst(s.options) || s.base.pivotsFirst(Options{BatchSize: s.options.BatchSize})
	if !worthwhile || change.Invalid != "" || len(change.Costs) > 0 || change.Crosses() {
		return false, nil
	}
	v, err := s.base.vertex.get(ctx)
	if v == nil {
		return false, err
	}
	if s.pivoter == nil {
		s.pivoter = v.NewPivoter()
	}
	if s.prober == nil {
		s.prober = s.pivoter.NewProber()
	}
	return true, nil
}
