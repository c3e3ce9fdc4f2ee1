package presolve_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/presolve"
	"lpscreen/internal/simplex"
	"lpscreen/internal/sparse"
)

var inf = math.Inf(1)

func Example() {
	// min −x − y with x + 2y ≤ 4, and the bounds x ≤ 3 and y ≥ 0 written as rows.
	model := &lp.Model{
		Cost: []float64{-1, -1}, ColLower: []float64{0, -inf}, ColUpper: []float64{inf, inf},
		A:        &sparse.Matrix{Rows: 3, Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 2}, Value: []float64{1, 1, 2, 1}},
		RowLower: []float64{-inf, -inf, 0}, RowUpper: []float64{4, 3, inf}, RHSSide: []lp.Side{lp.UpperSide, lp.UpperSide, lp.LowerSide},
	}
	reduction := presolve.ReduceAlways(model)
	mapper := reduction.NewMapper()
	change := mapper.Map(&lp.Change{RHS: []lp.Entry{{Index: 1, Value: 2}}})
	solved, _ := simplex.Solve(context.Background(), new(lp.Editor).Apply(reduction.Core, change), nil, nil)
	answer := mapper.Lift(&solved.Answer)
	fmt.Println(reduction.Core.Rows(), "row;", change.Bounds, answer.X, answer.Y)
	// Output: 1 row; [{0 0 2}] [2 1] [-0.5 -0.5 0]
}

// exported draws a model, and adds what modelling tools add. Its optimum may change, or vanish.
func exported(seed int) (*lp.Model, *rand.Rand) {
	r := lptest.Rand(seed)
	model, _ := lptest.Model(r, lptest.AnyShape(seed, r))
	var extra lp.Change
	row := func(lower, upper float64, entries ...lp.Entry) {
		extra.Rows = append(extra.Rows, lp.Row{Lower: lower, Upper: upper, Entries: entries})
	}
	column := func(c lp.Column) int32 {
		extra.Columns = append(extra.Columns, c)
		return int32(model.Cols() + len(extra.Columns) - 1)
	}
	for j := range int32(model.Cols()) {
		lower, upper := model.Bounds(int(j))
		rows, values := model.A.Column(int(j))
		factor := []float64{1, -1, 2, -0.5}[r.IntN(4)]
		switch r.IntN(7) {
		case 0, 1: // bounds as rows, one of them twice
			extra.Bounds = append(extra.Bounds, lp.Bounds{Column: j, Lower: -inf, Upper: inf})
			row(lower, inf, lp.Entry{Index: j, Value: 1})
			row(min(factor*lower, factor*upper)+0, max(factor*lower, factor*upper)+0, lp.Entry{Index: j, Value: factor})
		case 2: // an equal or opposite column
			twin := lp.Column{Cost: math.Copysign(1, factor) * model.Cost[j], Upper: float64(r.IntN(4))}
			for k, i := range rows {
				twin.Entries = append(twin.Entries, lp.Entry{Index: i, Value: math.Copysign(1, factor) * values[k]})
			}
			if k := column(twin); r.IntN(2) == 0 {
				row(-inf, 2, lp.Entry{Index: k, Value: 1})
			}
		case 3: // a chain of columns that are fixed in turn, and then bound this one
			first, second := column(lp.Column{Cost: 1, Lower: 2, Upper: 2}), column(lp.Column{Cost: -1, Lower: -inf, Upper: inf})
			row(1, 1, lp.Entry{Index: first, Value: 1}, lp.Entry{Index: second, Value: factor})
			row(-inf, 50, lp.Entry{Index: second, Value: 1}, lp.Entry{Index: j, Value: 1})
		case 4: // a dominated column, a row without sides, and an empty one
			k := column(lp.Column{Cost: model.Sense(), Lower: 1, Upper: inf})
			row(-inf, 60, lp.Entry{Index: k, Value: 3}, lp.Entry{Index: j, Value: 1}, lp.Entry{Index: (j + 1) % int32(model.Cols()+1), Value: 1})
			row(-inf, inf, lp.Entry{Index: k, Value: 1}, lp.Entry{Index: j, Value: 2})
			row(-1, 0)
		}
	}
	for k := range extra.Rows { // the neighbour of the last column may be the dominated one
		if entries := extra.Rows[k].Entries; len(entries) == 3 && entries[0].Index == entries[2].Index {
			extra.Rows[k].Entries = entries[:2]
		}
	}
	return model.With(&extra), r
}

