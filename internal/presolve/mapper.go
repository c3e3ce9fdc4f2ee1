package presolve

import "lpscreen/internal/lp"

// Mapper carries changes of a model to its core, on one goroutine, in time that follows the change.
type Mapper struct {
	*Reduction
	change *lp.Change
	steps  lp.Steps
	matrix []lp.Coefficient // what the change adds to the model's

	// rowSlot and colSlot hold one more than the place of each in rowEdits or colEdits, or zero.
	rowSlot, colSlot []int32
	rowEdits         []rowEdit
	colEdits         []colEdit
	stale            []int32 // the columns whose bounds must be found again
	// What has come back follows the change's own added rows and columns in the core.
	returnedRows, returnedCols []int32

	rays    *Lifter
	core    lp.Change
	entries []lp.Coefficient // of the core's added rows and columns
}

// rowEdit and colEdit are what a change has done to a row or column of the model.
type rowEdit struct {
	row          int32
	returned     int32 // its index in the changed core, or none
	lower, upper float64
	rhs          float64
	hasRHS       bool
	shift        shift // from new entries of removed columns
}

type colEdit struct {
	column   int32
	returned int32
	stale    bool
	cost     float64
	own      bounds
	bounds
}

// NewMapper returns a mapper that holds the empty change.
func (r *Reduction) NewMapper() *Mapper {
	return &Mapper{Reduction: r, change: &lp.Change{}, rowSlot: make([]int32, len(r.rows)), colSlot: make([]int32, len(r.cols))}
}

// Map returns the change to the core that has the same optimum. It is valid until the next
// call, and until then a Lifter can carry answers back. Bounds that the change sets must not cross.
func (m *Mapper) Map(change *lp.Change) *lp.Change {
	if m.change = change; !m.Removes() {
		return change
	}
	m.reset()
	m.matrix = m.steps.Of(m.Original, change)
	for _, b := range change.Bounds {
		m.editColumn(b.Column).own = ownBounds(b.Lower, b.Upper)
		m.markStale(b.Column)
	}
	for _, rhs := range change.RHS {
		m.moveRow(rhs)
	}
	for _, cost := range change.Costs {
		m.editColumn(cost.Index).cost = cost.Value
	}
	for _, cost := range change.Costs {
		m.reprice(cost.Index)
	}
	for _, e := range m.matrix {
		m.touchEntry(e)
	}
	for len(m.stale) > 0 {
		j := m.stale[len(m.stale)-1]
		m.stale = m.stale[:len(m.stale)-1]
		m.rebound(j)
	}
	m.emit()
	return &m.core
}

func (m *Mapper) reset() {
	for k := range m.rowEdits {
		m.rowSlot[m.rowEdits[k].row] = 0
	}
	for k := range m.colEdits {
		m.colSlot[m.colEdits[k].column] = 0
	}
	m.rowEdits, m.colEdits, m.stale = m.rowEdits[:0], m.colEdits[:0], m.stale[:0]
	m.returnedRows, m.returnedCols = m.returnedRows[:0], m.returnedCols[:0]
}

// editRow returns the edit of a row, which is valid until another row is edited.
func (m *Mapper) editRow(i int32) *rowEdit {
	if m.rowSlot[i] == 0 {
		m.rowEdits = append(m.rowEdits, rowEdit{row: i, returned: none, lower: m.Original.RowLower[i], upper: m.Original.RowUpper[i]})
		m.rowSlot[i] = int32(len(m.rowEdits))
	}
	return &m.rowEdits[m.rowSlot[i]-1]
}

// editColumn is like editRow.
func (m *Mapper) editColumn(j int32) *colEdit {
	if model := m.Original; m.colSlot[j] == 0 {
		own := ownBounds(model.ColLower[j], model.ColUpper[j])
		m.colEdits = append(m.colEdits, colEdit{column: j, returned: none, cost: model.Cost[j], own: own, bounds: m.cols[j].bounds})
		m.colSlot[j] = int32(len(m.colEdits))
	}
	return &m.colEdits[m.colSlot[j]-1]
}

// rowIndex returns the index in the changed core of a row of the changed model, or none.
func (m *Mapper) rowIndex(i int32) int32 {
	switch {
	case int(i) >= len(m.rows):
		return i - int32(len(m.rows)-len(m.rowOf))
	case m.rows[i].role == kept:
		return m.rows[i].index
	case m.rowSlot[i] != 0:
		return m.rowEdits[m.rowSlot[i]-1].returned
	default:
		return none
	}
}

// columnIndex is like rowIndex.
func (m *Mapper) columnIndex(j int32) int32 {
	switch {
	case int(j) >= len(m.cols):
		return j - int32(len(m.cols)-len(m.colOf))
	case m.cols[j].role == kept:
		return m.cols[j].index
	case m.colSlot[j] != 0:
		return m.colEdits[m.colSlot[j]-1].returned
	default:
		return none
	}
}

