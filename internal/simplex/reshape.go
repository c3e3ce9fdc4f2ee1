package simplex

import (
	"cmp"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// reshaping is the work space for a change of the matrix.
type reshaping struct {
	steps    lp.Steps
	spans    []sparse.Span // of the added rows and columns
	border   sparse.Matrix // the added rows, by place
	replaced []int32       // the basic columns that differ from the vertex's in its own rows
	position []int32       // one more than that of each row in the column being built, or zero
}

// reshape gives the engine the added rows and columns and the changed coefficients, but
// leaves the factors alone. The logicals of added rows are basic, and all new levels are zero.
func (p *Pivoter) reshape(change *lp.Change) {
	e, base := p.engine, p.vertex.problem
	p.replaced = p.replaced[:0]
	if len(change.Rows)+len(change.Columns)+len(change.Coefficients) == 0 {
		return
	}
	e.rows += len(change.Rows)
	for _, entry := range p.steps.Of(base.model, change) {
		if int(entry.Column) >= e.cols {
			entry.Column += int32(e.rows)
		}
		if entry.Value != 0 {
			e.extra = append(e.extra, entry)
		}
	}
	for k, row := range change.Rows {
		v := p.addVariable(0, row.Lower, row.Upper)
		e.head, e.place[v], e.free[v] = append(e.head, v), int32(base.rows+k), basic
		p.answer.Y = append(p.answer.Y, 0)
	}
	for k := range change.Columns {
		column := &change.Columns[k]
		p.addVariable(column.Cost*e.costScale, column.Lower, column.Upper)
		p.answer.X = append(p.answer.X, 0)
	}
	p.scaleAdded()
	for i := base.rows; i < e.rows; i++ {
		e.extra = append(e.extra, lp.Coefficient{Row: int32(i), Column: int32(e.cols + i), Value: -1})
	}
	p.buildColumns()
}

// addVariable adds a variable without a unit.
func (p *Pivoter) addVariable(cost, lower, upper float64) int32 {
	e := p.engine
	v := int32(len(e.x))
	e.unit, e.cost, e.lower, e.upper = append(e.unit, 0), append(e.cost, cost), append(e.lower, lower), append(e.upper, upper)
	e.x, e.d, e.free, e.place, e.own = append(e.x, 0), append(e.d, 0), append(e.free, 0), append(e.place, 0), append(e.own, 0)
	e.queue.member, e.weights.primal, e.weights.dual = append(e.queue.member, 0), append(e.weights.primal, 0), append(e.weights.dual, 0)
	for _, j := range [...]*journal{&e.moved, &e.repriced} {
		j.fit(len(e.x))
		j.note(v)
	}
	return v
}

// scaleAdded gives the added rows and columns units, so that the largest entry of each is near
// one, and scales their data. Those next to the base come first, and pass their units on.
func (p *Pivoter) scaleAdded() {
	e := p.engine
	first := int32(len(p.vertex.x))
	units := e.unit[first:]
	for round := 0; slices.Contains(units, 0); round++ {
		if !p.spreadUnits(first) || round == unitRounds {
			// What is left is tied to nothing that has a unit.
			for k, unit := range units {
				if unit == 0 {
					units[k] = e.levelUnit
					if round < unitRounds {
						break
					}
				}
			}
		}
	}
	for v := first; int(v) < len(e.x); v++ {
		unit := e.unit[v]
		e.cost[v], e.lower[v], e.upper[v] = e.cost[v]*unit, e.lower[v]/unit, e.upper[v]/unit
		e.d[v] = e.cost[v]
	}
	for k := range e.extra {
		entry := &e.extra[k]
		entry.Value *= e.unit[entry.Column] / e.unit[e.cols+int(entry.Row)]
	}
}

// spreadUnits reports whether it has found a unit.
func (p *Pivoter) spreadUnits(first int32) (found bool) {
	e := p.engine
	p.spans = slices.Grow(p.spans[:0], len(e.x)-int(first))[:len(e.x)-int(first)]
	clear(p.spans)
	for _, entry := range e.extra {
		logical := int32(e.cols) + entry.Row
		switch row, column := e.unit[logical], e.unit[entry.Column]; {
		case column == 0 && row != 0:
			p.spans[entry.Column-first].Add(entry.Value / row)
		case row == 0 && column != 0:
			p.spans[logical-first].Add(entry.Value * column)
		}
	}
	for k, span := range p.spans {
		switch v := int(first) + k; {
		case span.Largest() == 0:
		case v < e.cols+e.rows:
			e.unit[v], found = 1/sparse.PowerOfTwo(span.Centre()), true
		default:
			e.unit[v], found = 1/sparse.PowerOfTwo(span.Largest()), true
		}
	}
	return found
}

// buildColumns writes out each column that differs from the vertex's or is new.
func (p *Pivoter) buildColumns() {
	e, base := p.engine, p.vertex.problem
	byColumn := func(a, b lp.Coefficient) int { return cmp.Compare(a.Column, b.Column) }
	if !slices.IsSortedFunc(e.extra, byColumn) {
		slices.SortStableFunc(e.extra, byColumn)
	}
	for len(p.position) < e.rows {
		p.position = append(p.position, make([]int32, e.rows-len(p.position))...)
	}
	added := &e.added
	for rest := e.extra; len(rest) > 0; {
		v, start, replaced := rest[0].Column, len(added.Index), false
		if int(v) < e.cols {
			index, value := base.a.Column(int(v))
			added.Index, added.Value = append(added.Index, index...), append(added.Value, value...)
			for k, i := range index {
				p.position[i] = int32(start + k + 1)
			}
		}
		for ; len(rest) > 0 && rest[0].Column == v; rest = rest[1:] {
			entry := rest[0]
			replaced = replaced || int(entry.Row) < base.rows
			if at := p.position[entry.Row]; at > 0 {
				added.Value[at-1] += entry.Value
			} else {
				added.Push(entry.Row, entry.Value)
			}
		}
		p.endColumn(v, start)
		if replaced && e.free[v] == basic {
			p.replaced = append(p.replaced, v)
		}
	}
	for v := len(p.vertex.x); v < len(e.x); v++ {
		if e.own[v] == 0 {
			p.endColumn(int32(v), len(added.Index))
		}
	}
}

// endColumn closes the column of v, without the entries that the change has removed.
func (p *Pivoter) endColumn(v int32, start int) {
	e := p.engine
	added, end := &e.added, start
	for k := start; k < len(added.Index); k++ {
		if p.position[added.Index[k]] = 0; added.Value[k] != 0 {
			added.Index[end], added.Value[end] = added.Index[k], added.Value[k]
			end++
		}
	}
	added.Index, added.Value = added.Index[:end], added.Value[:end]
	added.EndColumn()
	e.own[v], p.edited = int32(added.Cols()), append(p.edited, v)
}

// updateFactors borders the shared factors with the added rows, and replaces the basic columns
// that have changed. Where that is dear or unstable it factorises afresh, and reports so.
func (p *Pivoter) updateFactors() (refactorised bool) {
	e, base := p.engine, p.vertex.problem
	if e.rows > base.rows {
		p.buildBorder()
		e.inverse.Border(&p.border)
	}
	for _, v := range p.replaced {
		if len(p.replaced) <= maxReplaced {
			e.solveColumn(v)
			if pivot := math.Abs(e.column.Value[e.place[v]]); pivot*pivot > replacedPivot*replacedPivot*max(1, e.column.SquaredNorm()) {
				e.inverse.Replace(e.place[v], &e.column)
				continue
			}
		}
		e.factorise()
		return true
	}
	return false
}

func (p *Pivoter) buildBorder() {
	e, first, b := p.engine, int32(p.vertex.rows), &p.border
	inBorder := func(entry lp.Coefficient) bool {
		return entry.Row >= first && int(entry.Column) < e.cols && e.free[entry.Column] == basic
	}
	// Start runs one ahead while the entries are placed.
	b.Start = sparse.Resize(b.Start, e.rows-int(first)+2)
	clear(b.Start)
	for _, entry := range e.extra {
		if inBorder(entry) {
			b.Start[entry.Row-first+2]++
		}
	}
	for k := 2; k < len(b.Start); k++ {
		b.Start[k] += b.Start[k-1]
	}
	count := int(b.Start[len(b.Start)-1])
	b.Index, b.Value = sparse.Resize(b.Index, count), sparse.Resize(b.Value, count)
	for _, entry := range e.extra {
		if inBorder(entry) {
			at := &b.Start[entry.Row-first+1]
			b.Index[*at], b.Value[*at] = e.place[entry.Column], entry.Value
			*at++
		}
	}
	b.Start = b.Start[:len(b.Start)-1]
}
