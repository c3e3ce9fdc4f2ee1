package simplex

import (
	"context"
	"slices"

	"lpscreen/internal/lp"
)

// Pivoter solves changed models from a vertex, on one goroutine.
type Pivoter struct {
	vertex  *Vertex
	engine  *engine
	answer  lp.Answer
	costs   []lp.Entry // the changed costs, to undo them
	refused bool       // the change is not one that pivots can settle
}

// NewPivoter returns a pivoter with its own copy of the vertex's solution.
func (v *Vertex) NewPivoter() *Pivoter {
	own := variables{slices.Clone(v.unit), slices.Clone(v.cost), slices.Clone(v.lower), slices.Clone(v.upper)}
	e := newEngine(v.problem, own)
	e.point = point{slices.Clone(v.x), slices.Clone(v.d), slices.Clone(v.free), slices.Clone(v.head)}
	copy(e.place, v.place)
	e.weights.vertex = v
	return &Pivoter{vertex: v, engine: e, answer: v.answer.Clone()}
}

// Covers reports whether a Pivoter can solve the change: it adds columns and changes costs, and no more.
func Covers(change *lp.Change) bool {
	return len(change.Rows)+len(change.RHS)+len(change.Bounds)+len(change.Coefficients) == 0
}

// Solve pivots from the vertex to the answer for the changed model. The answer is
// not checked, is valid until the next call, and does not depend on earlier calls.
// Its status is lp.Failed on numerical doubt, or past the budget. That is in
// nanoseconds, estimated from counted operations. The error is that of the context.
func (p *Pivoter) Solve(ctx context.Context, change *lp.Change, budget float64) (answer *lp.Answer, pivots int, err error) {
	e := p.engine
	p.undo()
	e.begin()
	p.refused = !Covers(change) || slices.ContainsFunc(change.Columns, func(c lp.Column) bool { return c.Lower > c.Upper })
	if !p.refused {
		for k := range change.Columns {
			p.addColumn(&change.Columns[k])
		}
		p.changeCosts(change.Costs)
	}
	return p.Resume(ctx, budget)
}

// Stalled reports whether the pivots so far have changed the basis but not the solution.
func (p *Pivoter) Stalled() bool { return p.engine.longestStep <= stallStep }

// Resume goes on from a Solve that ran out of budget. The new budget, like the
// number of pivots, includes what was spent before.
func (p *Pivoter) Resume(ctx context.Context, budget float64) (answer *lp.Answer, pivots int, err error) {
	if p.refused {
		return p.conclude(ctx, lp.Failed)
	}
	p.engine.maxWork = budget / nanosecondsPerWork
	return p.conclude(ctx, p.engine.optimise(ctx))
}

// Refine goes on from an answer of Solve that failed its check, with fresh factors,
// a stricter tolerance, and what is left of the budget. The pivots include the earlier ones.
func (p *Pivoter) Refine(ctx context.Context) (answer *lp.Answer, pivots int, err error) {
	if p.refused {
		return p.conclude(ctx, lp.Failed)
	}
	p.engine.tolerance *= tightening
	return p.conclude(ctx, p.engine.converge(ctx))
}

func (p *Pivoter) conclude(ctx context.Context, status lp.Status) (*lp.Answer, int, error) {
	p.engine.report(status, &p.answer)
	if status == lp.Failed {
		return &p.answer, p.engine.pivots, ctx.Err()
	}
	return &p.answer, p.engine.pivots, nil
}

// addColumn adds a nonbasic column at its bound nearest to zero.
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
	e.queue.member, e.weights.primal = append(e.queue.member, false), append(e.weights.primal, 0)
	e.repriced.note(v)
	p.answer.X = append(p.answer.X, 0)

	// Zero keeps the vertex feasible, even where it lies between the bounds.
	e.rest(v, min(max(0, column.Lower), column.Upper)/e.unit[v])
	if e.x[v] != 0 {
		e.solveColumn(v)
		e.moveBasics(e.x[v])
	}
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
	}
	p.costs = append(p.costs, costs...)
	e.rhs.Gather()
	e.price()
	e.moveDuals(1)
}

// undo returns to the vertex.
func (p *Pivoter) undo() {
	e, v := p.engine, p.vertex
	n := len(v.x)
	e.queue.clear()
	for _, entry := range p.costs {
		e.cost[entry.Index] = v.cost[entry.Index]
	}
	p.restoreLevels()
	p.restoreDuals()
	e.truncate(n)
	e.x, e.d, e.free, e.place = e.x[:n], e.d[:n], e.free[:n], e.place[:n]
	e.queue.member, e.weights.primal = e.queue.member[:n], e.weights.primal[:n]
	p.answer.X, p.answer.Ray, p.costs = p.answer.X[:e.cols], p.answer.Ray[:0], p.costs[:0]
	e.added.Reset(e.rows)
	e.inverse.Reset(&v.factors)
	e.moved.reset(n)
	e.repriced.reset(n)
}

func (p *Pivoter) restoreLevels() {
	e, v := p.engine, p.vertex
	if e.moved.full {
		copy(e.x, v.x)
		copy(e.free, v.free)
		copy(e.head, v.head)
		copy(e.place, v.place)
		copy(p.answer.X, v.answer.X)
		return
	}
	for _, j := range e.moved.touched {
		if int(j) >= len(v.x) {
			continue
		}
		e.x[j], e.free[j], e.place[j] = v.x[j], v.free[j], v.place[j]
		if v.free[j] == basic {
			e.head[v.place[j]] = j
		}
		if int(j) < e.cols {
			p.answer.X[j] = v.answer.X[j]
		}
	}
}

func (p *Pivoter) restoreDuals() {
	e, v := p.engine, p.vertex
	if e.repriced.full {
		copy(e.d, v.d)
		clear(e.weights.primal)
		copy(p.answer.Y, v.answer.Y)
		return
	}
	for _, j := range e.repriced.touched {
		if int(j) >= len(v.d) {
			continue
		}
		e.d[j], e.weights.primal[j] = v.d[j], 0
		if i := int(j) - e.cols; i >= 0 {
			p.answer.Y[i] = v.answer.Y[i]
		}
	}
}
