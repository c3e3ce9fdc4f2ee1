package chol_test

import (
	"context"
	"fmt"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/chol"
)

// Solve A Θ Aᵀ x = b for A = [1 1; 0 1] and Θ = diag(1, 2).
func Example() {
	a := &sparse.Matrix{Rows: 2, Start: []int32{0, 1, 3}, Index: []int32{0, 0, 1}, Value: []float64{1, 1, 1}}
	ctx := context.Background()
	analysis, err := chol.Analyze(ctx, a, nil)
	if err != nil {
		panic(err)
	}
	factor := analysis.NewFactor(1)
	if err := factor.Factor(ctx, []float64{1, 2}, []float64{0, 0}, nil, nil); err != nil {
		panic(err)
	}
	x := []float64{7, 6}
	factor.Solve(x, make([]float64, analysis.WorkLen()))
	fmt.Printf("%.6g\n", x)
	// Output: [1 2]
}
