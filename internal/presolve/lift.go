package presolve

import (
	"math/bits"
	"slices"

	"lpscreen/internal/lp"
)

// Lifter is the postsolve. It carries solutions of a changed core back to the changed model, as
// differences from one solution of each, in time that follows the difference. It serves one goroutine.
type Lifter struct {
	*Reduction
	x, y, coreX overlay
	edits       []float64 // what the change adds to the reduced cost of each column
	pending     []uint64  // the ranks of the columns whose limits need new duals
	ray         bool      // a direction or a Farkas certificate is lifted, not a solution
	delta       lp.Delta
}

// overlay is a vector that lists where it differs from its start.
type overlay struct {
	start, values []float64
	changed       []int32 // may list an entry twice
}

func newOverlay(start []float64) overlay { return overlay{start: start, values: slices.Clone(start)} }

func (o *overlay) reset(added int) {
	for _, k := range o.changed {
		if int(k) < len(o.start) {
			o.values[k] = o.start[k]
		}
	}
	o.changed, o.values = o.changed[:0], append(o.values[:len(o.start)], make([]float64, added)...)
}

func (o *overlay) set(k int32, value float64) (changed bool) {
	if changed = o.values[k] != value; changed {
		o.values[k], o.changed = value, append(o.changed, k)
	}
	return changed
}

func (o *overlay) differences(list []lp.Entry) []lp.Entry {
	for _, k := range o.changed {
		list = append(list, lp.Entry{Index: k, Value: o.values[k]})
	}
	return list
}

// NewLifter starts from a solution of the core and the one of the model that belongs to it. They must not change.
func (r *Reduction) NewLifter(core, whole *lp.Answer) *Lifter {
	if !r.Removes() {
		return &Lifter{Reduction: r}
	}
	return &Lifter{
		Reduction: r, x: newOverlay(whole.X), y: newOverlay(whole.Y), coreX: newOverlay(core.X),
		edits: make([]float64, len(r.cols)), pending: make([]uint64, (len(r.limited)+63)/64),
	}
}

// Lift carries a difference for the mapper's change. The result is valid until the next call.
func (l *Lifter) Lift(m *Mapper, core *lp.Delta) *lp.Delta {
	if !l.Removes() {
		return core
	}
	l.lift(m, core, false)
	l.delta.X, l.delta.Y = l.x.differences(l.delta.X[:0]), l.y.differences(l.delta.Y[:0])
	return &l.delta
}

func (l *Lifter) lift(m *Mapper, core *lp.Delta, everything bool) {
	l.x.reset(len(m.change.Columns))
	l.y.reset(len(m.change.Rows))
	l.coreX.reset(len(m.change.Columns) + len(m.returnedCols))
	for _, e := range core.X {
		l.coreX.set(e.Index, e.Value)
	}
	for _, index := range l.coreX.changed {
		if added := int(index) - len(l.colOf); added < 0 {
			l.liftLevel(m, l.colOf[index])
		} else if added < len(m.change.Columns) {
			l.x.set(int32(len(l.cols)+added), l.coreX.values[index])
		}
	}
	for k := range m.colEdits {
		l.liftLevel(m, m.colEdits[k].column)
	}
	for j := int32(0); everything && int(j) < len(l.cols); j++ {
		l.liftLevel(m, j)
	}
	l.liftDuals(m, core.Y)
}

// liftLevel sets the level of column j, and that of a partner for which it stands.
func (l *Lifter) liftLevel(m *Mapper, j int32) {
	c, index := &l.cols[j], m.columnIndex(j)
	l.note(j)
	switch {
	case c.role == kept && m.mergedInto(j) != none:
		own, other := m.boundsOf(j), m.boundsOf(c.partner)
		if l.ray {
			own, other = own.recession(), other.recession()
		}
		xj, xk := split(l.coreX.values[index], own, other, l.cols[c.partner].value)
		l.x.set(j, xj)
		l.x.set(c.partner, xk)
		l.note(c.partner)
	case index != none && (c.role == kept || c.role == merged || l.ray):
		l.x.set(j, l.coreX.values[index])
	case index != none:
		l.x.set(j, returnedLevel(c, m.boundsOf(j), l.coreX.values[index]))
	case c.role != merged && !l.ray:
		l.x.set(j, c.value)
	}
}

