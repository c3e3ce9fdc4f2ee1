package simplex

// undo returns to the vertex.
func (p *Pivoter) undo() {
	e, v := p.engine, p.vertex
	n := len(v.x)
	e.queue.clear()
	for _, j := range p.edited {
		if int(j) < n {
			e.cost[j], e.lower[j], e.upper[j], e.own[j] = v.cost[j], v.lower[j], v.upper[j], 0
		}
	}
	p.restoreLevels()
	p.restoreDuals()
	e.truncate(n)
	e.rows, e.head, e.extra, e.departed = v.rows, e.head[:v.rows], e.extra[:0], e.departed[:0]
	e.x, e.d, e.free, e.place, e.own = e.x[:n], e.d[:n], e.free[:n], e.place[:n], e.own[:n]
	e.queue.member, e.weights.primal, e.weights.dual = e.queue.member[:n], e.weights.primal[:n], e.weights.dual[:n]
	p.answer.X, p.answer.Y, p.answer.Ray, p.edited = p.answer.X[:e.cols], p.answer.Y[:e.rows], p.answer.Ray[:0], p.edited[:0]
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
		clear(e.weights.dual)
		return
	}
	for _, j := range e.moved.distinct() {
		if int(j) >= len(v.x) {
			break
		}
		e.x[j], e.free[j], e.place[j], e.weights.dual[j] = v.x[j], v.free[j], v.place[j], 0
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
	for _, j := range e.repriced.distinct() {
		if int(j) >= len(v.d) {
			break
		}
		e.d[j], e.weights.primal[j] = v.d[j], 0
		if i := int(j) - e.cols; i >= 0 {
			p.answer.Y[i] = v.answer.Y[i]
		}
	}
}
