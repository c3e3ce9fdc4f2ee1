//go:build !amd64

package ipm

// Without assembly, the Go loops of vector.go do all the work.
var wide = false

func fillWide(_ []float64, _ float64) int                                   { return 0 }
func scaleWide(_ []float64, _ float64) int                                  { return 0 }
func addWide(_ []float64, _ float64) int                                    { return 0 }
func axpyWide(_ []float64, _ float64, _ []float64) int                      { return 0 }
func productWide(_, _, _ []float64) int                                     { return 0 }
func addProductWide(_, _, _ []float64) int                                  { return 0 }
func differenceWide(_, _, _ []float64) int                                  { return 0 }
func reciprocalWide(_, _ []float64) int                                     { return 0 }
func dotWide(_, _ []float64) (int, float64)                                 { return 0, 0 }
func maxAbsWide(_ []float64) (int, float64)                                 { return 0, 0 }
func maxAbsWhereWide(_, _ []float64) (int, float64)                         { return 0, 0 }
func completePairsWide(_, _, _, _ []float64) int                            { return 0 }
func stepProductsWide(_, _, _, _, _ []float64, _, _ float64) (int, float64) { return 0, 0 }
func secondOrderWide(_, _, _, _ []float64, _, _ float64) int                { return 0 }
func recentreWide(_, _ []float64, _, _ float64) int                         { return 0 }
func weightedWide(_, _, _ []float64) int                                    { return 0 }
func steepestFallsWide(_, _, _ []float64, _, _ *weights) int                { return 0 }
func firstBelowWide(_, _ []float64, _ float64) int                          { return 0 }
