package sparse_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/sparsetest"
	"lpscreen/internal/vec"
	"lpscreen/internal/vec/vectest"
)

func TestOperatorAgreesWithPlainLoops(t *testing.T) {
	vectest.EachSet(t, func(t *testing.T, set vec.Set) {
		defer sparse.UseKernel(set)()
		for seed, rows := range []int{0, 1, 2, 3, 5, 17, 64, 300, 2200} {
			rng := rand.New(rand.NewPCG(8, uint64(seed)))
			a := sparse.NewMatrix(rows)
			sparsetest.AddColumns(rng, a, rows+seed%3, 4, 9)
			sparsetest.AddColumns(rng, a, seed%4, rows, rows)
			x, y := sparsetest.Uniform(rng, a.Cols(), -1, 1), sparsetest.Uniform(rng, rows, -1, 1)
			ax, aty := make([]float64, rows), make([]float64, a.Cols())
			for j := range aty {
				index, values := a.Column(j)
				for k, i := range index {
					ax[i] += values[k] * x[j]
					aty[j] += values[k] * y[i]
				}
			}
			o := sparse.NewOperator(a)
			for _, c := range []struct {
				name     string
				multiply func(dst, x []float64)
				in, want []float64
			}{{"A x", o.Mul, x, ax}, {"Aᵀ y", o.MulT, y, aty}} {
				got := slices.Repeat([]float64{math.NaN()}, len(c.want)+1)
				c.multiply(got, c.in)
				sparsetest.WantClose(t, c.name, got, c.want, 1e-13)
				if !math.IsNaN(got[len(c.want)]) {
					t.Errorf("%s wrote past its result", c.name)
				}
			}
			if o.Bytes() < 24*int64(len(a.Index)) {
				t.Errorf("two copies of %d entries cannot fit in %d bytes", len(a.Index), o.Bytes())
			}
		}
	})
}
