package simplex_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/simplex"
	"lpscreen/internal/sparse"
)

// randomModel draws a small model, and for every seventeenth seed one large enough to need new factors.
func randomModel(seed int) (*rand.Rand, *lp.Model, float64) {
	r := lptest.Rand(seed)
	shape := lptest.AnyShape(seed, r)
	if seed%17 == 16 {
		shape.Rows, shape.Cols = 150, 300
	}
	model, objective := lptest.Model(r, shape)
	return r, model, objective
}

func checked(t *testing.T, model *lp.Model, answer *lp.Answer) float64 {
	t.Helper()
	evidence, err := new(lp.Checker).Check(model, answer)
	if err != nil {
		t.Fatal(err)
	}
	return evidence.Objective
}

func solve(t *testing.T, model *lp.Model, x, y []float64) (simplex.Solved, float64) {
	t.Helper()
	solved, err := simplex.Solve(t.Context(), model, x, y)
	if err != nil {
		t.Fatal(err)
	}
	return solved, checked(t, model, &solved.Answer)
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-8*(1+math.Abs(b)) }

func noisy(r *rand.Rand, values []float64, size float64) []float64 {
	values = slices.Clone(values)
	for k := range values {
		values[k] += size * r.NormFloat64()
	}
	return values
}

func TestSolveFindsTheOptimumFromAnyStart(t *testing.T) {
	for seed := range 140 {
		r, model, want := randomModel(seed)
		first, got := solve(t, model, nil, nil)
		if first.Status != lp.Optimal || !near(got, want) {
			t.Fatalf("seed %d: %s %g, want %g", seed, first.Status, got, want)
		}
		for _, noise := range []float64{0, 1e-9, 1e-3, 100, 1e15, math.NaN()} {
			solved, got := solve(t, model, noisy(r, first.X, noise), noisy(r, first.Y, noise))
			if solved.Status != lp.Optimal || !near(got, want) {
				t.Fatalf("seed %d, noise %g: %s %g, want %g", seed, noise, solved.Status, got, want)
			}
			if _, err := simplex.NewVertex(model, solved.Basis); err != nil {
				t.Fatalf("seed %d, noise %g: %v", seed, noise, err)
			}
		}
	}
}

func TestSolveProvesEveryStatus(t *testing.T) {
	seen := map[lp.Status]int{}
	for seed := range 70 {
		r, base, _ := randomModel(seed)
		for _, kind := range lptest.Kinds() {
			solved, _ := solve(t, new(lp.Editor).Apply(base, lptest.Change(r, base, kind)), nil, nil)
			seen[solved.Status]++
		}
	}
	if seen[lp.Optimal] == 0 || seen[lp.Unbounded] == 0 || seen[lp.Infeasible] == 0 {
		t.Errorf("the changes do not reach every status: %v", seen)
	}
}

// dense builds min costᵀx subject to rows·x ≤ upper and x ≥ 0.
func dense(cost []float64, rows [][]float64, upper []float64) *lp.Model {
	model := &lp.Model{A: sparse.NewMatrix(len(rows)), Cost: cost, RowUpper: upper}
	for j := range cost {
		for i, row := range rows {
			if row[j] != 0 {
				model.A.Push(int32(i), row[j])
			}
		}
		model.A.EndColumn()
	}
	model.ColLower, model.ColUpper = make([]float64, len(cost)), slices.Repeat([]float64{math.Inf(1)}, len(cost))
	model.RowLower = slices.Repeat([]float64{math.Inf(-1)}, len(rows))
	return model
}

func TestSolveOnEdgeCases(t *testing.T) {
	crossed := dense([]float64{1}, nil, nil)
	crossed.ColUpper[0] = -1
	for name, c := range map[string]struct {
		model     *lp.Model
		status    lp.Status
		objective float64
	}{
		"nothing":        {dense(nil, nil, nil), lp.Optimal, 0},
		"no rows":        {dense([]float64{1, -1}, nil, nil), lp.Unbounded, 0},
		"no columns":     {dense(nil, [][]float64{{}}, []float64{-1}), lp.Infeasible, 0},
		"crossed bounds": {crossed, lp.Infeasible, 0},
		"bad scaling":    {dense([]float64{-1e-7, -1e6}, [][]float64{{1e-9, 0}, {0, 1e8}}, []float64{1, 1}), lp.Optimal, -100.01},
		"Beale's cycle": {
			dense([]float64{-0.75, 150, -0.02, 6}, [][]float64{{0.25, -60, -0.04, 9}, {0.5, -90, -0.02, 3}, {0, 0, 1, 0}}, []float64{0, 0, 1}),
			lp.Optimal, -0.05,
		},
	} {
		t.Run(name, func(t *testing.T) {
			if solved, got := solve(t, c.model, nil, nil); solved.Status != c.status || !near(got, c.objective) {
				t.Errorf("%s %g, want %s %g", solved.Status, got, c.status, c.objective)
			}
		})
	}
}

func TestSolveHonoursItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, model, _ := randomModel(16)
	if solved, err := simplex.Solve(ctx, model, nil, nil); !errors.Is(err, context.Canceled) || solved.Status != lp.Failed {
		t.Errorf("%s, %v", solved.Status, err)
	}
}
