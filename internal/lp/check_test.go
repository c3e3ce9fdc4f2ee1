package lp_test

import (
	"math"
	"reflect"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sparse"
)

var inf = math.Inf(1)

// tiny is max 3x + 2y with x + y ≤ 4 and x − y ≤ 2. The optimum is (3, 1), with duals (2.5, 0.5).
func tiny() *lp.Model {
	return &lp.Model{
		Maximize: true, Cost: []float64{3, 2},
		A:        &sparse.Matrix{Rows: 2, Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: []float64{1, 1, 1, -1}},
		ColLower: []float64{0, 0}, ColUpper: []float64{inf, inf},
		RowLower: []float64{-inf, -inf}, RowUpper: []float64{4, 2}, RHSSide: []lp.Side{lp.UpperSide, lp.UpperSide},
	}
}

func TestCheckTellsProofsFromClaims(t *testing.T) {
	same := func(*lp.Model) {}
	open := func(m *lp.Model) { m.RowUpper[0] = inf }
	crowded := func(m *lp.Model) { m.ColLower[0] = 5 }
	steep := func(m *lp.Model) { // x − y ≤ −1 and 1e13 (x − y) ≥ 0
		m.A.Value, m.RowLower[1], m.RowUpper = []float64{1, 1e13, -1, -1e13}, 0, []float64{-1, inf}
	}
	optimal := func(x, y []float64) lp.Answer { return lp.Answer{Status: lp.Optimal, X: x, Y: y} }
	unbounded := func(x, ray []float64) lp.Answer { return lp.Answer{Status: lp.Unbounded, X: x, Ray: ray} }
	infeasible := func(y ...float64) lp.Answer { return lp.Answer{Status: lp.Infeasible, Y: y} }
	for _, c := range []struct {
		name   string
		edit   func(*lp.Model)
		answer lp.Answer
		holds  bool
	}{
		{"the optimum", same, optimal([]float64{3, 1}, []float64{2.5, 0.5}), true},
		{"a feasible point", same, optimal([]float64{2, 2}, []float64{2.5, 0.5}), false},
		{"a point just outside", same, optimal([]float64{3 + 1e-6, 1}, []float64{2.5, 0.5}), false},
		{"duals of the wrong sign", same, optimal([]float64{0, 4}, []float64{2, 0}), false},
		{"NaN among the levels", same, optimal([]float64{math.NaN(), 1}, []float64{2.5, 0.5}), false},
		{"NaN among the duals", same, optimal([]float64{3, 1}, []float64{math.NaN(), 0.5}), false},
		{"rounding beside a far bound", func(m *lp.Model) { m.ColUpper[0] = 1e15 }, optimal([]float64{3, 1}, []float64{2.5 - 1e-15, 0.5}), true},
		{"a true gain up to a far bound", func(m *lp.Model) { m.ColUpper[0] = 1e15 }, optimal([]float64{3, 1}, []float64{2.5 - 1e-7, 0.5}), false},
		{"a ray", open, unbounded([]float64{0, 0}, []float64{1, 1}), true},
		{"a ray from outside", open, unbounded([]float64{9, 0}, []float64{1, 1}), false},
		{"a ray into a row", same, unbounded([]float64{0, 0}, []float64{1, 1}), false},
		{"a ray that gains nothing", open, unbounded([]float64{0, 0}, []float64{0, 0}), false},
		{"a Farkas ray", crowded, infeasible(-1, 0), true},
		{"a Farkas ray of a feasible model", same, infeasible(-1, 0), false},
		{"a Farkas ray on a missing side", crowded, infeasible(1, 0), false},
		{"a Farkas ray that needs a tiny entry", steep, infeasible(-1, 1e-13), true},
		{"crossed bounds", func(m *lp.Model) { m.ColUpper[0] = -1 }, infeasible(0, 0), true},
		{"no claim", same, lp.Answer{Status: lp.Failed}, false},
	} {
		model := tiny()
		c.edit(model)
		if _, err := new(lp.Checker).Check(model, &c.answer); (err == nil) != c.holds {
			t.Errorf("%s: holds = %v, but the check says %v", c.name, c.holds, err)
		}
	}
}

func TestApplyMakesEveryKindOfEdit(t *testing.T) {
	base := tiny()
	base.RowLower[1] = -1
	got := new(lp.Editor).Apply(base, &lp.Change{
		Columns:      []lp.Column{{Cost: 7, Lower: 1, Upper: 2, Entries: []lp.Entry{{Index: 1, Value: 5}}}},
		Rows:         []lp.Row{{Lower: 1, Upper: 8, Entries: []lp.Entry{{Index: 0, Value: 6}, {Index: 2, Value: 9}}}},
		Costs:        []lp.Entry{{Index: 1, Value: -2}},
		RHS:          []lp.Entry{{Index: 1, Value: 10}},
		Bounds:       []lp.Bounds{{Column: 0, Lower: -1, Upper: 3}},
		Coefficients: []lp.Coefficient{{Row: 0, Column: 1, Value: 0}, {Row: 1, Column: 0, Value: 4}},
	})
	want := &lp.Model{
		Maximize: true, Cost: []float64{3, -2, 7},
		A:        &sparse.Matrix{Rows: 3, Start: []int32{0, 3, 4, 6}, Index: []int32{0, 1, 2, 1, 1, 2}, Value: []float64{1, 4, 6, -1, 5, 9}},
		ColLower: []float64{-1, 0, 1}, ColUpper: []float64{3, inf, 2},
		RowLower: []float64{-inf, 7, 1}, RowUpper: []float64{4, 10, 8},
	}
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v with %+v", got, got.A)
	}
}

func TestAnEditorKeepsNothingOfEarlierChanges(t *testing.T) {
	var reused lp.Editor
	for seed := range 20 {
		r := lptest.Rand(seed)
		base, _ := lptest.Model(r, lptest.AnyShape(seed, r))
		for range 30 {
			change := lptest.Change(r, base, lptest.Kinds()[r.IntN(len(lptest.Kinds()))])
			if got, want := reused.Apply(base, change), new(lp.Editor).Apply(base, change); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d, %s: got %+v, want %+v", seed, change.Name, got, want)
			}
		}
	}
}
