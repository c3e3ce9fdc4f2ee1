package sensitivity

import (
	"context"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/presolve"
	"lpscreen/internal/simplex"
	"lpscreen/internal/solve"
)

// Starts is what a base keeps beyond its outline, so that candidates need not start from scratch. All of it belongs to the core.
type Starts struct {
	// Presolve is the presolve.Version that made the core, or zero if the core is the model.
	Presolve  int
	Iterates  ipm.Snapshot  // empty if the interior-point method has not run
	Reordered bool          // its ordering is the one for many solves
	Partition lp.Partition  // empty if it is that of the model
	Basis     simplex.Basis // empty if the crossover was not made, or failed
}

// Starts shares the storage of the base. No candidate may be in progress meanwhile.
func (b *Base) Starts() Starts {
	s := Starts{Basis: b.basis}
	if b.vertex.ready.Load() && b.vertex.value != nil {
		s.Basis = b.vertex.value.Basis()
	}
	if b.reduction.Removes() {
		s.Presolve = presolve.Version
	}
	// Iterates that were made later belong to another optimum than the stored one.
	if b.core.solution == b.reference.core && b.core.iterates.ready.Load() {
		s.Iterates, s.Partition, s.Reordered = b.core.iterates.value.Snapshot(), *b.core.partition, b.centre.ready.Load()
	}
	return s
}

// RestoreOutline completes an outline whose exported fields are filled, by measuring its solution.
func RestoreOutline(o Outline) *Outline {
	o.anchor = lp.NewAnchor(o.Model, o.Solution.X, o.Solution.Y)
	o.anchor.SetOptimum(o.Solution.Optimum)
	return &o
}

// Restore makes a base from its stored parts, without solving it again. Starts that another version of presolve made are left out.
func Restore(ctx context.Context, o *Outline, starts *Starts) (*Base, error) {
	reduction := presolve.Identity(o.Model)
	if starts.Presolve != 0 {
		if reduction = presolve.Reduce(o.Model); starts.Presolve != presolve.Version {
			return assemble(*o, reduction, 1), nil
		}
	}
	b := assemble(*o, reduction, 1)
	if len(starts.Basis) > 0 {
		b.basis = starts.Basis
	}
	if len(starts.Iterates.RowScale)+len(starts.Iterates.ColScale) == 0 {
		return b, nil
	}
	form, path, err := starts.Iterates.Restore(ctx, reduction.Core)
	if err != nil {
		return nil, err
	}
	partition := starts.Partition
	if len(partition.Cols)+len(partition.Rows) == 0 {
		partition = o.Solution.Partition
	}
	b.setCentre(b.reference.core, &partition, form, path)
	if starts.Reordered {
		b.centre.set(&b.core)
	}
	return b, nil
}

// Polish is Restore for a base that a release with a looser check has stored. Its solution
// is checked again, and improved if that leaves doubt.
func Polish(ctx context.Context, o *Outline, starts *Starts) (*Base, error) {
	solved, err := solve.Polish(ctx, o.Model, o.Solution)
	if err != nil {
		return nil, err
	}
	if solved.Status != lp.Optimal {
		return nil, noOptimum(ctx, o.Model, &solved.Solution)
	}
	polished, kept := *o, *starts
	polished.Solution, polished.anchor = &solved.Solution, solved.Anchor
	if presolve.Reduce(o.Model).Removes() {
		// Pivots on the core are worth more than the iterates of the whole model.
		kept = Starts{Presolve: presolve.Version}
	}
	return Restore(ctx, &polished, &kept)
}
