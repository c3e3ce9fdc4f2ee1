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

// crossOver finds an optimal basis of the core. It is nil if the crossover fails; the base works without one.
func (b *Base) crossOver(ctx context.Context) (simplex.Basis, error) {
	start := b.reference.core
	solved, err := simplex.SolveUntil(ctx, b.reduction.Core, start.X, start.Y, func(*lp.Answer) bool { return true })
	return solved.Basis, err
}

// newVertex factorises the basis. If its solution is rough it looks for a better one. The
// vertex is nil if there is none that passes the check.
func (b *Base) newVertex(ctx context.Context) (*vertex, error) {
	basis, err := b.basis.get(ctx)
	if basis == nil {
		return nil, err
	}
	mapper := b.reduction.NewMapper()
	measure := func(core *lp.Answer) *lp.Anchor {
		whole := mapper.Lift(core)
		return b.anchor.Beside(whole.X, whole.Y)
	}
	load := func(basis simplex.Basis) *vertex {
		factorised, err := simplex.NewVertex(b.reduction.Core, basis)
		if err != nil {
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
	first := load(basis)
	if first != nil && !first.anchor.Rough {
		return first, nil
	}
	start := b.reference.core
	solved, err := simplex.SolveUntil(ctx, b.reduction.Core, start.X, start.Y, func(claim *lp.Answer) bool {
		if claim.Status != lp.Optimal {
			return false
		}
		anchor := measure(claim)
		return anchor.Holds() && !anchor.Rough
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
