package lu

import (
	"lpscreen/internal/sparse"
	"lpscreen/internal/vec"
)

func kernelsFor(set vec.Set) kernelSet {
	if set < vec.AVX2 {
		return plainKernels()
	}
	return kernelSet{compressAVX2, sweepFMA, addColumnsFMA, dotColumnsFMA}
}

// matrix gives the assembly the field offsets of a sparse.Matrix.
type matrix sparse.Matrix //nolint:unused // kernel_amd64.s reads it through go_asm.h.

// setBits lists the places of the bits that are set in each number of four bits.
var setBits = [16][4]int32{ //nolint:unused // compressAVX2 reads it.
	{}, {0}, {1}, {0, 1}, {2}, {0, 2}, {1, 2}, {0, 1, 2},
	{3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3},
}

//go:noescape
func compressAVX2(index []int32, x []float64, drop float64) int

//go:noescape
func sweepFMA(x []float64, links []luLink, backward bool)

//go:noescape
func addColumnsFMA(y []float64, a *sparse.Matrix, columns []int32, x []float64) int

//go:noescape
func dotColumnsFMA(dots []float64, a *sparse.Matrix, columns []int32, y []float64) int
