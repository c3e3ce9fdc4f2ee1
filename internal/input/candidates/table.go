package candidates

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

// cellBuffer holds the cells of one line. The zero value is ready.
type cellBuffer struct {
	text  []byte
	ends  []int
	cells [][]byte
}

func (b *cellBuffer) reset()   { b.text, b.ends = b.text[:0], b.ends[:0] }
func (b *cellBuffer) endCell() { b.ends = append(b.ends, len(b.text)) }

// trimmed returns the cells, which are valid until the next reset.
func (b *cellBuffer) trimmed() [][]byte {
	b.cells = b.cells[:0]
	start := 0
	for _, end := range b.ends {
		b.cells, start = append(b.cells, text.TrimCell(b.text[start:end])), end
	}
	return b.cells
}

func (b *cellBuffer) fromStrings(row []string) [][]byte {
	b.reset()
	for _, cell := range row {
		start := len(b.text)
		if b.text = append(b.text, cell...); !text.IsASCII(b.text[start:]) {
			b.text = text.AppendWestern(b.text[:start], []byte(cell))
		}
		b.endCell()
	}
	return b.trimmed()
}

// What a column of a table is, when it does not hold coefficients of a row.
const (
	useField   = -1 - iota
	useIgnored // a remark, or a column that was reported at the header
	useUnnamed
	useUnknownRow
)

// table reads the lines below a header, from a CSV file, a workbook or a database.
type table struct {
	*collector
	layout layout
	header []string
	uses   []int32 // of each column: a row of the base, or one of the values above
	sign   float64 // of the cost
	err    error   // what makes the header useless

	costSum float64 // of the wide lines so far
	summed  int

	line    int
	cells   [fieldCount][]byte
	repeats [fieldUpper + 1][]byte // the cost and bounds last taken for the candidate's own column
}

