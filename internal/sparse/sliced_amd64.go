package sparse

import "lpscreen/internal/vec"

func dotsFor(set vec.Set) dotsKernel {
	if set == vec.Plain {
		return dotsGo
	}
	return dotsAVX2
}

//go:noescape
func dotsAVX2(slices []slice, index []int32, value, dst, x []float64, subtract bool)
