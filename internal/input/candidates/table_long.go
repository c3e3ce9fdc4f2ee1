package candidates

import (
	"bytes"
	"fmt"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

// readLong reads a line of the long layout, which is about the candidate's own
// column unless its change field says otherwise.
func (t *table) readLong() error {
	name, change := t.cells[fieldCandidate], t.cells[fieldChange]
	if len(name) == 0 {
		// Even with --skip-invalid: the line may belong to a candidate that would run without it.
		t.rewind(0)
		t.found.Problem(t.line, "the line names no candidate; in the long layout every line needs the name")
		return t.step()
	}
	t.dropRepeats(name, len(change) == 0)
	if fault := t.readChange(change); fault != "" {
		t.fault(t.line, fault)
		return t.commit(name, t.line)
	}
	for _, f := range [...]field{fieldCost, fieldLower, fieldUpper, fieldRow, fieldValue, fieldColumn} {
		if len(t.cells[f]) > 0 {
			t.fault(t.line, fmt.Sprintf("%s has no meaning where the change is %s, but holds %s", text.Quote(fieldNames()[f]), text.Quote(change), text.Quote(t.cells[f])))
		}
	}
	return t.commit(name, t.line)
}

// dropRepeats blanks a cost or bound that the line before gave in the same words,
// which spares most of the work in a file that repeats them on every line.
func (t *table) dropRepeats(name []byte, ownLine bool) {
	same := t.groups.IsLast(name)
	for _, f := range [...]field{fieldCost, fieldLower, fieldUpper} {
		switch {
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
		if fault = t.lacks(fieldColumn, fieldValue, fieldCost); fault == "" {
			column := t.takeName(fieldColumn, t.columns)
			t.take(fieldValue, setCost, ref{}, column)
			t.take(fieldCost, setCost, ref{}, column)
		}
	case "rhs":
		if fault = t.lacks(fieldRow, fieldValue, fieldValue); fault == "" {
			t.take(fieldValue, setRHS, t.takeName(fieldRow, t.rows), ref{})
		}
	case "bounds", "bound":
		if fault = t.lacks(fieldColumn, fieldLower, fieldUpper); fault == "" {
			column := t.takeName(fieldColumn, t.columns)
			t.take(fieldLower, setLower, ref{}, column)
			t.take(fieldUpper, setUpper, ref{}, column)
		}
	case "coefficient", "coefficients":
		if fault = t.lacks(fieldColumn, fieldValue, fieldValue); fault == "" {
			return t.readCoefficient(t.takeName(fieldColumn, t.columns))
		}
	default:
		return fmt.Sprintf("unknown change %s: use add_column, add_row, cost, rhs, bounds or coefficient, or leave it blank for a plain candidate", text.Quote(change))
	}
	return fault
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
	if row.index == byName && !t.layout.has(fieldChange) { // no later line can add it
		return t.unknownRow(name)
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
