package candidates

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

// extraColumn judges a column that the long layout does not have.
func (t *table) extraColumn(cell []byte, line int) int32 {
	name := fieldForm(cell)
	_, isRow := t.rows.Find(cell)
	switch f, meant := t.fieldNamed(name), t.misspeltField(name); {
	case isRemark(name):
	case f < fieldCount && t.layout.has(f) || f < fieldTimes:
		t.found.Problem(line, givenTwice(f, cell))
	case meant != "":
		t.found.Problem(line, fmt.Sprintf("unknown column %s in the header; did you mean %s?", text.Quote(cell), text.Quote(meant)))
	case isRow:
		t.found.Problem(line, fmt.Sprintf(`the header mixes the wide layout (%s) with the long one ("row" and "value")`, text.Quote(cell)))
	default:
		t.warnOfExtra(cell)
	}
	return useIgnored
}

func (t *table) warnOfExtra(cell []byte) {
	if !isRemark(fieldForm(cell)) {
		t.found.Warn("columns that the long layout does not have, such as %s, were left out", text.Quote(cell))
	}
}

// readLong reads a line of the long layout, which is about the candidate's own
// column unless its change field says otherwise.
func (t *table) readLong() error {
	name, change := t.cells[fieldCandidate], t.cells[fieldChange]
	if len(name) == 0 {
		return t.nameless()
	}
	termed := t.termed && slices.ContainsFunc(t.cells[fieldInvestment:], isFilled)
	t.readTerms()
	if (t.content == cases || termed && t.layout.has(fieldChange)) && !slices.ContainsFunc(t.cells[fieldCost:fieldInvestment], isFilled) {
		t.dropRepeats(name, false)
		t.add(edit{kind: markLine, line: t.line}) // a case that changes nothing, or a line for the terms alone
		return t.commit(name, t.line)
	}
	priced := len(t.cells[fieldCost]) > 0
	t.dropRepeats(name, len(change) == 0)
	repeated := priced && len(t.cells[fieldCost]) == 0
	if fault := t.readChange(change); fault != "" {
		t.fault(t.line, fault)
		return t.commit(name, t.line)
	}
	for _, f := range t.fields {
		if len(t.cells[f]) > 0 && f != fieldCandidate && f != fieldProfit && f != fieldChange && f < fieldInvestment && !isDash(t.cells[f]) {
			t.fault(t.line, fmt.Sprintf("%s has no meaning where the change is %s, but holds %s", text.Quote(fieldNames()[f]), text.Quote(change), text.Quote(t.cells[f])))
		}
	}
	t.sums.add(t.pending, repeated)
	return t.commit(name, t.line)
}

// nameless refuses a line even with --skip-invalid, since it may belong to a candidate that would run without it.
func (t *table) nameless() error {
	t.rewind(0)
	t.found.Problem(t.line, fmt.Sprintf("the line names no %s; in the long layout every line needs the name", t.content))
	return t.step()
}

// dropRepeats blanks a cost or bound that the line before gave in the same words,
// which spares most of the work in a file that repeats them on every line.
func (t *table) dropRepeats(name []byte, ownLine bool) {
	same := t.groups.IsLast(name)
	for _, f := range [...]field{fieldCost, fieldLower, fieldUpper} {
		switch {
		case !t.layout.has(f):
		case !ownLine:
			t.repeats[f] = t.repeats[f][:0]
		case same && bytes.Equal(t.cells[f], t.repeats[f]):
			t.cells[f] = nil
		default:
			t.repeats[f] = append(t.repeats[f][:0], t.cells[f]...)
		}
	}
}

// readChange takes the fields that the kind of change uses, or says what is missing.
func (t *table) readChange(change []byte) (fault string) {
	kind := ""
	if len(change) > 0 {
		kind = names.HeaderForm(string(change))
	}
	switch kind {
	case "":
		return t.readAddedColumn(ref{index: ownColumn})
	case "add_column", "add_columns":
		if len(t.cells[fieldColumn]) == 0 {
			return t.readAddedColumn(ref{index: ownColumn})
		}
		return t.readAddedColumn(t.takeName(fieldColumn, t.columns))
	case "add_row", "add_rows":
		return t.readAddedRow()
	case "cost", "costs":
		if fault = t.lacksChange(fieldColumn, fieldValue, fieldCost); fault == "" {
			column := t.takeName(fieldColumn, t.columns)
			t.takeValue(setCost, ref{}, column)
			t.take(fieldCost, setCost, ref{}, column)
		}
	case "rhs":
		if fault = t.lacksChange(fieldRow, fieldValue, fieldValue); fault == "" {
			t.takeValue(setRHS, t.takeName(fieldRow, t.rows), ref{})
		}
	case "bounds", "bound":
		return t.readBounds()
	case "coefficient", "coefficients":
		if fault = cmp.Or(t.lacksChange(fieldColumn, fieldValue, fieldValue), t.lacksChange(fieldRow, fieldValue, fieldValue)); fault == "" {
			t.takeValue(setCoefficient, t.takeName(fieldRow, t.rows), t.takeName(fieldColumn, t.columns))
		}
	case "main":
		if fault = t.lacks(fieldColumn, fieldColumn, fieldColumn); fault == "" {
			t.add(edit{kind: declareMain, line: t.line, column: t.takeName(fieldColumn, t.columns)})
		}
	default:
		return fmt.Sprintf("unknown change %s: use add_column, add_row, cost, rhs, bounds, coefficient or main, or leave it blank for a plain candidate", text.Quote(change))
	}
	return fault
}

