package sensitivity

import (
	"context"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// vertex is an optimal vertex of the core, measured on the user's model.
type vertex struct {
	*simplex.Vertex
	reference
}

// newVertex factorises the basis that came with the base, or else crosses over. If the solution there
// is rough it looks for a better one. The vertex is nil if there is none that passes the check.
func (b *Base) newVertex(ctx context.Context) (*vertex, error) {
	core, start, mapper := b.reduction.Core, b.reference.core, b.reduction.NewMapper()
	measure := func(claim *lp.Answer) *lp.Anchor {
		whole := mapper.Lift(claim)
		return b.anchor.Beside(whole.X, whole.Y)
	}
	verify := func(factorised *simplex.Vertex) *vertex {
		if factorised == nil {
			return nil
		}
		anchor := measure(factorised.Answer())
		if !anchor.Holds() {
			return nil
		}
		anchor.SetOptimum(b.anchor.Optimum())
		unproven := anchor.Doubt && b.Model.Small() || anchor.Blurred && !b.anchor.Blurred && b.Model.Modest()
		return &vertex{factorised, reference{anchor, factorised.Answer(), unproven}}
	}
	load := func(basis simplex.Basis) *vertex {
		factorised, _ := simplex.NewVertex(core, basis) // a basis that does not fit is only a hint lost
		return verify(factorised)
	}
	var first *vertex
	switch {
	case b.basis != nil:
		first = load(b.basis)
	case b.condensed != nil:
		first = load(b.condensed.CrossOver(ctx))
	default:
		first = verify(simplex.CrossOver(ctx, core, start.X, start.Y))
	}
	if ctx.Err() == nil {
		b.condensed = nil
	}
	if err := ctx.Err(); err != nil || first != nil && !first.anchor.Rough {
		return first, err
	}
	solved, err := simplex.SolveUntil(ctx, core, start.X, start.Y, func(claim *lp.Answer) bool {
		return claim.Status == lp.Optimal && !measure(claim).Rough
	})
	if solved.Basis != nil && (solved.Accepted || first == nil) {
		if second := load(solved.Basis); second != nil {
			return second, err
		}
	}
	return first, err
}

// Basis returns an optimal basis of the user's model. It is nil if the crossover has failed.
func (b *Base) Basis(ctx context.Context) (simplex.Basis, error) {
	v, err := b.vertex.get(ctx)
	if v == nil {
		return nil, err
	}
	return b.reduction.LiftBasis(v.Basis(), new(b.reduction.NewMapper().Lift(v.core))), nil
}

// Plan returns the optimal solution from which Options.StablePlan starts: a vertex, unless the crossover has failed.
func (b *Base) Plan(ctx context.Context) (*lp.Answer, error) {
	v, err := b.vertex.get(ctx)
	if v == nil {
		return &b.Solution.Answer, err
	}
	return &v.anchor.Answer, nil
}
