package sparse

func luVectorKernels() []luKernelSet {
	if len(vectorKernels()) == 0 {
		return nil
	}
	return []luKernelSet{{compressAVX2, addScaledAVX2, dotAVX2, sweepFMA, addColumnsFMA, dotColumnsFMA}}
}

// luSetBits lists the places of the bits that are set in each number of four bits.
var luSetBits = [16][4]int32{ //nolint:unused // compressAVX2 reads it.
	{}, {0}, {1}, {0, 1}, {2}, {0, 2}, {1, 2}, {0, 1, 2},
	{3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3},
}

//go:noescape
func compressAVX2(index []int32, x []float64, drop float64) int

//go:noescape
func addScaledAVX2(x []float64, factor float64, y []float64)

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func sweepFMA(x []float64, links []luLink, backward bool)

//go:noescape
func addColumnsFMA(y []float64, a *Matrix, columns []int32, x []float64) int

//go:noescape
func dotColumnsFMA(dots []float64, a *Matrix, columns []int32, y []float64) int