func (m *Mapper) boundsOf(j int32) bounds {
	if slot := m.colSlot[j]; slot != 0 {
		return m.colEdits[slot-1].bounds
	}
	return m.cols[j].bounds
}

func (m *Mapper) sidesOf(i int32) (lower, upper float64) {
	if slot := m.rowSlot[i]; slot != 0 {
		return m.rowEdits[slot-1].lower, m.rowEdits[slot-1].upper
	}
	return m.Original.RowLower[i], m.Original.RowUpper[i]
}

// isLimitOf reports whether row i is still a limit of column j.
func (m *Mapper) isLimitOf(i, j int32) bool {
	return m.rows[i].role == limit && m.rows[i].index == j && m.rowIndex(i) == none
}

// mergedInto returns the partner that the kept column j still stands for, or none.
func (m *Mapper) mergedInto(j int32) int32 {
	if k := m.cols[j].partner; k != none && m.columnIndex(k) == none {
		return k
	}
	return none
}

func (m *Mapper) markStale(j int32) {
	if e := m.editColumn(j); !e.stale {
		e.stale, m.stale = true, append(m.stale, j)
	}
}

func (m *Mapper) moveRow(rhs lp.Entry) {
	i, model := rhs.Index, m.Original
	e := m.editRow(i)
	e.lower, e.upper = model.MovedRow(int(i), rhs.Value)
	e.rhs, e.hasRHS = rhs.Value, true
	if lp.Finite(e.lower) && !lp.Finite(model.RowLower[i]) || lp.Finite(e.upper) && !lp.Finite(model.RowUpper[i]) {
		m.returnDominated(i)
	}
	switch w := &m.rows[i]; w.role {
	case limit:
		m.markStale(w.index)
	case dropped:
		m.returnRow(i)
	default:
	}
}

func (m *Mapper) reprice(j int32) {
	c := &m.cols[j]
	if c.role == dominated {
		m.returnColumn(j)
	}
	if c.partner == none {
		return
	}
	stand, other := j, c.partner
	if c.role == merged {
		stand, other = other, stand
	}
	if cost := m.editColumn(stand).cost; m.editColumn(other).cost != m.cols[other].value*cost {
		m.returnColumn(other)
	}
}

// touchEntry brings back what a new or changed entry needs.
func (m *Mapper) touchEntry(e lp.Coefficient) {
	addedRow := int(e.Row) >= len(m.rows)
	if e.Value == 0 {
		return
	}
	// In an added row a fixed column only moves the sides.
	if int(e.Column) < len(m.cols) && (!addedRow || m.cols[e.Column].role != fixed) {
		m.standAlone(e.Column)
	}
	if !addedRow {
		m.returnRow(e.Row)
	}
}

// standAlone gives column j a column of its own in the core.
func (m *Mapper) standAlone(j int32) {
	if c := &m.cols[j]; c.role != kept {
		m.returnColumn(j)
	} else if c.partner != none {
		m.returnColumn(c.partner)
	}
}

func (m *Mapper) returnRow(i int32) {
	if m.rowIndex(i) != none {
		return
	}
	m.editRow(i).returned = int32(len(m.rowOf) + len(m.change.Rows) + len(m.returnedRows))
	m.returnedRows = append(m.returnedRows, i)
	if w := &m.rows[i]; w.role == limit {
		m.markStale(w.index)
	}
	index, _ := m.byRow.Column(int(i))
	for _, j := range index {
		if m.cols[j].role != fixed {
			m.standAlone(j)
		}
	}
}

func (m *Mapper) returnColumn(j int32) {
	if m.columnIndex(j) != none {
		return
	}
	m.editColumn(j).returned = int32(len(m.colOf) + len(m.change.Columns) + len(m.returnedCols))
	m.returnedCols = append(m.returnedCols, j)
	if m.cols[j].role == merged {
		m.editColumn(m.cols[j].partner)
		return
	}
	index, _ := m.Original.A.Column(int(j))
	for _, i := range index {
		if w := &m.rows[i]; w.role == dropped || w.role == limit && w.index != j {
			m.returnRow(i)
		}
	}
}

// rebound finds the bounds of a column. A limit that would make them cross comes back as a row, for the solver to refute.
func (m *Mapper) rebound(j int32) {
	c, e := &m.cols[j], m.editColumn(j)
	e.stale = false
	b := e.own
	for i := c.limits; i != none; i = m.rows[i].next {
		if lower, upper := m.sidesOf(i); m.isLimitOf(i, j) && !b.tighten(i, &m.rows[i], lower, upper) {
			m.returnRow(i)
		}
	}
	m.editColumn(j).bounds = b
	switch {
	case c.role == merged:
		m.editColumn(c.partner)
	case c.role == dominated, c.role == fixed && (b.lower != c.value || b.upper != c.value):
		m.returnColumn(j)
	}
}
