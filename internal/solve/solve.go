// Package solve solves one linear program from scratch, and checks the answer.
package solve

import (
	"context"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// Solution is the checked outcome of solving one model.
type Solution struct {
	lp.Answer
	lp.Evidence
	Partition  lp.Partition // filled when optimal
	Iterations int
	Pivots     int    // of the simplex method, if it had to finish
	Message    string // why the solve failed
}

// Solve solves one model, which needs no names. A numerical failure is no error, but the status lp.Failed.
func Solve(ctx context.Context, model *lp.Model, threads int) (*Solution, error) {
	solution, _, err := Keep(ctx, model, threads, nil, false)
	return solution, err
}

// Keep is Solve that records the iterates in path, and returns the form to which they belong.
func Keep(ctx context.Context, model *lp.Model, threads int, path *ipm.Path, manySolves bool) (*Solution, *ipm.Form, error) {
	solution := &Solution{Answer: CrossedAnswer(model)}
	var form *ipm.Form
	if solution.Status != lp.Infeasible {
		var err error
		if form, err = ipm.NewForm(ctx, model, manySolves); err != nil {
			return nil, nil, err
		}
		solver := ipm.Solver{Threads: threads}
		if *solution, err = Cold(ctx, &solver, form, ipm.Goal{Partition: true, Path: path}); err != nil {
			return nil, nil, err
		}
	}
	if solution.Status == lp.Optimal && solution.Partition.Cols == nil {
		solution.Partition = GuessPartition(model, solution.X)
	}
	return solution, form, nil
}

// CrossedAnswer is infeasible if bounds of the model cross, and otherwise empty.
func CrossedAnswer(model *lp.Model) lp.Answer {
	if _, crossed := model.Crossed(); crossed {
		return lp.Answer{Status: lp.Infeasible, Y: make([]float64, model.Rows())}
	}
	return lp.Answer{}
}

// Cold solves from scratch. Should the plain iteration fail, auxiliary models
// look for a certificate, and the last resort is the simplex method.
func Cold(ctx context.Context, solver *ipm.Solver, form *ipm.Form, goal ipm.Goal) (Solution, error) {
	run, err := solver.Solve(ctx, form, goal)
	solution := Solution{Answer: run.Answer, Evidence: run.Evidence, Partition: run.Partition, Iterations: run.Iterations}
	if err != nil || run.Status != lp.Failed {
		return solution, err
	}
	model := form.Model()
	if !run.NearOptimum {
		proof, err := ipm.Certify(ctx, model, goal.Feasible, run.Ray)
		solution.Answer, solution.Evidence = proof.Answer, proof.Evidence
		solution.Iterations += proof.Iterations
		if err != nil || proof.Status != lp.Failed {
			return solution, err
		}
		run.X, run.Y = nil, nil
	}
	pivoted, err := simplex.Solve(ctx, model, run.X, run.Y)
	if err != nil {
		return solution, err
	}
	solution.Answer, solution.Pivots = pivoted.Answer, pivoted.Pivots
	if pivoted.Status == lp.Failed {
		solution.Message = "numerical trouble: neither the interior-point nor the simplex method reached an answer that passes the check"
		return solution, nil
	}
	var checker lp.Checker
	if solution.Evidence, err = checker.Check(model, &pivoted.Answer); err != nil {
		solution.Status, solution.Message = lp.Failed, err.Error()
	}
	return solution, nil
}
