package simplex

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// Covers reports whether a Pivoter can solve the change, which it can if the vertex's
// basis stays one: the change adds no row, and alters no coefficient.
func Covers(change *lp.Change) bool {
	return len(change.Rows)+len(change.Coefficients) == 0
}

func crossesBounds(change *lp.Change) bool {
	return slices.ContainsFunc(change.Columns, func(c lp.Column) bool { return c.Lower > c.Upper }) ||
		slices.ContainsFunc(change.Bounds, func(b lp.Bounds) bool { return b.Lower > b.Upper })
}

// apply makes a change at the vertex, and leaves a basic solution of the changed model.
func (p *Pivoter) apply(change *lp.Change) {
	p.changeCosts(change.Costs)
	for _, b := range change.Bounds {
		p.changeBounds(b.Column, b.Lower, b.Upper)
	}
	for _, rhs := range change.RHS {
		lower, upper := p.vertex.model.MovedRow(int(rhs.Index), rhs.Value)
		p.changeBounds(int32(p.vertex.cols)+rhs.Index, lower, upper)
	}
	for k := range change.Columns {
		p.addColumn(&change.Columns[k])
	}
}

func (p *Pivoter) changeBounds(v int32, lower, upper float64) {
	e := p.engine
	e.lower[v], e.upper[v] = lower/e.unit[v], upper/e.unit[v]
	p.edited = append(p.edited, v)
	e.moved.note(v)
	if e.free[v] == basic {
		return
	}
	// The bound that its reduced cost weighs keeps the point dual feasible.
	level := lp.Weighed(e.d[v], e.lower[v], e.upper[v])
	if math.Abs(e.d[v]) <= e.tolerance || math.Abs(level-e.x[v]) > farBound {
		level = e.x[v]
	}
	e.settle(v, level)
}

// settle moves nonbasic v as near to a level as its bounds allow. The basic variables follow, wherever that takes them.
func (e *engine) settle(v int32, level float64) {
	level = min(max(level, e.lower[v]), e.upper[v])
	if level != e.x[v] {
		e.solveColumn(v)
		e.moveBasics(level - e.x[v])
	}
	e.rest(v, level)
	e.repriced.note(v)
}

// addColumn adds a nonbasic column at its level nearest to zero.
func (p *Pivoter) addColumn(column *lp.Column) {
	e := p.engine
	for _, entry := range column.Entries {
		if entry.Value != 0 {
			e.added.Push(entry.Index, entry.Value/e.unit[e.cols+int(entry.Index)])
		}
	}
	v := int32(len(e.x))
	e.add(endScaledColumn(&e.added), column.Cost*e.costScale, column.Lower, column.Upper)
	d := e.cost[v]
	index, value := e.columnOf(v)
	for k, i := range index {
		d -= value[k] * e.d[e.cols+int(i)]
	}
	e.x, e.d, e.free, e.place = append(e.x, 0), append(e.d, d), append(e.free, 0), append(e.place, 0)
	e.queue.member, e.weights.primal = append(e.queue.member, 0), append(e.weights.primal, 0)
	p.answer.X = append(p.answer.X, 0)

	// Zero keeps the vertex feasible, even where it lies between the bounds.
	e.settle(v, 0)
}

func (p *Pivoter) changeCosts(costs []lp.Entry) {
	if len(costs) == 0 {
		return
	}
	e := p.engine
	e.rhs.Reset(e.rows)
	for _, entry := range costs {
		v := entry.Index
		cost := entry.Value * e.unit[v] * e.costScale
		if e.free[v] == basic {
			e.rhs.Add(e.place[v], cost-e.cost[v])
		}
		e.d[v] += cost - e.cost[v]
		e.cost[v] = cost
		e.repriced.note(v)
		p.edited = append(p.edited, v)
	}
	e.rhs.Gather()
	e.price()
	e.moveDuals(1)
}
