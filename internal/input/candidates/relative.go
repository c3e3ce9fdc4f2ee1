package candidates

import (
	"bytes"
	"fmt"
	"unicode"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// operation says how the number of an edit makes the new value.
type operation uint8

const (
	replace operation = iota
	multiply
	increase
)

func operationNamed(word string) (operation, bool) {
	switch word {
	case "times":
		return multiply, true
	case "plus":
		return increase, true
	default:
		return replace, false
	}
}

// rule is for an edit whose operation is not replace.
func (e *edit) rule() lp.Rule {
	if e.operation == multiply {
		return lp.Rule{Times: e.value}
	}
	return lp.Rule{Times: 1, Plus: e.value}
}

// written shows the value of an edit in a message.
func (e *edit) written() string {
	return [...]string{replace: "", multiply: "times ", increase: "plus "}[e.operation] + text.FormatNumber(e.value)
}

// cutOperation splits a cell such as "times 1.05" or "plus 10".
func cutOperation(cell []byte) (op operation, number []byte) {
	if len(cell) > 0 && cell[0] > '9' {
		var k text.Keyword
		end := max(0, bytes.IndexFunc(cell, func(c rune) bool { return !unicode.IsLetter(c) }))
		if op, ok := operationNamed(string(k.Fold(cell[:end]))); ok {
			return op, text.TrimCell(cell[end:])
		}
	}
	return replace, cell
}

// addNumber adds an edit whose value is in a cell. A sign of −1 makes a profit a cost, or the reverse.
func (c *collector) addNumber(e *edit, cell []byte, sign float64) {
	if e.operation == replace {
		e.operation, cell = cutOperation(cell)
	}
	var fault string
	if e.value, e.doubt, fault = c.numbers.read(cell); fault != "" {
		c.fault(e.line, c.subject(e)+": "+fault)
		return
	}
	if cell[0] == '+' || cell[len(cell)-1] == '%' {
		c.warnOfShorthand(e, cell)
	}
	if e.operation != multiply {
		e.value = sign*e.value + 0
	}
	c.add(*e)
}

// warnOfShorthand speaks up where a number such as +8 or 5% may be meant as a relative change of the base.
func (c *collector) warnOfShorthand(e *edit, cell []byte) {
	const advice = `; for a relative change write "times 1.05" or "plus 8" (in JSON {"times": 1.05} or {"plus": 8})`
	percent := cell[len(cell)-1] == '%'
	switch {
	case c.content == measures || !e.mayChangeBase():
	case e.operation == replace:
		c.found.Warn("%s on %s was read as the new value %s, which replaces %s"+advice, text.Quote(cell), c.at(e.line), e.written(), c.subject(e))
	case percent && (e.operation == increase || text.IsSign(cell[0])):
		c.found.Warn(`%s on %s was read as %s; to add five percent write "times 1.05"`, text.Quote(cell), c.at(e.line), e.written())
	}
}

// mayChangeBase tells, while a line is read, whether its edit is about a value that the base has.
func (e *edit) mayChangeBase() bool {
	inBase := func(r ref) bool { return r.index >= 0 || names.IsPattern(r.name) }
	_, hasTarget := e.kind.target()
	return hasTarget && inBase(e.row) && inBase(e.column)
}

func (k editKind) target() (lp.Target, bool) {
	switch k {
	case setCost:
		return lp.TargetCost, true
	case setLower:
		return lp.TargetLower, true
	case setUpper:
		return lp.TargetUpper, true
	case setRHS:
		return lp.TargetRHS, true
	case setCoefficient:
		return lp.TargetCoefficient, true
	default:
		return 0, false
	}
}

// derive returns the new value of a relative setting, and whether it differs from the base's.
func (a *assembler) derive(s setting, e *edit) (value float64, moved bool, fault string) {
	target, ok := s.kind.target()
	isAdded := s.kind != setRHS && int(s.column) >= a.model.Cols() || target == lp.TargetCoefficient && int(s.row) >= a.model.Rows()
	switch {
	case !ok || isAdded || a.content == measures:
		return 0, false, fmt.Sprintf("%s cannot be %s, since the model has no old value for it", a.subjectOf(s, e), e.written())
	case text.IsHuge(e.value):
		return 0, false, text.NotFinite("the change of "+a.subjectOf(s, e), e.value)
	}
	old := a.model.Value(target, s.row, s.column)
	if value, ok = a.model.Derive(target, s.row, e.rule(), old); !ok {
		return 0, false, fmt.Sprintf("%s is %s, and %s leaves no value that it can have: give the new value itself",
			a.subjectOf(s, e), text.FormatNumber(old), e.written())
	}
	return value, value != old || e.rule() == lp.Unchanged(), ""
}

// noteRelative records that the value at a position of a target's list follows a rule. Positions come in rising order.
func (a *assembler) noteRelative(target lp.Target, position int, rule lp.Rule) {
	runs := a.relatives[target]
	if n := len(runs); n > 0 && runs[n-1].Rule == rule && int(runs[n-1].First+runs[n-1].Count) == position {
		runs[n-1].Count++
		return
	}
	a.relatives[target] = append(runs, lp.Relative{Target: target, First: int32(position), Count: 1, Rule: rule})
}
