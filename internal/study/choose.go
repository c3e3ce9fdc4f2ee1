package study

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// MaxOptions is the most candidates that are offered to Choose, which holds them all in one linear program.
const MaxOptions = 100_000

// Limits say which sets may be chosen.
type Limits struct {
	Count  int     // the most members
	Budget float64 // the most that their investments add up to; may be infinite
}

// ChooseOptions steer Choose.
type ChooseOptions struct {
	Limits
	Minimums bool // as for CheckOption
	Threads  int  // for the screening of single candidates; the search uses one
	// Progress, if not nil, is called now and then with the best gain so far, and the most that any set can gain.
	Progress func(gain, bound float64)
}

// Choice is the best set that was found. A gain is positive when it is good, in either sense, and net of fixed costs.
type Choice struct {
	Maximize      bool
	BaseObjective float64
	Members       []Member // in the order of the candidates
	// Gain is that of the members together, and infinite if they make the model unbounded.
	Gain float64
	// MostGain is more than any set gains. It equals Gain if the choice is proven.
	MostGain float64
	Proven   bool
	// Stopped tells that the context ended the search. A choice that is neither proven nor stopped met numerical trouble.
	Stopped bool
	Nodes   int // linear programs solved by branch and bound
	Seconds float64
}

// Member is a chosen candidate. A number that has no value is NaN.
type Member struct {
	Name                  string
	Investment, FixedCost float64
	Activity              float64 // of its main column, in the joint plan
	Alone                 float64 // its gain as the only member
	Added                 float64 // what the set would lose without it
}

// Objective returns the objective that belongs to a gain.
func (c *Choice) Objective(gain float64) float64 {
	if !c.Maximize {
		gain = -gain
	}
	return withoutRounding(c.BaseObjective+gain, math.Abs(c.BaseObjective))
}

// Choose finds the set of candidates that gains most within the limits. It refuses any that CheckOption
// does. The end of the context is no error: it gives the best set so far.
func Choose(ctx context.Context, base *sensitivity.Base, changes []*lp.Change, options ChooseOptions) (*Choice, error) {
	started := time.Now()
	c := &chooser{
		ChooseOptions: options, base: base, screener: base.NewScreener(byPivots()),
		noise: rounding * objectiveTerms(base),
	}
	c.Budget += rounding * c.Budget // 0.1 + 0.2 fits 0.3
	for _, change := range changes {
		o, err := newOption(base.Model, change, options.Minimums)
		if err != nil {
			return nil, err
		}
		if c.fits(nil, o) {
			c.options = append(c.options, o)
		}
	}
	c.bound = c.priceBound()
	s := search{chooser: c}
	err := s.run(ctx)
	if err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	choice := &Choice{Maximize: base.Model.Maximize, BaseObjective: base.Solution.Objective, Nodes: s.nodes}
	choice.Members, choice.Gain = c.members(ctx)
	choice.MostGain = max(c.bound, s.unsettled)
	if choice.Proven = !c.beats(choice.MostGain, max(c.gain, choice.Gain)); choice.Proven {
		choice.MostGain = choice.Gain
	}
	choice.Stopped, choice.Seconds = err != nil && !choice.Proven, time.Since(started).Seconds()
	return choice, nil
}

// objectiveTerms returns the size of the terms of the base's objective, without its constant.
func objectiveTerms(base *sensitivity.Base) (terms float64) {
	for j, cost := range base.Model.Cost {
		terms += math.Abs(cost * base.Solution.X[j])
	}
	return terms
}

// chooser holds the options, and the best set so far.
type chooser struct {
	ChooseOptions
	base     *sensitivity.Base
	screener *sensitivity.Screener
	options  []*option
	noise    float64 // the rounding of the base's objective

	best  []*option
	gain  float64 // of best
	bound float64 // on the gain of any set that beats it
	tries int     // sets screened
}

// beats reports whether a gain is better than another by more than the tolerance of the proof.
func (c *chooser) beats(gain, other float64) bool {
	return gain > other+c.noise+choiceGap*math.Abs(other)
}

// fits reports whether the limits allow a set with one more option.
func (c *chooser) fits(set []*option, o *option) bool {
	investment := o.investment
	for _, member := range set {
		investment += member.investment
	}
	return len(set) < c.Count && investment <= c.Budget
}

// priceBound is the bound that the base's own duals give.
func (c *chooser) priceBound() (bound float64) {
	promises := make([]float64, len(c.options))
	for k, o := range c.options {
		promises[k] = max(0, o.promise(c.base.Model, c.base.Solution.Y))
	}
	slices.Sort(promises)
	for _, promise := range promises[max(0, len(promises)-c.Count):] {
		bound += promise
	}
	return bound
}

func (c *chooser) merge(set []*option) *lp.Change {
	change := &lp.Change{}
	for _, o := range set {
		o.addTo(change, c.base.Model)
	}
	return change
}

// gainOf returns the gain of a screened set, or NaN if it has none that passed the check.
func (c *chooser) gainOf(set []*option, result *sensitivity.Result) float64 {
	switch result.Status {
	case lp.Optimal:
		gain := -c.base.Model.Sense() * result.ObjectiveChange.Value
		terms := math.Abs(gain)
		for _, o := range set {
			gain -= o.fixedCost
		}
		return withoutRounding(gain, terms)
	case lp.Unbounded:
		return math.Inf(1)
	case lp.Infeasible:
		return math.Inf(-1)
	default:
		return math.NaN()
	}
}

// value screens a set, whose answer stays with the screener.
func (c *chooser) value(ctx context.Context, set []*option) (gain float64, err error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	c.tries++
	result, err := c.screener.Screen(ctx, c.merge(set))
	return c.gainOf(set, &result), err
}

// try is value for a set within the limits, which it keeps if it is the best so far.
func (c *chooser) try(ctx context.Context, set []*option) (gain float64, err error) {
	if gain, err = c.value(ctx, set); err == nil {
		c.offer(set, gain)
	}
	return gain, err
}

func (c *chooser) offer(set []*option, gain float64) {
	if c.beats(gain, c.gain) {
		c.best, c.gain = slices.Clone(set), gain
		c.report()
	}
}

func (c *chooser) report() {
	if c.Progress != nil {
		c.Progress(c.gain, max(c.gain, c.bound))
	}
}

func without(set []*option, k int) []*option { return slices.Concat(set[:k], set[k+1:]) }
