package sensitivity_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"lpscreen/internal/basefile"
	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/sparse"
)

var inf = math.Inf(1)

// workshop makes tables (profit 3) and chairs (2) from 4 of wood and 6 of labour. It
// makes two of each, wood and labour both cost 1, and no activity uses paint.
func workshop() *lp.Model {
	return &lp.Model{
		Maximize: true, Cost: []float64{3, 2}, ColNames: []string{"table", "chair"}, RowNames: []string{"wood", "labour", "paint"},
		A:        &sparse.Matrix{Rows: 3, Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: []float64{1, 2, 1, 1}},
		ColLower: []float64{0, 0}, ColUpper: []float64{inf, inf},
		RowLower: []float64{-inf, -inf, 0}, RowUpper: []float64{4, 6, 0}, RHSSide: []lp.Side{lp.UpperSide, lp.UpperSide, lp.BothSides},
	}
}

func product(name string, profit, upper float64, entries ...lp.Entry) *lp.Change {
	return &lp.Change{Name: name, Columns: []lp.Column{{Name: name, Cost: profit, Upper: upper, Entries: entries}}}
}

func TestEachBranchOnAModelSolvedByHand(t *testing.T) {
	wood, paint := lp.Entry{Index: 0, Value: 1}, lp.Entry{Index: 2, Value: 1}
	s := newBase(t, workshop()).NewScreener(sensitivity.Options{})
	for _, c := range []struct {
		change  *lp.Change
		status  lp.Status
		branch  sensitivity.Branch
		gain    float64
		message string
	}{
		{product("stool", 0.5, inf, wood), lp.Optimal, sensitivity.DualFeasible, 0, ""},
		{product("painted", 9, inf, wood, paint), lp.Optimal, sensitivity.DualShift, 0, ""},
		{product("shelf", 1.5, inf, wood), lp.Optimal, sensitivity.WarmStart, 0.5, ""},
		{product("air", 1, inf), lp.Unbounded, "", 0, "these grow without limit: air"},
		{&lp.Change{Rows: []lp.Row{{Lower: -inf, Upper: 3, Entries: []lp.Entry{wood}}}}, lp.Optimal, sensitivity.PrimalFeasible, 0, ""},
		{&lp.Change{RHS: []lp.Entry{{Index: 0, Value: 5}}}, lp.Optimal, sensitivity.PrimalShift, 1, ""},
		{&lp.Change{Costs: []lp.Entry{{Index: 0, Value: 3.5}}}, lp.Optimal, sensitivity.DualShift, 1, ""},
		{&lp.Change{Rows: []lp.Row{{Name: "order", Lower: 9, Upper: inf, Entries: []lp.Entry{wood}}}}, lp.Infeasible, "", 0, "row order >= 9"},
		{&lp.Change{Bounds: []lp.Bounds{{Column: 1, Upper: -1}}}, lp.Infeasible, "", 0, "bound chair <= -1"},
	} {
		got := screen(t, s, c.change)
		if got.Status != c.status || c.branch != "" && got.Branch != c.branch || !near(got.ObjectiveChange.Value, c.gain) || !strings.Contains(got.Message, c.message) {
			t.Errorf("%+v: got %+v", c.change, got)
		}
	}
}

func TestExplainNamesPricesAndWhatIsDisplaced(t *testing.T) {
	for _, method := range methods {
		s := newBase(t, workshop()).NewScreener(sensitivity.Options{Method: method, CompareCold: true, BreakEven: true})
		e, err := s.Explain(t.Context(), product("shelf", 1.5, inf, lp.Entry{Index: 0, Value: 1}))
		if err != nil {
			t.Fatal(err)
		}
		price := e.Prices[0].Rows[0]
		if price.Row != "wood" || !near(price.Price, 1) || !near(price.NewPrice.Value, 1.5) || !near(e.Result.BreakEvenCost.Value, 1) || len(e.Steps) < 2 {
			t.Errorf("%s: %+v", method, e)
		}
		for k, want := range []diagnose.Move{{Column: "shelf", After: 1, Added: true}, {Column: "chair", Before: 2}, {Column: "table", Before: 2, After: 3}} {
			if got := e.Moves[k]; got.Column != want.Column || !near(got.Before, want.Before) || !near(got.After, want.After) || got.Added != want.Added {
				t.Errorf("%s: move %d is %+v", method, k, got)
			}
		}
	}
}

func TestModelsWithNothingToIterateOn(t *testing.T) {
	noRows := &lp.Model{A: sparse.NewMatrix(0), Cost: []float64{-1}, ColLower: []float64{0}, ColUpper: []float64{2}, ColNames: []string{"x"}}
	noRows.A.EndColumn()
	fixed, free := workshop(), workshop()
	fixed.ColUpper, fixed.RowLower, fixed.RowUpper = []float64{0, 0}, make([]float64, 3), make([]float64, 3)
	free.ColLower, free.RowLower = []float64{-inf, -inf}, free.RowUpper
	for name, c := range map[string]struct {
		model     *lp.Model
		objective float64
	}{
		"nothing": {&lp.Model{A: sparse.NewMatrix(0), Offset: 7}, 7}, "no rows": {noRows, -2}, "all fixed": {fixed, 0}, "all free": {free, 10},
	} {
		outline, starts, err := basefile.Encode(newBase(t, c.model))
		if err != nil {
			t.Fatal(name, err)
		}
		base, err := basefile.Decode(outline, starts)
		if err != nil {
			t.Fatal(name, err)
		}
		for _, method := range methods {
			got := screen(t, base.NewScreener(sensitivity.Options{Method: method, BreakEven: true}), product("p", -c.model.Sense(), 3))
			if want := c.objective - 3*c.model.Sense(); got.Status != lp.Optimal || !near(got.Objective.Value, want) {
				t.Errorf("%s, %s: got %+v, want %v", name, method, got, want)
			}
		}
	}
}

func TestABaseMustHaveAnOptimum(t *testing.T) {
	unbounded, infeasible := workshop(), workshop()
	unbounded.RowUpper[0], unbounded.RowUpper[1] = inf, inf
	infeasible.ColLower[0] = 5
	for status, model := range map[lp.Status]*lp.Model{lp.Unbounded: unbounded, lp.Infeasible: infeasible} {
		_, err := sensitivity.NewBase(t.Context(), model, sensitivity.BaseOptions{})
		if got, ok := errors.AsType[*sensitivity.NoOptimumError](err); !ok || got.Status != status || !strings.Contains(err.Error(), "table") {
			t.Errorf("%s: err = %v", status, err)
		}
	}
}
