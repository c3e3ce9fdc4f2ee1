package condense

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
	"lpscreen/internal/sparse"
)

type kind uint8

const (
	fixed       kind = iota // variable is at level
	released                // so it is at first, and then moves until its rows hold
	freed                   // variable has lost the bounds own
	implied                 // row has made the bounds needless that the next steps drop
	merged                  // variable, which is ratio times the one in row, has gone into it; that had the bounds own
	dependent               // row has gone, as a sum of others
	forced                  // row has gone; the steps that fix its variables follow
	substituted             // row has gone with variable, its first; its second had the bounds own
)

// step is a rule that was applied, with the data as they stood at that moment.
type step struct {
	kind            kind
	row, variable   int32
	inRow, inColumn stretch
	rhs, cost       sum
	level, ratio    float64
	own             interval
}

// stretch is a range of Condensed.terms.
type stretch struct{ from, to int32 }

func (c *Condensed) keep(terms []term) stretch {
	c.terms = append(c.terms, terms...)
	return stretch{int32(len(c.terms) - len(terms)), int32(len(c.terms))}
}

func (c *Condensed) kept(s stretch) []term { return c.terms[s.from:s.to] }

// expansion is an optimum of the model as it stood before some step.
type expansion struct {
	*Condensed
	lower, upper []float64
	x, d, y      []float64
	basic        []bool // nil unless it is a vertex
	strict       bool   // no step has lost strict complementarity
	// These are the margins by which a dual or a level stays clear of its only limit.
	typicalCost, typicalLevel float64
}

// Expand returns an optimum of the original with its partition, given those of Model. Where a step
// leaves a choice of levels or duals it takes an interior one, so strict complementarity is kept.
func (c *Condensed) Expand(optimum *lp.Answer, partition lp.Partition) (lp.Answer, lp.Partition) {
	e := c.newExpansion(optimum, func(k int) simplex.State {
		var place lp.Place
		if k < len(partition.Cols) {
			place = partition.Cols[k]
		} else {
			place = partition.Rows[k-len(partition.Cols)]
		}
		return [...]simplex.State{lp.Between: simplex.Basic, lp.AtLower: simplex.AtLower, lp.AtUpper: simplex.AtUpper, lp.Fixed: simplex.AtLower}[place]
	})
	e.undo()
	cols, places := c.original.Cols(), make([]lp.Place, len(e.x))
	for v, level := range e.x {
		switch {
		case e.lower[v] == e.upper[v]:
			places[v] = lp.Fixed
		case level == e.lower[v]:
			places[v] = lp.AtLower
		case level == e.upper[v]:
			places[v] = lp.AtUpper
		}
	}
	for i := range e.y {
		if places[cols+i] == lp.Between {
			e.y[i] = 0
		}
		e.y[i] = c.original.Sense()*e.y[i] + 0
	}
	return lp.Answer{Status: lp.Optimal, X: e.x[:cols:cols], Y: e.y},
		lp.Partition{Cols: places[:cols:cols], Rows: places[cols:], Confirmed: partition.Confirmed && e.strict}
}

// ExpandBasis returns an optimal basis of the original, given an optimal vertex of Model. The caller
// must verify it: a merged pair that rests at zero for want of a bound may have no such basis.
func (c *Condensed) ExpandBasis(vertex *lp.Answer, basis simplex.Basis) simplex.Basis {
	e := c.newExpansion(vertex, func(k int) simplex.State { return basis[k] })
	e.basic = make([]bool, len(e.x))
	for k, v := range c.variableOf {
		if row := k - c.Model.Cols(); row >= 0 {
			v = int32(c.original.Cols()) + c.rowOf[row]
		}
		e.basic[v] = basis[k] == simplex.Basic
	}
	e.undo()
	whole := make(simplex.Basis, len(e.x))
	for v, level := range e.x {
		switch {
		case e.basic[v]:
		case level == e.lower[v]:
			whole[v] = simplex.AtLower
		case level == e.upper[v]:
			whole[v] = simplex.AtUpper
		default:
			whole[v] = simplex.AtZero
		}
	}
	return whole
}

