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
	first  text.Problem // of its faults, under --skip-invalid
	spoilt bool         // by a fault that was found with its line

	own                           int32            // the place of the candidate's own column among the added ones, or −1
	newColumns, newRows           map[string]int32 // the places of the others; −1 for one that was refused
	columnSkeletons, rowSkeletons addedNames
	columnLines                   []int // where each added column first appears
	settings                      []setting
	effects                       []effect // of each edit
	sides                         []sides  // of each of the change's Bounds
	relatives                     [lp.TargetCoefficient + 1][]lp.Relative
	unweighted                    int // cases so far
}

// What stands for a row or column in a setting that has no index.
const (
	unresolved = -1
	unexpanded = -2 // a pattern
)

// setting is an edit of a value, with its indices in the changed model.
type setting struct {
	kind        editKind
	patterns    uint8 // how many of its row and column came from one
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

// sortSettings takes settings that are in the order of their edits.
func sortSettings(settings []setting) {
	const few = 24 // as in a plain candidate: the calls of a general sort would cost more than it saves
	if len(settings) > few {
		slices.SortFunc(settings, func(s, t setting) int {
			if order := s.compareTarget(t); order != 0 {
				return order
			}
			return cmp.Or(int(s.patterns)-int(t.patterns), int(s.place-t.place))
		})
		return
	}
	for k, s := range settings {
		for ; k > 0; k-- {
			if order := s.compareTarget(settings[k-1]); order > 0 || order == 0 && s.patterns >= settings[k-1].patterns {
				break
			}
			settings[k] = settings[k-1]
		}
		settings[k] = s
	}
}

// assemble returns a change that is valid until the next call. Its error ends the reading.
func (a *assembler) assemble(name []byte, edits []edit) (*lp.Change, error) {
	c := &a.change
	c.Reset()
	a.name, a.first, a.spoilt, a.own = name, text.Problem{}, false, -1
	a.newColumns, a.newRows, a.columnLines = nil, nil, a.columnLines[:0]
	a.columnSkeletons, a.rowSkeletons = nil, nil

	if a.declare(edits) {
		if err := a.resolve(edits); err != nil {
			return nil, err
		}
		a.applyAll(edits)
		a.applyTerms(edits)
		a.checkCosts()
		a.checkMeasure(edits)
	}
	// The encoding leaves out the name of a plain column, so only a scenario needs the text.
	if a.own >= 0 && c.Plain() == nil {
		c.Columns[a.own].Name = string(name)
	}
	if a.first.Cause != "" {
		c.Invalid = a.at(a.first.Line) + ": " + a.first.Cause
	}
	return c, nil
}

func (a *assembler) reject(line int, cause string) {
	switch {
	case a.options.SkipInvalid:
		if a.first.Cause == "" || line < a.first.Line {
			a.first = text.Problem{Line: line, Cause: cause}
		}
	case !a.found.Full():
		a.found.Problem(line, a.about(a.name, cause))
	}
}

// declare adds the new columns and rows, and reports whether the edits are those of one candidate.
func (a *assembler) declare(edits []edit) bool {
	whole, single := 0, true
	for k := range edits {
		switch e := &edits[k]; {
		case e.kind == markWhole && whole > 0:
			a.reject(e.line, "the name is repeated: "+a.at(whole)+" already has it")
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
	case e.kind == declareMain:
	case e.column.index == ownColumn || e.kind == declareColumn && e.column.name == string(a.name):
		if a.own < 0 {
			a.own = a.addColumn("", e.line)
		}
	case e.kind == declareColumn && a.isNew(a.columns, &a.newColumns, e.column, e.line):
		a.warnOfTwin(&a.columnSkeletons, "column", e.column.name, e.line)
		a.newColumns[e.column.name] = a.addColumn(e.column.name, e.line)
	case e.kind == declareRow && a.isNew(a.rows, &a.newRows, e.row, e.line):
		a.warnOfTwin(&a.rowSkeletons, "row", e.row.name, e.line)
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

// resolve lists the settings whose row and column exist, by target. Of those with
// the same target, the one with the fewest patterns comes first.
func (a *assembler) resolve(edits []edit) error {
	a.settings = a.settings[:0]
	for k := range edits {
		e := &edits[k]
		if e.doubt != noDoubt {
			e.value = a.numbers.settle(e, a.found)
		}
		if e.kind < setCost {
			continue
		}
		s := setting{kind: e.kind, column: e.column.index, row: e.row.index, place: int32(k)}
		if s.column < 0 {
			s.column = a.addedColumn(e)
		}
		if s.row < 0 {
			s.row = a.addedRow(e)
		}
		if s.column >= 0 && s.row >= 0 {
			a.settings = append(a.settings, s)
		} else if s.column != unresolved && s.row != unresolved {
			if err := a.expand(s, e); err != nil {
				return err
			}
		}
	}
	sortSettings(a.settings)
	return nil
}

func (a *assembler) addedColumn(e *edit) int32 {
	k, ok := a.own, a.own >= 0
	if e.column.index == byName && e.column.name != string(a.name) {
		k, ok = a.newColumns[e.column.name]
	}
	switch {
	case !ok && e.column.isPattern():
		return unexpanded
	case !ok:
		a.reject(e.line, a.columns.Unknown([]byte(e.column.name)))
	case k >= 0:
		return int32(a.model.Cols()) + k
	}
	return unresolved
}

func (a *assembler) addedRow(e *edit) int32 {
	switch k, ok := a.newRows[e.row.name]; {
	case !ok && e.row.isPattern():
		return unexpanded
	case !ok:
		a.reject(e.line, a.unknownRow([]byte(e.row.name)))
	case e.kind == setRHS:
		a.reject(e.line, a.subject(e)+" belongs where the row is added, as its lower or upper side")
	case k >= 0:
		return int32(a.model.Rows()) + k
	}
	return unresolved
}

func (a *assembler) checkCosts() {
	for k, column := range a.change.Columns {
		if math.IsNaN(column.Cost) && !a.spoilt {
			a.reject(a.columnLines[k], a.subject(&edit{kind: setCost, column: ref{byName, column.Name}})+" is missing")
		}
	}
}
