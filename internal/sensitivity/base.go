package sensitivity

import (
	"cmp"
	"context"
	"fmt"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
	"lpscreen/internal/solve"
)

// Base is a solved model, with all that candidates share. Goroutines may share it.
type Base struct {
	Outline

	core    core
	threads int

	// These are built when a candidate first needs them.
	basis  shared[simplex.Basis]
	vertex shared[*simplex.Vertex]
	cone   shared[*cone]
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
	solution, form, err := solve.Keep(ctx, model, options.Threads, path, options.Path || !options.Vertex)
	if err != nil {
		return nil, err
	}
	if solution.Status != lp.Optimal {
		return nil, &NoOptimumError{solution.Status, cmp.Or(solution.Message, diagnose.DescribeBase(ctx, model, &solution.Answer))}
	}
	b := assemble(model, solution, form, path, options.Threads)
	if options.Vertex {
		if _, err := b.basis.get(ctx); err != nil {
			return nil, err
		}
	}
	if options.Path {
		if _, err := b.core.path.get(ctx); err != nil {
			return nil, err
		}
	}
	return b, nil
}

func assemble(model *lp.Model, solution *solve.Solution, form *ipm.Form, path *ipm.Path, threads int) *Base {
	b := &Base{Outline: newOutline(model, solution, form.IterationWork()), threads: threads}
	b.core = core{model: model, solution: &solution.Answer, partition: &solution.Partition, form: form, iterates: path}
	b.core.prepare(threads)
	b.basis.init(b.crossOver)
	b.vertex.init(b.newVertex)
	b.cone.init(b.newCone)
	return b
}

// Bytes estimates the memory of the base once its shared parts are built.
func (b *Base) Bytes() int64 {
	variables := int64(b.Model.Cols() + b.Model.Rows())
	model := b.Model.A.Bytes() + bytesPerVariable*variables
	return modelCopies*model + b.core.form.Bytes() + b.core.iterates.Bytes() + sharedFactors*b.core.form.FaceBytes()
}
