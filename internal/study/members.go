package study

import (
	"context"
	"math"
	"slices"
	"time"

	"lpscreen/internal/lp"
)

// members describes the best set, without those of its options that add nothing, and returns its gain.
// Once the context has ended it has a little time, after which numbers stay empty.
func (c *chooser) members(ctx context.Context) (members []Member, gain float64) {
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()

	set := slices.DeleteFunc(slices.Clone(c.options), func(o *option) bool { return !slices.Contains(c.best, o) })
	t := team{chooser: c, set: set, gain: c.gain}
	t.start(late)
	added := map[*option]float64{}
	for size := -1; size != len(t.set); {
		size = len(t.set)
		for k := size - 1; k >= 0; k-- {
			o := t.set[k]
			added[o] = t.weigh(late, k)
		}
	}
	levels := t.levels(late)
	for k, o := range t.set {
		members = append(members, Member{o.name, o.investment, o.fixedCost, levels[k], o.alone, added[o]})
	}
	return members, t.gain
}

// team is a set whose members are left out in turn. In a relaxation of the set alone, that takes only a few pivots.
type team struct {
	*chooser
	set        []*option
	gain       float64
	relaxation *relaxation // nil if it has no optimum
	joint      float64     // the gain, as the relaxation finds it
}

func (t *team) start(ctx context.Context) {
	if len(t.set) == 0 {
		return
	}
	basis, err := basisOf(ctx, t.base)
	if err != nil {
		return
	}
	r, err := newRelaxation(ctx, t.base.Model, basis, t.set, Limits{Count: len(t.set), Budget: math.Inf(1)})
	if err != nil {
		return
	}
	for _, o := range t.set {
		r.decide(o, taken)
	}
	if r.solve(ctx) == nil && lp.Finite(r.gain) {
		t.relaxation, t.joint = r, r.gain
	}
}

// weigh returns what the kth member adds, or NaN. If that is nothing, the member leaves.
func (t *team) weigh(ctx context.Context, k int) (added float64) {
	o, r := t.set[k], t.relaxation
	if ctx.Err() != nil {
		return math.NaN()
	}
	if r != nil {
		r.decide(o, leftOut)
	}
	if r != nil && r.solve(ctx) == nil && r.answer.Status != lp.Failed {
		added = t.joint - r.gain
	} else if rest, err := t.value(ctx, without(t.set, k)); err != nil {
		added = math.NaN()
	} else if rest != t.gain {
		added = t.gain - rest
	}
	if added <= t.noise+rounding*math.Abs(t.joint) {
		t.set, t.gain, t.joint = without(t.set, k), t.gain-min(0, added), t.joint-added
	} else if r != nil {
		r.decide(o, taken)
	}
	return added
}

// levels returns the level of each member's main column in the joint plan, or NaN.
func (t *team) levels(ctx context.Context) []float64 {
	levels, r := slices.Repeat([]float64{math.NaN()}, len(t.set)), t.relaxation
	if r == nil || r.solve(ctx) != nil || r.answer.Status != lp.Optimal {
		return levels
	}
	for k, o := range t.set {
		if o.main >= 0 {
			levels[k] = r.answer.X[int(r.parts[o].first)+o.main] + 0
		}
	}
	return levels
}
