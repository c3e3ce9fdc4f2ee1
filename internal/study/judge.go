package study

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/cases"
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
		if len(s.Watched) > 0 {
			options.StablePlan = true
			j.watchers = append(j.watchers, s.NewScreener(options))
		}
		j.engines = append(j.engines, s.Base.NewScreener(options))
	}
	return j
}

// guess finds a candidate's place in the order, also where prices give no bound, as for a column without an upper one.
func (j *judge) guess(ctx context.Context, c *runner) (err error) {
	hopes := slices.Clone(c.bounds)
	for k, s := range j.solved {
		if math.IsInf(hopes[k], 1) && err == nil {
			hopes[k], err = j.engines[k].Promise(ctx, s.Rebase(c.change))
		}
	}
	c.hope = j.mean(hopes)
	return err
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

// screen screens a candidate under one case, unless dual pivots rule it out.
func (j *judge) screen(ctx context.Context, c *runner, k int, result *sensitivity.Result) (beaten bool, err error) {
	engine, change := j.engines[k], j.solved[k].Rebase(c.change)
	if pricesOut := c.bounds[k] == 0 && change.Plain() != nil; !pricesOut {
		if beaten, err = engine.RulesOut(ctx, change, j.goal(c, k)); beaten || err != nil {
			return beaten, err
		}
	}
	if j.watchers != nil {
		*result, err = j.watchers[k].Screen(ctx, c.change)
		return false, err
	}
	*result, err = engine.Screen(ctx, change)
	result.Case = j.solved[k].Name
	return false, err
}
