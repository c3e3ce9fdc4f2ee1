package lp

import "math"

// edit gives each row and column that the change edits or adds a gauge of its own. Where all
// edits are tiny beside the sums that they enter, it lowers the residual that leaves no doubt to match.
func (c *Comparer) edit(change *Change) {
	a, rows, cols := c.anchor, &c.rows, &c.cols
	m, largest := a.model, 0.0
	if len(change.Rows)+len(change.Coefficients) > 0 {
		largest = 1
	}
	for _, cost := range change.Costs {
		g, step := cols.own(cost.Index), cost.Value-m.Cost[cost.Index]
		g.grain = leastPositive(g.grain, cost.Value)
		largest = max(largest, share(math.Abs(step), g.size))
	}
	for _, b := range change.Bounds {
		g := cols.own(b.Column)
		largest = max(largest, g.rebound(b.Lower, b.Upper, max(math.Abs(cols.start[b.Column]), a.fineX[b.Column])))
	}
	for _, rhs := range change.RHS {
		g := rows.own(rhs.Index)
		lower, upper := m.MovedRow(int(rhs.Index), rhs.Value)
		g.grain = leastPositive(leastPositive(g.grain, lower), upper)
		largest = max(largest, g.rebound(lower, upper, g.size))
	}
	for k := range change.Columns {
		column := &change.Columns[k]
		cost := math.Abs(column.Cost)
		*cols.own(int32(m.Cols() + k)) = gauge{value: Sum{Hi: column.Cost}, size: cost, grain: cost, lower: column.Lower, upper: column.Upper}
	}
	for k := range change.Rows {
		row := &change.Rows[k]
		*rows.own(int32(m.Rows() + k)) = gauge{grain: leastPositive(leastPositive(0, row.Lower), row.Upper), lower: row.Lower, upper: row.Upper}
	}
	c.matrix = c.steps.Of(m, change)
	for _, e := range c.matrix {
		switch addedRow, addedColumn := int(e.Row) >= m.Rows(), int(e.Column) >= m.Cols(); {
		case addedRow && addedColumn:
			rows.gauge(e.Row).refine(e.Value*cols.values[e.Column], false)
			cols.gauge(e.Column).refine(e.Value*rows.values[e.Row], false)
		case addedRow:
			rows.gauge(e.Row).refine(e.Value*a.fineX[e.Column], true)
		case addedColumn:
			g := cols.gauge(e.Column)
			g.refine(e.Value*a.fineY[e.Row], true)
			if largest < 1 {
				largest = max(largest, min(1, math.Abs(e.Value)*max(-g.lower, g.upper)/rows.base[e.Row].size))
			}
		}
	}
	c.spreadFloors(change)
	if largest > 0 {
		c.residual = min(c.residual, max(editShare*largest, leastResidual))
	}
}

// refine notes an amount that matters in a new sum. One that is not known to be more than noise raises only its floor.
func (g *gauge) refine(amount float64, sure bool) {
	if g.floor = max(g.floor, math.Abs(amount)); sure {
		g.grain = leastPositive(g.grain, amount)
	}
}

// spreadFloors gives the added rows and columns that meet only each other the floors of
// their neighbours, and then bounds all floors as setScales does.
func (c *Comparer) spreadFloors(change *Change) {
	m, rows, cols := c.anchor.model, &c.rows, &c.cols
	if len(change.Rows) > 0 && len(change.Columns) > 0 {
		for _, e := range c.matrix {
			if int(e.Row) >= m.Rows() && int(e.Column) >= m.Cols() {
				row, column := rows.gauge(e.Row), cols.gauge(e.Column)
				row.grain = leastPositive(row.grain, e.Value*max(-column.lower, column.upper))
			}
		}
	}
	for _, s := range [...]*side{rows, cols} {
		for k := range s.edited {
			if g := &s.edited[k]; g.grain > 0 {
				g.floor = min(g.floor, floorGrains*g.grain)
			}
		}
	}
}

// rebound replaces the bounds, and returns how far they have moved as a share of a size.
func (g *gauge) rebound(lower, upper, size float64) (moved float64) {
	for _, pair := range [...][2]float64{{lower, g.lower}, {upper, g.upper}} {
		if pair[0] != pair[1] {
			moved = max(moved, min(1, math.Abs(pair[0]-pair[1])/size))
		}
	}
	g.lower, g.upper = lower, upper
	return moved
}

// own returns a gauge for k that may be modified, until the next call.
func (s *side) own(k int32) *gauge {
	if d := &s.drifts[k]; d.edit == 0 {
		s.edited = append(s.edited, gauge{})
		if d.edit = int32(len(s.edited)); int(k) < len(s.base) {
			s.edited[d.edit-1] = s.base[k]
		}
		s.touch(k)
	}
	return s.gauge(k)
}

// earnEdits adds the new costs to the objective, and the rounding of all edited numbers to its noise.
func (c *Comparer) earnEdits(change *Change) {
	m, x, y := c.anchor.model, c.cols.values, c.rows.values
	for k := range change.Columns {
		c.earn(change.Columns[k].Cost * x[m.Cols()+k])
	}
	for _, cost := range change.Costs {
		if old := m.Cost[cost.Index]; cost.Value != old {
			c.earn((cost.Value - old) * x[cost.Index])
			c.changeTerms += (blur(cost.Value) + blur(old)) * math.Abs(x[cost.Index])
		}
	}
	for _, b := range change.Bounds {
		if now, before := x[b.Column], c.cols.start[b.Column]; now != before {
			c.changeTerms += (blur(now) + blur(before)) * math.Abs(c.cols.base[b.Column].value.Hi)
		}
	}
	for _, rhs := range change.RHS {
		if old := &c.rows.base[rhs.Index]; rhs.Value != old.lower && rhs.Value != old.upper {
			c.changeTerms += (blur(rhs.Value) + max(blur(old.lower), blur(old.upper))) * math.Abs(y[rhs.Index])
		}
	}
	for _, e := range change.Coefficients {
		c.changeTerms += math.Abs(e.Value * x[e.Column] * y[e.Row])
	}
}
