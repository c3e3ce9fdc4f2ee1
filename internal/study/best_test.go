package study

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
)

func TestBoundsAreNeverBeaten(t *testing.T) {
	finite, pivoted := 0, 0
	forModels(t, 32, func(m *trialModel) {
		screener := m.base.NewScreener(byPivots())
		for _, kind := range slices.Repeat(lptest.Kinds(), 3) {
			change := lptest.Change(m.random, m.plain, kind)
			gain, bound := m.plain.Sense()*(m.fresh(&lp.Change{})-m.fresh(change)), priceBound(m.base, m.convert(change))/m.money
			if !(gain <= bound || near(bound, gain)) {
				t.Errorf("%+v gains %v, above its bound %v", change, gain, bound)
			}
			if lp.Finite(bound) {
				finite++
			}
			goal := gain + float64(m.random.IntN(9)-3) - 1e-3
			out, err := screener.RulesOut(t.Context(), m.convert(change), goal*m.money)
			must(t, err)
			if out && gain >= goal {
				t.Errorf("%+v gains %v, but is ruled out at %v", change, gain, goal)
			}
			if out && bound >= goal {
				pivoted++
			}
		}
	})
	if finite < 350 || pivoted < 50 {
		t.Errorf("prices give only %d finite bounds, and pivots rule out only %d more", finite, pivoted)
	}
}

// firstOf screens a study, and returns the names of the first few by their mean gain, and how many were emitted.
func firstOf(t *testing.T, run cases.Run, count int) (names []string, emitted int) {
	t.Helper()
	var results []sensitivity.Result
	var shares []float64
	run.Begin = func(outcomes []cases.Outcome) error { shares = cases.Shares(outcomes); return nil }
	run.Emit = func(r *sensitivity.Result) error { results = append(results, *r); return nil }
	must(t, run.Do(t.Context()))
	ranking := slices.Collect(slices.Chunk(results, len(shares)))
	gain := func(r []sensitivity.Result) float32 {
		return float32(cases.Summarize(r, shares, run.Base.Model.Maximize).Mean)
	}
	slices.SortStableFunc(ranking, func(a, b []sensitivity.Result) int { return cmp.Compare(gain(b), gain(a)) })
	for _, r := range ranking[:min(count, len(ranking))] {
		names = append(names, r[0].Candidate)
	}
	return names, len(ranking)
}

func TestBestGivesTheFirstOfTheFullRanking(t *testing.T) {
	forModels(t, 16, func(m *trialModel) {
		changes := []*lp.Change{{Name: "faulty", Invalid: "no cost"}}
		for k := range 40 {
			change := m.convert(lptest.Change(m.random, m.plain, lptest.Kinds()[m.random.IntN(1+m.random.IntN(8))]))
			change.Name = fmt.Sprint(k)
			changes = append(changes, change)
		}
		run := cases.Run{Base: m.base, Options: byPivots(), Threads: 1 + m.random.IntN(3), Candidates: func(yield func(*lp.Change, error) bool) {
			for _, change := range changes {
				if !yield(change, nil) {
					return
				}
			}
		}}
		if m.random.IntN(2) == 0 {
			dearer := m.convert(lptest.Change(m.random, m.plain, lptest.Costs))
			dearer.Weight = float64(m.random.IntN(3))
			run.Cases = []cases.Case{{Name: "today", Weight: 1}, *dearer}
		}
		for _, count := range []int{1, 8, 20, 50} {
			run.Screen = nil
			want, _ := firstOf(t, run, count)
			run.Screen = Best{Count: count}.ScreenAll
			if got, emitted := firstOf(t, run, count); !slices.Equal(got, want) || count == 1 && emitted > 10 {
				t.Errorf("got %v out of %d, want %v", got, emitted, want)
			}
		}
	})
}
