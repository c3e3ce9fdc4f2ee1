// Package study answers the questions that a ranking leaves open: over what range a
// price holds (Ranges), how the objective runs along one quantity (Curve), which
// candidates are best together (Choose), and which are the first few (Best).
//
// All of them start from the optimal vertex of a solved base, and every optimum that
// they rest on has passed the check of package lp.
package study

import (
	"context"
	"errors"
	"fmt"

	"lpscreen/internal/sensitivity"
	"lpscreen/internal/simplex"
)

// ErrUnchecked tells that a question has no answer, because none passed the check.
var ErrUnchecked = errors.New("numerical trouble: no answer passed the check; rescale rows and columns whose numbers are far from the others")

// RefusedError tells that a question cannot be asked of a candidate.
type RefusedError struct{ Candidate, Cause string }

func (e *RefusedError) Error() string { return fmt.Sprintf("candidate %q %s", e.Candidate, e.Cause) }

// basisOf returns an optimal basis of the base's own model. If that of the presolved model has failed, it crosses over here.
func basisOf(ctx context.Context, base *sensitivity.Base) (simplex.Basis, error) {
	basis, err := base.Basis(ctx)
	if basis != nil || err != nil {
		return basis, err
	}
	solved, err := simplex.Solve(ctx, base.Model, base.Solution.X, base.Solution.Y)
	if err == nil && solved.Basis == nil {
		err = ErrUnchecked
	}
	return solved.Basis, err
}

// vertexOf factorises an optimal basis of the base's own model.
func vertexOf(ctx context.Context, base *sensitivity.Base) (*simplex.Vertex, error) {
	basis, err := basisOf(ctx, base)
	if err != nil {
		return nil, err
	}
	vertex, err := simplex.NewVertex(base.Model, basis)
	if err != nil {
		return nil, fmt.Errorf("%w (%w)", ErrUnchecked, err)
	}
	return vertex, nil
}

// byPivots screens by simplex pivots, whose answers are vertices, and exact to rounding.
func byPivots() sensitivity.Options { return sensitivity.Options{Method: sensitivity.Hybrid} }
