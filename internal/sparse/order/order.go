// Package order finds fill-reducing orders for the Cholesky factor of A Aᵀ, and
// the elimination tree that an order gives.
package order

import (
	"context"
	"errors"
	"math"

	"golang.org/x/sync/errgroup"

	"lpscreen/internal/sparse"
)

// ErrTooLarge is returned for a matrix whose factor would not fit in memory.
var ErrTooLarge = errors.New("the model is too large: the Cholesky factor of its normal equations would take more than 8 GiB")

// orderSearch keeps the best of the orders that it has tried.
type orderSearch struct {
	a    *sparse.Matrix
	g    *graph
	best *Tree
	cost float64 // of an iteration with best
}

// Choose returns the elimination tree of a fill-reducing order of A Aᵀ. No
// one method is best on all models, so it tries each whose expected saving over
// that many iterations is more than its own cost. It gives up early if it
// cannot come near toBeat, the Cost of a tree that the caller has already.
func Choose(ctx context.Context, a *sparse.Matrix, iterations, toBeat float64) (*Tree, error) {
	g, err := normalGraph(ctx, a)
	if err != nil {
		return nil, err
	}
	s := orderSearch{a: a, g: g, cost: math.Inf(1)}
	repays := func(gain, work float64) bool {
		return work < gain*s.cost*iterations && work < max(gain*s.cost*sureIterations, cheapSearch)
	}
	if err := s.try(ctx, trial{rule: leastFill}); err != nil {
		return nil, err
	}
	greedyCost, fill := s.cost, math.Inf(1)
	if s.best != nil {
		if greedyCost > maxSearchGain*toBeat {
			return s.best, nil
		}
		entries, _ := s.best.Size()
		fill = entries / float64(len(g.edge)/2+g.nodes())
	}
	if g.nodes() > minDomain && fill >= dissectFill && repays(dissectGain, dissectWork(g)) {
		if err := s.tryDissection(ctx); err != nil {
			return nil, err
		}
	}
	if s.best == nil {
		return nil, ErrTooLarge
	}
	if s.cost >= (1-dissectGain)*greedyCost && fill >= ruleFill && repays(ruleGain, greedyWork(g)) {
		err = s.try(ctx, trial{rule: leastMeanFill}, trial{rule: leastDegree})
	}
	return s.best, err
}

// trial is a greedy order. With stages, it takes the nodes of each before those of the next.
type trial struct {
	rule  pivotRule
	stage []int32
}

// try makes the trials side by side, and keeps the first of the best so far.
func (s *orderSearch) try(ctx context.Context, trials ...trial) error {
	var group errgroup.Group
	trees := make([]*Tree, len(trials))
	for k, t := range trials {
		group.Go(func() error {
			order, err := greedyOrder(ctx, s.g, t.rule, t.stage)
			if err == nil {
				trees[k] = NewTree(s.a, order)
			} else if errors.Is(err, ErrTooLarge) {
				return nil // another order may fit
			}
			return err
		})
	}
	err := group.Wait()
	for _, tree := range trees {
		if tree != nil && tree.Cost() < s.cost {
			s.best, s.cost = tree, tree.Cost()
		}
	}
	return err
}

// tryDissection eliminates the domains first. The separators follow from the
// deepest up or, in a second trial, in whatever order the pivot rule likes.
func (s *orderSearch) tryDissection(ctx context.Context) error {
	depth, err := dissect(ctx, s.g)
	if err != nil {
		return err
	}
	nested, flat := make([]int32, len(depth)), make([]int32, len(depth))
	top := 0
	for v, d := range depth {
		if d != none {
			nested[v], flat[v] = maxCutDepth-d, 1
		}
		if d == 0 {
			top++
		}
	}
	if CliqueCost(top) >= s.cost { // as a rule, the first separator fills in completely
		return nil
	}
	return s.try(ctx, trial{leastMeanFill, nested}, trial{leastMeanFill, flat})
}

// Extend returns a copy of order with the rows that it lacks at its end.
func Extend(order []int32, rows int) ([]int32, error) {
	seen := make([]bool, len(order))
	for _, i := range order {
		if i < 0 || int(i) >= min(rows, len(order)) || seen[i] {
			return nil, errors.New("the stored ordering is not a permutation of the rows")
		}
		seen[i] = true
	}
	extended := append(make([]int32, 0, rows), order...)
	for i := len(order); i < rows; i++ {
		extended = append(extended, int32(i))
	}
	return extended, nil
}
