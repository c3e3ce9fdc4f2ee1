package study

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/sparse"
)

func allRanges(t *testing.T, base *sensitivity.Base, threads int) []Range {
	t.Helper()
	ranges, err := Ranges(t.Context(), base, RangeOptions{Rows: indices(base.Model.Rows()), Columns: indices(base.Model.Cols()), Threads: threads})
	must(t, err)
	return ranges
}

func TestRangesAgreeWithFreshSolves(t *testing.T) {
	kinks := 0
	forModels(t, 32, func(m *trialModel) {
		ranges := allRanges(t, m.base, 1)
		if !slices.Equal(ranges, allRanges(t, m.base, 3)) {
			t.Error("the ranges depend on the number of threads")
		}
		for k, r := range ranges {
			var change func(float64) *lp.Change
			var unit float64
			if j := k - m.plain.Rows(); j >= 0 {
				change, unit = withCost(int32(j)), m.money/m.column[j]
			} else {
				change, unit = withRHS(int32(k)), m.row[k]
			}
			if !lp.Finite(r.Value) {
				continue
			}
			plain := func(s Side) Side { return Side{s.Slope * unit / m.money, s.Until / unit} }
			down, up := plain(r.Down), plain(r.Up)
			if !m.sideHolds(change, r.Value/unit, -1, down) || !m.sideHolds(change, r.Value/unit, 1, up) || r.SidesDiffer() == near(down.Slope, up.Slope) {
				t.Errorf("wrong: %+v", r)
			}
			if r.SidesDiffer() {
				kinks++
			}
		}
	})
	if kinks < 30 {
		t.Errorf("only %d values have two prices", kinks)
	}
}

// sideHolds requires the line up to its end, and no further.
func (m *trialModel) sideHolds(change func(float64) *lp.Change, value, direction float64, s Side) bool {
	const past = 1e-2
	start := m.fresh(change(value))
	onLine := func(at float64) bool { return near(m.fresh(change(at)), start+s.Slope*(at-value)) }
	switch {
	case math.IsInf(s.Slope, 0):
		return near(s.Until, value) && m.fresh(change(value+direction*1e-5)) == direction*s.Slope
	case math.IsInf(s.Until, 0):
		return direction*s.Until > 0 && onLine(value+direction*1e4)
	default:
		return direction*(s.Until-value) > 1e-7 && onLine(value+(1-1e-6)*(s.Until-value)) && !onLine(s.Until+direction*(past+math.Abs(s.Until)*past))
	}
}

// twoLimits is: maximise 3x subject to x ≤ 4 and x ≤ limit, beside a huge constant.
func twoLimits(t *testing.T, limit float64) *sensitivity.Base {
	t.Helper()
	base, err := sensitivity.NewBase(t.Context(), &lp.Model{
		Maximize: true, Offset: 1e15, A: &sparse.Matrix{Rows: 2, Start: []int32{0, 2}, Index: []int32{0, 1}, Value: []float64{1, 1}},
		Cost: []float64{3}, ColLower: []float64{0}, ColUpper: []float64{math.Inf(1)}, ColNames: []string{"x"},
		RowLower: []float64{math.Inf(-1), math.Inf(-1)}, RowUpper: []float64{4, limit},
		RHSSide: []lp.Side{lp.UpperSide, lp.UpperSide}, RowNames: []string{"first", "second"},
	}, sensitivity.BaseOptions{})
	must(t, err)
	return base
}

func TestRangesOfARepeatedLimitAndOfAnInfiniteOne(t *testing.T) {
	inf := math.Inf(1)
	for _, want := range []Range{
		{Row: true, Name: "second", Value: 4, Down: Side{3, 0}, Up: Side{0, inf}},
		{Row: true, Name: "second", Value: inf, Down: Side{0, 4}, Up: Side{0, inf}},
	} {
		if got := allRanges(t, twoLimits(t, want.Value), 1)[1]; got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestRangesEndWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Ranges(ctx, twoLimits(t, 4), RangeOptions{Rows: indices(2), Progress: func(int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
