package simplex_test

import (
	"math"
	"slices"
	"sync"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/simplex"
)

func vertexOf(t *testing.T, model *lp.Model) *simplex.Vertex {
	t.Helper()
	solved, _ := solve(t, model, nil, nil)
	vertex, err := simplex.NewVertex(model, solved.Basis)
	if err != nil {
		t.Fatal(err)
	}
	return vertex
}

// covered draws a model and changes of every kind.
func covered(seed, count int) (*lp.Model, []*lp.Change) {
	r, model, _ := randomModel(seed)
	changes := make([]*lp.Change, count)
	for k := range changes {
		changes[k] = lptest.Change(r, model, lptest.Kinds()[k%len(lptest.Kinds())])
	}
	return model, changes
}

func pivot(t *testing.T, p *simplex.Pivoter, change *lp.Change, budget float64) (*lp.Answer, int) {
	t.Helper()
	run, err := p.Solve(t.Context(), change, budget)
	if err != nil {
		t.Error(err)
	}
	return run.Answer, run.Pivots
}

func TestPivotsAgreeWithSolvesFromScratch(t *testing.T) {
	seen := map[lp.Status]int{}
	for seed := range 70 {
		base, changes := covered(seed, 20)
		vertex := vertexOf(t, base)
		pivoter := vertex.NewPivoter()
		for k, change := range changes {
			model := new(lp.Editor).Apply(base, change)
			cold, want := solve(t, model, nil, nil)
			answer, _ := pivot(t, pivoter, change, math.Inf(1))
			if answer.Status != cold.Status || !near(checked(t, model, answer), want) {
				t.Fatalf("seed %d, change %d: %s, want %s %g", seed, k, answer.Status, cold.Status, want)
			}
			seen[answer.Status]++
			var (
				delta lp.Delta
				whole lp.Answer
			)
			pivoter.Delta(&delta)
			if delta.Expand(&whole, vertex.Answer(), model.Cols(), model.Rows()); !slices.Equal(whole.X, answer.X) || !slices.Equal(whole.Y, answer.Y) {
				t.Fatalf("seed %d, change %d: the delta does not give the answer", seed, k)
			}
			if k%2 == 0 {
				continue
			}
			for range 2 {
				if run, _ := pivoter.Refine(t.Context(), math.Inf(1)); run.Status != cold.Status || !near(checked(t, model, run.Answer), want) {
					t.Fatalf("seed %d, change %d: %s after refining, want %s %g", seed, k, run.Status, cold.Status, want)
				}
			}
		}
	}
	if seen[lp.Optimal] == 0 || seen[lp.Unbounded] == 0 || seen[lp.Infeasible] == 0 {
		t.Errorf("the changes do not reach every status: %v", seen)
	}
}

func TestAnswersDoNotDependOnEarlierCandidates(t *testing.T) {
	for _, seed := range []int{2, 7, 16, 33, 50, 67, 118} {
		base, changes := covered(seed, 40)
		shared, private := vertexOf(t, base), vertexOf(t, base)
		budget := func(k int) float64 { return []float64{math.Inf(1), 2e4}[k%2] }
		want, wantPivots := make([]*lp.Answer, len(changes)), make([]int, len(changes))
		for k, change := range changes {
			want[k], wantPivots[k] = pivot(t, private.NewPivoter(), change, budget(k))
		}
		var group sync.WaitGroup
		for worker := range 3 {
			group.Go(func() {
				pivoter := shared.NewPivoter()
				for _, k := range lptest.Rand(worker).Perm(len(changes)) {
					got, pivots := pivot(t, pivoter, changes[k], budget(k))
					if got.Status != want[k].Status || pivots != wantPivots[k] ||
						!slices.Equal(got.X, want[k].X) || !slices.Equal(got.Y, want[k].Y) || !slices.Equal(got.Ray, want[k].Ray) {
						t.Errorf("seed %d: change %d differs from its answer on a new pivoter", seed, k)
					}
				}
			})
		}
		group.Wait()
	}
}

func TestOverflowDoesNotSpoilThePivoter(t *testing.T) {
	for seed := 10; seed < 35; seed++ {
		r, model, _ := randomModel(seed)
		pivoter, ordinary := vertexOf(t, model).NewPivoter(), lptest.Change(r, model, lptest.Bundle)
		answer, _ := pivot(t, pivoter, ordinary, math.Inf(1))
		want := answer.Clone()
		extreme := func() float64 { return []float64{1, 1e-308, 1e-30, 1e30, 1e307}[r.IntN(5)] }
		for range 20 {
			change := lptest.Change(r, model, lptest.Bundle)
			for k := range change.Columns {
				column := &change.Columns[k]
				size := extreme()
				column.Cost, column.Lower, column.Upper = column.Cost*extreme(), column.Lower*size, column.Upper*size
				for i := range column.Entries {
					column.Entries[i].Value *= extreme()
				}
			}
			pivot(t, pivoter, change, 1e6)
			if _, err := pivoter.Refine(t.Context(), 1e6); err != nil {
				t.Fatal(err)
			}
			if got, _ := pivot(t, pivoter, ordinary, math.Inf(1)); !slices.Equal(got.X, want.X) || !slices.Equal(got.Y, want.Y) {
				t.Fatalf("seed %d: the answer changed after %v", seed, change.Columns)
			}
		}
	}
}

