package solve

import (
	"context"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/presolve"
	"lpscreen/internal/presolve/condense"
	"lpscreen/internal/simplex"
)

// Condensed is a condensed core with its optimum, from which a crossover costs less than on the core itself.
type Condensed struct {
	core    *condense.Condensed
	optimum lp.Answer
}

// solveCondensed returns nil unless the core can be condensed, and that leads to an optimum.
func solveCondensed(ctx context.Context, reduction *presolve.Reduction, threads int) (*Solved, error) {
	core := condense.Condense(reduction.Core)
	if core == nil {
		return nil, nil //nolint:nilnil // the caller solves the core itself
	}
	form, err := ipm.NewForm(ctx, core.Model)
	if err != nil {
		return nil, err
	}
	run, err := (&ipm.Solver{Threads: threads}).Solve(ctx, form, ipm.Goal{Partition: true})
	pivots := 0
	if err == nil && run.Status == lp.Failed && run.NearOptimum {
		pivots, err = endAtVertex(ctx, core.Model, &run)
	}
	if err != nil || run.Status != lp.Optimal {
		return nil, err
	}
	l := newLadder(reduction)
	l.condensed = &Condensed{core, run.Answer}
	run.Answer, run.Partition = core.Expand(&run.Answer, run.Partition)
	solved, err := l.settle(ctx, &run)
	if err != nil || solved.Status != lp.Optimal {
		return nil, err
	}
	solved.Pivots += pivots
	solved.Condensed, solved.IterationWork = l.condensed, form.IterationWork()/max(core.Share(), leastShare)
	return solved, nil
}

// endAtVertex replaces the last iterate of a run by an optimal vertex, whose basis stands in for the partition.
func endAtVertex(ctx context.Context, model *lp.Model, run *ipm.Outcome) (pivots int, err error) {
	vertex, err := simplex.Solve(ctx, model, run.X, run.Y)
	if run.Answer = vertex.Answer; vertex.Status != lp.Optimal {
		return vertex.Pivots, err
	}
	places := make([]lp.Place, len(vertex.Basis))
	for v, state := range vertex.Basis {
		places[v] = [...]lp.Place{simplex.AtLower: lp.AtLower, simplex.AtUpper: lp.AtUpper, simplex.AtZero: lp.Between}[state]
	}
	run.Partition = lp.Partition{Cols: places[:model.Cols()], Rows: places[model.Cols():]}
	return vertex.Pivots, err
}

// leastShare bounds how far the work on a condensed core is scaled up to estimate that on the core.
const leastShare = 1e-3

// CrossOver returns a basis of the core that should be optimal.
func (c *Condensed) CrossOver(ctx context.Context) simplex.Basis {
	vertex, basis := simplex.Push(ctx, c.core.Model, c.optimum.X, c.optimum.Y)
	return c.core.ExpandBasis(&vertex, basis)
}
