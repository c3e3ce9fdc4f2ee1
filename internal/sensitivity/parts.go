package sensitivity

import (
	"context"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
	"lpscreen/internal/solve"
)

// Starts is what a base keeps beyond its outline, so that candidates need not start from scratch.
type Starts struct {
	Iterates ipm.Snapshot
	Basis    simplex.Basis // empty if the crossover was not made, or failed
}

// Starts shares the storage of the base. No candidate may be in progress meanwhile.
func (b *Base) Starts() Starts { return Starts{b.core.iterates.Snapshot(), b.basis.value} }

// IterationWork returns the estimated nanoseconds of one interior-point iteration.
func (o *Outline) IterationWork() float64 { return o.iterationWork }

// RestoreOutline makes an outline from its stored parts.
func RestoreOutline(model *lp.Model, solution *solve.Solution, iterationWork float64) *Outline {
	return new(newOutline(model, solution, iterationWork))
}

// Restore makes a base from its stored parts, without solving it again.
func Restore(ctx context.Context, o *Outline, starts *Starts) (*Base, error) {
	form, path, err := starts.Iterates.Restore(ctx, o.Model)
	if err != nil {
		return nil, err
	}
	b := assemble(o.Model, o.Solution, form, path, 1)
	if len(starts.Basis) > 0 {
		b.basis.set(starts.Basis)
	}
	return b, nil
}