func TestPivotsStopAtTheBudgetAndResume(t *testing.T) {
	base, changes := covered(16, 30)
	pivoter, stopped := vertexOf(t, base).NewPivoter(), 0
	for k, change := range changes {
		if _, needed := pivot(t, pivoter, change, math.Inf(1)); needed > 1 {
			stopped++
			if run, _ := pivoter.Solve(t.Context(), change, 1); run.Status != lp.Failed || !run.OutOfBudget || run.Pivots >= needed {
				t.Errorf("change %d: %s after %d of %d pivots", k, run.Status, run.Pivots, needed)
			}
			run, _ := pivoter.Resume(t.Context(), math.Inf(1))
			checked(t, new(lp.Editor).Apply(base, change), run.Answer)
		}
	}
	if stopped == 0 {
		t.Error("no change needs pivots")
	}
}

func TestPivoterTellsAStallFromAMove(t *testing.T) {
	// The second row is at its side, with a price of zero.
	pivoter := vertexOf(t, dense([]float64{-1}, [][]float64{{1}, {0}}, []float64{4, 0})).NewPivoter()
	for row, stalls := range []bool{false, true} {
		column := lp.Column{Cost: -2, Upper: math.Inf(1), Entries: []lp.Entry{{Index: int32(row), Value: 1}}}
		if _, pivots := pivot(t, pivoter, &lp.Change{Columns: []lp.Column{column}}, math.Inf(1)); pivots != 1 || pivoter.Stalled() != stalls {
			t.Errorf("row %d: %d pivots, stalled %t", row, pivots, pivoter.Stalled())
		}
	}
}

func TestPivoterRefusesCrossedBounds(t *testing.T) {
	_, model, _ := randomModel(5)
	pivoter := vertexOf(t, model).NewPivoter()
	changes := []*lp.Change{{Columns: []lp.Column{{Lower: 2, Upper: 1}}}, {Bounds: []lp.Bounds{{Lower: 2, Upper: 1}}}}
	for k, change := range changes {
		if answer, _ := pivot(t, pivoter, change, math.Inf(1)); answer.Status != lp.Failed {
			t.Errorf("change %d: %s", k, answer.Status)
		}
		if run, _ := pivoter.Refine(t.Context(), 1e6); run.Status != lp.Failed || run.OutOfBudget {
			t.Errorf("change %d: %s after refining", k, run.Status)
		}
	}
}

// Sixty units must come from suppliers of one unit each. Flips take all but the last in one step.
func TestOneDualPivotFlipsManyBounds(t *testing.T) {
	costs, row := make([]float64, 100), make([]float64, 100)
	for j := range costs {
		costs[j], row[j] = float64(j+1), -1
	}
	model := dense(costs, [][]float64{row}, []float64{0})
	model.RHSSide = []lp.Side{lp.UpperSide}
	for j := range costs {
		model.ColUpper[j] = 1
	}
	change := &lp.Change{RHS: []lp.Entry{{Value: -59.5}}}
	answer, pivots := pivot(t, vertexOf(t, model).NewPivoter(), change, math.Inf(1))
	if objective := checked(t, new(lp.Editor).Apply(model, change), answer); pivots != 1 || !near(objective, 1800) {
		t.Errorf("%g after %d pivots", objective, pivots)
	}
}

func TestPivoterDoesNotAllocate(t *testing.T) {
	base, changes := covered(16, 30)
	pivoter := vertexOf(t, base).NewPivoter()
	if allocations := testing.AllocsPerRun(2, func() {
		for _, change := range changes {
			pivot(t, pivoter, change, math.Inf(1))
		}
	}); allocations > 0 {
		t.Errorf("%g allocations", allocations)
	}
}

func TestNewVertexRefusesABadBasis(t *testing.T) {
	const basic, lower, upper = simplex.Basic, simplex.AtLower, simplex.AtUpper
	model := dense([]float64{-1, -1}, [][]float64{{1, 2}, {2, 4}}, []float64{4, 10})
	if _, err := simplex.NewVertex(model, simplex.Basis{basic, lower, upper, basic}); err != nil {
		t.Fatal(err)
	}
	for name, basis := range map[string]simplex.Basis{
		"short":         {basic, basic},
		"unknown state": {basic, 9, upper, basic},
		"missing bound": {basic, upper, upper, basic},
		"not free":      {basic, simplex.AtZero, upper, basic},
		"too few":       {basic, lower, upper, upper},
		"too many":      {basic, basic, upper, basic},
		"singular":      {basic, basic, upper, upper},
		"not optimal":   {lower, basic, upper, basic},
		"not feasible":  {basic, lower, basic, upper},
	} {
		if _, err := simplex.NewVertex(model, basis); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
