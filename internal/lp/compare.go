package lp

import (
	"math"
	"slices"

	"lpscreen/internal/sparse"
)

// Comparer measures answers for changed models by their difference from an anchor, on one
// goroutine. Only the sums that a difference reaches are judged again, so the work follows
// the change, and so does the rounding: a small gain beside a large objective keeps its digits.
type Comparer struct {
	anchor     *Anchor
	rows, cols side
	steps      Steps
	matrix     []Coefficient // what the change adds to it
	tally
	change      float64 // of the Lagrangian
	changeTerms float64
}

// side is the rows or the columns.
type side struct {
	base    []gauge
	start   []float64 // the anchor's duals or levels
	values  []float64 // the answer's
	drifts  []drift
	touched []int32 // the first count have a drift, a new value or an edit
	count   int
	edited  []gauge // those that the change has edited or added
}

// drift is how far a sum has moved from the anchor's, with the size of the terms that moved it.
type drift struct {
	value, terms float64
	edit         int32 // one more than the index in side.edited, or zero
	seen         int32
}

// NewComparer returns a comparer with its own copy of the anchor's solution.
func (a *Anchor) NewComparer() *Comparer {
	return &Comparer{
		anchor: a,
		rows:   side{base: a.rows, start: a.Answer.Y, values: slices.Clone(a.Answer.Y)},
		cols:   side{base: a.cols, start: a.Answer.X, values: slices.Clone(a.Answer.X)},
	}
}

// Answer returns the solution that was last measured, tidied as Anchor.Answer is. It is valid until the next measurement.
func (c *Comparer) Answer() Answer {
	return Answer{Status: Optimal, X: c.cols.values, Y: c.rows.values}
}

// Measure judges the anchor's solution, with the delta, as an optimum of the changed model.
func (c *Comparer) Measure(change *Change, delta *Delta) Evidence {
	c.measureRows(change, delta.X, delta.Y)
	if !(c.primal <= Limit) {
		return c.evidence()
	}
	c.measureColumns(change)
	a := c.anchor
	e := a.extend(&c.tally)
	e.Gap += share(c.gap, a.terms+c.changeTerms)
	noise := Epsilon*c.changeTerms + secondOrder*a.terms
	e.Objective, e.Change = a.moved(c.change, noise)
	if c.changeTerms > 0 {
		e.Noise = noise
		floor := objectiveFloor * min(math.Abs(e.Objective), math.Abs(e.Objective-a.model.Offset))
		if a.model.Small() {
			e.Doubt = e.Doubt || noise > max(changeShare*math.Abs(e.Change), floor) || noise+a.noise > objectiveShare*math.Abs(e.Objective)
		} else {
			e.Doubt = e.Doubt || noise > 10*max(changeShare*math.Abs(e.Change), floor)
		}
	}
	return e
}

// moved returns the objective and its change as they are reported, for a change that is known up to some noise.
func (a *Anchor) moved(change, noise float64) (objective, tidied float64) {
	if tidied = Tidy(change, noise, changeDigits); tidied == 0 {
		return a.Objective, 0
	}
	sum := a.objective
	sum.Add(change)
	if objective = Tidy(sum.Value(), noise+a.noise, objectiveDigits); objective == 0 {
		tidied = Tidy(-a.Objective, 0, changeDigits) // the same for all that lose everything
	}
	return objective, tidied
}

// Feasible judges only the anchor's levels, with the delta, as a point of the changed model.
func (c *Comparer) Feasible(change *Change, levels []Entry) Evidence {
	c.measureRows(change, levels, nil)
	e := c.evidence()
	e.PrimalResidual = max(e.PrimalResidual, c.anchor.PrimalResidual)
	return e
}

func (c *Comparer) measureRows(change *Change, x, y []Entry) {
	a, rows, cols := c.anchor, &c.rows, &c.cols
	m := a.model
	c.tally, c.change, c.changeTerms = tally{rigour: m.rigour(), sense: m.Sense()}, 0, 0
	rows.reset(len(change.Rows), y)
	cols.reset(len(change.Columns), x)
	c.edit(change)

	for _, j := range cols.touched[:cols.count] {
		g := cols.gauge(j)
		level := clamp(cols.values[j], g.lower, g.upper)
		cols.values[j] = level
		if int(j) < len(cols.start) && level != cols.start[j] {
			step := level - cols.start[j]
			rows.add(m.A, j, step)
			c.earn(m.Cost[j] * step)
		}
	}
	rows.refresh(c.resolution, a.byRow, cols.values, nil)
	c.earnEdits(change)
	for _, e := range c.matrix {
		if level := cols.values[e.Column]; int(e.Row) < m.Rows() {
			rows.addTerm(e.Row, e.Value*level)
		} else { // an added row has all its terms here, so it is summed as an anchor's row is
			g := rows.gauge(e.Row)
			g.value.AddProduct(e.Value, level)
			g.size += math.Abs(e.Value * level)
		}
	}
	for _, i := range rows.touched[:rows.count] {
		d, g := &rows.drifts[i], rows.gauge(i)
		dual, off := c.row(g, d.value, d.terms, rows.values[i])
		rows.values[i] = dual
		before, moved := 0.0, d.terms
		if int(i) < len(rows.start) {
			old := &rows.base[i]
			moved += max(0, g.size-old.size) // a refreshed row has no drift, but its levels are no finer for that
			if before = rows.start[i]; before != 0 {
				c.change += before * (old.value.Hi - Weighed(c.sense*before, old.lower, old.upper) + old.value.Lo)
			}
		}
		c.change -= dual * off
		c.changeTerms += math.Abs(dual)*moved + math.Abs(dual-before)*g.size
	}
}

