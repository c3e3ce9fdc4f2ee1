package lp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"lpscreen/internal/sparse"
)

// Anchor is a measured optimum of a base. An answer that lies a few pivots from it
// shares most of its sums, so only the others need to be measured. Goroutines may share it.
type Anchor struct {
	Evidence

	x, y       []float64
	byRow      *sparse.Matrix
	rows, cols []sum // the activities and the reduced costs
}

// sum is a number with the total size of its terms.
type sum struct{ value, size float64 }

// NewAnchor measures x and y as an optimum of the model. It keeps them, so they must not change.
func NewAnchor(m *Model, x, y []float64) *Anchor {
	var c Checker
	a := &Anchor{
		Evidence: c.measureOptimum(m, x, y), x: x, y: y,
		byRow: m.A.Transpose(), rows: make([]sum, m.Rows()), cols: make([]sum, m.Cols()),
	}
	for i := range a.rows {
		a.rows[i] = sum{c.activity[i], c.size[i]}
	}
	for j := range a.cols {
		a.cols[j] = m.reducedCost(j, y)
	}
	return a
}

// MeasureNear is Measure for m, the anchor's model with the change made. It finds for
// itself what differs from the anchor. The evidence is the anchor's together with that of
// the rows and columns that differ, which bounds what Measure would find.
func (c *Checker) MeasureNear(anchor *Anchor, change *Change, m *Model, a *Answer) (Evidence, bool) {
	if a.Status == Optimal && change.OnlyColumns() {
		if e, accurate := c.measureDifference(anchor, m, a.X, a.Y); accurate && e.Optimal() {
			return e, true
		}
	}
	return c.Measure(m, a)
}

// measureDifference is not accurate if a sum has lost most of its terms, whose rounding it still carries.
func (c *Checker) measureDifference(anchor *Anchor, m *Model, x, y []float64) (e Evidence, accurate bool) {
	rows, cols := &c.rowDrift, &c.colDrift
	rows.reset(m.Rows())
	cols.reset(m.Cols())
	for _, j := range c.differing(x, anchor.x) {
		cols.touch(j)
		rows.add(m.A, int(j), x[j]-anchor.x[j], math.Abs(x[j])-math.Abs(anchor.x[j]))
	}
	for _, i := range c.differing(y, anchor.y) {
		rows.touch(i)
		cols.add(anchor.byRow, int(i), anchor.y[i]-y[i], math.Abs(y[i])-math.Abs(anchor.y[i]))
	}
	t := tally{anchor.PrimalResidual, anchor.DualResidual, anchor.Gap * (1 + math.Abs(anchor.Objective))}
	sense, accurate := m.Sense(), true
	for j := len(anchor.x); j < m.Cols(); j++ {
		rows.add(m.A, j, x[j], math.Abs(x[j]))
		d := m.reducedCost(j, y)
		t.add(x[j], math.Abs(x[j]), sense*d.value, d.size, m.ColLower[j], m.ColUpper[j])
	}
	for _, j := range cols.touched[:cols.count] {
		d, kept := anchor.cols[j].plus(cols.by[j])
		if accurate = accurate && kept; !(sense*d.value >= 0 && x[j] == m.ColLower[j]) {
			t.add(x[j], math.Abs(x[j]), sense*d.value, d.size, m.ColLower[j], m.ColUpper[j])
		}
	}
	for _, i := range rows.touched[:rows.count] {
		activity, kept := anchor.rows[i].plus(rows.by[i])
		accurate = accurate && kept
		t.add(activity.value, activity.size, sense*y[i], math.Abs(y[i]), m.RowLower[i], m.RowUpper[i])
	}
	objective := m.Offset + floats.Dot(m.Cost, x[:m.Cols()])
	return Evidence{objective, t.primal, t.dual, t.gap / (1 + math.Abs(objective))}, accurate
}

// differing lists where now is not before, until the next call. Like touch, it has no branch.
func (c *Checker) differing(now, before []float64) []int32 {
	c.differs = sparse.Resize(c.differs, len(before))
	list, count := c.differs, 0
	for k, value := range now[:len(before)] {
		bits := math.Float64bits(value) ^ math.Float64bits(before[k])
		list[count] = int32(k)
		count += int((bits | -bits) >> 63)
	}
	return list[:count]
}

func (s sum) plus(drift sum) (moved sum, accurate bool) {
	moved = sum{s.value + drift.value, s.size + drift.size}
	return moved, s.size <= anchorShrinkage*(1+moved.size)
}

// tally gathers the evidence of rows and columns, one at a time.
type tally struct{ primal, dual, gap float64 }

func (t *tally) add(level, levelSize, multiplier, multiplierSize, lower, upper float64) {
	if !(level >= lower && level <= upper) {
		t.primal = max(t.primal, violation(level, levelSize, lower, upper))
	}
	gap, wrong := Complementarity(multiplier, multiplierSize, level, lower, upper)
	if t.gap += gap; !(wrong <= t.dual) {
		t.dual = max(t.dual, wrong)
	}
}

// drift holds how far some sums have moved from the anchor's.
type drift struct {
	by      []sum
	seen    []uint8
	touched []int32 // the first count of them
	count   int
}

func (d *drift) reset(n int) {
	for _, k := range d.touched[:d.count] {
		d.by[k], d.seen[k] = sum{}, 0
	}
	if d.count = 0; n > len(d.by) {
		n += n / 16 // for bundles
		d.by, d.seen, d.touched = make([]sum, n), make([]uint8, n), make([]int32, n+1)
	}
}

// touch has no branch, since none could be predicted.
func (d *drift) touch(k int32) {
	d.touched[d.count] = k
	d.count += int(1 - d.seen[k])
	d.seen[k] = 1
}

// add follows a step of the factor of column j of a, whose size grows by so much.
func (d *drift) add(a *sparse.Matrix, j int, step, growth float64) {
	index, values := a.Column(j)
	for p, k := range index {
		by := &d.by[k]
		by.value += values[p] * step
		by.size += math.Abs(values[p]) * growth
		d.touch(k)
	}
}
