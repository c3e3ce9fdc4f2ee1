package candidates

import (
	"bytes"
	"math"
	"slices"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

// totalTolerance is the relative rounding that a line of totals may show.
const totalTolerance = 1e-6

// totals follows what a spreadsheet's SUM would make of the lines so far.
type totals struct {
	lines        int
	costs        float64 // without those that repeat the line before
	repeatedCost float64
	lastCost     float64
	values       float64
}

// add takes the edits of a line, and whether it repeated the cost of the line before.
func (s *totals) add(edits []edit, repeated bool) {
	if s.lines++; repeated {
		s.repeatedCost += s.lastCost
	}
	for k := range edits {
		switch e := &edits[k]; e.kind {
		case setCost:
			s.costs, s.lastCost = s.costs+e.value, e.value
		case setCoefficient:
			s.values += e.value
		}
	}
}

// isTotalsLabel holds for "Total", "Sum:", "Grand total", "focaccia Total" and the like.
func isTotalsLabel(cell []byte) bool {
	if len(cell) == 0 || text.IsDigit(cell[len(cell)-1]) {
		return false
	}
	var k text.Keyword
	last := bytes.LastIndexByte(cell, ' ') + 1
	switch string(k.Fold(bytes.TrimSuffix(cell[last:], []byte(":")))) {
	case "total", "totals", "subtotal":
		return true
	case "sum", "summe", "gesamt", "totaal", "totale", "somme", "suma":
		return last == 0
	default:
		return false
	}
}

// isTotals reports whether the line only sums up others. It needs a label, or no name
// and the right sums. A labelled line that could be a candidate needs the right sum of costs.
func (t *table) isTotals() bool {
	name, row := t.cells[fieldCandidate], t.cells[fieldRow]
	if t.sums.lines == 0 && t.content != cases || len(name) > 0 && !isTotalsLabel(name) {
		return false
	}
	long, priced := t.layout.long(), len(t.cells[fieldCost]) > 0 && !isDash(t.cells[fieldCost])
	if long && (len(t.cells[fieldChange])+len(t.cells[fieldColumn]) > 0 || len(row) > 0 && (!isTotalsLabel(row) || t.isRow(row))) {
		return false
	}
	costsFit := t.sums.lines > 1 && (t.sumsTo(fieldCost, t.sign*t.sums.costs) || t.sumsTo(fieldCost, t.sign*(t.sums.costs+t.sums.repeatedCost)))
	valued := long && len(t.cells[fieldValue])+len(t.cells[fieldTimes])+len(t.cells[fieldPlus]) > 0
	var leftOut bool
	switch {
	case len(name) == 0:
		leftOut = costsFit || long && (len(row) > 0 || t.sums.lines > 1 && t.sumsTo(fieldValue, t.sums.values))
	case long:
		leftOut = costsFit || valued || len(row) > 0 || t.content == cases && !priced
	default:
		leftOut = costsFit || !priced
	}
	if leftOut {
		t.found.Warn("%s sums up the lines above it, and was left out", t.at(t.line))
	} else if len(name) > 0 && (priced || !long) && !bytes.Contains(name, []byte(" ")) {
		t.found.Warn("%s, %s, was read as a candidate; remove it if it only sums up the others", t.at(t.line), text.Quote(name))
	}
	return leftOut
}

// isUnits holds for a line just below the header that has no name, no numbers and no names of the model.
func (t *table) isUnits(cells [][]byte) bool {
	if t.begun || len(t.cells[fieldCandidate]) > 0 {
		return false
	}
	return !slices.ContainsFunc(cells, func(cell []byte) bool {
		_, _, fault := new(decimals).read(cell)
		return len(cell) > 0 && (fault == "" || t.isBaseName(cell) || names.IsPattern(string(cell)))
	})
}

func (t *table) sumsTo(f field, sum float64) bool {
	numbers := t.numbers // a copy, since this line is no evidence of the decimal mark
	x, unsure, fault := numbers.read(t.cells[f])
	near := func(x float64) bool { return math.Abs(x-sum) <= totalTolerance*math.Abs(x) }
	return fault == "" && (near(x) || unsure != noDoubt && near(1000*x))
}
