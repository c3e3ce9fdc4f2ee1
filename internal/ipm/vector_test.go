package ipm

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"lpscreen/internal/lp/lptest"
)

// Each kernel runs with and without assembly, on slices of every alignment that
// have guard entries on both sides.
func TestKernelsAgreeWithTheirGoTwins(t *testing.T) {
	type vectors = [5][]float64
	kernels := map[string]func(v vectors) float64{
		"fill":          func(v vectors) float64 { fill(v[0], 3); return 0 },
		"scale":         func(v vectors) float64 { scale(v[0], 3); return 0 },
		"add":           func(v vectors) float64 { add(v[0], 3); return 0 },
		"axpy":          func(v vectors) float64 { axpy(v[0], 3, v[1]); return 0 },
		"product":       func(v vectors) float64 { product(v[0], v[1], v[2]); return 0 },
		"addProduct":    func(v vectors) float64 { addProduct(v[0], v[1], v[2]); return 0 },
		"difference":    func(v vectors) float64 { difference(v[0], v[1], v[2]); return 0 },
		"reciprocal":    func(v vectors) float64 { reciprocal(v[0], v[1]); return 0 },
		"weighted":      func(v vectors) float64 { weighted(v[0], v[1], v[2]); return 0 },
		"completePairs": func(v vectors) float64 { completePairs(v[0], v[1], v[2], v[3]); return 0 },
		"secondOrder":   func(v vectors) float64 { secondOrder(v[0], v[1], v[2], v[3], 2, 0.3); return 0 },
		"recentre":      func(v vectors) float64 { recentre(v[0], v[1], 0.1, 0.4); return 0 },
		"dot":           func(v vectors) float64 { return dot(v[0], v[1]) },
		"maxAbs":        func(v vectors) float64 { return maxAbs(v[0]) },
		"maxAbsWhere":   func(v vectors) float64 { return maxAbsWhere(v[0], v[4]) },
		"firstBelow":    func(v vectors) float64 { return float64(firstBelow(v[0], v[1], -1)) },
		"stepProducts":  func(v vectors) float64 { return stepProducts(v[0], v[1], v[2], v[3], v[4], 0.3, 0.7) },
		"steepestFalls": func(v vectors) float64 {
			falls := steepestFalls(v[0], v[1], v[2], &correctorShares)
			return falls[0] + 2*falls[1] + 3*falls[2] + 4*falls[3]
		},
	}
	available := wide
	defer func() { wide = available }()
	for name, kernel := range kernels {
		for n := range 40 {
			run := func(assembly bool) []float64 {
				r, offset := lptest.Rand(n), 1+n%5
				var whole, v vectors
				for k := range v {
					for range offset + n + 4 {
						value := r.NormFloat64()
						if k == 4 && value < 0 {
							value = 0
						}
						whole[k] = append(whole[k], value)
					}
					v[k] = whole[k][offset : offset+n]
				}
				wide = assembly
				result := kernel(v)
				return append(slices.Concat(whole[:]...), result)
			}
			if plain, fast := run(false), run(available); !floats.EqualApprox(plain, fast, 1e-13) {
				t.Fatalf("%s, length %d: Go gives %v, assembly %v", name, n, plain, fast)
			}
		}
	}
}

func TestNothingFallingMeansAnEndlessReach(t *testing.T) {
	ones := slices.Repeat([]float64{1}, 8)
	if reach := 1 / steepestFalls(ones, ones, ones, &weights{})[0]; !math.IsInf(reach, 1) {
		t.Fatalf("reach = %v", reach)
	}
}
