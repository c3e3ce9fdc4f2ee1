package watch_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sparse"
	"lpscreen/internal/watch"
)

func everything(m *lp.Model) (list watch.List) {
	for j := range m.Cols() {
		list = append(list, watch.Item{Kind: watch.Column, Index: int32(j)})
	}
	for _, kind := range []watch.Kind{watch.Row, watch.Price} {
		for i := range m.Rows() {
			list = append(list, watch.Item{Kind: kind, Index: int32(i)})
		}
	}
	return list
}

// A gauge never builds the changed model, so that model is an independent reference.
func TestReadingsAreThoseOfTheChangedModel(t *testing.T) {
	for seed := range 40 {
		r := lptest.Rand(seed)
		model, _ := lptest.Model(r, lptest.AnyShape(seed, r))
		point := func(m *lp.Model) *lp.Answer {
			a := &lp.Answer{X: make([]float64, m.Cols()), Y: make([]float64, m.Rows())}
			for _, values := range [][]float64{a.X, a.Y} {
				for k := range values {
					values[k] = r.NormFloat64()
				}
			}
			return a
		}
		values := func(m *lp.Model, a *lp.Answer) []float64 {
			return slices.Concat(a.X[:model.Cols()], m.Activities(a.X)[:model.Rows()], a.Y[:model.Rows()], []float64{2*a.X[0] - a.X[1]})
		}
		list := append(everything(model), watch.Item{Kind: watch.Measure, Terms: []lp.Entry{{Index: 0, Value: 2}, {Index: 1, Value: -1}}})
		plan := point(model)
		gauge, before := watch.NewGauge(list, model, plan), values(model, plan)
		for _, kind := range lptest.Kinds() {
			change := lptest.Change(r, model, kind)
			changed := model.With(change)
			answer := point(changed)
			after := values(changed, answer)
			for k, got := range gauge.Read(change, answer) {
				if math.Abs(got.Value-after[k]) > 1e-10 || math.Abs(got.Base-before[k]) > 1e-10 {
					t.Fatalf("seed %d, %s, item %d: %+v, want %v from %v", seed, kind, k, got, after[k], before[k])
				}
			}
		}
	}
}

// balance is the row x + y − z = 0, with each column in the given unit.
func balance(unit float64) *lp.Model {
	a := &sparse.Matrix{Rows: 1, Start: []int32{0}}
	for _, value := range []float64{unit, unit, -unit} {
		a.Push(0, value)
		a.EndColumn()
	}
	return &lp.Model{
		A: a, Cost: make([]float64, 3), ColLower: make([]float64, 3), ColUpper: slices.Repeat([]float64{200 / unit}, 3),
		RowLower: []float64{0}, RowUpper: []float64{0},
	}
}

func TestRoundingIsNoChangeInAnyUnit(t *testing.T) {
	for _, unit := range []float64{1e-12, 1, 1e12} {
		model := balance(unit)
		at := func(x, y, z float64) *lp.Answer {
			return &lp.Answer{X: []float64{x / unit, y / unit, z / unit}, Y: []float64{0}}
		}
		gauge := watch.NewGauge(everything(model), model, at(100, 1e-14, 100))
		for k, got := range gauge.Read(&lp.Change{}, at(100+3e-14, -2e-14, 100)) {
			if got.Change() != 0 || k%2 == 1 && got.Value != 0 {
				t.Errorf("unit %g, item %d: noise shows in %+v", unit, k, got)
			}
		}
		moved := &lp.Change{RHS: []lp.Entry{{Index: 0, Value: 0.1}}}
		if got := gauge.Read(moved, at(200-3e-14, 0, 199.9)); got[0].Value != model.ColUpper[0] || got[3].Value != 0.1 {
			t.Errorf("unit %g: a bound is just missed in %+v", unit, got)
		}
		if got := gauge.Read(&lp.Change{}, at(100-1e-8, 1e-8, 100)); got[0].Change() >= 0 || got[1].Change() <= 0 {
			t.Errorf("unit %g: a small move is lost in %+v", unit, got)
		}
	}
}

func TestAnUnusedColumnMovesNoLevel(t *testing.T) {
	model := balance(1)
	gauge := watch.NewGauge(everything(model), model, &lp.Answer{X: []float64{10, 0, 10}, Y: []float64{0}})
	unused := &lp.Change{Columns: []lp.Column{{Upper: 1, Entries: []lp.Entry{{Index: 0, Value: 1}}}}}
	got := gauge.Read(unused, &lp.Answer{X: []float64{0, 10, 10, 0}, Y: []float64{2}})
	if got[0].Change() != 0 || got[1].Change() != 0 || got[4].Change() != 2 {
		t.Errorf("got %+v, want only the price to move", got)
	}
}

func ExampleGauge() {
	model := balance(1)
	list := watch.List{
		{Kind: watch.Column, Name: "x", Index: 0},
		{Kind: watch.Measure, Name: "co2", Terms: []lp.Entry{{Index: 0, Value: 0.9}, {Index: 1, Value: 0.4}}},
	}
	gauge := watch.NewGauge(list, model, &lp.Answer{X: []float64{10, 0, 10}, Y: []float64{0}})
	for k, reading := range gauge.Read(&lp.Change{}, &lp.Answer{X: []float64{6, 4, 10}, Y: []float64{0}}) {
		fmt.Printf("%s: %.3g (%+.3g)\n", list[k].Key(), reading.Value, reading.Change())
	}
	// Output:
	// column:x: 6 (-4)
	// co2: 7 (-2)
}
