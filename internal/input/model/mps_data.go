package model

import (
	"bytes"
	"fmt"
	"math"

	"lpscreen/internal/input/grow"
	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// readData reads a line of ROWS, COLUMNS, RHS, RANGES or BOUNDS.
func (r *mpsReader) readData(line []byte, words [][]byte) error {
	if r.section == mpsRows && len(words) == 6 && text.IsWord(words[0], "n") && text.IsNumber(words[2]) && text.IsNumber(words[5]) {
		return unsupported(r.lines.Number, multiObjective) // Gurobi's priority, weight and tolerances
	}
	if r.section == mpsColumns && len(words) >= 2 {
		if marker, err := r.readMarker(words); marker {
			return err
		}
	}
	var record mpsRecord
	if fault := r.recognise(line, words, &record); fault.kind != wellFormed {
		if words[0][0] == '*' || words[0][0] == '$' && len(words[0]) == 1 {
			return nil // an indented comment
		}
		r.problem(r.describe(fault, line))
		if r.section != mpsColumns {
			return nil
		}
		record = mpsRecord{name: words[0]} // or its bounds would be reported too
	}
	switch r.section {
	case mpsColumns:
		return r.addCoefficients(&record)
	case mpsRHS, mpsRanges:
		if r.inFirstSet(record.name) {
			for k := range record.pairs {
				r.setRowValue(record.target[k], record.value[k])
			}
		}
		return nil
	case mpsBounds:
		return r.addBound(&record)
	default:
		return r.declareRow(&record)
	}
}

func (r *mpsReader) problem(cause string) {
	if cause != "" {
		r.found.Problem(r.lines.Number, cause)
	}
}

func (r *mpsReader) declareRow(record *mpsRecord) error {
	if fault := names.Fault(record.name); fault != "" {
		return text.RefuseFor(r.lines.Number, fault)
	}
	if _, isNew := r.rowNames.Add(record.name); !isNew {
		r.problem(fmt.Sprintf("row %s is declared twice", text.Quote(record.name)))
		return nil
	}
	index := int32(ignoredRow)
	switch kind, m := record.kind[0]|0x20, &r.model; {
	case r.section == mpsCuts:
	case kind == 'l':
		index = r.addRow(lp.UpperSide)
	case kind == 'g':
		index = r.addRow(lp.LowerSide)
	case kind == 'e':
		index = r.addRow(lp.BothSides)
	case m.ObjectiveName == "" || m.ObjectiveName == string(record.name):
		index, m.ObjectiveName, r.hasObjective = objectiveRow, string(record.name), true
	default:
		r.found.Warn("N rows other than the objective, such as %s, were left out", text.Quote(record.name))
	}
	r.rows = append(grow.Room(r.rows, 1), mpsRow{index: index})
	return nil
}

// readMarker reads a line that ends in 'MARKER' and its type.
func (r *mpsReader) readMarker(words [][]byte) (isMarker bool, err error) {
	kind := words[len(words)-1]
	if text.IsDigit(kind[len(kind)-1]) || kind[len(kind)-1] == '.' || !text.IsWord(bytes.Trim(words[len(words)-2], `'"`), "marker") {
		return false, nil
	}
	var k text.Keyword
	switch string(k.Fold(bytes.Trim(kind, `'"`))) {
	case "intorg":
		r.inMarkers = true
	case "intend":
		r.inMarkers = false
	case "sosorg", "sosend":
		return true, unsupported(r.lines.Number, orderedSets)
	default:
		return false, nil
	}
	return true, nil
}

func (r *mpsReader) addCoefficients(record *mpsRecord) error {
	if len(record.name) == 0 && r.current < 0 {
		return text.Refuse(r.lines.Number, "the first column has no name")
	}
	// In fixed format a blank name repeats the one above.
	if len(record.name) > 0 && (r.current < 0 || !bytes.Equal(record.name, r.columns.Name(r.current))) {
		j, isNew, err := r.column(record.name, r.lines.Number)
		if err != nil {
			return err
		}
		if r.current = j; !isNew {
			r.resumed[j] = r.lines.Number
		}
		if r.inMarkers {
			r.flags[j] |= integral
		}
	}
	j := r.current
	for k := range record.pairs {
		row, value := &r.rows[record.target[k]], record.value[k]
		switch {
		case row.index == ignoredRow:
		case text.IsHuge(value):
			r.problem(text.NotFinite("a coefficient", value))
		case row.lastColumn == j+1 || row.index == objectiveRow && r.model.Cost[j] != 0:
			r.problem(givenTwice(string(r.columns.Name(j)), string(r.rowNames.Name(record.target[k]))))
		case row.index == objectiveRow:
			r.model.Cost[j] = value
		default:
			r.addEntry(row.index, j, value)
		}
		row.lastColumn = j + 1
	}
	return nil
}

// mpsSet follows the named sets of a section, of which only the first counts.
type mpsSet struct {
	first   string
	inOther bool
}

func (r *mpsReader) inFirstSet(name []byte) bool {
	if len(name) == 0 { // a blank name repeats the one above
		return !r.set.inOther
	}
	if r.set.first == "" {
		r.set.first = string(name)
	}
	if r.set.inOther = string(name) != r.set.first; r.set.inOther {
		section := [...]string{mpsRHS: "RHS", mpsRanges: "RANGES", mpsBounds: "BOUNDS"}[r.section]
		r.found.Warn("only the first set in "+section+", %s, was read; others, such as %s on line %d, were left out",
			text.Quote(r.set.first), text.Quote(name), r.lines.Number)
	}
	return !r.set.inOther
}

// allSides returns the sides of every row of the file so far.
func (r *mpsReader) allSides() []mpsSides {
	if missing := len(r.rows) - len(r.sides); missing > 0 {
		r.sides = append(r.sides, make([]mpsSides, missing)...)
	}
	return r.sides
}

// setRowValue sets a right-hand side or a range.
func (r *mpsReader) setRowValue(k int32, value float64) {
	row, sides, value := &r.rows[k], &r.allSides()[k], text.AsBound(value)
	what, stated, held := "right-hand side", &sides.hasRHS, &sides.rhs
	if r.section == mpsRanges {
		what, stated, held = "range", &sides.hasRange, &sides.width
	}
	if *stated && *held != value {
		r.problem(fmt.Sprintf("row %s has a second, different %s", text.Quote(r.rowNames.Name(k)), what))
	}
	*stated, *held = true, value
	switch {
	case r.section == mpsRanges || row.index == ignoredRow:
	case row.index == objectiveRow:
		if r.model.Offset = 0 - value; text.IsHuge(value) {
			r.problem(text.NotFinite("the objective constant", value))
		}
	case !text.Reachable(sidesOf(r.model.RHSSide[row.index], value)):
		r.problem(fmt.Sprintf("row %s can never meet the right-hand side %s", text.Quote(r.rowNames.Name(k)), text.FormatNumber(value)))
	}
}

func (r *mpsReader) addBound(record *mpsRecord) error {
	if !r.inFirstSet(record.name) {
		return nil
	}
	j, value := record.target[0], record.value[0]
	r.bounded = j
	var k text.Keyword
	kind := k.Fold(record.kind)
	switch string(kind) {
	case "lo", "li":
		r.problem(r.setBound(j, lp.LowerSide, value))
	case "up", "ui":
		r.problem(r.setBound(j, lp.UpperSide, value))
	case "fx":
		r.problem(r.setBound(j, lp.BothSides, value))
	case "fr":
		r.setFree(j)
	case "mi":
		r.setBound(j, lp.LowerSide, math.Inf(-1))
	case "pl":
		r.setBound(j, lp.UpperSide, math.Inf(1))
	case "bv":
		r.setBound(j, lp.LowerSide, 0)
		r.setBound(j, lp.UpperSide, 1)
	default:
		return unsupported(r.lines.Number, semiContinuous+" by the bound type "+string(record.kind))
	}
	if string(kind) == "li" || string(kind) == "ui" || string(kind) == "bv" {
		r.flags[j] |= integral
	}
	return nil
}
