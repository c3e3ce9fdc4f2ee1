package order

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/sparsetest"
)

func mustChoose(t *testing.T, a *sparse.Matrix) *Tree {
	t.Helper()
	tree, err := Choose(t.Context(), a, 2000, math.Inf(1))
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

// countByElimination returns the column counts of L from a dense pattern.
func countByElimination(a *sparse.Matrix, order []int32) []int32 {
	n, place := a.Rows, sparse.Inverted(order)
	joined := make([]bool, n*n)
	join := func(clique []int32) {
		for _, i := range clique {
			for _, k := range clique {
				joined[int(i)*n+int(k)] = true
			}
		}
	}
	for j := range a.Cols() {
		join(a.Pattern(j))
	}
	count := make([]int32, n)
	for k, v := range order {
		later := slices.DeleteFunc(slices.Clone(order), func(u int32) bool { return int(place[u]) <= k || !joined[int(v)*n+int(u)] })
		join(later)
		count[k] = int32(len(later))
	}
	return count
}

func TestEveryOrderIsAPermutationWithExactCounts(t *testing.T) {
	for seed := range 15 {
		rng := rand.New(rand.NewPCG(11, uint64(seed)))
		a := sparse.NewMatrix(1 + rng.IntN(220))
		sparsetest.AddColumns(rng, a, rng.IntN(2*a.Rows), 2+seed%4, 3+rng.IntN(a.Rows))
		sparsetest.AddColumns(rng, a, seed%3, 70, a.Rows)
		g, err := normalGraph(t.Context(), a)
		if err != nil {
			t.Fatal(err)
		}
		s := orderSearch{a: a, g: g}
		for _, try := range []func() error{
			func() error {
				return s.try(t.Context(), trial{rule: []pivotRule{leastDegree, leastFill, leastMeanFill}[seed%3]})
			},
			func() error { return s.tryDissection(t.Context()) },
		} {
			s.best, s.cost = nil, 1e300
			if err := try(); err != nil {
				t.Fatal(err)
			}
			if _, err := Extend(s.best.Order, a.Rows); err != nil || len(s.best.Order) != a.Rows {
				t.Fatalf("seed %d: order %v", seed, s.best.Order)
			}
			if want := countByElimination(a, s.best.Order); !slices.Equal(s.best.Count, want) {
				t.Fatalf("seed %d: counts %v, want %v", seed, s.best.Count, want)
			}
		}
	}
}

func TestTreeIsOrderedWithoutFill(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 0))
	a := sparse.NewMatrix(3000)
	for v := int32(1); v < int32(a.Rows); v++ {
		a.Push(v, 1)
		a.Push(rng.Int32N(v), 1)
		a.EndColumn()
	}
	if entries, _ := mustChoose(t, a).Size(); entries != float64(a.Cols()) {
		t.Errorf("%g entries from %d edges", entries, a.Cols())
	}
}

func TestCrowdedRowGoesLast(t *testing.T) {
	a := sparse.NewMatrix(3000)
	for v := int32(2); v < int32(a.Rows); v++ {
		a.Index, a.Value = append(a.Index, 0, v-1, v), append(a.Value, 1, 1, 1)
		a.EndColumn()
	}
	if order := mustChoose(t, a).Order; order[a.Rows-1] != 0 {
		t.Errorf("the row that meets all others is number %d", slices.Index(order, 0))
	}
}

func TestDissectionBeatsGreedyOrderOnAGrid(t *testing.T) {
	a := sparsetest.Cube(16)
	g, err := normalGraph(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	greedy, err := greedyOrder(t.Context(), g, leastDegree, nil)
	if err != nil {
		t.Fatal(err)
	}
	_, before := NewTree(a, greedy).Size()
	if _, after := mustChoose(t, a).Size(); after > 0.8*before {
		t.Errorf("%g products, against %g by minimum degree", after, before)
	}
}
