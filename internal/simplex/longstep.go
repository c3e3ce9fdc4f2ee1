package simplex

import (
	"cmp"
	"math"
	"slices"

	"lpscreen/internal/sparse"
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
// It passes the breakpoints in groups that the tolerance cannot tell apart, and by
// Harris's rule takes the largest pivot of the last group.
func (e *engine) longStep(v int32, direction float64) (q int32, step float64) {
	e.flips = e.flips[:0]
	slope := e.violation(v)
	points := e.findBreakpoints(direction, slope)
	var chosen breakpoint
	flips, largest := 0, 0.0
	for groups := 0; len(points) > 0 && slope > e.tolerance; groups++ {
		if groups == unsortedGroups {
			slices.SortFunc(points, func(a, b breakpoint) int { return cmp.Or(cmp.Compare(a.step, b.step), cmp.Compare(a.index, b.index)) })
			e.work += 4 * entryWork * len(points)
		}
		size := e.nextGroup(points, groups >= unsortedGroups)
		best, before := points[0], len(e.flips)
		for _, b := range points[:size] {
			if slope -= b.fall; b.rate > best.rate {
				best = b
			}
			e.flips = append(e.flips, b.index)
		}
		// A shorter step is better than a small pivot.
		if largest = max(largest, best.rate); best.rate >= flipPivotShare*min(largest, 1) {
			chosen, flips = best, before
		}
		points = points[size:]
	}
	if e.flips = e.flips[:flips]; largest == 0 || slope > e.tolerance && slope > e.rounding() {
		return -1, 0
	}
	return chosen.index, chosen.step
}

// nextGroup moves the nearest breakpoints to the front, and returns their number.
func (e *engine) nextGroup(points []breakpoint, sorted bool) (size int) {
	slack, reach := harrisShare*e.tolerance, math.Inf(1)
	for k, b := range points {
		if b.step <= reach {
			reach = min(reach, b.step+slack/b.rate)
		} else if sorted {
			points = points[:k]
			break
		}
	}
	for k, b := range points {
		if b.step <= reach {
			points[k], points[size] = points[size], b
			size++
		}
	}
	e.work += len(points)
	return max(size, 1)
}

// findBreakpoints lists them up to the first at which one flip alone would end the step.
func (e *engine) findBreakpoints(direction, slope float64) []breakpoint {
	e.picked = sparse.Resize(e.picked, len(e.d))
	picked := pickBlockers(e.picked, e.row.Index, e.row.Value, e.free, direction)
	e.breakpoints = slices.Grow(e.breakpoints[:0], len(picked))
	slack, reach, points, found := harrisShare*e.tolerance, math.Inf(1), e.breakpoints[:len(picked)], 0
	d, row := e.d, e.row.Value[:len(e.d)]
	for _, v := range picked {
		rise := direction * row[v]
		rate, room := math.Abs(rise), -d[v]*math.Copysign(1, rise)
		if room > reach*rate || rate <= e.tolerance {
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
		points[found] = b
		if found++; b.fall >= slope && room+slack < reach*rate {
			reach = (room + slack) / rate
		}
	}
	count := 0
	for _, b := range points[:found] {
		if points[count] = b; b.step <= reach {
			count++
		}
	}
	return points[:count]
}

// pickBlockers picks the listed variables whose reduced costs direction × row moves towards the wrong sign.
//
//go:noinline
func pickBlockers(picked, listed []int32, row []float64, free []freedom, direction float64) []int32 {
	free, count := free[:len(row)], 0
	for _, v := range listed {
		picked[count] = v
		count += (free[v] & against(direction*row[v])).ifAny()
	}
	return picked[:count]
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
}
