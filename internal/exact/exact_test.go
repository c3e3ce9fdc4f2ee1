package exact_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"lpscreen/internal/exact"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sparse"
)

func Example() {
	// max 0.1 x − 0.3 with x ≤ 3. In floating point that is 5.6e-17.
	model := &lp.Model{
		Maximize: true, Offset: -0.3, Cost: []float64{0.1}, ColLower: []float64{0}, ColUpper: []float64{3},
		A: &sparse.Matrix{Start: []int32{0, 0}},
	}
	solution, _ := exact.Solve(context.Background(), model, nil, nil, math.Inf(1))
	fmt.Println(solution.Status, solution.Optimum.Value())
	// Output: optimal 0
}

func TestSolveAgreesWithADenseTableauFromAnyStart(t *testing.T) {
	statuses := map[lp.Status]int{}
	for seed := range 150 {
		r := lptest.Rand(seed)
		model := lptest.Families()[seed%len(lptest.Families())].Model(r)
		model = model.With(lptest.Nudge(r, model))
		status, objective := lptest.Rational(model)
		statuses[status]++
		var start lp.Answer
		for round := range 2 {
			got, err := exact.Solve(t.Context(), model, start.X, start.Y, math.Inf(1))
			if err != nil || got.Status != status {
				t.Fatalf("seed %d, round %d: %s, %v, want %s", seed, round, got.Status, err, status)
			}
			if start = got.Answer; status == lp.Optimal {
				if want, _ := objective.Float64(); got.Optimum.Hi != want {
					t.Fatalf("seed %d, round %d: %v, want %v", seed, round, got.Optimum, want)
				}
			}
		}
	}
	if len(statuses) != 3 {
		t.Errorf("the seeds cover only %v", statuses)
	}
}

func TestSolveStopsAtItsBudget(t *testing.T) {
	model, _ := lptest.Model(lptest.Rand(1), lptest.Shape{Rows: 30, Cols: 50})
	if got, err := exact.Solve(t.Context(), model, nil, nil, 1e4); err != nil || got.Status != lp.Failed {
		t.Errorf("got %s, %v", got.Status, err)
	}
}

// The second row is the first times a third, so in the decimals as written the two meet only at x = 0.
func TestRoundingDoesNotMakeARepeatedRowAConstraint(t *testing.T) {
	third := 1.0 / 3
	model := &lp.Model{
		Cost: []float64{0.5, 2}, ColLower: []float64{0, 0}, ColUpper: []float64{1, 9},
		A:        &sparse.Matrix{Rows: 2, Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: []float64{1, third, 3, 1}},
		RowLower: []float64{6, 2}, RowUpper: []float64{6, 2},
	}
	if got, _ := exact.Solve(t.Context(), model, []float64{1, 5 * third}, []float64{2 * third, 0}, math.Inf(1)); got.Status != lp.Failed && math.Abs(got.Optimum.Hi-23.0/6) > 1e-9 {
		t.Errorf("got %+v", got)
	}
}
