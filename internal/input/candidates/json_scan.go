package candidates

import (
	"bytes"
	"encoding/json"
	"fmt"

	"lpscreen/internal/input/text"
)

// jsonScanner walks through JSON as it comes. Unlike encoding/json it knows the
// line of each value, sees repeated keys, and allocates nothing for a candidate.
// After a syntax error it finds no more values, so callers need not check each step.
type jsonScanner struct {
	lines   *text.LineReader
	rest    []byte // of the current line
	inArray bool   // the file is one array
	depth   int
	broken  string // the syntax error
}

// skipJSONFiller skips blanks, a comment, and the byte-order mark of a file that was appended.
func skipJSONFiller(raw []byte) []byte {
	raw = text.SkipBlanks(raw)
	if len(raw) > 1 && raw[0] == 0xef {
		raw = text.SkipBlanks(bytes.TrimPrefix(raw, []byte("\ufeff")))
	}
	if len(raw) > 1 && raw[0] == '/' && raw[1] == '/' {
		return nil
	}
	return raw
}

// startsJSON tells JSON from a title in brackets.
func startsJSON(line []byte) bool {
	if line[0] == '[' {
		line = text.SkipBlanks(line[1:])
		return len(line) == 0 || line[0] == '{' || line[0] == ']'
	}
	return line[0] == '{'
}

// peek returns the next byte that counts, or 0 if there is none.
func (s *jsonScanner) peek() byte {
	if len(s.rest) > 0 && text.IsVisible(s.rest[0]) && s.rest[0] != '/' {
		return s.rest[0]
	}
	return s.peekFurther()
}

func (s *jsonScanner) peekFurther() byte {
	if len(s.rest) > 1 && s.rest[0] == ' ' && text.IsVisible(s.rest[1]) && s.rest[1] != '/' {
		s.rest = s.rest[1:]
		return s.rest[0]
	}
	for s.rest = skipJSONFiller(s.rest); len(s.rest) == 0; {
		if s.broken != "" {
			return 0
		}
		line, ok := s.lines.Next()
		if !ok {
			return 0
		}
		if line[0] == '{' && s.depth > 0 && !s.inArray {
			s.lines.Unread()
			s.fail("the line ends before its object does")
			return 0
		}
		s.rest = skipJSONFiller(line)
	}
	return s.rest[0]
}

func (s *jsonScanner) fail(cause string) {
	if s.broken == "" {
		s.broken = "bad JSON: " + cause
	}
	s.rest = nil
}

func (s *jsonScanner) expected(what string) {
	if s.peek() == 0 {
		s.fail("the text ends where it needs " + what)
	} else {
		s.fail(fmt.Sprintf("expected %s, but found %s", what, text.Quote(s.rest)))
	}
}

func (s *jsonScanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

// item moves to item k of the object or array that starts at item 0, and reports whether there is one.
func (s *jsonScanner) item(k int, closing byte) bool {
	if k == 0 {
		s.rest = s.rest[1:]
		if s.depth++; s.depth > maxJSONDepth {
			s.fail(fmt.Sprintf("it is nested deeper than the limit of %d", maxJSONDepth))
		}
	}
	separated := k == 0 || s.accept(',')
	if s.accept(closing) {
		s.depth--
		return false
	}
	if !separated {
		s.expected("a comma or " + string(closing))
	}
	return s.broken == ""
}

// key is item for an object. It leaves the key in *into, and stops before the value.
func (s *jsonScanner) key(k int, into *[]byte) bool {
	if !s.item(k, '}') {
		return false
	}
	if s.peek() != '"' {
		s.expected("a key in double quotes")
		return false
	}
	if *into = append((*into)[:0], text.TrimCell(s.text())...); !s.accept(':') {
		s.expected("a colon")
	}
	return s.broken == ""
}

// text reads the string that comes next. It is valid until the scanner moves on.
func (s *jsonScanner) text() []byte {
	escaped, rest := false, s.rest
	for end := 1; end < len(rest); end++ {
		switch rest[end] {
		case '\\':
			escaped = true
			end++
		case '"':
			literal := s.rest[:end+1]
			if s.rest = s.rest[end+1:]; escaped {
				return s.unescape(literal)
			}
			return literal[1:end]
		}
	}
	s.fail("a string is not closed")
	return nil
}

func (s *jsonScanner) unescape(literal []byte) []byte {
	var text string
	if err := json.Unmarshal(literal, &text); err != nil {
		s.fail(err.Error())
	}
	return []byte(text)
}

// scalar reads a string, or a bare word such as a number, null, or Python's NaN and Infinity.
// It skips an object or an array, and returns its brackets.
func (s *jsonScanner) scalar() (raw []byte, quoted bool) {
	switch s.peek() {
	case '"':
		return text.TrimCell(s.text()), true
	case '{':
		var key []byte
		for k := 0; s.key(k, &key); k++ {
			s.scalar()
		}
		return []byte("{…}"), false
	case '[':
		for k := 0; s.item(k, ']'); k++ {
			s.scalar()
		}
		return []byte("[…]"), false
	}
	end := 0
	for end < len(s.rest) && isWordByte(s.rest[end]) {
		end++
	}
	if end == 0 {
		s.expected("a value")
		return nil, false
	}
	raw, s.rest = s.rest[:end], s.rest[end:]
	return raw, false
}

func isWordByte(c byte) bool {
	return text.IsDigit(c) || c == '.' || text.IsSign(c) || (c|0x20)-'a' <= 'z'-'a'
}

// null skips a null, and reports whether it did.
func (s *jsonScanner) null() bool {
	if s.peek() != 'n' || !bytes.HasPrefix(s.rest, []byte("null")) {
		return false
	}
	s.rest = s.rest[len("null"):]
	return true
}
