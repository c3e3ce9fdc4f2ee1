package simplex

import (
	"math"
	"slices"
)

// blocker is a variable that a step moves towards a limit: a basic level towards
// a bound, or a reduced cost towards zero.
type blocker struct {
	index      int32
	room, rate float64
}

// harris is the second pass of Harris's ratio test. The first pass found reach, the
// longest step that oversteps no limit by more than a tolerance. Among the blockers
// within reach, the one with the largest rate is the most stable pivot.
func harris(blockers []blocker, reach float64) (index int32, step float64) {
	best := blocker{index: -1}
	reach *= 1 + roundingShare // or a long step might miss the very blocker that set it
	for _, b := range blockers {
		if b.rate > best.rate && b.room <= reach*b.rate {
			best = b
		}
	}
	return best.index, max(best.room, 0) / best.rate
}

// primalRatio finds the place whose variable first meets a bound as the variable of
// e.column moves in a direction. The place is negative if the whole limit can be gone.
// Entries up to least are taken for zero.
func (e *engine) primalRatio(direction, limit, least float64) (p int32, step float64) {
	slack, reach, count := harrisShare*e.tolerance, limit, 0
	e.blockers = slices.Grow(e.blockers[:0], len(e.column.Index))
	x, head, column, blockers := e.x, e.head, e.column.Value[:len(e.head)], e.blockers[:len(e.column.Index)]
	bounds := [2][]float64{e.lower, e.upper}
	for _, p := range e.column.Index {
		fall, v := direction*column[p], head[p]
		rate := math.Abs(fall)
		// This is room × rate. Indexing by the sign avoids a branch that cannot be predicted.
		scaled := (x[v] - bounds[math.Float64bits(fall)>>63][v]) * fall
		if scaled > reach*rate*rate || rate <= least || scaled > math.MaxFloat64 {
			continue
		}
		room := scaled / rate
		blockers[count] = blocker{p, room, rate}
		count++
		if room < 0 {
			room = 0
		}
		if room+slack < reach*rate {
			reach = (room + slack) / rate
		}
	}
	if reach >= limit {
		return -1, limit
	}
	return harris(blockers[:count], reach)
}

// dualRatio finds the nonbasic variable whose reduced cost first reaches zero as a
// multiple of direction × e.row is added to all. Otherwise it is like primalRatio.
func (e *engine) dualRatio(direction, limit, least float64) (q int32, step float64) {
	slack, reach, blockers := harrisShare*e.tolerance, limit, e.blockers[:0]
	d, free, row := e.d, e.free, e.row.Value
	for _, v := range e.row.Index {
		rise := direction * row[v]
		rate := math.Abs(rise)
		if free[v]&against(rise) == 0 || rate <= least {
			continue
		}
		if room := -d[v] * math.Copysign(1, rise); room <= reach*rate {
			blockers = append(blockers, blocker{v, room, rate})
			reach = min(reach, (max(room, 0)+slack)/rate)
		}
	}
	if e.blockers = blockers; reach >= limit {
		return -1, limit
	}
	return harris(blockers, reach)
}
