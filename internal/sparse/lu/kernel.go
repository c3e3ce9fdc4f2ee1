package lu

import (
	"math"

	"lpscreen/internal/sparse"
	"lpscreen/internal/vec"
)

// kernelSet is one implementation of the inner loops of the solves with an LU.
// The plain Go set specifies them. The assembly set checks no bounds, and rounds differently.
type kernelSet struct {
	compress   func(index []int32, x []float64, drop float64) int
	sweep      func(x []float64, links []luLink, backward bool)
	addColumns func(y []float64, a *sparse.Matrix, columns []int32, x []float64) int
	dotColumns func(dots []float64, a *sparse.Matrix, columns []int32, y []float64) int
}

var kernels = kernelsFor(vec.Best())

func plainKernels() kernelSet {
	return kernelSet{compressGo, sweepGo, addColumnsGo, dotColumnsGo}
}

// compressGo zeroes the entries of x up to the size drop, lists the others in
// index, which is as long as x, and returns their number.
func compressGo(index []int32, x []float64, drop float64) int {
	count := 0
	for i, value := range x {
		// Written so that it compiles without a branch, which no processor could predict.
		raw, keep := math.Float64bits(value), 0
		if raw<<1 > math.Float64bits(drop)<<1 {
			keep = 1
		}
		x[i], index[count] = math.Float64frombits(raw&-uint64(keep)), int32(i)
		count += keep
	}
	return count
}

// sweepGo takes the step of each link in turn.
func sweepGo(x []float64, links []luLink, backward bool) {
	p, step := 0, 1
	if backward {
		p, step = len(links)-1, -1
	}
	for ; uint(p) < uint(len(links)); p += step {
		x[links[p].to] -= links[p].value * x[links[p].from]
	}
}

// addColumnsGo adds x[j] times column j to y for the listed j, and counts their entries.
func addColumnsGo(y []float64, a *sparse.Matrix, columns []int32, x []float64) int {
	count := 0
	for _, j := range columns {
		index, value := a.Column(int(j))
		factor := x[j]
		for k, i := range index {
			y[i] += factor * value[k]
		}
		count += len(index)
	}
	return count
}

// dotColumnsGo sets dots[k] to the product of y with the kth listed column, and counts their entries.
func dotColumnsGo(dots []float64, a *sparse.Matrix, columns []int32, y []float64) int {
	count := 0
	for k, j := range columns {
		index, value := a.Column(int(j))
		dots[k] = packedDot(y, index, value)
		count += len(index)
	}
	return count
}

func packedDot(x []float64, index []int32, value []float64) float64 {
	sum := 0.0
	value = value[:len(index)]
	for k, i := range index {
		sum += value[k] * x[i]
	}
	return sum
}
