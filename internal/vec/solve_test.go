package vec_test

import (
	"testing"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/vec"
)

// BenchmarkSolve shows what this package's assembly gains for a whole interior-point
// solve. The kernels of the factorisation stay on in both runs.
func BenchmarkSolve(b *testing.B) {
	model, _ := lptest.Model(lptest.Rand(1), lptest.Shape{Rows: 300, Cols: 3000, General: true})
	form, err := ipm.NewForm(b.Context(), model)
	if err != nil {
		b.Fatal(err)
	}
	defer vec.UseAssembly(true)
	for _, way := range []string{"plain", "assembly"} {
		b.Run(way, func(b *testing.B) {
			vec.UseAssembly(way == "assembly")
			var solver ipm.Solver
			for b.Loop() {
				if out, err := solver.Solve(b.Context(), form, ipm.Goal{}); err != nil || out.Stop != ipm.Solved {
					b.Fatal(out.Stop, err)
				}
			}
		})
	}
}
