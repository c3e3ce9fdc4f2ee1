package chol

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lpscreen/internal/sparse/sparsetest"
	"lpscreen/internal/vec"
	"lpscreen/internal/vec/vectest"
)

// withEachKernelSet runs a test with the kernels of each instruction set.
func withEachKernelSet(t *testing.T, test func(t *testing.T)) {
	t.Helper()
	defer func(chosen kernelSet) { kernels = chosen }(kernels)
	vectest.EachSet(t, func(t *testing.T, set vec.Set) {
		kernels = kernelsFor(set)
		test(t)
	})
}

// runKernels passes a copy of data through every kernel of k that works on a
// panel or a vector, and returns it whole, so that stray writes show too.
func runKernels(k kernelSet, data []float64, width, height int32, hits uint8) []float64 {
	const firstRow, span = 3, 400
	data = slices.Clone(data)
	value, sums, x, weight := data[1:span], data[span:2*span], data[2*span:3*span], data[3*span:]
	p := panel{first: firstRow, width: width, row: 1, height: height, stride: int32(roundUp(int(height), rowChunk)), value: 2}
	rows := make([]int32, 1+p.stride)
	for r := range p.stride {
		rows[1+r] = firstRow + lanes + r + r/3
	}
	if height > 0 {
		u := update{value: p.body(), stride: p.stride, row: p.row, height: height, weight: 1, width: uint8(width), hits: hits}
		k.update([]update{u, u}, value, weight, rows, sums, firstRow)
	}
	for i := range width {
		sums[i*(lanes+1)] += 50
	}
	k.pivots(value[p.value:], sums, slices.Repeat([]float64{1}, lanes), weight[:width], weight[20+firstRow:])
	k.finish(&p, value, weight[20:], rows, sums, firstRow)
	for column := range width {
		clear(value[p.body()+column*p.stride:][height:p.stride])
	}
	k.forward([]panel{p}, value, rows, x)
	k.backward([]panel{p}, value, rows, x)
	k.eliminate([]thinProduct{{5, 1, 2}, {5, 3, 0}, {7, 5, 9}}[:height%4], x, weight)
	return data
}

func TestKernelsAgreeAtEverySize(t *testing.T) {
	withEachKernelSet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(9, 0))
		for width := int32(1); width <= lanes; width++ {
			for height := range int32(22) {
				hits := uint8(rng.Uint32())
				if height < lanes {
					hits = (1<<height - 1) << rng.Int32N(lanes+1-height)
				}
				data := sparsetest.Uniform(rng, 1300, -1, 1)
				got, want := runKernels(kernels, data, width, height, hits), runKernels(plainKernels(), data, width, height, hits)
				sparsetest.WantClose(t, "all arrays", got, want, 1e-12)
			}
		}
	})
}

func TestLostPivotsAreLifted(t *testing.T) {
	withEachKernelSet(t, func(t *testing.T) {
		for _, c := range []struct{ d, scale, want float64 }{
			{3, 4, 3},
			{8 * pivotNoise, 4, 8 * pivotNoise},
			{2 * pivotNoise, 4, 4 * pivotLift},
			{-pivotNoise, 4, 4 * pivotLift},
			{-1e-6, 4, 1e-6},
			{0, 0, pivotOfEmptyRow},
			{-7, -1, -7},
			{7, -1, -7},
		} {
			var pivot, inverse [1]float64
			kernels.pivots(make([]float64, lanes), []float64{c.d}, []float64{c.scale}, pivot[:], inverse[:])
			if pivot[0] != c.want || math.Abs(inverse[0]*c.want-1) > 1e-15 {
				t.Errorf("pivot %g of scale %g became %g, want %g", c.d, c.scale, pivot[0], c.want)
			}
		}
	})
}

// BenchmarkIteration compares the kernel sets on one factorisation and its solves.
func BenchmarkIteration(b *testing.B) {
	rng := rand.New(rand.NewPCG(10, 0))
	a := filling(rng)
	an := mustAnalyze(b, a, nil)
	s, f := wellPosed(rng, a, 1), an.NewFactor(1)
	x, work := make([]float64, a.Rows), make([]float64, an.WorkLen())
	defer func(chosen kernelSet) { kernels = chosen }(kernels)
	for set := range vec.Best() + 1 {
		kernels = kernelsFor(set)
		b.Run(set.String(), func(b *testing.B) {
			for b.Loop() {
				if err := f.Factor(b.Context(), s.theta, s.delta, s.e, s.thetaE); err != nil {
					b.Fatal(err)
				}
				for range solvesPerFactor {
					f.Solve(x, work)
				}
			}
		})
	}
}
