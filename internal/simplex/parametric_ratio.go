package simplex

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// A walk must tell a short step from none at all: a step that is only rounding would
// show as a kink. So its ratio tests have their own tolerances, all of them relative.
const (
	// SlopeTolerance is the relative difference up to which two slopes are the same.
	SlopeTolerance = 1e-10
	// walkRounding is the share of its terms up to which a step is none.
	walkRounding = 1e-12
	// walkFloor is the share of a typical level or cost up to which a step is none.
	walkFloor = 1e-11
	// carefulShare shrinks both in a careful walk.
	carefulShare = 1e-3
	// walkPivot is the least entry of the scaled tableau that is not rounding.
	walkPivot = 1e-9
	// randomPivotShare bounds from below a pivot drawn against cycling, relative to the best one.
	randomPivotShare = 0.01
)

// noise tells how much rounding a basic level or a reduced cost may carry.
type noise struct {
	rowTerms                  []float64 // Σⱼ |aᵢⱼ xⱼ| at the vertex
	costTerms                 []float64 // |cⱼ| + Σᵢ |aᵢⱼ yᵢ|
	typicalLevel, typicalCost float64
	share                     float64
}

func newNoise(e *engine) noise {
	n := noise{rowTerms: make([]float64, e.rows), costTerms: make([]float64, len(e.x))}
	for v, level := range e.x {
		n.costTerms[v] = math.Abs(e.cost[v])
		index, value := e.columnOf(int32(v))
		for k, i := range index {
			n.rowTerms[i] += math.Abs(value[k] * level)
			n.costTerms[v] += math.Abs(value[k] * e.d[e.cols+int(i)])
		}
	}
	n.typicalLevel, n.typicalCost = medianSize(n.rowTerms), medianSize(n.costTerms)
	return n
}

// medianSize returns the median of the sizes that are more than the rounding of the largest, or one.
func medianSize(sizes []float64) float64 {
	sorted := append(slices.Clone(sizes), 0)
	slices.Sort(sorted)
	largest := sorted[len(sorted)-1]
	if largest == 0 {
		return 1
	}
	first, _ := slices.BinarySearch(sorted, roundingShare*largest)
	return sorted[(first+len(sorted)-1)/2]
}

func (n *noise) levelFloor() float64 { return n.share * walkFloor * n.typicalLevel }
func (n *noise) costFloor() float64  { return n.share * walkFloor * n.typicalCost }

// primalStep solves for the row of a basic blocker, and returns the step to it.
func (w *Walker) primalStep(b blocker) float64 {
	e, terms := w.e, 0.0
	e.solveRow(b.index)
	for _, i := range e.rho.Index {
		terms += math.Abs(e.rho.Value[i]) * w.noise.rowTerms[i]
	}
	if b.room <= w.noise.levelFloor()+w.noise.share*walkRounding*terms {
		return 0
	}
	return b.room / b.rate
}

// dualStep solves for the column of a nonbasic blocker, and returns the step to it.
func (w *Walker) dualStep(b blocker) float64 {
	e, terms := w.e, w.noise.costTerms[b.index]
	e.solveColumn(b.index)
	for _, p := range e.column.Index {
		terms += math.Abs(e.column.Value[p]) * w.noise.costTerms[e.head[p]]
	}
	if b.room <= w.noise.costFloor()+w.noise.share*walkRounding*terms {
		return 0
	}
	return b.room / b.rate
}

// primalBlocker finds the place whose variable first meets a bound as the variable of the
// engine's column moves in a direction, up to a limit.
func (w *Walker) primalBlocker(direction, limit float64) blocker {
	e, reach, slack := w.e, limit, w.noise.levelFloor()
	blockers, least := e.blockers[:0], w.noise.share*walkPivot
	for _, p := range e.column.Index {
		fall, v := direction*e.column.Value[p], e.head[p]
		rate := math.Abs(fall)
		room := max(0, math.Copysign(1, fall)*(e.x[v]-lp.Weighed(fall, e.lower[v], e.upper[v])))
		if rate > least && room <= reach*rate && lp.Finite(room) {
			blockers = append(blockers, blocker{p, room, rate})
			reach = min(reach, (room+slack)/rate)
		}
	}
	if e.blockers = blockers; reach >= limit {
		blockers = nil
	}
	return w.choose(blockers, reach)
}

// dualBlocker finds the variable whose reduced cost first reaches zero as a multiple of
// direction × the engine's row is added to all.
func (w *Walker) dualBlocker(direction float64) blocker {
	e, reach, slack := w.e, math.Inf(1), w.noise.costFloor()
	blockers, least := e.blockers[:0], w.noise.share*walkPivot
	for _, v := range e.row.Index {
		rise := direction * e.row.Value[v]
		rate := math.Abs(rise)
		if e.free[v]&against(rise) == 0 || rate <= least {
			continue
		}
		if room := max(0, -e.d[v]*math.Copysign(1, rise)); room <= reach*rate {
			blockers = append(blockers, blocker{v, room, rate})
			reach = min(reach, (room+slack)/rate)
		}
	}
	e.blockers = blockers
	return w.choose(blockers, reach)
}

// choose takes the largest pivot among the blockers within reach, as Harris's test does. After
// many pivots without progress it weighs them at random, which breaks any cycle. Without a
// blocker the index is negative and the room infinite.
func (w *Walker) choose(blockers []blocker, reach float64) blocker {
	best, bestScore := blocker{index: -1, room: math.Inf(1)}, 0.0
	for _, b := range blockers {
		if b.room > reach*(1+roundingShare)*b.rate {
			continue
		}
		score := b.rate
		if w.stalled > stallLimit {
			score *= math.Pow(randomPivotShare, float64(w.e.random.Uint64())/math.MaxUint64)
		}
		if score > bestScore {
			best, bestScore = b, score
		}
	}
	return best
}
