package model

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// lpReader reads the CPLEX LP format.
type lpReader struct {
	*modelBuilder
	lpScanner
	section  lpSection
	started  bool // the section has more than its keyword
	capitals bool // its keyword starts with one

	terms    []lp.Entry // of the expression being read
	constant float64
	labels   names.List // of each row, or empty
	waiting  waitingTerms
	label    []byte // of the row being read
}

func readLP(lines *text.LineReader, b *modelBuilder) error {
	r := &lpReader{modelBuilder: b, lpScanner: lpScanner{lines: lines}}
	if err := r.readObjective(); err != nil {
		return err
	}
	for feature := ""; r.section != lpEnd; {
		r.readAhead()
		if h := r.peekHeader(); h.section != lpNone {
			r.section, r.started, r.capitals, feature = h.section, false, text.IsCapital(r.rest[0]), h.feature
			r.skip(h.length)
			continue
		}
		if err := r.readStatement(feature); err != nil {
			return err
		}
		r.started = true
	}
	for ; r.more(); r.rest = nil { // to the very end, where a compressed file has its checksum
		r.found.Warn("the text after End, from line %d on, was left out", lines.Number)
	}
	r.finishLP()
	return lines.Err
}

func (r *lpReader) readStatement(feature string) error {
	switch {
	case !r.more() || r.section == lpObjective:
		return r.unexpected("a sign or Subject To")
	case r.section == lpRows || r.section == lpCuts:
		return r.readRow()
	case r.section == lpBounds:
		return r.readBound()
	case r.section == lpUnsupported:
		return unsupported(r.lines.Number, feature)
	}
	j, err := r.readColumn()
	if err == nil && r.section == lpBinaries {
		r.flags[j] |= binary01
	} else if err == nil {
		r.flags[j] |= integral
	}
	return err
}

func (r *lpReader) readObjective() error {
	m := &r.model
	word := r.peekName()
	maximize, ok := senseNamed(word)
	if !ok {
		return r.misplaced("a model in MPS format (NAME or ROWS) or LP format (Minimize or Maximize)")
	}
	r.skip(len(word))
	m.Maximize, r.section = maximize, lpObjective
	colon := bytes.HasPrefix(text.SkipBlanks(r.rest), []byte(":"))
	if colon {
		r.rest = text.SkipBlanks(r.rest)[1:]
	}
	if word, _ = text.CutWord(r.rest); text.IsWord(word, "multi-objectives") {
		return unsupported(r.lines.Number, multiObjective)
	}
	if r.atNextStatement() {
		return nil
	}
	label, err := r.readLabel()
	if m.ObjectiveName = string(label); err != nil {
		return err
	}
	if err = r.readExpression(); err != nil {
		return err
	}
	if colon && len(r.terms) > 0 && bytes.HasSuffix(r.columns.Name(r.terms[len(r.terms)-1].Index), []byte(";")) {
		return r.otherDialect()
	}
	for _, term := range r.terms {
		m.Cost[term.Index] += term.Value
	}
	if m.Offset, r.started = r.constant, true; !(math.Abs(m.Offset) < lp.Infinity) {
		return text.RefuseFor(r.lastLine, text.NotFinite("the objective constant", m.Offset))
	}
	return nil
}

// readLabel returns a label that is valid until the scanner moves on.
func (r *lpReader) readLabel() ([]byte, error) {
	label, length := r.peekLabel()
	if len(label) > text.MaxNameBytes {
		return nil, text.RefuseFor(r.lines.Number, names.Fault(label))
	}
	if length > 0 {
		r.skip(length)
	}
	return label, nil
}

func (r *lpReader) readColumn() (int32, error) {
	name := r.peekName()
	if len(name) == 0 {
		return 0, r.unexpected("the name of a column")
	}
	r.skip(len(name))
	j, _, err := r.column(name, r.lines.Number)
	return j, err
}

// readExpression reads a sum, which may be empty, into r.terms and r.constant.
func (r *lpReader) readExpression() error {
	r.terms, r.constant = r.terms[:0], 0
	return r.readTerms(true)
}

// readTerms reads terms for as long as signs join them. A first term needs no sign.
func (r *lpReader) readTerms(first bool) error {
	for ; ; first = false {
		sign, signed := r.signs()
		if !signed && !first {
			return nil
		}
		factor, numbered := r.number(!r.atColumn())
		if !numbered {
			factor = 1
		}
		if err := r.readTerm(sign*factor+0, signed, numbered); err != nil {
			return err
		}
	}
}

// atColumn reports whether a known column comes next that is spelled like a number, such as inf.
func (r *lpReader) atColumn() bool {
	if c := r.peek() | 0x20; c != 'i' && c != 'n' {
		return false
	}
	_, known := r.columns.Find(r.peekName())
	return known
}

