package candidates

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// assembler checks the edits of one candidate against each other, and makes a
// change of them. The change does not depend on the order of the lines that set
// values, so that every layout gives the same one.
type assembler struct {
	*collector
	name   []byte
	change lp.Change
	faults []text.Problem
	spoilt bool // by a fault that was found with its line

	own                 int32            // the place of the candidate's own column among the added ones, or −1
	newColumns, newRows map[string]int32 // the places of the others; −1 for one that was refused
	columnLines         []int            // where each added column first appears
	settings            []setting
}

// setting is an edit of a value, with its indices in the changed model.
type setting struct {
	kind        editKind
	column, row int32
	place       int32 // among the edits
}

func (s setting) compareTarget(t setting) int {
	switch {
	case s.column != t.column:
		return int(s.column - t.column)
	case s.row != t.row:
		return int(s.row - t.row)
	default:
		return int(s.kind) - int(t.kind)
	}
}

// assemble returns a change that is valid until the next call.
func (a *assembler) assemble(name []byte, edits []edit) *lp.Change {
	c := &a.change
	*c = lp.Change{Columns: c.Columns[:0], Rows: c.Rows[:0], Costs: c.Costs[:0], RHS: c.RHS[:0], Bounds: c.Bounds[:0], Coefficients: c.Coefficients[:0]}
	a.name, a.faults, a.spoilt, a.own = name, a.faults[:0], false, -1
	a.newColumns, a.newRows, a.columnLines = nil, nil, a.columnLines[:0]

	if a.declare(edits) {
		a.resolve(edits)
		a.applyAll(edits)
		a.checkCosts()
	}
	// The encoding leaves out the name of a plain column, so only a scenario needs the text.
	if a.own >= 0 && c.Plain() == nil {
		c.Columns[a.own].Name = string(name)
	}
	if len(a.faults) > 0 {
		first := slices.MinFunc(a.faults, func(p, q text.Problem) int { return cmp.Compare(p.Line, q.Line) })
		c.Invalid = fmt.Sprintf("line %d: %s", first.Line, first.Cause)
	}
	return c
}

func (a *assembler) reject(line int, cause string) {
	switch {
	case a.options.SkipInvalid:
		a.faults = append(a.faults, text.Problem{Line: line, Cause: cause})
	case !a.found.Full():
		a.found.Problem(line, about(a.name, cause))
	}
}

// declare adds the new columns and rows, and reports whether the edits are those of one candidate.
func (a *assembler) declare(edits []edit) bool {
	whole, single := 0, true
	for k := range edits {
		switch e := &edits[k]; {
		case e.kind == markWhole && whole > 0:
			a.reject(e.line, fmt.Sprintf("the name is repeated: line %d already has it", whole))
			single = false
		case e.kind == markWhole:
			whole = e.line
		case e.kind == markFault:
			if a.spoilt = true; a.options.SkipInvalid { // or else it is listed already
				a.reject(e.line, e.cause)
			}
		default:
			a.declareFor(e)
		}
	}
	return single
}

func (a *assembler) declareFor(e *edit) {
	c := &a.change
	switch {
	case e.column.index == ownColumn || e.kind == declareColumn && e.column.name == string(a.name):
		if a.own < 0 {
			a.own = a.addColumn("", e.line)
		}
	case e.kind == declareColumn && a.isNew(a.columns, &a.newColumns, e.column, e.line):
		a.newColumns[e.column.name] = a.addColumn(e.column.name, e.line)
	case e.kind == declareRow && a.isNew(a.rows, &a.newRows, e.row, e.line):
		a.newRows[e.row.name] = int32(len(c.Rows))
		c.Rows = append(c.Rows, lp.Row{Name: e.row.name, Lower: math.Inf(-1), Upper: math.Inf(1)})
	}
}

// isNew reports whether a declaration is the first of a good name. A bad name is remembered, so that it is reported once.
func (a *assembler) isNew(base *names.Index, added *map[string]int32, r ref, line int) bool {
	fault := names.Fault([]byte(r.name))
	if r.index >= 0 {
		r.name = base.Names[r.index]
		fault = fmt.Sprintf("%s %s cannot be added, since the model already has it", base.Noun, text.Quote(r.name))
	}
	if _, seen := (*added)[r.name]; seen {
		return false
	}
	if *added == nil {
		*added = map[string]int32{}
	}
	if fault != "" {
		(*added)[r.name] = -1
		a.reject(line, fault)
	}
	return fault == ""
}

func (a *assembler) addColumn(name string, line int) int32 {
	c := &a.change
	k := len(c.Columns)
	c.Columns = slices.Grow(c.Columns, 1)[:k+1] // keeps the entries' storage
	c.Columns[k] = lp.Column{Name: name, Cost: math.NaN(), Upper: math.Inf(1), Entries: c.Columns[k].Entries[:0]}
	a.columnLines = append(a.columnLines, line)
	return int32(k)
}

// resolve lists the settings whose row and column exist.
func (a *assembler) resolve(edits []edit) {
	a.settings = a.settings[:0]
	for k := range edits {
		e := &edits[k]
		if e.kind < setCost {
			continue
		}
		if e.doubt != noDoubt {
			e.value = a.numbers.settle(e, a.found)
		}
		s := setting{e.kind, e.column.index, e.row.index, int32(k)}
		if s.column < 0 {
			s.column = a.addedColumn(e)
		}
		if s.row < 0 {
			s.row = a.addedRow(e)
		}
		if s.column >= 0 && s.row >= 0 {
			a.settings = append(a.settings, s)
		}
	}
	slices.SortFunc(a.settings, func(s, t setting) int { return cmp.Or(s.compareTarget(t), int(s.place-t.place)) })
}

