package vec

import "golang.org/x/sys/cpu"

// Best returns the widest instruction set that this processor runs.
func Best() Set {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA || !cpu.X86.HasPOPCNT:
		return Plain
	case !cpu.X86.HasAVX512F:
		return AVX2
	}
	return AVX512
}

//go:noescape
func fillWide(x []float64, value float64) (done int)

//go:noescape
func scaleWide(x []float64, alpha float64) (done int)

//go:noescape
func addWide(x []float64, value float64) (done int)

//go:noescape
func axpyAVX2(x []float64, factor float64, y []float64)

//go:noescape
func productWide(dst, x, y []float64) (done int)

//go:noescape
func addProductWide(dst, x, y []float64) (done int)

//go:noescape
func differenceWide(dst, x, y []float64) (done int)

//go:noescape
func reciprocalWide(dst, x []float64) (done int)

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func maxAbsWide(x []float64) (done int, largest float64)

//go:noescape
func maxAbsWhereWide(x, mask []float64) (done int, largest float64)

//go:noescape
func completePairsWide(dz, q, ratio, dx []float64) (done int)

//go:noescape
func stepProductsWide(dst, x, dx, z, dz []float64, alpha, beta float64) (done int, sum float64)

//go:noescape
func secondOrderWide(q, dx, dz, xInv []float64, target, weight float64) (done int)

//go:noescape
func recentreWide(p, xInv []float64, low, high float64) (done int)

//go:noescape
func weightedWide(dx, theta, h []float64) (done int)

//go:noescape
func steepestFallsWide(d, c, inverse []float64, shares, falls *Shares) (done int)

//go:noescape
func firstBelowWide(x, y []float64, limit float64) (done int)

//go:noescape
func gatherAVX2(dst, src []float64, index []int32)

//go:noescape
func gatherTimesAVX2(dst, src []float64, index []int32, factor []float64)

//go:noescape
func scanForwardAVX2(x, u, v []float64) (sum float64)

//go:noescape
func scanBackwardAVX2(x, u, v []float64) (sum float64)
