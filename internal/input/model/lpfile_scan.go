package model

import (
	"bytes"
	"math"

	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// lpScanner reads the LP format piece by piece. What a word means depends on where
// it stands, so the parser asks for the piece that it can use next.
type lpScanner struct {
	lines    *text.LineReader
	line     []byte // without its comment and trailing blanks
	rest     []byte // the part of line not yet read
	lastLine int    // on which the piece before ended
}

// more moves to the next piece, across lines, and reports whether there is one.
func (s *lpScanner) more() bool {
	for s.rest = text.SkipBlanks(s.rest); len(s.rest) == 0; s.rest = text.SkipBlanks(s.line) {
		line, ok := s.lines.Next()
		if !ok {
			return false
		}
		if k := bytes.IndexByte(line, '\\'); k >= 0 {
			line = line[:k]
		}
		if !text.IsASCII(line) {
			line = bytes.ReplaceAll(line, []byte("\u00a0"), []byte(" "))
			line = bytes.ReplaceAll(line, []byte("\u2212"), []byte("-"))
		}
		s.line = line[:len(line)-len(text.SkipBlanks(line))+len(text.TrimBlanks(line))]
	}
	return true
}

// peek returns the first byte of the next piece, or 0 at the end.
func (s *lpScanner) peek() byte {
	if !s.more() {
		return 0
	}
	return s.rest[0]
}

func (s *lpScanner) skip(n int) { s.rest, s.lastLine = s.rest[n:], s.lines.Number }

// onNewLine reports whether the next piece starts a line.
func (s *lpScanner) onNewLine() bool { return !s.more() || s.lastLine != s.lines.Number }

// signs reads any number of plus and minus signs.
func (s *lpScanner) signs() (sign float64, found bool) {
	for sign = 1; text.IsSign(s.peek()) && !s.atArrow(); found = true {
		if s.rest[0] == '-' {
			sign = -sign
		}
		s.skip(1)
	}
	return sign, found
}

func (s *lpScanner) atArrow() bool {
	return s.more() && (bytes.HasPrefix(s.rest, []byte("->")) || bytes.HasPrefix(s.rest, []byte("<->")))
}

// number reads an unsigned number, and with infinity also that word.
func (s *lpScanner) number(infinity bool) (float64, bool) {
	s.more()
	x, n := text.ScanNumber(s.rest)
	if n == 0 && infinity {
		if word := s.peekName(); text.IsInfinity(word) {
			x, n = math.Inf(1), len(word)
		}
	}
	if n > 0 {
		s.skip(n)
	}
	return x, n > 0
}

// comparison reads an operator, and returns the side that it gives to what stands on its left.
func (s *lpScanner) comparison() (side lp.Side, ok bool) {
	if !isComparison(s.peek()) {
		return side, false
	}
	operator := s.rest[0]
	s.skip(1)
	// The second character may stand apart, as in "< =".
	if after := text.SkipBlanks(s.rest); len(after) > 0 && (after[0] == '=' || operator == '=' && isComparison(after[0])) {
		if operator == '=' {
			operator = after[0]
		}
		s.rest = after[1:]
	}
	switch operator {
	case '<':
		return lp.UpperSide, true
	case '>':
		return lp.LowerSide, true
	default:
		return lp.BothSides, true
	}
}

func isComparison(c byte) bool { return c == '<' || c == '>' || c == '=' }

// peekName returns the name that comes next, if any.
func (s *lpScanner) peekName() []byte {
	if c := s.peek(); c == 0 || c == '[' || c == ']' || text.IsDigit(c) {
		return nil
	}
	return s.rest[:nameLength(s.rest)]
}

// nameLength ends a name at a blank or an operator, unless that is in an index, as in flow[a-b].
func nameLength(raw []byte) int {
	n := 0
	for ; n < len(raw) && n <= text.MaxNameBytes; n++ {
		switch c := raw[n]; c {
		case '+', '-', '<', '>', '=', ':', '*', '^':
			return n
		case '[':
			n += indexLength(raw[n:], ']')
		case '(':
			if n > 0 {
				n += indexLength(raw[n:], ')')
			}
		default:
			if text.IsBlank(c) {
				return n
			}
		}
	}
	return n
}

// indexLength returns the distance from an opening bracket to its partner, or 0.
// An index may hold a blank, but not next to an operator.
func indexLength(raw []byte, closing byte) int {
	for n := 1; n < min(len(raw), text.MaxNameBytes); n++ {
		c, before := raw[n], raw[n-1]
		switch {
		case c == closing:
			return n
		case c < ' ' || c == ' ' && (closing == ')' && before != ',' || text.IsSign(before)):
			return 0
		case before == ' ' && isComparison(c):
			return 0
		}
	}
	return 0
}

// peekLabel returns the name of a row, if one comes next, and its length with the colon.
// A label that stands apart may hold any character, and MOSEK ends some with two colons.
func (s *lpScanner) peekLabel() (label []byte, length int) {
	s.more()
	word, _ := text.CutWord(s.rest[:min(len(s.rest), 2*text.MaxNameBytes)])
	if label = bytes.TrimRight(word, ":"); len(label) < len(word) {
		return label, len(word)
	}
	label = s.rest[:nameLength(s.rest)]
	after := text.SkipBlanks(s.rest[len(label):])
	if rest := bytes.TrimLeft(after, ":"); len(rest) < len(after) {
		return label, len(s.rest) - len(rest)
	}
	return nil, 0
}

// unexpected refuses the piece that comes next.
func (s *lpScanner) unexpected(wanted string) error {
	switch c := s.peek(); {
	case s.atArrow():
		return unsupported(s.lines.Number, indicators)
	case c == '[' || c == '^' || c == '*':
		return unsupported(s.lines.Number, quadratic)
	case bytes.HasPrefix(s.rest, []byte("::")):
		return unsupported(s.lines.Number, orderedSets)
	default:
		return s.misplaced(wanted)
	}
}

// misplaced is unexpected for a piece that is no sign of an unsupported feature.
func (s *lpScanner) misplaced(wanted string) error {
	switch {
	case !s.more():
		return endedEarly(s.lines, "the file ends without End, so it may be cut short")
	case s.line[len(s.line)-1] == ';' || bytes.HasPrefix(s.rest, []byte("/*")) || bytes.HasPrefix(s.rest, []byte("//")):
		return s.otherDialect()
	default:
		return text.Refuse(s.lines.Number, "expected %s, but found %s", wanted, text.Quote(s.rest))
	}
}

func (s *lpScanner) otherDialect() error {
	return text.Refuse(s.lines.Number, "this looks like lp_solve's LP format or a modelling language, not the CPLEX LP format: "+
		"export the model as MPS (with lp_solve, -wfmps)")
}
