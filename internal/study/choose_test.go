package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
)

// offers returns columns with bounds of any kind, and pairs of them with a row of their own.
func (m *trialModel) offers(count int) (changes []*lp.Change) {
	r, inf := m.random, math.Inf(1)
	column := func() lp.Column {
		bounds := [][2]float64{{0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 1e6}, {-2, 1}, {-3, 0}, {1, 5}, {2, 2}, {0, inf}}[r.IntN(10)]
		return lp.Column{Cost: float64(r.IntN(21) - 10), Lower: bounds[0], Upper: bounds[1], Entries: lptest.Entries(r, m.plain.Rows())}
	}
	for k := range count {
		c := &lp.Change{Name: fmt.Sprint("offer", k), Columns: []lp.Column{column()}, Investment: float64(r.IntN(5)), FixedCost: float64(r.IntN(3) * r.IntN(5))}
		if first := int32(m.plain.Cols()); r.IntN(3) == 0 {
			sides := [][2]float64{{0, 0}, {-inf, 2}, {-1, 3}, {0, inf}, {1, 1}}[r.IntN(5)]
			c.Columns = append(c.Columns, column())
			c.Rows = []lp.Row{{Lower: sides[0], Upper: sides[1], Entries: []lp.Entry{{Index: first, Value: 1}, {Index: first + 1, Value: float64(r.IntN(2)*3 - 2)}}}}
		}
		changes = append(changes, c)
	}
	return changes
}

// gainOf solves the plain model with a set of offers.
func (m *trialModel) gainOf(set []*lp.Change) (gain float64) {
	merged := &lp.Change{}
	for _, c := range set {
		for _, row := range c.Rows {
			row.Entries = slices.Clone(row.Entries)
			for k := range row.Entries {
				row.Entries[k].Index += int32(len(merged.Columns))
			}
			merged.Rows = append(merged.Rows, row)
		}
		merged.Columns, gain = append(merged.Columns, c.Columns...), gain-c.FixedCost
	}
	return gain + m.plain.Sense()*(m.fresh(&lp.Change{})-m.fresh(merged))
}

// bestGain tries every set.
func (m *trialModel) bestGain(set, rest []*lp.Change, limits Limits) float64 {
	best := m.gainOf(set)
	for k, c := range rest {
		if limits.Count > 0 && c.Investment <= limits.Budget {
			best = max(best, m.bestGain(append(slices.Clip(set), c), rest[k+1:], Limits{limits.Count - 1, limits.Budget - c.Investment}))
		}
	}
	return best
}

func (m *trialModel) choose(ctx context.Context, offers []*lp.Change, options ChooseOptions) (*Choice, []*lp.Change) {
	m.Helper()
	var converted, chosen []*lp.Change
	for _, c := range offers {
		converted = append(converted, m.convert(c))
	}
	options.Minimums = true
	choice, err := Choose(ctx, m.base, converted, options)
	must(m.T, err)
	investment := 0.0
	for _, member := range choice.Members {
		chosen = append(chosen, offers[slices.IndexFunc(offers, func(c *lp.Change) bool { return c.Name == member.Name })])
		investment += member.Investment
	}
	if len(chosen) > options.Count || investment > options.Budget || !near(choice.Gain/m.money, m.gainOf(chosen)) {
		m.Errorf("the set breaks a limit of %+v, or has another gain: %+v", options.Limits, choice)
	}
	return choice, chosen
}