func solve(t *testing.T, model *lp.Model) simplex.Solved {
	t.Helper()
	solved, err := simplex.Solve(t.Context(), model, nil, nil)
	if err != nil || solved.Status == lp.Failed {
		t.Fatalf("the solve gives %s, %v", solved.Status, err)
	}
	return solved
}

// A lifted answer that passes the check on the changed model proves both the mapping and the postsolve.
func TestEveryChangeMapsToTheCoreAndItsAnswerBack(t *testing.T) {
	statuses, returned := map[lp.Status]int{}, 0
	for seed := range 120 {
		model, r := exported(seed)
		reduction := presolve.ReduceAlways(model)
		mapper, base := reduction.NewMapper(), solve(t, reduction.Core)
		whole := mapper.Lift(&base.Answer)
		if _, err := new(lp.Checker).Check(model, &whole); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if base.Status != lp.Optimal {
			continue
		}
		if _, err := simplex.NewVertex(model, reduction.LiftBasis(base.Basis, &whole)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		lifter, comparer := reduction.NewLifter(&base.Answer, &whole), lp.NewAnchor(model, whole.X, whole.Y).NewComparer()
		for k := range 3 * len(lptest.Kinds()) {
			change := lptest.Change(r, model, lptest.Kinds()[k%len(lptest.Kinds())])
			if change.Crosses() {
				continue
			}
			mapped := mapper.Map(change)
			returned += len(mapped.Rows) + len(mapped.Columns) - len(change.Rows) - len(change.Columns)
			solved := solve(t, new(lp.Editor).Apply(reduction.Core, mapped))
			want, err := new(lp.Checker).Check(new(lp.Editor).Apply(model, change), new(mapper.Lift(&solved.Answer)))
			if statuses[solved.Status]++; err != nil {
				t.Fatalf("seed %d, change %d: %v", seed, k, err)
			}
			if solved.Status != lp.Optimal {
				continue
			}
			var delta lp.Delta
			delta.Set(&solved.Answer, &base.Answer)
			if got := comparer.Measure(change, lifter.Lift(mapper, &delta)); !got.Holds() || math.Abs(got.Objective-want.Objective) > 1e-9 {
				t.Fatalf("seed %d, change %d: the difference gives %+v, want %+v", seed, k, got, want)
			}
		}
	}
	if min(statuses[lp.Optimal], statuses[lp.Infeasible], statuses[lp.Unbounded], returned) < 20 {
		t.Errorf("the seeds cover only %v, with %d rows and columns put back", statuses, returned)
	}
}

func TestAKnockoutOfASplitFluxStaysAChangeOfBounds(t *testing.T) {
	model := &lp.Model{
		Maximize: true, Cost: []float64{0, 0, 1}, ColLower: []float64{0, 0, 0}, ColUpper: []float64{1000, 1000, inf},
		A:        &sparse.Matrix{Rows: 1, Start: []int32{0, 1, 2, 3}, Index: []int32{0, 0, 0}, Value: []float64{1, -1, -2}},
		RowLower: []float64{0}, RowUpper: []float64{0}, RHSSide: []lp.Side{lp.BothSides},
	}
	reduction := presolve.ReduceAlways(model)
	if core := reduction.Core; core.Cols() != 2 || core.ColLower[0] != -1000 || core.ColUpper[0] != 1000 {
		t.Fatalf("the core is %+v", core)
	}
	got := reduction.NewMapper().Map(&lp.Change{Bounds: []lp.Bounds{{Column: 0}, {Column: 1}}, Costs: []lp.Entry{{Index: 0, Value: 1}, {Index: 1, Value: -1}}})
	if len(got.Columns) != 0 || len(got.Bounds) != 1 || got.Bounds[0] != (lp.Bounds{}) || len(got.Costs) != 1 {
		t.Errorf("the change is %+v", got)
	}
}
