package sensitivity

import (
	"context"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/solve"
)

// Under returns the base with a change made, so that candidates can be judged under it.
// It is solved as a candidate is. The error is a *NoOptimumError if it has no optimum.
func (b *Base) Under(ctx context.Context, change *lp.Change) (*Base, error) {
	model := b.Model.With(change)
	if !b.pivotsFirst(Options{}) {
		// The paper's procedure needs the case's own iterates, and they cost next to nothing.
		return NewBase(ctx, model, BaseOptions{Threads: b.threads})
	}
	s := b.NewScreener(Options{})
	result, err := s.Screen(ctx, change)
	switch {
	case err != nil:
		return nil, err
	case result.Status == lp.Failed || result.Status == lp.Invalid:
		return nil, &NoOptimumError{lp.Failed, result.Message}
	case result.Status != lp.Optimal:
		return nil, &NoOptimumError{result.Status, result.Message}
	}
	under, err := b.beside(ctx, model, s.Answer())
	if err == nil {
		under.Solution.Iterations = result.Iterations
	}
	return under, err
}

// beside makes a base of a model like this one, from its optimum.
func (b *Base) beside(ctx context.Context, model *lp.Model, optimum *lp.Answer) (*Base, error) {
	solved, err := solve.Finish(ctx, model, slices.Clone(optimum.X), slices.Clone(optimum.Y))
	if err != nil {
		return nil, err
	}
	if solved.Status != lp.Optimal {
		return nil, noOptimum(ctx, model, &solved.Solution)
	}
	return fromSolved(solved, b.IterationWork, b.ColdWork, b.threads), nil
}