// newExpansion takes the state of each column and row of Model.
func (c *Condensed) newExpansion(optimum *lp.Answer, stateOf func(int) simplex.State) *expansion {
	e := &expansion{
		Condensed: c, lower: slices.Clone(c.lower), upper: slices.Clone(c.upper), strict: true,
		x: slices.Clone(c.lower), d: make([]float64, len(c.lower)), y: make([]float64, c.original.Rows()),
		typicalCost: sparse.TypicalSize(c.original.Cost), typicalLevel: sparse.TypicalSize(optimum.X),
	}
	cols, reduced, activities := c.Model.Cols(), c.Model.ReducedCosts(optimum.Y), c.Model.Activities(optimum.X)
	for k, i := range c.rowOf {
		e.y[i] = optimum.Y[k]
	}
	for k, v := range c.variableOf {
		if v == none {
			continue
		}
		if k < cols {
			e.x[v], e.d[v] = optimum.X[k], reduced[k]
		} else {
			e.x[v], e.d[v] = activities[k-cols]-c.rhsOf[k-cols], optimum.Y[k-cols]
		}
		switch stateOf(k) {
		case simplex.AtLower:
			e.x[v] = e.lower[v]
		case simplex.AtUpper:
			e.x[v] = e.upper[v]
		case simplex.Basic, simplex.AtZero:
			e.d[v] = 0
		}
	}
	return e
}

func (e *expansion) undo() {
	for k := len(e.steps) - 1; k >= 0; k-- {
		switch s := &e.steps[k]; s.kind {
		case fixed:
			e.x[s.variable], e.d[s.variable] = s.level, e.reducedCost(s)
		case released:
			e.tighten(s)
		case freed:
			e.lower[s.variable], e.upper[s.variable] = s.own.lower, s.own.upper
		case implied:
			e.restOnImplied(s)
		case merged:
			e.split(s)
		case dependent:
			if e.basic != nil {
				e.basic[e.original.Cols()+int(s.row)] = true
			}
		case forced:
			e.price(s)
		case substituted:
			e.solveFor(s)
		}
	}
}

// reducedCost returns that of the variable of a step, in the rows that were left then.
func (e *expansion) reducedCost(s *step) float64 {
	d := s.cost
	for _, t := range e.kept(s.inColumn) {
		d.add(-t.value * e.y[t.index])
	}
	return d.value
}

// snap puts a level on a bound from which only the rounding of terms of some size keeps it.
func (e *expansion) snap(v int32, level, size float64) {
	switch near := rounding * size; {
	case level-e.lower[v] <= near:
		level = e.lower[v]
	case e.upper[v]-level <= near:
		level = e.upper[v]
	}
	e.x[v] = level
}

func (e *expansion) between(v int32) bool { return e.x[v] > e.lower[v] && e.x[v] < e.upper[v] }

// solveFor brings a substituted variable back. The dual that zeroes its reduced cost leaves all others as they were.
func (e *expansion) solveFor(s *step) {
	row := e.kept(s.inRow)
	j, k, rest := s.variable, row[1].index, s.rhs
	rested := !e.between(k)
	e.lower[k], e.upper[k] = s.own.lower, s.own.upper
	for _, t := range row[1:] {
		rest.add(-t.value * e.x[t.index])
	}
	e.snap(j, rest.value/row[0].value, rest.size/math.Abs(row[0].value))
	e.y[s.row], e.d[j] = e.reducedCost(s)/row[0].value, 0
	switch {
	case e.basic == nil:
		if !e.between(j) {
			e.price(s)
		}
	case rested && e.between(k) && !e.basic[k]: // it rested on a bound that it had taken over
		e.shiftDual(s, e.d[k]/row[1].value)
		e.basic[k], e.d[k] = true, 0
	default:
		e.basic[j] = true
	}
}

// restOnImplied gives a reduced cost to a variable that has reached a bound which it did not have.
func (e *expansion) restOnImplied(s *step) {
	if e.basic != nil {
		return
	}
	row := e.kept(s.inRow)
	for _, t := range row {
		if v := t.index; e.d[v] == 0 {
			e.snap(v, e.x[v], s.rhs.size/math.Abs(t.value)+math.Abs(e.x[v]))
		}
	}
	if !slices.ContainsFunc(row, func(t term) bool { return e.between(t.index) }) {
		e.price(s)
	}
}