func (c *collector) newTable(l layout, header [][]byte, line int) *table {
	t := &table{collector: c, layout: l, sign: 1}
	if l.has(fieldCost) && l.has(fieldProfit) {
		t.err = text.Refuse(line, `the header has both "cost" and "profit": keep the one that belongs in the objective`)
	} else if l.has(fieldProfit) {
		t.sign, t.err = c.profitSign(line)
		t.layout[fieldCost] = l[fieldProfit]
	}
	fields := l[:fieldRow]
	if l.long() {
		fields = l[:]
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

// extraColumn judges a column that the long layout does not have.
func (t *table) extraColumn(cell []byte, line int) int32 {
	name, known := fieldForm(cell), fieldNames()
	_, isRow := t.rows.Find(cell)
	switch meant := names.Misspelt(name, known[:]); {
	case isRemark(name):
	case fieldNamed(name) != fieldUnknown:
		t.found.Problem(line, fmt.Sprintf("the header has %s twice, the second time as %s", text.Quote(known[fieldNamed(name)]), text.Quote(cell)))
	case meant != "":
		t.found.Problem(line, fmt.Sprintf("unknown column %s in the header; did you mean %s?", text.Quote(cell), text.Quote(meant)))
	case isRow:
		t.found.Problem(line, fmt.Sprintf(`the header mixes the wide layout (%s) with the long one ("row" and "value")`, text.Quote(cell)))
	default:
		t.found.Warn("columns that the long layout does not have, such as %s, were left out", text.Quote(cell))
	}
	return useIgnored
}

// rowColumn matches a column of the wide layout with a row of the base.
func (t *table) rowColumn(cell []byte, line int) int32 {
	if i, ok := t.rows.FindHeader(cell); ok {
		return i
	}
	name, known := fieldForm(cell), fieldNames()
	switch f, meant := fieldNamed(name), names.Misspelt(name, known[:]); {
	case isRemark(name):
	case f == fieldRow || f == fieldValue || f == fieldColumn:
		t.err = text.Refuse(line, `the header has %s, but the long layout needs both "row" and "value", and scenarios need "change"`, text.Quote(cell))
	case f != fieldUnknown:
		t.found.Problem(line, fmt.Sprintf("the header has %s twice, the second time as %s", text.Quote(known[f]), text.Quote(cell)))
	case meant != "" && !t.rows.IsNear(cell):
		t.found.Problem(line, fmt.Sprintf("unknown row or column %s in the header; did you mean %s?", text.Quote(cell), text.Quote(meant)))
	case t.options.SkipInvalid:
		return useUnknownRow
	default:
		t.found.Problem(line, t.unknownRow(cell))
	}
	return useIgnored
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
	for f, k := range t.layout {
		if t.cells[f] = nil; k >= 0 && k < len(cells) {
			t.cells[f] = cells[k]
		}
	}
	for k, cell := range cells {
		if len(cell) > 0 && (k >= len(t.uses) || t.uses[k] != useField) && !t.readOther(k, cell) {
			break
		}
	}
	if t.layout.long() {
		return t.readLong()
	}
	return t.readWide()
}

// readWide ends a line of the wide layout, whose coefficients are pending.
func (t *table) readWide() error {
	name, before := t.cells[fieldCandidate], len(t.pending)
	t.readColumn(ref{index: ownColumn})
	cost := math.NaN()
	if len(t.pending) > before && t.pending[before].kind == setCost {
		cost = t.pending[before].value
	}
	if text.IsWord(name, "total") || text.IsWord(name, "totals") || text.IsWord(name, "sum") {
		if t.summed > 1 && math.Abs(cost-t.costSum) <= totalTolerance*math.Abs(cost) {
			t.found.Warn("line %d, %s, sums up the costs above it, and was left out", t.line, text.Quote(name))
			t.rewind(0)
			return nil
		}
		t.found.Warn("line %d, %s, was read as a candidate; remove it if it only sums up the others", t.line, text.Quote(name))
	}
	t.costSum, t.summed = t.costSum+cost, t.summed+1
	t.add(edit{kind: declareColumn, line: t.line, column: ref{index: ownColumn}})
	return t.commitWhole(name, t.line)
}

// totalTolerance is the relative rounding that a line of totals may show.
const totalTolerance = 1e-6

func isFilled(cell []byte) bool { return len(cell) > 0 }

// readOther reads a filled cell that is no field, and reports whether the rest of the line is worth reading.
func (t *table) readOther(k int, cell []byte) bool {
	switch {
	case k >= len(t.uses) || t.uses[k] == useUnnamed:
		t.fault(t.line, fmt.Sprintf("cell %d, %s, has no header above it; a number with a comma, or a name with the separator, needs quotes", k+1, text.Quote(cell)))
		return false
	case t.uses[k] >= 0:
		if string(cell) != "0" && !isDash(cell) {
			t.addNumber(edit{kind: setCoefficient, line: t.line, row: ref{index: t.uses[k]}, column: ref{index: ownColumn}}, cell, 1)
		}
	case t.uses[k] == useUnknownRow:
		if x, _, fault := t.numbers.read(cell); x != 0 || fault != "" {
			t.fault(t.line, t.unknownRow([]byte(t.header[k])))
		}
	}
	return true
}

// isDash holds for a zero as the accounting format shows it.
func isDash(cell []byte) bool { return string(cell) == "-" || string(cell) == "–" }

// take adds the number in a field, if there is one, and marks the field as read.
func (t *table) take(f field, kind editKind, row, column ref) {
	cell, sign := t.cells[f], 1.0
	if t.cells[f] = nil; len(cell) == 0 || (f == fieldLower || f == fieldUpper) && bytes.EqualFold(cell, []byte("null")) {
		return
	}
	if f == fieldCost {
		sign = t.sign
	}
	t.addNumber(edit{kind: kind, line: t.line, row: row, column: column}, cell, sign)
}

// readColumn takes the cost and the bounds of an added column.
func (t *table) readColumn(column ref) {
	t.take(fieldCost, setCost, ref{}, column)
	t.take(fieldLower, setLower, ref{}, column)
	t.take(fieldUpper, setUpper, ref{}, column)
}
