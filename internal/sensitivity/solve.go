// Package sensitivity screens changes to a solved linear program. Each branch of
// the procedure has a file; screener.go tries them from the cheapest to the dearest.
package sensitivity

import (
	"context"
	"math"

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
	Pivots     Optional[int] // filled when the simplex method had to finish
	Message    string        // as Result.Message
}

// Solve solves one model. A numerical failure is no error, but the status lp.Failed.
func Solve(ctx context.Context, model *lp.Model, threads int) (*Solution, error) {
	solution, _, err := solveModel(ctx, model, threads, nil, false)
	if err == nil {
		solution.Message = describe(model, &lp.Change{}, model, solution)
	}
	return solution, err
}

// solveModel needs no names in the model, and so does not describe a ray.
func solveModel(ctx context.Context, model *lp.Model, threads int, path *ipm.Path, manySolves bool) (*Solution, *ipm.Form, error) {
	solution := &Solution{Answer: crossedAnswer(model)}
	var form *ipm.Form
	if solution.Status != lp.Infeasible {
		var err error
		if form, err = ipm.NewForm(ctx, model, manySolves); err != nil {
			return nil, nil, err
		}
		solver := ipm.Solver{Threads: threads}
		if *solution, err = solveCold(ctx, &solver, form, ipm.Goal{Partition: true, Path: path}); err != nil {
			return nil, nil, err
		}
	}
	if solution.Status == lp.Optimal && solution.Partition.Cols == nil {
		solution.Partition = guessPartition(model, solution.X)
	}
	return solution, form, nil
}

// crossedAnswer is infeasible if bounds of the model cross, and otherwise empty.
func crossedAnswer(model *lp.Model) lp.Answer {
	if _, crossed := model.Crossed(); crossed {
		return lp.Answer{Status: lp.Infeasible, Y: make([]float64, model.Rows())}
	}
	return lp.Answer{}
}

// solveCold solves from scratch. Should the plain iteration fail, auxiliary models
// look for a certificate, and the last resort is the simplex method.
func solveCold(ctx context.Context, solver *ipm.Solver, form *ipm.Form, goal ipm.Goal) (Solution, error) {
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
	solution.Answer, solution.Pivots = pivoted.Answer, Some(pivoted.Pivots)
	solution.Message = "numerical trouble: neither the interior-point nor the simplex method reached an answer that passes the check"
	if pivoted.Status != lp.Failed {
		var checker lp.Checker
		if solution.Evidence, err = checker.Check(model, &pivoted.Answer); err != nil {
			solution.Status, solution.Message = lp.Failed, err.Error()
		}
	}
	return solution, nil
}

// guessPartition puts in N whatever lies on a bound.
func guessPartition(model *lp.Model, x []float64) lp.Partition {
	places := func(levels, lower, upper []float64) []lp.Place {
		out := make([]lp.Place, len(levels))
		for v, level := range levels {
			near := onBoundTolerance * (1 + math.Abs(level))
			switch {
			case lower[v] == upper[v]:
				out[v] = lp.Fixed
			case level-lower[v] <= near && level-lower[v] <= upper[v]-level:
				out[v] = lp.AtLower
			case upper[v]-level <= near:
				out[v] = lp.AtUpper
			}
		}
		return out
	}
	return lp.Partition{Cols: places(x, model.ColLower, model.ColUpper), Rows: places(model.Activities(x), model.RowLower, model.RowUpper)}
}