func (a *assembler) addedColumn(e *edit) int32 {
	k, ok := a.own, a.own >= 0
	if e.column.index == byName && e.column.name != string(a.name) {
		k, ok = a.newColumns[e.column.name]
	}
	switch {
	case !ok:
		a.reject(e.line, a.columns.Unknown([]byte(e.column.name)))
	case k >= 0:
		return int32(a.model.Cols()) + k
	}
	return -1
}

func (a *assembler) addedRow(e *edit) int32 {
	switch k, ok := a.newRows[e.row.name]; {
	case !ok:
		a.reject(e.line, a.unknownRow([]byte(e.row.name)))
	case e.kind == setRHS:
		a.reject(e.line, a.subject(e)+" belongs where the row is added, as its lower or upper side")
	case k >= 0:
		return int32(a.model.Rows()) + k
	}
	return -1
}

func (a *assembler) applyAll(edits []edit) {
	first := 0 // the first setting of the same target
	for k, s := range a.settings {
		e := &edits[s.place]
		if k == 0 || s.compareTarget(a.settings[first]) != 0 {
			first = k
			if fault := a.apply(s, e); fault != "" {
				a.reject(e.line, fault)
			}
			continue
		}
		// A coefficient that is repeated may be meant as a sum, so it is refused even when it is the same.
		if before := &edits[a.settings[first].place]; s.kind == setCoefficient || text.AsBound(before.value) != text.AsBound(e.value) {
			a.reject(e.line, fmt.Sprintf("%s is given twice: as %s on line %d, and as %s here",
				a.subject(e), text.FormatNumber(before.value), before.line, text.FormatNumber(e.value)))
		}
	}
}

// apply makes one setting, or says what is wrong with its value.
func (a *assembler) apply(s setting, e *edit) (fault string) {
	c := &a.change
	newColumn, newRow := int(s.column)-a.model.Cols(), int(s.row)-a.model.Rows()
	switch {
	case s.kind == setCost && newColumn >= 0:
		c.Columns[newColumn].Cost = e.value
	case s.kind == setCost:
		c.Costs = append(c.Costs, lp.Entry{Index: s.column, Value: e.value})
	case s.kind != setCoefficient:
		return a.applyBound(s, e)
	case newRow < 0 && newColumn < 0:
		c.Coefficients = append(c.Coefficients, lp.Coefficient{Row: s.row, Column: s.column, Value: e.value})
	case e.value == 0:
	case newRow >= 0:
		c.Rows[newRow].Entries = append(c.Rows[newRow].Entries, lp.Entry{Index: s.column, Value: e.value})
	default:
		c.Columns[newColumn].Entries = append(c.Columns[newColumn].Entries, lp.Entry{Index: s.row, Value: e.value})
	}
	if text.IsHuge(e.value) {
		return text.NotFinite(a.subject(e), e.value)
	}
	return ""
}

func (a *assembler) applyBound(s setting, e *edit) (fault string) {
	var ok bool
	value := text.AsBound(e.value)
	switch s.kind {
	case setRHS:
		a.change.RHS = append(a.change.RHS, lp.Entry{Index: s.row, Value: value})
		ok = text.Reachable(a.model.MovedRow(int(s.row), value))
	case setLower, setRowLower:
		lower, _, _ := a.boundsOf(s)
		*lower, ok = value, value < math.Inf(1)
	default:
		lower, upper, stated := a.boundsOf(s)
		if *upper, ok = value, value > math.Inf(-1); ok && stated && *lower > value {
			return fmt.Sprintf("crossed bounds: %s, %s, is below the lower one, %s", a.subject(e), text.FormatNumber(value), text.FormatNumber(*lower))
		}
	}
	if !ok {
		return fmt.Sprintf("%s cannot be %s", a.subject(e), text.FormatNumber(e.value))
	}
	return ""
}

// boundsOf returns where a bound goes, and whether the candidate itself has stated
// the other one. Crossing a bound of the base is no fault, but makes it infeasible.
func (a *assembler) boundsOf(s setting) (lower, upper *float64, stated bool) {
	c, m := &a.change, a.model
	switch isRow := s.kind == setRowLower || s.kind == setRowUpper; {
	case isRow && int(s.row) < m.Rows(): // its declaration was refused
		return new(float64), new(float64), false
	case isRow:
		row := &c.Rows[int(s.row)-m.Rows()]
		return &row.Lower, &row.Upper, true
	case int(s.column) >= m.Cols():
		column := &c.Columns[int(s.column)-m.Cols()]
		return &column.Lower, &column.Upper, true
	}
	if stated = len(c.Bounds) > 0 && c.Bounds[len(c.Bounds)-1].Column == s.column; !stated {
		c.Bounds = append(c.Bounds, lp.Bounds{Column: s.column, Lower: m.ColLower[s.column], Upper: m.ColUpper[s.column]})
	}
	bounds := &c.Bounds[len(c.Bounds)-1]
	return &bounds.Lower, &bounds.Upper, stated
}

func (a *assembler) checkCosts() {
	for k, column := range a.change.Columns {
		if math.IsNaN(column.Cost) && !a.spoilt {
			a.reject(a.columnLines[k], a.subject(&edit{kind: setCost, column: ref{byName, column.Name}})+" is missing")
		}
	}
}