func (l *Lifter) liftDuals(m *Mapper, core []lp.Entry) {
	for _, i := range m.returnedRows {
		l.setDual(i, 0, none)
	}
	for _, e := range core {
		switch added := int(e.Index) - len(l.rowOf); {
		case added < 0:
			l.setDual(l.rowOf[e.Index], e.Value, none)
		case added < len(m.change.Rows):
			l.y.set(int32(len(l.rows)+added), e.Value)
		default:
			l.setDual(m.returnedRows[added-len(m.change.Rows)], e.Value, none)
		}
	}
	if len(l.limited) == 0 {
		return
	}
	for _, e := range m.matrix {
		if int(e.Column) < len(l.cols) {
			l.edits[e.Column] -= e.Value * l.y.values[e.Row]
			l.note(e.Column)
		}
	}
	for _, cost := range m.change.Costs {
		if !l.ray {
			l.edits[cost.Index] += cost.Value - l.Original.Cost[cost.Index]
		}
	}
	for w := range l.pending {
		for l.pending[w] != 0 {
			bit := bits.TrailingZeros64(l.pending[w])
			l.pending[w] &^= 1 << bit
			j := l.limited[w<<6+bit]
			l.liftLimits(m, j)
			l.edits[j] = 0
		}
	}
}

// note asks for new duals of the limits of column j.
func (l *Lifter) note(j int32) {
	if rank := l.cols[j].rank; rank != none {
		l.pending[rank>>6] |= 1 << (rank & 63)
	}
}

// setDual sets the dual of row i, and notes the columns in it other than the one that has asked for it.
func (l *Lifter) setDual(i int32, dual float64, source int32) {
	if !l.y.set(i, dual) || len(l.limited) == 0 {
		return
	}
	index, _ := l.byRow.Column(int(i))
	for _, j := range index {
		if j != source {
			l.note(j)
		}
	}
}

// Lift returns the answer for the changed model that belongs to one for the changed core. It
// takes time in proportion to the model, and may share storage with its argument.
func (m *Mapper) Lift(core *lp.Answer) lp.Answer {
	if !m.Removes() {
		return *core
	}
	whole := m.LiftRay(core).Clone()
	if core.Status != lp.Infeasible {
		l := m.newZeroLifter()
		l.liftAll(m, core.X, core.Y, true)
		whole.X, whole.Y = l.x.values, l.y.values
	}
	return whole
}

// LiftRay is Lift for the Farkas certificate or the direction alone. They are valid until the next call.
func (m *Mapper) LiftRay(core *lp.Answer) *lp.Answer {
	if !m.Removes() {
		return core
	}
	whole := &lp.Answer{Status: core.Status}
	if core.Status != lp.Infeasible && core.Status != lp.Unbounded {
		return whole
	}
	if m.rays == nil {
		m.rays = m.newZeroLifter()
		m.rays.ray = true
	}
	if core.Status == lp.Infeasible {
		m.rays.liftAll(m, nil, core.Y, false)
		whole.Y = m.rays.y.values
	} else {
		m.rays.liftAll(m, core.Ray, nil, false)
		whole.Ray = m.rays.x.values
	}
	return whole
}

func (r *Reduction) newZeroLifter() *Lifter {
	zero := lp.Answer{X: make([]float64, len(r.cols)), Y: make([]float64, len(r.rows))}
	return r.NewLifter(&lp.Answer{X: zero.X[:len(r.colOf)]}, &zero)
}

func (l *Lifter) liftAll(m *Mapper, x, y []float64, everything bool) {
	l.delta.Set(&lp.Answer{X: x, Y: y}, &lp.Answer{})
	l.lift(m, &l.delta, everything)
}

// Restrict returns the solution of the core that belongs to one of the model.
func (r *Reduction) Restrict(whole *lp.Answer) lp.Answer {
	if !r.Removes() {
		return *whole
	}
	core := lp.Answer{Status: whole.Status, X: make([]float64, len(r.colOf)), Y: make([]float64, len(r.rowOf))}
	for index, j := range r.colOf {
		if core.X[index] = whole.X[j]; r.cols[j].partner != none {
			k := r.cols[j].partner
			core.X[index] += r.cols[k].value * whole.X[k]
		}
	}
	for index, i := range r.rowOf {
		core.Y[index] = whole.Y[i]
	}
	return core
}
