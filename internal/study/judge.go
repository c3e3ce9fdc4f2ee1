package study

import (
	"context"
	"math"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// judge bounds and screens the candidates of a race under all its cases, on one goroutine.
type judge struct {
	*race
	engines  []*sensitivity.Screener
	watchers []*cases.Screener // nil unless values are watched
}

func newJudge(r *race, options sensitivity.Options) *judge {
	j := &judge{race: r}
	for _, s := range r.solved {
		if j.engines = append(j.engines, s.Base.NewScreener(options)); len(s.Watched) > 0 {
			j.watchers = append(j.watchers, s.NewScreener(options))
		}
	}
	return j
}

// guess takes a few dual pivots where prices give no bound, as for a column without an upper bound.
func (j *judge) guess(ctx context.Context, c *runner) error {
	for k, s := range j.solved {
		hope := c.bounds[k]
		if math.IsInf(hope, 1) && j.shares[k] > 0 {
			probe, err := j.engines[k].Probe(ctx, s.Rebase(c.change), math.Inf(-1), guessPivots)
			if err != nil {
				return err
			}
			c.bounds[k], hope = probe.Bound, probe.Estimate
		}
		if j.shares[k] > 0 {
			c.hope += j.shares[k] * hope
		}
	}
	c.gain = j.mean(c.bounds)
	return nil
}

// settle screens a candidate case by case, unless a bound rules it out on the way. Each result takes the place of a bound.
func (j *judge) settle(ctx context.Context, c *runner) error {
	defer j.finish(c)
	results := make([]sensitivity.Result, len(j.solved))
	maximize := j.solved[0].Base.Model.Maximize
	for k := range j.solved {
		if j.beaten(c) {
			return nil
		}
		if beaten, err := j.screen(ctx, c, k, &results[k]); beaten || err != nil {
			return err
		}
		c.bounds[k] = cases.Summarize(results[k:k+1], []float64{1}, maximize).Mean
		c.gain = j.mean(c.bounds)
	}
	c.results, c.gain = results, cases.Summarize(results, j.shares, maximize).Mean
	return nil
}

// screen pivots on the dual side under one case, which either rules the candidate out or ends at its optimum.
func (j *judge) screen(ctx context.Context, c *runner, k int, result *sensitivity.Result) (beaten bool, err error) {
	engine, change := j.engines[k], j.solved[k].Rebase(c.change)
	screen := engine.Screen
	pricesOut := c.bounds[k] == 0 && change.Plain() != nil
	if goal := j.goal(c, k); !pricesOut && (lp.Finite(goal) || j.watchers == nil && engine.GoesOnFromProbes()) {
		probe, err := engine.Probe(ctx, change, goal, math.MaxInt)
		if err != nil || probe.Bound < goal {
			return true, err
		}
		if probe.Optimal {
			screen = engine.ScreenProbed
		}
	}
	if j.watchers != nil {
		*result, err = j.watchers[k].Screen(ctx, c.change)
		return false, err
	}
	*result, err = screen(ctx, change)
	result.Case = j.solved[k].Name
	return false, err
}
