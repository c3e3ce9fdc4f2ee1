package presolve

import (
	"cmp"
	"slices"

	"lpscreen/internal/lp"
)

// emit writes the change to the core, once it is known what comes back.
func (m *Mapper) emit() {
	core := &m.core
	core.Reset()
	m.entries = m.entries[:0]
	for k := range m.change.Columns {
		c := &m.change.Columns[k]
		m.addColumn(c.Cost, c.Lower, c.Upper)
	}
	for _, row := range m.change.Rows {
		m.addRow(row.Lower, row.Upper)
	}
	for _, j := range m.returnedCols {
		m.emitColumn(j)
	}
	for _, i := range m.returnedRows {
		m.emitRow(i)
	}
	for _, e := range m.matrix {
		m.emitStep(e)
	}
	m.distribute()
	for _, e := range m.change.Coefficients {
		if m.inCore(e) {
			core.Coefficients = append(core.Coefficients, lp.Coefficient{Row: m.rowIndex(e.Row), Column: m.columnIndex(e.Column), Value: e.Value})
		}
	}
	for k := range m.colEdits {
		if e := &m.colEdits[k]; m.cols[e.column].role == kept {
			m.emitKeptColumn(e)
		}
	}
	for k := range m.rowEdits {
		m.emitSides(&m.rowEdits[k])
	}
}

// inCore reports whether an entry lies in a row and a column of the unchanged core.
func (m *Mapper) inCore(e lp.Coefficient) bool {
	return int(e.Row) < len(m.rows) && int(e.Column) < len(m.cols) && m.rows[e.Row].role == kept && m.cols[e.Column].role == kept
}

// addColumn and addRow reuse the storage of earlier entries.
func (m *Mapper) addColumn(cost, lower, upper float64) {
	m.core.Columns = slices.Grow(m.core.Columns, 1)[:len(m.core.Columns)+1]
	c := &m.core.Columns[len(m.core.Columns)-1]
	*c = lp.Column{Cost: cost, Lower: lower, Upper: upper, Entries: c.Entries[:0]}
}

func (m *Mapper) addRow(lower, upper float64) {
	m.core.Rows = slices.Grow(m.core.Rows, 1)[:len(m.core.Rows)+1]
	r := &m.core.Rows[len(m.core.Rows)-1]
	*r = lp.Row{Lower: lower, Upper: upper, Entries: r.Entries[:0]}
}

// origin is the level from which column j of the changed model is measured in the core.
func (m *Mapper) origin(j int32) float64 {
	if int(j) < len(m.cols) && (m.cols[j].role == fixed || m.cols[j].role == dominated) {
		return m.cols[j].value
	}
	return 0
}

func (m *Mapper) emitColumn(j int32) {
	e, origin := m.editColumn(j), m.origin(j)
	m.addColumn(e.cost, e.lower-origin, e.upper-origin)
	index, value := m.Original.A.Column(int(j))
	for k, i := range index {
		if m.rows[i].role == kept {
			m.entries = append(m.entries, lp.Coefficient{Row: m.rows[i].index, Column: e.returned, Value: value[k]})
		}
	}
}

func (m *Mapper) emitRow(i int32) {
	e := m.editRow(i)
	m.addRow(e.lower, e.upper)
	index, value := m.byRow.Column(int(i))
	for k, j := range index {
		e.shift.add(value[k] * m.origin(j))
		if column := m.columnIndex(j); column != none {
			m.entries = append(m.entries, lp.Coefficient{Row: e.returned, Column: column, Value: value[k]})
		}
	}
}

func (m *Mapper) emitStep(e lp.Coefficient) {
	if e.Value == 0 || m.inCore(e) {
		return
	}
	if term := e.Value * m.origin(e.Column); term != 0 {
		if added := int(e.Row) - len(m.rows); added >= 0 {
			row := &m.core.Rows[added]
			row.Lower, row.Upper = row.Lower-term, row.Upper-term
		} else {
			m.editRow(e.Row).shift.add(term)
		}
	}
	if column := m.columnIndex(e.Column); column != none {
		m.entries = append(m.entries, lp.Coefficient{Row: m.rowIndex(e.Row), Column: column, Value: e.Value})
	}
}

// distribute gives each entry to its added column, or else to its added row.
func (m *Mapper) distribute() {
	if len(m.change.Coefficients) > 0 { // a step may then meet an old entry
		slices.SortStableFunc(m.entries, func(a, b lp.Coefficient) int {
			return cmp.Or(cmp.Compare(a.Column, b.Column), cmp.Compare(a.Row, b.Row))
		})
	}
	for k, e := range m.entries {
		if next := k + 1; next < len(m.entries) && m.entries[next].Row == e.Row && m.entries[next].Column == e.Column {
			m.entries[next].Value += e.Value
			continue
		}
		switch added := int(e.Column) - len(m.colOf); {
		case e.Value == 0:
		case added >= 0:
			m.core.Columns[added].Entries = append(m.core.Columns[added].Entries, lp.Entry{Index: e.Row, Value: e.Value})
		default:
			row := &m.core.Rows[int(e.Row)-len(m.rowOf)]
			row.Entries = append(row.Entries, lp.Entry{Index: e.Column, Value: e.Value})
		}
	}
}

func (m *Mapper) emitKeptColumn(e *colEdit) {
	index, lower, upper := m.cols[e.column].index, e.lower, e.upper
	if k := m.mergedInto(e.column); k != none {
		lower, upper = mergedBounds(e.bounds, m.boundsOf(k), m.cols[k].value)
	}
	if lower != m.Core.ColLower[index] || upper != m.Core.ColUpper[index] {
		m.core.Bounds = append(m.core.Bounds, lp.Bounds{Column: index, Lower: lower, Upper: upper})
	}
	if e.cost != m.Core.Cost[index] {
		m.core.Costs = append(m.core.Costs, lp.Entry{Index: index, Value: e.cost})
	}
}

func (m *Mapper) emitSides(e *rowEdit) {
	w := &m.rows[e.row]
	switch {
	case e.returned != none:
		row := &m.core.Rows[int(e.returned)-len(m.rowOf)]
		row.Lower, row.Upper = e.shift.from(e.lower), e.shift.from(e.upper)
	case w.role == kept:
		rhs := e.rhs
		if !e.hasRHS {
			if rhs = e.lower; m.Original.RHSSide[e.row] == lp.UpperSide {
				rhs = e.upper
			}
		}
		all := shift{w.shift.sum + e.shift.sum, w.shift.size + e.shift.size}
		m.core.RHS = append(m.core.RHS, lp.Entry{Index: w.index, Value: all.from(rhs)})
	}
}
