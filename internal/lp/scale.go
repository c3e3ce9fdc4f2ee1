package lp

import (
	"math"

	"lpscreen/internal/sparse"
)

// A violation has no size of its own. It is compared with three numbers, which all
// follow from the data and one solution, and so change with the user's units:
//
//   - The size of its sum, Σ|aⱼxⱼ|.
//   - The grain, the least amount that matters there. Column j matters elsewhere at
//     the level fineⱼ = minₖ sizeₖ/|aₖⱼ|, so the grain is the least of |aⱼ| fineⱼ and the
//     right-hand side. In a row with a big M it is far below the size.
//   - A floor under the size, for a sum of small terms that inherit the rounding of
//     large sums next to it.
//
// All this holds for a reduced cost too, with rows and columns exchanged.

// gauge holds one sum of a solution, the activity of a row or a reduced cost, with its scales.
type gauge struct {
	value              Sum
	size, floor, grain float64 // a grain of zero is unknown
	lower, upper       float64 // of the row or column
}

// setScales fills in the floors and grains, and returns fineⱼ for each term, or zero.
// The columns of terms are the terms, those of its transpose bySum the sums, and
// each grain holds the least nonzero constant of its sum. Rounding is taken to travel through depth sums.
func setScales(sums []gauge, terms, bySum *sparse.Matrix, depth int) (fine []float64) {
	for step := range depth {
		setFloors(sums, terms, step > 0)
	}
	reach, fine := make([]float64, len(sums)), make([]float64, terms.Cols())
	for i := range sums {
		if s := &sums[i]; s.size > noiseShare*s.floor || s.grain > 0 && s.size > noiseShare*s.grain {
			reach[i] = s.size
		}
	}
	// Idle parts of the model take their scale from the nearest busy ones. The first steps reach most of it.
	gatherScales(terms, reach, fine, false)
	for layer, found := gatherScales(bySum, fine, reach, true), []int32(nil); len(layer) > 0; {
		found = spread(found[:0], layer, bySum, reach, fine, false)
		layer = spread(layer[:0], found, terms, fine, reach, true)
	}
	for i := range sums {
		var span sparse.Span
		index, value := bySum.Column(i)
		for k, j := range index {
			span = span.With(value[k] * fine[j])
		}
		s := &sums[i]
		s.grain = leastPositive(s.grain, span.Smallest())
		s.floor = min(max(s.floor, span.Largest()), floorGrains*s.grain)
	}
	return fine
}

// gatherScales is spread from all nodes that have a scale. It goes by the edges of the nodes that have none.
func gatherScales(edges *sparse.Matrix, from, to []float64, multiply bool) (found []int32) {
	for node, scale := range to {
		if scale > 0 {
			continue
		}
		var span sparse.Span
		index, value := edges.Column(node)
		for k, other := range index {
			if multiply {
				span = span.With(from[other] * value[k])
			} else {
				span = span.With(from[other] / value[k])
			}
		}
		if to[node] = span.Smallest(); multiply && span.Smallest() > 0 {
			found = append(found, int32(node))
		}
	}
	return found
}

// setFloors gives each sum the largest term that the rounding of a neighbouring sum could hide.
// Going on, a sum that is only such rounding passes its floor on to those without a constant.
func setFloors(sums []gauge, terms *sparse.Matrix, goOn bool) {
	for j := range terms.Cols() {
		index, value := terms.Column(j)
		coarse := 0.0
		for k, i := range index {
			size := sums[i].size
			if goOn && size <= noiseShare*sums[i].floor {
				size = sums[i].floor
			}
			if a := math.Abs(value[k]); size > coarse*a {
				coarse = size / a
			}
		}
		for k, i := range index {
			if term := coarse * math.Abs(value[k]); term > sums[i].floor && (!goOn || sums[i].grain == 0 && noiseShare*term > sums[i].floor) {
				sums[i].floor = term
			}
		}
	}
}

// spread takes one step of a breadth-first search, and appends the nodes that it finds. Each
// gets the least of its neighbours' scales, multiplied or divided by the entry between them.
func spread(found, layer []int32, edges *sparse.Matrix, from, to []float64, multiply bool) []int32 {
	for _, node := range layer {
		index, value := edges.Column(int(node))
		for k, next := range index {
			if to[next] > 0 {
				continue
			}
			scale := from[node] * math.Abs(value[k])
			if !multiply {
				scale = from[node] / math.Abs(value[k])
			}
			// A node of this step holds its scale negated.
			if to[next] == 0 && scale > 0 {
				found, to[next] = append(found, next), -scale
			} else if scale > 0 && -scale > to[next] {
				to[next] = -scale
			}
		}
	}
	for _, node := range found {
		to[node] = -to[node]
	}
	return found
}

// leastPositive returns the smaller of a scale and the size of a number, where zero and infinity do not count.
func leastPositive(scale, value float64) float64 {
	if value = math.Abs(value); value > 0 && (value < scale || scale == 0 && Finite(value)) {
		return value
	}
	return scale
}
