package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// Each kernel runs with and without assembly, on slices of every alignment that
// have guard entries on both sides.
func TestKernelsAgreeWithTheirGoTwins(t *testing.T) {
	type vectors = [5][]float64
	kernels := map[string]func(v vectors) float64{
		"fill":          func(v vectors) float64 { Fill(v[0], 3); return 0 },
		"scale":         func(v vectors) float64 { Scale(v[0], 3); return 0 },
		"add":           func(v vectors) float64 { Add(v[0], 3); return 0 },
		"axpy":          func(v vectors) float64 { Axpy(v[0], 3, v[1]); return 0 },
		"product":       func(v vectors) float64 { Product(v[0], v[1], v[2]); return 0 },
		"addProduct":    func(v vectors) float64 { AddProduct(v[0], v[1], v[2]); return 0 },
		"difference":    func(v vectors) float64 { Difference(v[0], v[1], v[2]); return 0 },
		"reciprocal":    func(v vectors) float64 { Reciprocal(v[0], v[1]); return 0 },
		"weighted":      func(v vectors) float64 { Weighted(v[0], v[1], v[2]); return 0 },
		"completePairs": func(v vectors) float64 { CompletePairs(v[0], v[1], v[2], v[3]); return 0 },
		"secondOrder":   func(v vectors) float64 { SecondOrder(v[0], v[1], v[2], v[3], 2, 0.3); return 0 },
		"recentre":      func(v vectors) float64 { Recentre(v[0], v[1], 0.1, 0.4); return 0 },
		"gather":        func(v vectors) float64 { Gather(v[0], v[1], backwards(len(v[0]))); return 0 },
		"gatherTimes":   func(v vectors) float64 { GatherTimes(v[0], v[1], backwards(len(v[0])), v[2]); return 0 },
		"scanForward":   func(v vectors) float64 { ScanForward(v[0], v[1], v[2]); return 0 },
		"scanBackward":  func(v vectors) float64 { ScanBackward(v[0], v[1], v[2]); return 0 },
		"dot":           func(v vectors) float64 { return Dot(v[0], v[1]) },
		"maxAbs":        func(v vectors) float64 { return MaxAbs(v[0]) },
		"maxAbsWhere":   func(v vectors) float64 { return MaxAbsWhere(v[0], v[4]) },
		"firstBelow":    func(v vectors) float64 { return float64(FirstBelow(v[0], v[1], -1)) },
		"stepProducts":  func(v vectors) float64 { return StepProducts(v[0], v[1], v[2], v[3], v[4], 0.3, 0.7) },
		"steepestFalls": func(v vectors) float64 {
			falls := SteepestFalls(v[0], v[1], v[2], &Shares{0.25, 0.5, 0.75, 1})
			return falls[0] + 2*falls[1] + 3*falls[2] + 4*falls[3]
		},
	}
	available := wide
	if !available {
		t.Skipf("the %s kernels are NOT tested: this processor lacks them", AVX2)
	}
	defer func() { wide = available }()
	for name, kernel := range kernels {
		for n := range 40 {
			run := func(assembly bool) []float64 {
				r, offset := rand.New(rand.NewPCG(1, uint64(n))), 1+n%5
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

func backwards(n int) (index []int32) {
	for k := range n {
		index = append(index, int32(n-1-k))
	}
	return index
}

func TestNothingFallingMeansAnEndlessReach(t *testing.T) {
	ones := slices.Repeat([]float64{1}, 8)
	if reach := 1 / SteepestFalls(ones, ones, ones, &Shares{})[0]; !math.IsInf(reach, 1) {
		t.Fatalf("reach = %v", reach)
	}
}
