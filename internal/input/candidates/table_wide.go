package candidates

import (
	"fmt"
	"slices"
	"strings"

	"lpscreen/internal/input/text"
)

// rowColumn matches a column of the wide layout with a row of the base.
func (t *table) rowColumn(cell []byte, line int) int32 {
	name := fieldForm(cell)
	f := t.fieldNamed(name)
	if i, ok := t.rows.FindHeader(cell); ok {
		row := text.Quote(t.model.RowNames[i])
		if rival, ok := t.rows.Rival(cell, i); ok {
			t.found.Warn("the header %s was read as row %s with a unit, although the model also has rows such as %s", text.Quote(cell), row, text.Quote(rival))
		}
		if f >= fieldInvestment && f < fieldCount && t.readsTerm(f) && !t.layout.has(f) {
			t.found.Warn("the header %s was read as the model's row %s; to give the %s too, spell the row exactly and add a column in another case",
				text.Quote(cell), row, fieldNames()[f])
		}
		return i
	}
	switch {
	case isRemark(name):
	case f == fieldRow || f == fieldValue || f == fieldColumn:
		t.err = text.Refuse(line, `the header has %s, but the long layout needs both "row" and "value", and scenarios need "change"`, text.Quote(cell))
	case f < fieldCount && t.layout.has(f) || f < fieldTimes:
		t.found.Problem(line, givenTwice(f, cell))
	default:
		t.unknown[len(t.header)] = false
		return useUnknown
	}
	return useIgnored
}

func givenTwice(f field, cell []byte) string {
	return fmt.Sprintf("the header has %s twice, the second time as %s", text.Quote(fieldNames()[f]), text.Quote(cell))
}

// readUnknown looks at a cell under a header that is neither a field nor a row. Text
// is left out, but a number would be a coefficient or a bound that is lost.
func (t *table) readUnknown(k int, cell []byte) {
	if t.unknown[k] && !t.options.SkipInvalid {
		return
	}
	header := []byte(t.header[k])
	x, _, fault := new(decimals).read(cell)
	switch {
	case fault != "" && (!hasUnit(cell) || !t.rows.IsNear(header)):
	case !t.options.SkipInvalid || t.misspeltField(fieldForm(header)) != "" && !t.rows.IsNear(header):
		if !t.unknown[k] {
			t.found.Problem(t.headerLine, t.unknownHeader(header))
		}
		t.unknown[k] = true
	case x != 0 || fault != "":
		t.unknown[k] = true
		t.fault(t.line, t.unknownRow(header))
	}
}

// hasUnit holds for "5 kg" and "2h", but not for a date or a name such as 3M.
func hasUnit(cell []byte) bool {
	digits, _ := text.CutSign(cell)
	_, n := text.ScanNumber(digits)
	return n > 0 && n < len(digits) && (digits[n] == ' ' || digits[n] >= 'a')
}

func (t *table) unknownHeader(header []byte) string {
	if t.rows.IsNear(header) {
		return t.unknownRow(header)
	}
	if meant := t.misspeltField(fieldForm(header)); meant != "" {
		return fmt.Sprintf("unknown row or column %s in the header; did you mean %s?", text.Quote(header), text.Quote(meant))
	}
	return t.unknownRow(header) + `; if its numbers are not coefficients, remove the column or call it "note"`
}

// judgeUnknown tells, after the last line, which columns held no numbers.
func (t *table) judgeUnknown() {
	const shown = 5
	var left []string
	for k, header := range t.header {
		if numbers, ok := t.unknown[k]; ok && !numbers {
			left = append(left, text.Quote(header))
		}
	}
	if len(left) > shown {
		left = append(left[:shown], fmt.Sprintf("and %d more", len(left)-shown))
	}
	if len(left) > 0 {
		t.found.Warn("columns that name no row of the model and hold no numbers were left out: %s", strings.Join(left, ", "))
	}
}

// readWide ends a line of the wide layout, whose coefficients are pending.
func (t *table) readWide() error {
	own := ref{index: ownColumn}
	t.readColumn(own)
	t.readTerms()
	if t.content != cases || slices.ContainsFunc(t.pending, func(e edit) bool { return e.column == own }) {
		t.add(edit{kind: declareColumn, line: t.line, column: own})
	}
	t.sums.add(t.pending, false)
	return t.commitWhole(t.cells[fieldCandidate], t.line)
}
