//go:build !amd64

package vec

// Best returns the widest instruction set that this processor runs.
func Best() Set { return Plain }

// Without assembly, the Go loops of vec.go do all the work.

func fillWide(_ []float64, _ float64) int                                   { return 0 }
func scaleWide(_ []float64, _ float64) int                                  { return 0 }
func addWide(_ []float64, _ float64) int                                    { return 0 }
func axpyAVX2(_ []float64, _ float64, _ []float64)                          {}
func productWide(_, _, _ []float64) int                                     { return 0 }
func addProductWide(_, _, _ []float64) int                                  { return 0 }
func differenceWide(_, _, _ []float64) int                                  { return 0 }
func reciprocalWide(_, _ []float64) int                                     { return 0 }
func dotAVX2(_, _ []float64) float64                                        { return 0 }
func maxAbsWide(_ []float64) (int, float64)                                 { return 0, 0 }
func maxAbsWhereWide(_, _ []float64) (int, float64)                         { return 0, 0 }
func completePairsWide(_, _, _, _ []float64) int                            { return 0 }
func stepProductsWide(_, _, _, _, _ []float64, _, _ float64) (int, float64) { return 0, 0 }
func secondOrderWide(_, _, _, _ []float64, _, _ float64) int                { return 0 }
func recentreWide(_, _ []float64, _, _ float64) int                         { return 0 }
func weightedWide(_, _, _ []float64) int                                    { return 0 }
func steepestFallsWide(_, _, _ []float64, _, _ *Shares) int                 { return 0 }
func firstBelowWide(_, _ []float64, _ float64) int                          { return 0 }
func gatherAVX2(_, _ []float64, _ []int32)                                  {}
func gatherTimesAVX2(_, _ []float64, _ []int32, _ []float64)                {}
func scanForwardAVX2(_, _, _ []float64) float64                             { return 0 }
func scanBackwardAVX2(_, _, _ []float64) float64                            { return 0 }
