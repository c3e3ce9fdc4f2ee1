package simplex

import (
	"cmp"
	"math"
	"slices"
)

// The dual objective rises along a dual step at the rate of the leaving variable's violation.
// Where a reduced cost changes its sign, a variable with two bounds can flip to the other one
// and stay nonbasic; the rate then falls by |αⱼ|(uⱼ − lⱼ). The bound-flipping ratio test goes
// on to the breakpoint at which the rate turns negative, and so does the work of many pivots in one.

// breakpoint is a step at which a reduced cost reaches zero.
type breakpoint struct {
	index            int32
	step, rate, fall float64 // fall is what a flip takes off the slope
}

// longStep is dualRatio with flips, for the violation of v. It lists in e.flips the variables to flip.
func (e *engine) longStep(v int32, direction float64) (q int32, step float64) {
	e.flips = e.flips[:0]
	slope := e.violation(v)
	points := e.findBreakpoints(direction, slope)
	if len(points) == 0 {
		return -1, 0
	}
	slices.SortFunc(points, func(a, b breakpoint) int {
		if a.step < b.step {
			return -1
		} else if a.step > b.step {
			return 1
		}
		return cmp.Compare(a.index, b.index)
	})
	e.work += 2 * entryWork * len(points)
	last, largest := 0, points[0].rate
	for slope -= points[0].fall; slope > e.tolerance; slope -= points[last].fall {
		if last+1 == len(points) {
			if slope > e.rounding() {
				return -1, 0
			}
			break
		}
		last++
		largest = max(largest, points[last].rate)
	}
	// Harris's rule takes the largest pivot among those that the tolerance cannot tell from the last.
	best, reach, slack := last, math.Inf(1), harrisShare*e.tolerance
	for k := last; k < len(points) && points[k].step <= reach; k++ {
		reach = min(reach, points[k].step+slack/points[k].rate)
		if points[k].rate > points[best].rate {
			best = k
		}
	}
	// A shorter step is better than a small pivot.
	if enough := flipPivotShare * min(largest, 1); points[best].rate < enough {
		for best = last; points[best].rate < enough; best-- {
		}
	}
	for _, b := range points[:min(best, last)] {
		e.flips = append(e.flips, b.index)
	}
	return points[best].index, points[best].step
}

// findBreakpoints lists them up to the first at which one flip alone would end the step.
func (e *engine) findBreakpoints(direction, slope float64) []breakpoint {
	slack, reach, points := harrisShare*e.tolerance, math.Inf(1), e.breakpoints[:0]
	d, free, row := e.d, e.free, e.row.Value
	for _, v := range e.row.Index {
		rise := direction * row[v]
		rate := math.Abs(rise)
		if free[v]&against(rise) == 0 || rate <= e.tolerance {
			continue
		}
		room := -d[v] * math.Copysign(1, rise)
		if room > reach*rate {
			continue
		}
		if room < 0 {
			room = 0
		}
		width := e.upper[v] - e.x[v]
		if rise > 0 {
			width = e.x[v] - e.lower[v]
		}
		b := breakpoint{v, room / rate, rate, rate * width}
		if width > farBound {
			b.fall = math.Inf(1)
		}
		if points = append(points, b); b.fall >= slope && room+slack < reach*rate {
			reach = (room + slack) / rate
		}
	}
	count := 0
	for _, b := range points {
		if points[count] = b; b.step <= reach {
			count++
		}
	}
	e.breakpoints = points
	return points[:count]
}

// flip moves the listed variables to the bounds that the pivot row sends them to.
func (e *engine) flip(direction float64) {
	e.flipped.reset()
	for _, v := range e.flips {
		level := e.upper[v]
		if direction*e.row.Value[v] > 0 {
			level = e.lower[v]
		}
		e.addMove(&e.flipped, v, level-e.x[v])
		e.rest(v, level)
	}
	e.absorb(&e.flipped)
	e.queueViolatedIn(e.spare.Index)
}
