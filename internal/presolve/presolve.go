// Package presolve removes from a model what modelling tools add to it, such as bounds
// written as rows, and leaves its core. It carries changes of the model to the core, and
// answers back. Each rule has a file, with its inverse and what makes a change undo it.
//
// A rule may rely on any of the data, since a Mapper puts back what a change touches: a
// removed row or column then returns as one that the change adds to the core.
package presolve

import (
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// Version changes whenever some model would get another core, since stored iterates belong to the core.
const Version = 1

const (
	// leastGain is the share of the rows and columns that must go for a core to be worth its bookkeeping.
	leastGain = 0.15
	// rounding is the share of its terms within which a sum counts as zero, or a level as on its bound.
	rounding = 8 * lp.Epsilon
	// nearBound is the relative distance beyond which a level is surely not on a bound.
	nearBound = 1e-9
	none      = -1
)

// role says what has become of a row or column.
type role uint8

const (
	kept      role = iota
	limit          // a row that has become bounds of its only column
	dropped        // a row that is empty or has no sides
	fixed          // a column whose bounds are equal
	dominated      // a column that is best on one of its bounds
	merged         // a column that its partner stands for
)

type row struct {
	role  role
	index int32   // in the core, or for a limit its column
	next  int32   // the column's next limit
	entry float64 // of a limit in its column
	shift shift   // what removed columns add to its activity
}

type column struct {
	role    role
	index   int32 // in the core
	partner int32
	limits  int32 // the first of its limit rows
	rank    int32 // in Reduction.limited
	bounds
	value float64 // the level of a removed column; for a merged one, the ratio to its partner
}

// Reduction is a model with its core. Goroutines may share it.
type Reduction struct {
	Original, Core *lp.Model

	byRow        *sparse.Matrix
	rows         []row
	cols         []column
	rowOf, colOf []int32 // the original of each row and column of the core
	// limited lists the columns that have limit rows, in an order in which the duals of those can be found.
	limited []int32
}

// Identity returns the reduction that removes nothing.
func Identity(model *lp.Model) *Reduction { return &Reduction{Original: model, Core: model} }

// ByRow returns the transpose of the model's matrix, which must not be modified.
func (r *Reduction) ByRow() *sparse.Matrix {
	if r.byRow == nil {
		return r.Original.A.Transpose()
	}
	return r.byRow
}

// Removes reports whether the core differs from the model.
func (r *Reduction) Removes() bool { return r.Core != r.Original }

// Reduce presolves a model whose bounds do not cross. A small model, or one that would lose little, is its own core.
func Reduce(model *lp.Model) *Reduction {
	if model.Small() {
		return Identity(model)
	}
	p := apply(model)
	if float64(p.removed) < leastGain*float64(model.Rows()+model.Cols()) {
		return &Reduction{Original: model, Core: model, byRow: p.byRow}
	}
	return p.finish()
}

// ReduceAlways is Reduce without regard to the gain.
func ReduceAlways(model *lp.Model) *Reduction { return apply(model).finish() }

// reducer applies the rules until none is left to apply.
type reducer struct {
	*Reduction
	entries            []int32 // of each row, in the columns that are left
	rowQueue, colQueue []int32
	fixedOrder         []int32
	removed            int
}

func apply(model *lp.Model) *reducer {
	r := &Reduction{Original: model, byRow: model.A.Transpose(), rows: make([]row, model.Rows()), cols: make([]column, model.Cols())}
	p := &reducer{Reduction: r, entries: make([]int32, model.Rows()), colQueue: make([]int32, 0, model.Cols())}
	for j := range int32(len(r.cols)) {
		r.cols[j] = column{index: none, partner: none, limits: none, rank: none, bounds: ownBounds(model.ColLower[j], model.ColUpper[j])}
		p.colQueue = append(p.colQueue, j)
	}
	for i := range int32(len(r.rows)) {
		p.entries[i] = r.byRow.Start[i+1] - r.byRow.Start[i]
		p.reduceRow(i)
	}
	for len(p.colQueue) > 0 {
		queue := p.colQueue
		p.colQueue = nil
		for _, j := range queue {
			if r.cols[j].role == kept && !p.removeFixed(j) {
				p.removeDominated(j)
			}
		}
		for _, i := range p.rowQueue {
			if r.rows[i].role == kept && p.reduceRow(i) && r.rows[i].role == limit {
				p.colQueue = append(p.colQueue, r.rows[i].index)
			}
		}
		p.rowQueue = p.rowQueue[:0]
	}
	p.mergeColumns()
	return p
}

func (p *reducer) reduceRow(i int32) bool {
	removed := p.dropIdle(i) || p.absorbSingleton(i)
	if removed {
		p.removed++
	}
	return removed
}

// finish numbers what is left, and builds the core. It has no names, and no constant in its objective.
func (p *reducer) finish() *Reduction {
	r, model := p.Reduction, p.Original
	core := &lp.Model{Name: model.Name, Maximize: model.Maximize}
	for i := range r.rows {
		if w := &r.rows[i]; w.role == kept {
			w.index, r.rowOf = int32(len(r.rowOf)), append(r.rowOf, int32(i))
			core.RowLower, core.RowUpper = append(core.RowLower, w.shift.from(model.RowLower[i])), append(core.RowUpper, w.shift.from(model.RowUpper[i]))
			if model.RHSSide != nil {
				core.RHSSide = append(core.RHSSide, model.RHSSide[i])
			}
		}
	}
	core.A = sparse.Reserve(len(r.rowOf), len(r.cols), len(model.A.Index))
	for j := range r.cols {
		c := &r.cols[j]
		if c.role != kept {
			continue
		}
		c.index, r.colOf = int32(len(r.colOf)), append(r.colOf, int32(j))
		lower, upper := c.lower, c.upper
		if c.partner != none {
			lower, upper = mergedBounds(c.bounds, r.cols[c.partner].bounds, r.cols[c.partner].value)
		}
		core.Cost, core.ColLower, core.ColUpper = append(core.Cost, model.Cost[j]), append(core.ColLower, lower), append(core.ColUpper, upper)
		index, value := model.A.Column(j)
		for k, i := range index {
			if r.rows[i].role == kept {
				core.A.Push(r.rows[i].index, value[k])
			}
		}
		core.A.EndColumn()
	}
	r.Core = core
	p.orderLimited()
	return r
}

// shift is a sum of terms that move from a row's activity to its sides.
type shift struct{ sum, size float64 }

func (s *shift) add(term float64) { s.sum, s.size = s.sum+term, s.size+math.Abs(term) }

// from returns side − s. What cancellation leaves would make an empty row infeasible, so it is dropped.
func (s shift) from(side float64) float64 {
	if rest := side - s.sum; math.Abs(rest) > rounding*s.size {
		return rest
	}
	return 0
}
