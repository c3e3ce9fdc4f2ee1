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

// covered draws a model and changes of the kinds that a pivoter covers.
func covered(seed, count int) (*lp.Model, []*lp.Change) {
	r, model, _ := randomModel(seed)
	changes := make([]*lp.Change, count)
	for k := range changes {
		changes[k] = lptest.Change(r, model, []lptest.Kind{lptest.Column, lptest.Bundle, lptest.Costs, lptest.RHS, lptest.Bounds}[k%5])
		if k%4 == 0 {
			mixed := lptest.Change(r, model, lptest.Mixed)
			changes[k].Costs, changes[k].RHS, changes[k].Bounds = mixed.Costs, mixed.RHS, mixed.Bounds
		}
	}
	return model, changes
}

func pivot(t *testing.T, p *simplex.Pivoter, change *lp.Change, budget float64) (*lp.Answer, int) {
	t.Helper()
	answer, pivots, err := p.Solve(t.Context(), change, budget)
	if err != nil {
		t.Error(err)
	}
	return answer, pivots
}

func TestPivotsAgreeWithSolvesFromScratch(t *testing.T) {
	seen := map[lp.Status]int{}
	for seed := range 70 {
		base, changes := covered(seed, 20)
		pivoter := vertexOf(t, base).NewPivoter()
		for k, change := range changes {
			model := new(lp.Editor).Apply(base, change)
			cold, want := solve(t, model, nil, nil)
			answer, _ := pivot(t, pivoter, change, math.Inf(1))
			if answer.Status != cold.Status || !near(checked(t, model, answer), want) {
				t.Fatalf("seed %d, change %d: %s, want %s %g", seed, k, answer.Status, cold.Status, want)
			}
			seen[answer.Status]++
			if k%2 == 0 {
				continue
			}
			if answer, _, _ = pivoter.Refine(t.Context()); answer.Status != cold.Status || !near(checked(t, model, answer), want) {
				t.Fatalf("seed %d, change %d: %s after refining, want %s %g", seed, k, answer.Status, cold.Status, want)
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
			if _, _, err := pivoter.Refine(t.Context()); err != nil {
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
			if answer, pivots := pivot(t, pivoter, change, 1); answer.Status != lp.Failed || pivots >= needed {
				t.Errorf("change %d: %s after %d of %d pivots", k, answer.Status, pivots, needed)
			}
			answer, _, _ := pivoter.Resume(t.Context(), math.Inf(1))
			checked(t, new(lp.Editor).Apply(base, change), answer)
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

func TestPivoterRefusesOtherChanges(t *testing.T) {
	r, model, _ := randomModel(5)
	pivoter := vertexOf(t, model).NewPivoter()
	changes := []*lp.Change{{Columns: []lp.Column{{Lower: 2, Upper: 1}}}, {Bounds: []lp.Bounds{{Lower: 2, Upper: 1}}}}
	for _, kind := range []lptest.Kind{lptest.Row, lptest.Coefficients} {
		changes = append(changes, lptest.Change(r, model, kind))
	}
	for k, change := range changes {
		if answer, _ := pivot(t, pivoter, change, math.Inf(1)); answer.Status != lp.Failed {
			t.Errorf("change %d: %s", k, answer.Status)
		}
		if answer, _, _ := pivoter.Refine(t.Context()); answer.Status != lp.Failed {
			t.Errorf("change %d: %s after refining", k, answer.Status)
		}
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
