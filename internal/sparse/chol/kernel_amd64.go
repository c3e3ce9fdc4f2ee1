package chol

import "lpscreen/internal/vec"

func kernelsFor(set vec.Set) kernelSet {
	if set == vec.Plain {
		return plainKernels()
	}
	k := kernelSet{
		eliminate: eliminateAVX2,
		update:    updateAVX2, pivots: pivotsAVX2, finish: finishAVX2, forward: forwardAVX2, backward: backwardAVX2,
	}
	if set == vec.AVX512 {
		k.update = updateAVX512
	}
	return k
}

// expansion spreads consecutive numbers over the lanes that four bits pick,
// which AVX2 has no instruction for: a VPERMPS pattern, then a mask.
type expansion struct { //nolint:unused // updateAVX2 reads it.
	from [8]int32
	keep [4]int64
}

var expansions = func() (table [16]expansion) { //nolint:unused // updateAVX2 reads it.
	for picked := range table {
		next := int32(0)
		for lane := range 4 {
			if picked>>lane&1 != 0 {
				e := &table[picked]
				e.from[2*lane], e.from[2*lane+1], e.keep[lane] = next, next+1, -1
				next += 2
			}
		}
	}
	return table
}()

var pivotLimits = [...]float64{pivotNoise, pivotLift, pivotOfEmptyRow} //nolint:unused // pivotsAVX2 reads it.

//go:noescape
func eliminateAVX2(products []thinProduct, value, unit []float64)

//go:noescape
func updateAVX2(updates []update, value, weight []float64, rows []int32, sums []float64, firstRow int)

//go:noescape
func updateAVX512(updates []update, value, weight []float64, rows []int32, sums []float64, firstRow int)

//go:noescape
func pivotsAVX2(block, sums, scale, pivot, inverse []float64)

//go:noescape
func finishAVX2(p *panel, value, inverse []float64, rows []int32, sums []float64, firstRow int)

//go:noescape
func forwardAVX2(panels []panel, value []float64, rows []int32, x []float64)

//go:noescape
func backwardAVX2(panels []panel, value []float64, rows []int32, x []float64)
