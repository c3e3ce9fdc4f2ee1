package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// screenAlone finds the gain of each option by itself.
func (c *chooser) screenAlone(ctx context.Context) error {
	changes := func(yield func(*lp.Change, error) bool) {
		for k := range c.options {
			if !yield(c.merge(c.options[k:k+1]), nil) {
				return
			}
		}
	}
	done := 0
	return c.base.ScreenAll(ctx, byPivots(), c.Threads, changes, func(result *sensitivity.Result) error {
		set := c.options[done : done+1]
		set[0].alone = c.gainOf(set, result)
		c.offer(set, set[0].alone)
		done++
		return nil
	})
}

// improve adds to the best set greedily, and then swaps single members, for as long as either pays.
// It is only a first answer for the search, and so has a budget.
func (c *chooser) improve(ctx context.Context) error {
	budget := c.tries + firstAnswerTries
	for leaving := -1; leaving < len(c.best) && c.tries < budget && c.beats(c.bound, c.gain); leaving++ {
		before, set := c.gain, c.best
		if leaving >= 0 {
			set = without(set, leaving)
		}
		if err := c.addBest(ctx, set); err != nil {
			return err
		}
		if c.gain > before {
			leaving = -2 // start again
		}
	}
	return nil
}

// addBest tries a set with each of the most promising other options. What one adds is bounded by
// the set's duals, and seldom more than it gains alone.
func (c *chooser) addBest(ctx context.Context, set []*option) error {
	gain, err := c.try(ctx, set)
	if err != nil || !lp.Finite(gain) {
		return err
	}
	type hope struct {
		option *option
		gain   float64
	}
	var hopes []hope
	y := c.screener.Answer().Y[:c.base.Model.Rows()]
	for _, o := range c.options {
		added := min(o.promise(c.base.Model, y), o.alone)
		if c.beats(gain+added, c.gain) && c.fits(set, o) && !slices.Contains(c.best, o) {
			hopes = append(hopes, hope{o, gain + added})
		}
	}
	slices.SortStableFunc(hopes, func(a, b hope) int { return cmp.Compare(b.gain, a.gain) })
	for _, h := range hopes[:min(len(hopes), triesPerPlace)] {
		if !c.beats(h.gain, c.gain) || math.IsInf(c.gain, 1) {
			break
		}
		if _, err := c.try(ctx, append(slices.Clip(set), h.option)); err != nil {
			return err
		}
	}
	return nil
}
