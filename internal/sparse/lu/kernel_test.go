package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lpscreen/internal/vec"
	"lpscreen/internal/vec/vectest"
)

// runKernels runs each kernel on seeded data of length n, and returns all that
// they could have written, with the entries either side.
func runKernels(set kernelSet, n int) []float64 {
	r := rand.New(rand.NewPCG(5, uint64(n)))
	var out []float64
	fenced := func(run func(x []float64)) {
		room := make([]float64, n+2)
		for i := range room {
			room[i] = r.NormFloat64() * []float64{1, 1, 0, 1e-3}[r.IntN(4)]
		}
		run(room[1 : n+1])
		out = append(out, room...)
	}
	a := luRandomMatrix(r, n, 6)
	a.EndColumn()
	var columns []int32
	var links []luLink
	for range n {
		columns = append(columns, r.Int32N(int32(n+1)))
		links = append(links, luLink{r.Int32N(int32(n)), r.Int32N(int32(n)), r.NormFloat64()})
	}
	fenced(func(y []float64) {
		fenced(func(x []float64) {
			index := slices.Repeat([]int32{-1}, n+1)
			for _, i := range append(index[:set.compress(index[:n], x, 1e-2)], index[n]) {
				out = append(out, float64(i))
			}
		})
		fenced(func(x []float64) { set.sweep(x, links, false) })
		fenced(func(x []float64) { set.sweep(x, links, true) })
		fenced(func(x []float64) { out = append(out, float64(set.addColumns(x, a, columns, y[:n+1]))) })
		fenced(func(x []float64) { out = append(out, float64(set.dotColumns(x, a, columns, y))) })
	})
	return out
}

func TestKernelsMatchTheirPlainTwins(t *testing.T) {
	vectest.EachSet(t, func(t *testing.T, set vec.Set) {
		for n := range 70 {
			got, want := runKernels(kernelsFor(set), n), runKernels(plainKernels(), n)
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*(1+math.Abs(b)) }) {
				t.Fatalf("length %d:\n%v, want\n%v", n, got, want)
			}
		}
	})
}
