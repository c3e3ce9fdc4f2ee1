package solve_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/solve"
	"lpscreen/internal/sparse"
)

var inf = math.Inf(1)

// idlePenalty needs 100 from a, b and a penalty, and a and b can give exactly that. So its duals may be anything up to 1e9.
func idlePenalty() *lp.Model {
	return &lp.Model{
		Cost: []float64{5, 7, 1e9}, ColLower: []float64{0, 0, 0}, ColUpper: []float64{inf, inf, inf},
		A:        &sparse.Matrix{Rows: 2, Start: []int32{0, 2, 4, 5}, Index: []int32{0, 1, 0, 1, 0}, Value: []float64{1, 1, 1, 1, 1}},
		RowLower: []float64{100, -inf}, RowUpper: []float64{inf, 100}, RHSSide: []lp.Side{lp.LowerSide, lp.UpperSide},
	}
}

func Example() {
	solution, _ := solve.Solve(context.Background(), idlePenalty(), 1)
	fmt.Println(solution.Status, solution.Objective, solution.Partition.Cols[0], solution.Partition.Cols[2])
	// Output: optimal 500 between at_lower
}

func TestACentreThatIsFarOutIsBroughtIn(t *testing.T) {
	model := idlePenalty()
	far := &solve.Solution{Answer: lp.Answer{Status: lp.Optimal, X: []float64{100, 0, 0}, Y: []float64{5e8, 5 - 5e8}}, Partition: lp.Partition{Confirmed: true}}
	solved, err := solve.Polish(t.Context(), model, far)
	if err != nil {
		t.Fatal(err)
	}
	if y := solved.Y; solved.Doubt || !solved.Partition.Confirmed || y[0] > 1e7 || y[1] >= 0 || solved.Objective != 500 {
		t.Errorf("got %+v", solved.Solution)
	}
}

func TestAModelWithBoundsAsRowsHasThePartitionOfItsOwnRows(t *testing.T) {
	for seed := range 12 {
		r := lptest.Rand(seed)
		small, objective := lptest.Model(r, lptest.AnyShape(seed, r))
		model := lptest.Padded(small, true)
		solved, err := solve.Keep(t.Context(), model, solve.Options{})
		if err != nil || !solved.Reduction.Removes() || math.Abs(solved.Objective-objective) > 1e-9 {
			t.Fatalf("seed %d: got %+v, %v, want %v", seed, solved.Evidence, err, objective)
		}
		want, err := solve.Solve(t.Context(), small, 1)
		if err != nil {
			t.Fatal(err)
		}
		if got := solved.Partition; got.Confirmed && want.Partition.Confirmed &&
			(!slices.Equal(got.Cols[:small.Cols()], want.Partition.Cols) || !slices.Equal(got.Rows[:small.Rows()], want.Partition.Rows)) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want.Partition)
		}
	}
}

func TestUnitsChangeNoAnswerOfAModelThatIsNotSmall(t *testing.T) {
	for seed := range 6 {
		r := lptest.Rand(seed)
		model, objective := lptest.Model(r, lptest.Shape{Rows: 120, Cols: 220, Degenerate: seed%2 == 0, General: seed%3 == 0})
		units := lptest.NewUnits(r, model, 8)
		want, _ := units.Objective(lptest.Decimal(objective)).Float64()
		if got, err := solve.Solve(t.Context(), units.Model(model), 1); err != nil || got.Status != lp.Optimal || math.Abs(got.Objective-want) > 1e-9*math.Abs(want) {
			t.Errorf("seed %d: got %s %v (%s), %v, want %v", seed, got.Status, got.Objective, got.Message, err, want)
		}
	}
}
