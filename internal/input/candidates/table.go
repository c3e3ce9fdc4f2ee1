package candidates

import (
	"fmt"
	"slices"

	"lpscreen/internal/input/text"
)

// What a column of a table is, when it does not hold coefficients of a row.
const (
	useField   = -1 - iota
	useIgnored // a remark, or a column that was reported at the header
	useUnnamed
	useUnknown // in the wide layout: text, or a row that is misspelt
	useMeasured
)

// table reads the lines below a header, from a CSV file, a workbook or a database.
type table struct {
	*collector
	layout layout
	fields []field // those that the layout has
	termed bool    // some of them are terms
	header []string
	uses   []int32 // of each column: a row of the base, or one of the values above
	sign   float64 // of the cost
	err    error   // what makes the header useless

	// percent tells which cells of the line a workbook shows as percentages.
	percent    []bool
	doubtful   bool // the costs may be meant as expenses, and no warning says so yet
	headerLine int
	unknown    map[int]bool // by column: whether it has shown a number
	sums       totals

	begun   bool // a line below the header has been read
	line    int
	cells   [fieldCount][]byte
	repeats [fieldUpper + 1][]byte // the cost and bounds last taken for the candidate's own column
}

func (c *collector) newTable(l layout, header [][]byte, line int) *table {
	t := &table{collector: c, layout: l, sign: 1, headerLine: line, unknown: map[int]bool{}}
	c.scattered, c.finish = l.long(), t.judgeUnknown
	t.settleSense(header)
	fields := slices.Concat(l[:fieldRow], l[fieldInvestment:])
	if l.long() || c.content == measures {
		fields = l[:]
	}
	for f := range fieldCount {
		if t.layout.has(f) {
			t.fields, t.termed = append(t.fields, f), f >= fieldInvestment
		}
	}
	taken := map[int32]bool{}
	for k, cell := range header {
		use := int32(useField)
		switch {
		case c.found.Full():
			t.err = errEnough
			return t
		case slices.Contains(fields, k):
		case len(cell) == 0 && k < l[fieldCandidate]: // an index, as pandas writes it
			use = useIgnored
		case len(cell) == 0:
			use = useUnnamed
		case c.content == measures:
			use = t.measureColumn(cell, line)
		case l.long():
			use = t.extraColumn(cell, line)
		default:
			use = t.rowColumn(cell, line)
		}
		if use >= 0 && taken[use] {
			c.found.Problem(line, "the header names row "+text.Quote(c.model.RowNames[use])+" twice")
			use = useIgnored
		}
		t.header, t.uses, taken[use] = append(t.header, string(cell)), append(t.uses, use), true
	}
	return t
}

func (t *table) readRow(cells [][]byte, line int) error {
	if t.err != nil {
		return t.err
	}
	filled := slices.IndexFunc(cells, isFilled)
	if filled < 0 || cells[filled][0] == '#' && !slices.ContainsFunc(cells[filled+1:], isFilled) {
		return t.step()
	}
	t.line = line
	for _, f := range t.fields {
		if k := t.layout[f]; k < len(cells) {
			t.cells[f] = cells[k]
		} else {
			t.cells[f] = nil
		}
	}
	units := t.isUnits(cells)
	if t.begun = true; units {
		t.found.Warn("%s has no name and no numbers, and was left out as a line of units", t.at(line))
		return t.step()
	}
	for k, cell := range cells {
		if len(cell) > 0 && (k >= len(t.uses) || t.uses[k] != useField) && !t.readOther(k, cell) {
			break
		}
	}
	switch {
	case t.content == measures:
		return t.readMeasure()
	case t.isTotals():
		t.rewind(0)
		return t.step()
	case t.layout.long():
		return t.readLong()
	default:
		return t.readWide()
	}
}

// readOther reads a filled cell that is no field, and reports whether the rest of the line is worth reading.
func (t *table) readOther(k int, cell []byte) bool {
	switch {
	case k >= len(t.uses) || t.uses[k] == useUnnamed:
		t.fault(t.line, fmt.Sprintf("cell %d, %s, has no header above it; a number with a comma, or a name with the separator, needs quotes", k+1, text.Quote(cell)))
		return false
	case t.uses[k] >= 0:
		if string(cell) != "0" && !isDash(cell) {
			t.addNumber(&edit{kind: setCoefficient, line: t.line, row: ref{index: t.uses[k]}, column: ref{index: ownColumn}}, cell, 1)
		}
	case t.uses[k] == useUnknown:
		t.readUnknown(k, cell)
	case t.uses[k] == useMeasured:
		t.readMeasured(k, cell)
	}
	return true
}

// take adds the number in a field, if there is one, and marks the field as read.
func (t *table) take(f field, kind editKind, row, column ref) {
	if len(t.cells[f]) > 0 {
		t.takeFilled(f, &edit{kind: kind, row: row, column: column})
	}
}

func (t *table) takeFilled(f field, e *edit) {
	cell, sign := t.cells[f], 1.0
	if t.cells[f] = nil; (f == fieldLower || f == fieldUpper) && isNoBound(cell) {
		return
	}
	e.line = t.line
	switch f {
	case fieldCost:
		if sign = t.sign; t.doubtful {
			t.doubtful = false
			t.warnOfCost(t.header[t.layout[fieldCost]])
		}
	case fieldTimes:
		e.operation = multiply
	case fieldPlus:
		e.operation = increase
	}
	before := len(t.pending)
	t.addNumber(e, cell, sign)
	if k := t.layout[f]; k < len(t.percent) && t.percent[k] && len(t.pending) > before && t.pending[before].kind == e.kind {
		t.warnOfShorthand(e, fmt.Appendf(nil, "%.10g%%", 100*e.value))
	}
}

// readTerms takes what a line says about its candidate as a whole.
func (t *table) readTerms() {
	for f := fieldInvestment; t.termed && f < fieldCount; f++ {
		if len(t.cells[f]) > 0 && t.readsTerm(f) && !isDash(t.cells[f]) {
			t.take(f, termKind(f), ref{}, ref{})
		}
	}
}

// readColumn takes the cost and the bounds of an added column.
func (t *table) readColumn(column ref) {
	t.take(fieldCost, setCost, ref{}, column)
	t.take(fieldLower, setLower, ref{}, column)
	t.take(fieldUpper, setUpper, ref{}, column)
}