func (c *Comparer) measureColumns(change *Change) {
	rows, cols := &c.rows, &c.cols
	for _, i := range rows.touched[:rows.count] {
		if int(i) < len(rows.start) && rows.values[i] != rows.start[i] {
			cols.add(c.anchor.byRow, i, rows.start[i]-rows.values[i])
		}
	}
	m := c.anchor.model
	cols.refresh(c.resolution, m.A, rows.values, m.Cost)
	for _, cost := range change.Costs {
		cols.addTerm(cost.Index, cost.Value-m.Cost[cost.Index])
	}
	for _, e := range c.matrix {
		cols.addTerm(e.Column, -e.Value*rows.values[e.Row])
	}
	for _, j := range cols.touched[:cols.count] {
		d := &cols.drifts[j]
		c.column(cols.gauge(j), d.value, d.terms, cols.values[j])
	}
}

func (c *Comparer) earn(term float64) {
	c.change += term
	c.changeTerms += math.Abs(term)
}

// reset returns to the anchor, makes room for so many added rows or columns, and sets new values.
func (s *side) reset(added int, values []Entry) {
	for _, k := range s.touched[:s.count] {
		if s.drifts[k] = (drift{}); int(k) < len(s.start) {
			s.values[k] = s.start[k]
		}
	}
	n := len(s.start) + added
	if n >= len(s.touched) {
		room := n + n/64 + 64
		s.drifts, s.touched = make([]drift, room), make([]int32, room+1)
	}
	s.count, s.edited, s.values = 0, s.edited[:0], s.values[:len(s.start)]
	for range added {
		s.values = append(s.values, 0)
	}
	for _, e := range values {
		s.values[e.Index] = e.Value
		s.touch(e.Index)
	}
}

// touch has no branch, since none could be predicted.
func (s *side) touch(k int32) {
	s.touched[s.count] = k
	s.count += int(1 - s.drifts[k].seen)
	s.drifts[k].seen = 1
}

func (s *side) gauge(k int32) *gauge {
	if edit := s.drifts[k].edit; edit != 0 {
		return &s.edited[edit-1]
	}
	return &s.base[k]
}

func (s *side) addTerm(k int32, term float64) {
	s.drifts[k].value += term
	s.drifts[k].terms += math.Abs(term)
	s.touch(k)
}

// refresh computes anew each sum whose drift is so large that its rounding matters, as when a level
// comes back from a far bound. The sums are those of the columns of a, subtracted from costs if there are any.
func (s *side) refresh(resolution float64, a *sparse.Matrix, values, costs []float64) {
	for _, k := range s.touched[:s.count] {
		d := &s.drifts[k]
		if int(k) >= len(s.base) || leastResidual*d.terms <= resolution*s.base[k].grain || s.base[k].grain == 0 || d.terms < s.base[k].size/2 {
			continue
		}
		var sum Sum
		sign, size := 1.0, 0.0
		if costs != nil {
			sum.Hi, sign, size = costs[k], -1, math.Abs(costs[k])
		}
		index, entries := a.Column(int(k))
		for p, other := range index {
			sum.AddProduct(sign*entries[p], values[other])
			size += math.Abs(entries[p] * values[other])
		}
		g := s.own(k)
		if g.value, g.size, d.value, d.terms = sum, size, 0, 0; costs != nil {
			g.value = Sum{Hi: sum.Value()}
		}
	}
}

// add adds a multiple of column j of a to the sums.
func (s *side) add(a *sparse.Matrix, j int32, step float64) {
	index, values := a.Column(int(j))
	drifts, touched, count := s.drifts, s.touched, s.count
	for p, k := range index {
		d, term := &drifts[k], values[p]*step
		d.value += term
		d.terms += math.Abs(term)
		touched[count] = k
		count += int(1 - d.seen)
		d.seen = 1
	}
	s.count = count
}
