package ipm_test

import (
	"context"
	"fmt"
	"math"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// Solve a model, then restart from its central path with one right-hand side changed.
func Example() {
	// Maximise 3x + 2y subject to x + y ≤ 4, x ≤ 3 and x, y ≥ 0.
	model := &lp.Model{
		Maximize: true, Cost: []float64{3, 2},
		A:        &sparse.Matrix{Rows: 1, Start: []int32{0, 1, 2}, Index: []int32{0, 0}, Value: []float64{1, 1}},
		ColLower: []float64{0, 0}, ColUpper: []float64{3, math.Inf(1)},
		RowLower: []float64{math.Inf(-1)}, RowUpper: []float64{4}, RHSSide: []lp.Side{lp.UpperSide},
	}
	ctx := context.Background()
	must := func(err error) {
		if err != nil {
			panic(err)
		}
	}
	var (
		solver  ipm.Solver
		path    ipm.Path
		derived ipm.Form
	)
	form, err := ipm.NewForm(ctx, model)
	must(err)
	out, err := solver.Solve(ctx, form, ipm.Goal{Partition: true, Path: &path})
	must(err)
	fmt.Printf("%s %.6g %v\n", out.Status, out.X, out.Partition.Cols)

	must(path.Survey(ctx, 1))
	change := &lp.Change{RHS: []lp.Entry{{Index: 0, Value: 2}}}
	must(derived.Derive(ctx, form, change, new(lp.Editor).Apply(model, change)))
	solver.Load(&derived)
	solver.Restart(&path, solver.Starts(&path, change)[0])
	out, err = solver.Run(ctx, ipm.Goal{Warm: true})
	must(err)
	fmt.Printf("%s %.6g\n", out.Status, out.X)
	// Output:
	// optimal [3 1] [at_upper between]
	// optimal [2 0]
}
