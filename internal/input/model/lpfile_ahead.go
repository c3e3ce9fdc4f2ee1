package model

import (
	"bytes"
	"math"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// Nearly all of a large LP file is rows and bounds in the few forms that programs write.
// This file reads those straight from the buffer, with none of the look-ahead that
// keywords and labels need. Whatever it does not know, it leaves to the general parser,
// from the start of that statement, so it accepts nothing new and reports no errors.
// TestReadingAheadChangesNothing checks that the two agree, and BenchmarkRead shows the gain.

// readAhead reads the rows or bounds that follow, for as long as they are in a usual form.
func (r *lpReader) readAhead() {
	for !r.generalOnly && (r.section == lpRows || r.section == lpBounds) && r.more() && r.lastLine != r.lines.Number {
		ahead, done := r.lines.Ahead(), 0
		for {
			var end int
			if r.section == lpRows {
				end = r.usualRow(ahead, done)
			} else {
				end = r.usualBound(ahead, done)
			}
			if end == unusual {
				break
			}
			done = end
		}
		if r.enterTerms(); done == 0 {
			return
		}
		r.lines.Pass(done)
		r.rest, r.lastLine, r.started = nil, r.lines.Number, true
	}
}

// unusual is returned in place of a position. The functions below take a text that ends
// in a line feed, and the position of a byte that is not blank, unless they say otherwise.
const unusual = -1

// usualRow reads "label: ± 2 x ± y ≶ 5" from the start of a line, and returns the start of the line after it.
func (r *lpReader) usualRow(s []byte, p int) int {
	if p = nextPiece(s, p); p == unusual {
		return unusual
	}
	end := usualName(s, p)
	if end == unusual || s[end] != ':' || !text.IsBlank(s[end+1]) {
		return unusual
	}
	label := s[p:end]
	w, before := &r.waiting, len(r.waiting.entries)
	side, rhs, p := usualLimit(s, r.usualTerms(s, end+1))
	sides := newRowSides(side, rhs, 0)
	if p = lineEnd(s, p); p == unusual || !text.Reachable(sides.lower, sides.upper) {
		w.entries = w.entries[:before]
		w.columns.Truncate(before)
		return unusual
	}
	r.addSides(sides)
	r.labels.Add(label)
	return p
}

// waitingTerms are terms whose columns are not looked up yet, since that is quicker for many at once.
type waitingTerms struct {
	columns names.List
	entries []entry
	numbers []int32
}

func (r *lpReader) enterTerms() {
	w := &r.waiting
	w.numbers = r.columns.AddAll(&w.columns, w.numbers[:0])
	for k, j := range w.numbers {
		if int(j) == r.model.Cols() {
			r.appendColumn()
		}
		r.addEntry(w.entries[k].row, j, w.entries[k].value)
	}
	w.entries = w.entries[:0]
	w.columns.Reset()
}

// usualTerms reads a sum into r.waiting, and returns the position of the comparison after it.
func (r *lpReader) usualTerms(s []byte, p int) int {
	w, row := &r.waiting, int32(r.model.Rows())
	for p = nextPiece(s, p); p != unusual; {
		factor := 1.0
		if text.IsSign(s[p]) {
			if s[p] == '-' {
				factor = -1
			}
			if p = nextPiece(s, p+1); p == unusual {
				return unusual
			}
		}
		if text.IsDigit(s[p]) || s[p] == '.' {
			x, n := text.ScanNumber(s[p:])
			if n == 0 || !text.IsBlank(s[p+n]) || text.IsHuge(x) {
				return unusual
			}
			if factor, p = factor*x+0, nextPiece(s, p+n); p == unusual {
				return unusual
			}
		}
		name, next := usualColumn(s, p)
		if p = next; p == unusual || !text.IsSign(s[p]) && !isComparison(s[p]) {
			return unusual
		}
		w.columns.Add(name)
		if w.entries = append(w.entries, entry{row: row, value: factor}); isComparison(s[p]) {
			return p
		}
	}
	return unusual
}

// usualBound reads "1 ≶ x ≶ 2", "1 ≶ x", "x ≶ 2" or "x free" from the start of a line, and returns the start of the line after it.
func (r *lpReader) usualBound(s []byte, p int) int {
	if p = nextPiece(s, p); p == unusual {
		return unusual
	}
	var (
		sides  [2]lp.Side
		values [2]float64
		count  int
	)
	if text.IsSign(s[p]) || text.IsDigit(s[p]) {
		values[0], p = usualValue(s, p)
		if sides[0], p = usualComparison(s, nextPiece(s, p)); p == unusual {
			return unusual
		}
		sides[0], count = opposite(sides[0]), 1
	}
	name, next := usualColumn(s, p)
	switch {
	case next == unusual || count == 0 && lineEnd(s, p+len(name)) != unusual: // alone on its line, it may be a keyword
		return unusual
	case isComparison(s[next]):
		sides[count], values[count], p = usualLimit(s, next)
		count++
	case count == 1:
		p += len(name)
	case next == p+len(name)+1 && s[next-1] == ' ' && text.IsWord(s[next:min(next+len("free"), len(s))], "free"):
		sides, values, count, p = [2]lp.Side{lp.LowerSide, lp.UpperSide}, [2]float64{math.Inf(-1), math.Inf(1)}, 2, next+len("free")
	default:
		return unusual
	}
	if p = lineEnd(s, p); p == unusual {
		return unusual
	}
	j, known := r.columns.FindAfter(r.bounded, name)
	if !known {
		j, _, _ = r.column(name, 0) // a usual name has no fault
	}
	r.bounded = j
	for k := range count {
		if r.setBound(j, sides[k], values[k]) != "" {
			return unusual
		}
	}
	return p
}

// nextPiece skips blanks and line ends, from any position.
func nextPiece(s []byte, p int) int {
	for ; uint(p) < uint(len(s)); p++ {
		if !text.IsBlank(s[p]) {
			return p
		}
	}
	return unusual
}

// lineEnd returns the start of the next line, if there are only blanks from any position up to it.
func lineEnd(s []byte, p int) int {
	for ; uint(p) < uint(len(s)) && text.IsBlank(s[p]); p++ {
		if s[p] == '\n' {
			return p + 1
		}
	}
	return unusual
}

// These have a bit for each ASCII character that is simply part of a name: not blanks, operators, \, ( or [.
const (
	plainLow  = ^uint64(1<<('!')-1) &^ (1<<'+' | 1<<'-' | 1<<'<' | 1<<'>' | 1<<'=' | 1<<':' | 1<<'*' | 1<<'(')
	plainHigh = ^uint64(0) &^ (1<<('^'-64) | 1<<('\\'-64) | 1<<('['-64))
)

func isPlain(c byte) bool { return [4]uint64{plainLow, plainHigh}[c>>6]>>(c&63)&1 != 0 }

// usualName returns the end of a name in ASCII that does not start like a number.
func usualName(s []byte, p int) int {
	if c := s[p]; !isPlain(c) || text.IsDigit(c) || c == '.' || c == ',' || c == ']' {
		return unusual
	}
	end := p + 1
	for isPlain(s[end]) {
		end++
	}
	if s[end] == '(' || s[end] == '[' {
		end = p + nameLength(s[p:])
		if !text.IsASCII(s[p:end]) || bytes.ContainsAny(s[p:end], `\: `) {
			return unusual
		}
	}
	if end-p > text.MaxNameBytes {
		return unusual
	}
	return end
}

// usualColumn returns a name that a blank ends, and the position of the piece after it.
func usualColumn(s []byte, p int) (name []byte, next int) {
	end := usualName(s, p)
	if end == unusual || !text.IsBlank(s[end]) {
		return nil, unusual
	}
	name = s[p:end]
	if c := name[0] | 0x20; (c == 'i' || c == 'n') && (text.IsInfinity(name) || text.IsWord(name, "nan")) {
		return nil, unusual
	}
	return name, nextPiece(s, end)
}

// usualComparison reads <=, >= or = and the blanks after it. The position may be unusual.
func usualComparison(s []byte, p int) (lp.Side, int) {
	switch {
	case p == unusual:
	case s[p] == '=' && text.IsBlank(s[p+1]):
		return lp.BothSides, nextPiece(s, p+1)
	case s[p] == '<' && s[p+1] == '=':
		return lp.UpperSide, nextPiece(s, p+2)
	case s[p] == '>' && s[p+1] == '=':
		return lp.LowerSide, nextPiece(s, p+2)
	}
	return lp.BothSides, unusual
}

// usualLimit reads a comparison and a value, and returns the position just after them. The position may be unusual.
func usualLimit(s []byte, p int) (side lp.Side, value float64, end int) {
	if side, p = usualComparison(s, p); p == unusual {
		return side, 0, unusual
	}
	value, end = usualValue(s, p)
	return side, value, end
}

// usualValue reads a signed number or infinity that a blank ends, and returns the position of that blank.
func usualValue(s []byte, p int) (float64, int) {
	digits, sign := text.CutSign(s[p:])
	x, n := text.ScanNumber(digits)
	if n == 0 {
		if word, _ := text.CutWord(digits); !text.IsBlank(digits[0]) && text.IsInfinity(word) {
			x, n = math.Inf(1), len(word)
		}
	}
	if n == 0 || !text.IsBlank(digits[n]) {
		return 0, unusual
	}
	return sign*x + 0, len(s) - len(digits) + n
}