// takeValue takes a new value, or what it is relative to the old one.
func (t *table) takeValue(kind editKind, row, column ref) {
	for _, f := range [...]field{fieldValue, fieldTimes, fieldPlus} {
		t.take(f, kind, row, column)
	}
}

// readBounds reads new bounds. Times and plus, in columns of their own, are for both.
func (t *table) readBounds() (fault string) {
	for _, f := range [...]field{fieldLower, fieldUpper} {
		if isNoBound(t.cells[f]) {
			t.cells[f] = nil
		}
	}
	if fault = t.lacksChange(fieldColumn, fieldLower, fieldUpper); fault != "" {
		return fault
	}
	column := t.takeName(fieldColumn, t.columns)
	t.take(fieldLower, setLower, ref{}, column)
	t.take(fieldUpper, setUpper, ref{}, column)
	for _, f := range [...]field{fieldTimes, fieldPlus} {
		cell := t.cells[f]
		t.take(f, setLower, ref{}, column)
		t.cells[f] = cell
		t.take(f, setUpper, ref{}, column)
	}
	return ""
}

// lacksChange is lacks for a change that may be relative.
func (t *table) lacksChange(name, number, other field) (fault string) {
	if len(t.cells[fieldTimes])+len(t.cells[fieldPlus]) > 0 {
		number, other = fieldTimes, fieldPlus
	}
	return t.lacks(name, number, other)
}

// lacks says what is missing of a name and one of two numbers.
func (t *table) lacks(name, number, other field) (fault string) {
	switch {
	case len(t.cells[name]) == 0:
		return "the line names no " + fieldNames()[name]
	case len(t.cells[number]) > 0 || len(t.cells[other]) > 0:
		return ""
	case number == fieldLower:
		return "column " + text.Quote(t.cells[name]) + " has neither a lower nor an upper bound"
	default:
		return fieldNames()[name] + " " + text.Quote(t.cells[name]) + " has no value"
	}
}

func (t *table) takeName(f field, index *names.Index) ref {
	r := refTo(index, t.cells[f])
	t.cells[f] = nil
	return r
}

func (t *table) readAddedColumn(column ref) (fault string) {
	before := len(t.pending)
	if column.index != ownColumn {
		t.add(edit{kind: declareColumn, line: t.line, column: column})
	}
	t.readColumn(column)
	if len(t.cells[fieldRow]) > 0 || len(t.cells[fieldValue]) > 0 {
		return t.readCoefficient(column)
	}
	if len(t.pending) == before { // any other edit of the own column declares it
		t.add(edit{kind: declareColumn, line: t.line, column: column})
	}
	return ""
}

func (t *table) readCoefficient(column ref) (fault string) {
	if fault = t.lacks(fieldRow, fieldValue, fieldValue); fault != "" {
		return fault
	}
	name := t.cells[fieldRow]
	row := t.takeName(fieldRow, t.rows)
	if row.index == byName && !t.layout.has(fieldChange) && !row.isPattern() { // no later line can add it
		return t.unknownRow(name)
	}
	if isDash(t.cells[fieldValue]) {
		t.cells[fieldValue] = []byte("0")
	}
	t.take(fieldValue, setCoefficient, row, column)
	return ""
}

func (t *table) readAddedRow() (fault string) {
	if fault = t.lacks(fieldRow, fieldRow, fieldRow); fault != "" {
		return fault
	}
	row := t.takeName(fieldRow, t.rows)
	t.add(edit{kind: declareRow, line: t.line, row: row})
	t.take(fieldLower, setRowLower, row, ref{})
	t.take(fieldUpper, setRowUpper, row, ref{})
	if len(t.cells[fieldColumn]) > 0 || len(t.cells[fieldValue]) > 0 {
		if fault = t.lacks(fieldColumn, fieldValue, fieldValue); fault == "" {
			t.take(fieldValue, setCoefficient, row, t.takeName(fieldColumn, t.columns))
		}
	}
	return fault
}
