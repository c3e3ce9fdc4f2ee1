// Package solve solves one linear program from scratch, and checks the answer on the
// user's own model. It presolves, runs the interior-point method, and climbs for as long as
// the check leaves doubt: to a vertex, through iterative refinement, to exact arithmetic.
package solve

import (
	"context"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/presolve"
	"lpscreen/internal/simplex"
)

// Solution is the checked outcome of solving one model.
type Solution struct {
	lp.Answer
	lp.Evidence
	Optimum    lp.Optimum   // the objective before it is rounded
	Partition  lp.Partition // filled when optimal
	Exact      bool         // rational arithmetic has confirmed the status and the objective
	Iterations int
	Pivots     int    // of the simplex method, if it had to finish
	Message    string // why the solve failed
}

// Solved is a solution with what was made on the way to it.
type Solved struct {
	Solution
	Reduction *presolve.Reduction
	// The rest is filled when the status is optimal, and but for Anchor belongs to the core.
	Anchor        *lp.Anchor
	CorePartition lp.Partition
	Basis         simplex.Basis // nil unless the solve went to a vertex
	// Form is the one on which the iterations ran, unless they ran on Condensed.
	Form      *ipm.Form
	Condensed *Condensed
	// IterationWork estimates the nanoseconds of an iteration on the core.
	IterationWork float64
}

// Options steer Keep.
type Options struct {
	Threads int
	// Path, if not nil, receives the iterates, unless the core is condensed.
	Path *ipm.Path
}

// Solve solves one model, which needs no names. A numerical failure is no error, but the status lp.Failed.
func Solve(ctx context.Context, model *lp.Model, threads int) (*Solution, error) {
	solved, err := Keep(ctx, model, Options{Threads: threads})
	if err != nil {
		return nil, err
	}
	return &solved.Solution, nil
}

// Keep is Solve for a caller that goes on to changed models.
func Keep(ctx context.Context, model *lp.Model, options Options) (*Solved, error) {
	if answer := CrossedAnswer(model); answer.Status == lp.Infeasible {
		return &Solved{Solution: Solution{Answer: answer}}, nil
	}
	reduction := presolve.Reduce(model)
	if solved, err := solveCondensed(ctx, reduction, options.Threads); solved != nil || err != nil {
		return solved, err
	}
	solved, err := solveCore(ctx, reduction, options)
	if err != nil || solved.Status != lp.Failed || !solved.Reduction.Removes() {
		return solved, err
	}
	if options.Path != nil {
		*options.Path = ipm.Path{}
	}
	return solveCore(ctx, presolve.Identity(model), options)
}

func solveCore(ctx context.Context, reduction *presolve.Reduction, options Options) (*Solved, error) {
	form, err := ipm.NewForm(ctx, reduction.Core)
	if err != nil {
		return nil, err
	}
	run, err := Iterate(ctx, &ipm.Solver{Threads: options.Threads}, form, ipm.Goal{Partition: true, Path: options.Path})
	if err != nil {
		return nil, err
	}
	solved, err := newLadder(reduction).settle(ctx, &run)
	if err == nil {
		solved.Form, solved.IterationWork = form, form.IterationWork()
	}
	return solved, err
}

// settle checks the outcome of iterations on the core, and improves it if need be.
func (l *ladder) settle(ctx context.Context, run *ipm.Outcome) (*Solved, error) {
	best, interior, err := l.polish(ctx, l.judge(&run.Answer), &run.Answer)
	if err != nil {
		return nil, err
	}
	if !interior {
		run.Partition = lp.Partition{}
	}
	solved := l.conclude(best, run.Partition)
	solved.Iterations = run.Iterations
	return solved, nil
}

// Polish checks an optimum of the interior-point method again, and improves it as Keep would.
func Polish(ctx context.Context, model *lp.Model, old *Solution) (*Solved, error) {
	l := newLadder(presolve.Reduce(model))
	best, interior, err := l.polish(ctx, l.measure(&old.Answer), new(l.Restrict(&old.Answer)))
	if err != nil {
		return nil, err
	}
	solved := l.conclude(best, lp.Partition{})
	if solved.Iterations = old.Iterations; interior {
		solved.Partition = old.Partition
	}
	return solved, nil
}

// Finish solves a model from a point that is nearly optimal, or nearly proves another status. Either vector may be nil.
func Finish(ctx context.Context, model *lp.Model, x, y []float64) (*Solved, error) {
	if answer := CrossedAnswer(model); answer.Status == lp.Infeasible {
		return &Solved{Solution: Solution{Answer: answer}}, nil
	}
	solved, err := finishCore(ctx, presolve.Reduce(model), x, y)
	if err != nil || solved.Status != lp.Failed || !solved.Reduction.Removes() {
		return solved, err
	}
	return finishCore(ctx, presolve.Identity(model), x, y)
}

func finishCore(ctx context.Context, reduction *presolve.Reduction, x, y []float64) (*Solved, error) {
	var start lp.Answer
	if model := reduction.Original; len(x) == model.Cols() && len(y) == model.Rows() {
		start = reduction.Restrict(&lp.Answer{X: x, Y: y})
	}
	l := newLadder(reduction)
	best, err := l.climb(ctx, l.judge(&lp.Answer{Status: lp.Failed}), start.X, start.Y)
	if err != nil {
		return nil, err
	}
	return l.conclude(best, lp.Partition{}), nil
}

// CrossedAnswer is infeasible if bounds of the model cross, and otherwise empty.
func CrossedAnswer(model *lp.Model) lp.Answer {
	if _, crossed := model.Crossed(); crossed {
		return lp.Answer{Status: lp.Infeasible, Y: make([]float64, model.Rows())}
	}
	return lp.Answer{}
}

// Iterate runs the interior-point method from a cold start. Should that fail far from an optimum,
// auxiliary models look for a certificate. The outcome is only a claim; without one it has the last iterate, if that is of use.
func Iterate(ctx context.Context, solver *ipm.Solver, form *ipm.Form, goal ipm.Goal) (ipm.Outcome, error) {
	run, err := solver.Solve(ctx, form, goal)
	if err != nil || run.Status != lp.Failed || run.NearOptimum {
		return run, err
	}
	proof, err := ipm.Certify(ctx, form.Model(), goal.Feasible, run.Ray)
	proof.Iterations += run.Iterations
	return proof, err
}
