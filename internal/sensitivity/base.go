package sensitivity

import (
	"cmp"
	"context"
	"fmt"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/presolve"
	"lpscreen/internal/simplex"
	"lpscreen/internal/solve"
)

// Base is a solved model, with all that candidates share. Goroutines may share it.
type Base struct {
	Outline

	reduction *presolve.Reduction
	reference reference // of Solution
	threads   int
	basis     simplex.Basis    // of the core, if one came with the solve or was stored
	condensed *solve.Condensed // if the solve went that way, until the vertex is made

	// These are built when a candidate first needs them. Only centre gives access to core.
	core    core
	centre  shared[*core]
	whole   shared[*core] // the model without presolve
	vertex  shared[*vertex]
	cone    shared[*Base]
	optimum shared[*lp.Optimum] // in rational arithmetic
}

// reference is an optimum of the base from which those of changed models are measured.
type reference struct {
	anchor *lp.Anchor
	core   *lp.Answer // the same optimum in the core
	// unproven tells that the anchor has doubts of its own that exact arithmetic could resolve.
	unproven bool
}

// BaseOptions steer the solve of a base.
type BaseOptions struct {
	Threads int
	// Vertex crosses over to an optimal basis now, and Path prepares the iterates for
	// warm starts now, so that they are stored with the base. Otherwise each happens
	// when a candidate first needs it.
	Vertex, Path bool
}

// NoOptimumError tells that a model cannot be a base: it is infeasible or unbounded, or its solve failed.
type NoOptimumError struct {
	Status  lp.Status
	Message string
}

func (e *NoOptimumError) Error() string {
	if e.Status == lp.Failed {
		return "the solve of the base failed: " + e.Message
	}
	return fmt.Sprintf("the base is %s: %s", e.Status, e.Message)
}

// NewBase solves a model and keeps what screening needs.
func NewBase(ctx context.Context, model *lp.Model, options BaseOptions) (*Base, error) {
	path := new(ipm.Path)
	solved, err := solve.Keep(ctx, model, solve.Options{Threads: options.Threads, Path: path})
	if err != nil {
		return nil, err
	}
	if solved.Status != lp.Optimal {
		return nil, noOptimum(ctx, model, &solved.Solution)
	}
	b := fromSolved(solved, solved.IterationWork, float64(max(1, solved.Iterations))*solved.IterationWork, options.Threads)
	if b.condensed = solved.Condensed; b.condensed != nil {
		path = nil
	}
	b.setCentre(b.reference.core, &solved.CorePartition, solved.Form, path)
	if options.Vertex {
		if _, err := b.vertex.get(ctx); err != nil {
			return nil, err
		}
	}
	if options.Path {
		if _, err := b.centre.get(ctx); err != nil {
			return nil, err
		}
		if _, err := b.core.path.get(ctx); err != nil {
			return nil, err
		}
	}
	return b, nil
}

func noOptimum(ctx context.Context, model *lp.Model, solution *solve.Solution) error {
	return &NoOptimumError{solution.Status, cmp.Or(solution.Message, diagnose.DescribeBase(ctx, model, &solution.Answer))}
}

func fromSolved(solved *solve.Solved, iterationWork, coldWork float64, threads int) *Base {
	b := assemble(Outline{solved.Reduction.Original, &solved.Solution, iterationWork, coldWork, solved.Anchor}, solved.Reduction, threads)
	b.basis = solved.Basis
	return b
}

func assemble(outline Outline, reduction *presolve.Reduction, threads int) *Base {
	b := &Base{Outline: outline, reduction: reduction, threads: threads}
	b.reference = reference{b.anchor, new(reduction.Restrict(&b.anchor.Answer)), b.anchor.Doubt && b.Model.Small()}
	b.centre.init(b.prepareCentre)
	b.whole.init(b.newWhole)
	b.vertex.init(b.newVertex)
	b.cone.init(b.newCone)
	b.optimum.init(b.exactOptimum)
	return b
}

// setCentre takes no form and no path if the iterations did not run on the core.
func (b *Base) setCentre(solution *lp.Answer, partition *lp.Partition, form *ipm.Form, path *ipm.Path) {
	b.core = core{model: b.reduction.Core, solution: solution, partition: partition, form: form}
	if b.core.prepare(b.threads); path != nil {
		b.core.iterates.set(path)
	}
}

// prepareCentre readies the core for shifts and restarts. The base's own solve does not wait for the
// better ordering that they repay, since pivots may settle every candidate.
func (b *Base) prepareCentre(ctx context.Context) (*core, error) {
	var err error
	switch {
	case b.core.solution == nil:
		err = b.solveCentre(ctx)
	case b.core.form == nil:
		b.core.form, err = ipm.NewForm(ctx, b.core.model)
	}
	if err != nil {
		return nil, err
	}
	return &b.core, b.core.form.Reorder(ctx)
}

func (b *Base) newWhole(ctx context.Context) (*core, error) {
	form, err := ipm.NewForm(ctx, b.Model)
	whole := &core{model: b.Model, solution: &b.Solution.Answer, partition: &b.Solution.Partition, form: form}
	whole.prepare(b.threads)
	return whole, err
}

// solveCentre runs the interior-point method on a base that was reached by pivots.
func (b *Base) solveCentre(ctx context.Context) error {
	form, err := ipm.NewForm(ctx, b.reduction.Core)
	if err != nil {
		return err
	}
	path := new(ipm.Path)
	run, err := (&ipm.Solver{Threads: b.threads}).Solve(ctx, form, ipm.Goal{Partition: true, Path: path})
	if err != nil {
		return err
	}
	solution, partition := new(run.Clone()), run.Partition
	if run.Status != lp.Optimal || partition.Cols == nil {
		solution, partition = b.reference.core, b.reduction.RestrictPartition(b.Solution.Partition)
	}
	b.setCentre(solution, &partition, form, path)
	return nil
}

// Bytes estimates the memory of the base once its shared parts are built.
func (b *Base) Bytes() int64 {
	variables := int64(b.Model.Cols() + b.Model.Rows())
	bytes := modelCopies * (b.Model.A.Bytes() + bytesPerVariable*variables)
	if b.centre.ready.Load() && b.core.iterates.ready.Load() {
		return bytes + b.core.form.Bytes() + b.core.iterates.value.Bytes() + sharedFactors*b.core.form.FaceBytes()
	}
	return unsolvedGrowth * bytes
}