// readTerm reads what follows the signs and the number of a term, either of which may be missing.
func (r *lpReader) readTerm(factor float64, signed, numbered bool) error {
	times := numbered && r.peek() == '*'
	if times {
		r.skip(1)
	}
	name := r.peekName()
	if len(name) == 0 || !times && (numbered || !signed) && r.atNextStatement() {
		if times || signed && !numbered {
			return r.unexpected("a number or a column")
		}
		if numbered {
			r.constant += factor
		}
		return nil
	}
	if !numbered && text.IsWord(name, "nan") && !r.atColumn() {
		return text.RefuseFor(r.lines.Number, text.NotANumber(name)+" (NaN)")
	}
	if text.IsHuge(factor) {
		return text.RefuseFor(r.lines.Number, text.NotFinite("a coefficient", factor))
	}
	if numbered && name[0] == ',' && len(name) > 1 && text.IsDigit(name[1]) {
		return text.Refuse(r.lines.Number, "a number has a comma before %s, but the LP format needs a decimal point", text.Quote(name[1:]))
	}
	j, err := r.readColumn()
	r.terms = append(r.terms, lp.Entry{Index: j, Value: factor})
	return err
}

// atNextStatement reports whether the next word, which could be a column, starts a section or a row.
func (r *lpReader) atNextStatement() bool {
	if !r.onNewLine() {
		return false
	}
	if r.section == lpObjective {
		// A long objective may wrap between a number and a column such as gen, but then the line is indented.
		section := r.peekHeader().section
		return section == lpRows || section != lpNone && len(r.rest) == len(r.line)
	}
	_, length := r.peekLabel()
	return length > 0
}

// readValue reads a signed number or infinity.
func (r *lpReader) readValue() (float64, error) {
	sign, _ := r.signs()
	x, ok := r.number(true)
	if !ok {
		return 0, r.unexpected("a number")
	}
	return sign*x + 0, nil
}

func opposite(side lp.Side) lp.Side {
	return [...]lp.Side{lp.BothSides: lp.BothSides, lp.LowerSide: lp.UpperSide, lp.UpperSide: lp.LowerSide}[side]
}

// readBound reads "x free", "x ≶ value", "value ≶ x" or "value ≶ x ≶ value".
func (r *lpReader) readBound() error {
	var (
		side  lp.Side
		value float64
		err   error
		ok    bool
	)
	c := r.peek()
	_, digits := text.ScanNumber(r.rest)
	valueFirst := text.IsSign(c) || digits > 0 || text.IsInfinity(r.peekName()) && !r.atColumn()
	if valueFirst {
		if value, err = r.readValue(); err != nil {
			return err
		}
		if side, ok = r.comparison(); !ok {
			return r.unexpected("<=, >= or =")
		}
	}
	j, err := r.readColumn()
	if err == nil && valueFirst {
		err = r.bound(j, opposite(side), value)
	}
	if err != nil {
		return err
	}
	if side, ok = r.comparison(); ok {
		if value, err = r.readValue(); err != nil {
			return err
		}
		return r.bound(j, side, value)
	}
	if valueFirst {
		return nil
	}
	if !text.IsWord(r.peekName(), "free") {
		return r.unexpected(fmt.Sprintf("<=, >=, = or free after %s", text.Quote(r.columns.Name(j))))
	}
	r.skip(len("free"))
	r.setFree(j)
	return nil
}

func (r *lpReader) bound(j int32, side lp.Side, value float64) error {
	if fault := r.setBound(j, side, value); fault != "" {
		return text.RefuseFor(r.lastLine, fault)
	}
	return nil
}

func (r *lpReader) finishLP() {
	for j := range r.flags {
		if r.hasBareNegativeUpper(j) {
			r.found.Warn("column %s has a negative upper bound, and in the LP format its lower bound stays 0", text.Quote(r.columns.Name(int32(j))))
		}
	}
	r.finish(nil)
	r.nameRows()
}

// nameRows calls a row without a label c1, c2, … by its place, and tells repeated names apart.
func (r *lpReader) nameRows() {
	if r.model.RowNames = r.labels.Strings(); areNumbered(r.model.RowNames) {
		return
	}
	var all names.Table
	numbers := all.AddAll(&r.labels, make([]int32, 0, r.labels.Len()))
	taken := make([]bool, all.Len())
	for i, k := range numbers {
		label := r.model.RowNames[i]
		if label != "" && !taken[k] {
			taken[k] = true
			continue
		}
		name := []byte("c")
		if label != "" {
			name = []byte(label + "#")
		}
		name = strconv.AppendInt(name, int64(i+1), 10)
		for isNew := false; !isNew; name = append(name, '_') {
			k, isNew = all.Add(name)
		}
		if r.model.RowNames[i] = string(all.Name(k)); label != "" {
			r.found.Warn("rows with a repeated name got their number added to it, such as %s", text.Quote(all.Name(k)))
		}
	}
}

// areNumbered holds for labels that rise like c9, c10, c11, which shows that none is missing or repeated.
func areNumbered(labels []string) bool {
	before := ""
	for _, label := range labels {
		if len(label) < len(before) || len(label) == len(before) && label <= before {
			return false
		}
		before = label
	}
	return true
}
