// Package sparsetest makes matrices and vectors for tests.
package sparsetest

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"lpscreen/internal/sparse"
)

// AddColumns appends columns with up to longest entries, within reach rows of each other.
func AddColumns(rng *rand.Rand, a *sparse.Matrix, columns, longest, reach int) {
	for range columns {
		if a.Rows > 0 {
			first := rng.IntN(a.Rows)
			offsets := rng.Perm(min(reach, a.Rows))
			for _, k := range offsets[:min(rng.IntN(longest+1), len(offsets))] {
				a.Push(int32((first+k)%a.Rows), rng.NormFloat64())
			}
		}
		a.EndColumn()
	}
}

// Uniform returns n numbers between low and high.
func Uniform(rng *rand.Rand, n int, low, high float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = low + (high-low)*rng.Float64()
	}
	return x
}

// Cube returns the incidence matrix of a grid with that many nodes along each of three sides.
func Cube(side int32) *sparse.Matrix {
	a := sparse.NewMatrix(int(side * side * side))
	for v := range int32(a.Rows) {
		for _, step := range []int32{1, side, side * side} {
			if v/step%side+1 < side {
				a.Push(v, 1)
				a.Push(v+step, -1)
				a.EndColumn()
			}
		}
	}
	return a
}

// WantClose fails the test unless got is want, relative to one plus its largest entry.
func WantClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	scale := 1 + floats.Norm(want, math.Inf(1))
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*scale) {
			t.Fatalf("%s: entry %d is %g, want %g", what, i, got[i], want[i])
		}
	}
}