func TestChooseAgreesWithTryingEverySet(t *testing.T) {
	nodes := 0
	forModels(t, 32, func(m *trialModel) {
		offers := m.offers(8)
		limits := []Limits{{3, math.Inf(1)}, {math.MaxInt, 5}, {4, 7}, {math.MaxInt, math.Inf(1)}, {1, 2}, {2, 0}}[m.random.IntN(6)]
		choice, chosen := m.choose(t.Context(), offers, ChooseOptions{Limits: limits, Threads: 2})
		if want := m.bestGain(nil, offers, limits); !choice.Proven || choice.MostGain != choice.Gain || !near(choice.Gain/m.money, want) {
			t.Errorf("got %+v, want the gain %v", choice, want*m.money)
		}
		for k, member := range choice.Members {
			added := m.gainOf(chosen) - m.gainOf(slices.Concat(chosen[:k], chosen[k+1:]))
			if !near(member.Alone/m.money, m.gainOf(chosen[k:k+1])) || !near(member.Added/m.money, added) || !(added > 1e-8) {
				t.Errorf("member %+v adds %v", member, added*m.money)
			}
		}
		nodes += choice.Nodes
	})
	if nodes < 60 {
		t.Errorf("only %d nodes", nodes)
	}
}

func TestStoppedChoiceHasATrueBound(t *testing.T) {
	stopped := 0
	forModels(t, 32, func(m *trialModel) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		offers, limits, calls := m.offers(8), Limits{3, 8}, m.random.IntN(8)
		choice, _ := m.choose(ctx, offers, ChooseOptions{Limits: limits, Progress: func(_, _ float64) {
			if calls--; calls < 0 {
				cancel()
			}
		}})
		want := m.bestGain(nil, offers, limits)
		if choice.Proven == choice.Stopped || choice.MostGain/m.money < want && !near(choice.MostGain/m.money, want) || choice.Proven && !near(choice.Gain/m.money, want) {
			t.Errorf("got %+v, where the best set gains %v", choice, want*m.money)
		}
		if choice.Stopped {
			stopped++
		}
	})
	if stopped < 5 {
		t.Errorf("only %d searches were stopped", stopped)
	}
}

// Neither offer gains alone, so no ranking and no greedy choice finds the pair.
func TestChooseFindsCandidatesThatNeedEachOther(t *testing.T) {
	rent := func(name string, row int32, investment float64) *lp.Change {
		return &lp.Change{Name: name, Investment: investment, Columns: []lp.Column{{Cost: -1, Upper: 0.01, Entries: []lp.Entry{{Index: row, Value: -1}}}}}
	}
	choice, err := Choose(t.Context(), twoLimits(t, 4), []*lp.Change{rent("a", 0, 0.1), rent("b", 1, 0.2)}, ChooseOptions{Limits: Limits{2, 0.3}})
	must(t, err)
	if len(choice.Members) != 2 || !choice.Proven || !near(choice.Gain, 0.01) || choice.Members[0].Alone != 0 || !near(choice.Members[1].Activity, 0.01) {
		t.Errorf("got %+v", choice)
	}
}

func TestChooseRefusesWhatCannotStayUnused(t *testing.T) {
	model, inf := twoLimits(t, 4).Model, math.Inf(1)
	column := []lp.Column{{Upper: 1}}
	row := func(lower, upper, ofBase float64) []lp.Row {
		return []lp.Row{{Lower: lower, Upper: upper, Entries: []lp.Entry{{Index: 0, Value: ofBase}, {Index: 1, Value: 1}}}}
	}
	for _, change := range []*lp.Change{
		{Name: "forced", Columns: []lp.Column{{Lower: 1, Upper: 2}}},
		{Name: "forced by its row", Columns: column, Rows: row(1, 2, 0)},
		{Name: "limits the base", Columns: column, Rows: row(-inf, 2, 1)},
		{Name: "cost", Columns: column, Costs: []lp.Entry{{}}},
		{Name: "coefficient", Columns: column, Coefficients: []lp.Coefficient{{Value: 2}}},
		{Name: "nothing"},
	} {
		if refused, ok := errors.AsType[*RefusedError](CheckOption(model, change, false)); !ok || refused.Candidate != change.Name {
			t.Errorf("%s is not refused by name", change.Name)
		}
	}
	must(t, CheckOption(model, &lp.Change{Name: "by-product", Columns: column, Rows: row(-inf, 0, -1)}, false))
}