// price moves the dual of a row so that each variable in it has a reduced cost that fits its level.
func (e *expansion) price(s *step) {
	row, shifts, largest := e.kept(s.inRow), everything(), 0.0
	for _, t := range row {
		switch v := t.index; {
		case e.between(v):
			e.shiftDual(s, e.d[v]/t.value)
			if e.d[v] = 0; e.basic != nil {
				e.basic[v] = true
			}
			return
		case e.lower[v] == e.upper[v]:
		case e.x[v] == e.lower[v]:
			shifts.keep(t.value, e.d[v])
		default:
			shifts.keep(-t.value, -e.d[v])
		}
		largest = max(largest, math.Abs(t.value))
	}
	if e.basic != nil {
		e.priceAtVertex(s, shifts)
		return
	}
	e.strict = e.strict && shifts.lower < shifts.upper
	e.shiftDual(s, shifts.inside(e.typicalCost/largest))
}

// priceAtVertex takes the least shift. The variable that sets it becomes basic, or else the row's logical.
func (e *expansion) priceAtVertex(s *step, shifts interval) {
	shift, entering := min(max(0, shifts.lower), shifts.upper), int32(e.original.Cols())+s.row
	for _, t := range e.kept(s.inRow) {
		if shift != 0 && e.d[t.index]/t.value == shift {
			entering = t.index
		}
	}
	e.shiftDual(s, shift)
	e.basic[entering], e.d[entering] = true, 0
}

func (e *expansion) shiftDual(s *step, shift float64) {
	if shift == 0 {
		return
	}
	e.y[s.row] += shift
	for _, t := range e.kept(s.inRow) {
		e.d[t.index] -= shift * t.value
	}
}

// inside returns the middle of the interval. Where an end is missing, it stays a margin away from the other.
func (v interval) inside(margin float64) float64 {
	switch below, above := lp.Finite(v.lower), lp.Finite(v.upper); {
	case below && above:
		return v.lower + (v.upper-v.lower)/2
	case below:
		return v.lower + max(margin, marginShare*math.Abs(v.lower))
	case above:
		return v.upper - max(margin, marginShare*math.Abs(v.upper))
	default:
		return 0
	}
}

// tighten moves a released variable until the slacks of its rows are within their bounds again.
func (e *expansion) tighten(s *step) {
	v, column, cols := s.variable, e.kept(s.inColumn), int32(e.original.Cols())
	moves, last := interval{e.lower[v] - s.level, e.upper[v] - s.level}, int32(none)
	for _, t := range column {
		slack, before := cols+t.index, moves
		moves.keep(t.value, e.upper[slack]-e.x[slack])
		if moves.keep(-t.value, e.x[slack]-e.lower[slack]); moves != before {
			last = slack
		}
	}
	move := moves.inside(e.typicalLevel)
	if e.basic != nil {
		move = min(max(0, moves.lower), moves.upper)
	}
	e.x[v], e.d[v] = s.level+move, 0
	for _, t := range column {
		e.x[cols+t.index] += move * t.value
	}
	if e.basic != nil && move != 0 {
		e.basic[v], e.basic[last] = true, false
		if e.x[last] = e.lower[last]; !lp.Finite(e.x[last]) {
			e.x[last] = e.upper[last]
		}
	}
}

// split shares the level of a merged pair: evenly if it may, and at a vertex with one of them on a bound.
func (e *expansion) split(s *step) {
	j, k := s.row, s.variable
	total, atLower, atUpper := e.x[j], e.x[j] == e.lower[j], e.x[j] == e.upper[j]
	e.lower[j], e.upper[j], e.d[k] = s.own.lower, s.own.upper, s.ratio*e.d[j]
	if atLower || atUpper {
		side := 1.0
		if atUpper {
			side = -1
		}
		e.x[j], e.x[k] = lp.Weighed(side, e.lower[j], e.upper[j]), lp.Weighed(side*s.ratio, e.lower[k], e.upper[k])
		return
	}
	levels := interval{total - e.upper[j], total - e.lower[j]}.times(1 / s.ratio)
	levels = interval{max(levels.lower, e.lower[k]), min(levels.upper, e.upper[k])}
	if e.basic == nil {
		e.x[k] = levels.inside(e.typicalLevel)
		e.x[j] = total - s.ratio*e.x[k]
		return
	}
	switch {
	case levels.lower == e.lower[k] && lp.Finite(levels.lower):
		e.x[k] = levels.lower
	case lp.Finite(levels.upper):
		e.x[k] = levels.upper
	case lp.Finite(levels.lower):
		e.x[k] = levels.lower
	default:
		e.x[k] = 0
	}
	e.snap(j, total-s.ratio*e.x[k], math.Abs(total)+math.Abs(s.ratio*e.x[k]))
	if e.between(k) && !e.between(j) {
		e.basic[j], e.basic[k] = false, e.basic[j]
	}
}
