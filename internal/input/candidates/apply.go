package candidates

import (
	"fmt"
	"math"

	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// effect is what the settings of one edit have come to.
type effect uint8

const (
	noEffect effect = iota // yet
	tookEffect
	rejected
)

// sides tells how the two bounds of a column of the base were set. A side that is left out follows lp.Unchanged.
type sides [2]struct {
	absolute bool
	rule     lp.Rule
}

// applyAll makes the settings. An exact name overrides a pattern that also covers it.
func (a *assembler) applyAll(edits []edit) {
	a.effects, a.sides = append(a.effects[:0], make([]effect, len(edits))...), a.sides[:0]
	var first setting // of the same target
	for k, s := range a.settings {
		e, outcome, fault := &edits[s.place], &a.effects[s.place], ""
		moved := true
		switch {
		case k == 0 || s.compareTarget(first) != 0:
			if first = s; *outcome != rejected {
				moved, fault = a.apply(s, e)
			}
		case s.patterns == first.patterns && *outcome != rejected:
			fault = a.conflict(s, &edits[first.place], e)
		}
		if fault != "" {
			*outcome = rejected
			a.reject(e.line, fault)
		} else if moved {
			*outcome = max(*outcome, tookEffect)
		}
	}
	a.finishRelatives(edits)
}

// conflict says what is wrong with a second setting of one target. A coefficient that
// is repeated may be meant as a sum, so it is refused even when it is the same.
func (a *assembler) conflict(s setting, before, e *edit) (fault string) {
	maybeSum := s.patterns == 0 && (s.kind == setCoefficient || a.content == measures)
	if !maybeSum && before.operation == e.operation && text.AsBound(before.value) == text.AsBound(e.value) {
		return ""
	}
	return fmt.Sprintf("%s is given twice: as %s on %s, and as %s here", a.subjectOf(s, e), before.written(), a.at(before.line), e.written())
}

// subjectOf is subject with the names that the patterns of the edit stand for in this setting.
func (a *assembler) subjectOf(s setting, e *edit) string {
	named := *e
	if int(s.row) < a.model.Rows() {
		named.row.index = s.row
	}
	if int(s.column) < a.model.Cols() {
		named.column.index = s.column
	}
	return a.subject(&named)
}

// apply makes one setting, or says what is wrong with its value. Only a relative one can fail to move its target.
func (a *assembler) apply(s setting, e *edit) (moved bool, fault string) {
	value, moved := e.value, true
	if e.operation != replace {
		if value, moved, fault = a.derive(s, e); fault != "" {
			return false, fault
		}
	}
	if s.kind != setCost && s.kind != setCoefficient {
		return moved, a.applyBound(s, e, text.AsBound(value))
	}
	c := &a.change
	newColumn, newRow := int(s.column)-a.model.Cols(), int(s.row)-a.model.Rows()
	switch {
	case s.kind == setCost && newColumn >= 0:
		c.Columns[newColumn].Cost = value
	case s.kind == setCost:
		a.noteEdit(lp.TargetCost, len(c.Costs), e)
		c.Costs = append(c.Costs, lp.Entry{Index: s.column, Value: value})
	case newRow < 0 && newColumn < 0:
		a.noteEdit(lp.TargetCoefficient, len(c.Coefficients), e)
		c.Coefficients = append(c.Coefficients, lp.Coefficient{Row: s.row, Column: s.column, Value: value})
	case value == 0:
	case newRow >= 0:
		c.Rows[newRow].Entries = append(c.Rows[newRow].Entries, lp.Entry{Index: s.column, Value: value})
	default:
		c.Columns[newColumn].Entries = append(c.Columns[newColumn].Entries, lp.Entry{Index: s.row, Value: value})
	}
	if text.IsHuge(value) {
		return moved, text.NotFinite(a.subjectOf(s, e), value)
	}
	return moved, ""
}

func (a *assembler) noteEdit(target lp.Target, position int, e *edit) {
	if e.operation != replace {
		a.noteRelative(target, position, e.rule())
	}
}

func (a *assembler) applyBound(s setting, e *edit, value float64) (fault string) {
	var ok bool
	switch s.kind {
	case setRHS:
		a.noteEdit(lp.TargetRHS, len(a.change.RHS), e)
		a.change.RHS = append(a.change.RHS, lp.Entry{Index: s.row, Value: value})
		ok = text.Reachable(a.model.MovedRow(int(s.row), value))
	case setLower, setRowLower:
		lower, _, _ := a.boundsOf(s, e)
		*lower, ok = value, value < math.Inf(1)
	default:
		lower, upper, stated := a.boundsOf(s, e)
		if *upper, ok = value, value > math.Inf(-1); ok && stated && *lower > value {
			return fmt.Sprintf("crossed bounds: %s, %s, is below the lower one, %s", a.subjectOf(s, e), text.FormatNumber(value), text.FormatNumber(*lower))
		}
	}
	if !ok {
		return fmt.Sprintf("%s cannot be %s", a.subjectOf(s, e), e.written())
	}
	return ""
}

// boundsOf returns where a bound goes, and whether the candidate itself has stated both
// as numbers. Crossing a value that comes from the base is no fault, but makes it infeasible.
func (a *assembler) boundsOf(s setting, e *edit) (lower, upper *float64, stated bool) {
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
	if len(c.Bounds) == 0 || c.Bounds[len(c.Bounds)-1].Column != s.column {
		c.Bounds = append(c.Bounds, lp.Bounds{Column: s.column, Lower: m.ColLower[s.column], Upper: m.ColUpper[s.column]})
		a.sides = append(a.sides, sides{{rule: lp.Unchanged()}, {rule: lp.Unchanged()}})
	}
	bounds, both := &c.Bounds[len(c.Bounds)-1], &a.sides[len(a.sides)-1]
	side := &both[s.kind-setLower]
	side.absolute, side.rule = e.operation == replace, e.rule()
	return &bounds.Lower, &bounds.Upper, both[0].absolute && both[1].absolute
}

// finishRelatives gives the change its relative form, and warns of a relative edit that came to nothing.
func (a *assembler) finishRelatives(edits []edit) {
	for position, both := range a.sides {
		for k, side := range both {
			if !side.absolute {
				a.noteRelative(lp.TargetLower+lp.Target(k), position, side.rule)
			}
		}
	}
	for target, runs := range a.relatives {
		if len(runs) > 0 {
			a.change.Relatives, a.relatives[target] = append(a.change.Relatives, runs...), runs[:0]
		}
	}
	for k := range edits {
		if e := &edits[k]; e.operation != replace && a.effects[k] == noEffect && !a.otherSideMoved(edits, k) && a.first.Cause == "" {
			a.found.Warn("%s on %s changes nothing, since %s is zero or infinite in the model", text.Quote(e.written()), a.at(e.line), a.subject(e))
		}
	}
}

// otherSideMoved holds for a bound whose neighbour, the other bound of the same column, took effect.
// One rule for both bounds often leaves one of them at zero or infinity.
func (a *assembler) otherSideMoved(edits []edit, k int) bool {
	other, kind := k+1, setUpper
	if edits[k].kind == setUpper {
		other, kind = k-1, setLower
	}
	return other >= 0 && other < len(edits) && edits[other].kind == kind && edits[other].column == edits[k].column && a.effects[other] == tookEffect
}
