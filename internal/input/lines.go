package input

import (
	"bytes"
	"errors"
	"io"
	"unicode/utf8"
)

const lineBufferBytes = 32 << 10

// lineReader yields the lines of a text as valid UTF-8, whatever their line ends.
// It skips empty lines, and counts them.
type lineReader struct {
	r      io.Reader
	legacy *legacyText
	number int   // of the line last returned
	err    error // why next returned false; nil at the end of the text

	buf     []byte // buf[pos:] is not yet returned
	pos     int
	last    []byte
	again   bool
	afterCR bool
	valid   bool // all of buf is known to be UTF-8, which is quicker to tell than for each line
	drained bool
}

// next returns a line that is valid until the next call.
func (l *lineReader) next() ([]byte, bool) {
	if l.again {
		l.again = false
		return l.last, true
	}
	line, ok := l.cut()
	if ok && (l.legacy.page != nil || !l.valid && !utf8.Valid(line)) {
		if line, l.err = l.legacy.decode(line, l.buf[l.pos:], l.number); l.err != nil {
			return nil, false
		}
	}
	l.last = line
	return line, ok
}

// unread makes next return the same line once more.
func (l *lineReader) unread() { l.again = true }

func (l *lineReader) cut() ([]byte, bool) {
	for searched := 0; l.err == nil; {
		for l.pos < len(l.buf) && l.buf[l.pos] == '\n' {
			l.pos++
			l.number++
		}
		rest := l.buf[l.pos:]
		end := bytes.IndexByte(rest[searched:], '\n')
		switch {
		case end >= 0:
			end += searched
			l.pos += end + 1
		case len(rest) > maxLineBytes:
			l.err = refuse(l.number+1, "the line is longer than the limit of %d MiB", maxLineBytes>>20)
			continue
		case !l.drained:
			searched = len(rest)
			l.fill()
			continue
		case len(rest) == 0:
			return nil, false
		default:
			end, l.pos = len(rest), len(l.buf)
		}
		l.number++
		return rest[:end], true
	}
	return nil, false
}

func (l *lineReader) fill() {
	if l.pos > 0 {
		l.buf, l.pos = l.buf[:copy(l.buf, l.buf[l.pos:])], 0
	}
	held := len(l.buf)
	if held == cap(l.buf) {
		l.buf = append(make([]byte, 0, min(max(lineBufferBytes, 4*held), maxLineBytes+1)), l.buf...)
	}
	// Short reads are joined, so that there is enough text to judge a code page by.
	for !l.drained && len(l.buf) < min(cap(l.buf), held+lineBufferBytes/2) {
		fresh := l.buf[len(l.buf):cap(l.buf)]
		n, err := l.r.Read(fresh)
		l.buf = l.buf[:len(l.buf)+l.unifyLineEnds(fresh[:n])]
		if l.drained = err != nil; !errors.Is(err, io.EOF) {
			l.err = err
		}
	}
	l.valid = held < lineBufferBytes && utf8.Valid(l.buf)
}

// unifyLineEnds turns CR and CRLF into LF in place, and returns the new length.
func (l *lineReader) unifyLineEnds(chunk []byte) int {
	n := 0
	for rest := chunk; len(rest) > 0; {
		if l.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		end := bytes.IndexByte(rest, '\r')
		if l.afterCR = end >= 0; !l.afterCR {
			return n + copy(chunk[n:], rest)
		}
		rest[end] = '\n'
		n += copy(chunk[n:], rest[:end+1])
		rest = rest[end+1:]
	}
	return n
}

// isBlank holds for the space and all control characters, such as a tab or a final Ctrl-Z.
func isBlank(c byte) bool { return c <= ' ' }

func trimBlanks(text []byte) []byte {
	text = skipBlanks(text)
	for len(text) > 0 && isBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

func skipBlanks(text []byte) []byte {
	for len(text) > 0 && isBlank(text[0]) {
		text = text[1:]
	}
	return text
}

// cutWord splits off the first run of characters that are not blank.
func cutWord(text []byte) (word, rest []byte) {
	text = skipBlanks(text)
	end := 0
	for end < len(text) && !isBlank(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

// keyword holds a short word in lower case, so that a switch can match it without allocating.
type keyword [24]byte

// fold returns nothing for a word that is too long to be a keyword.
func (k *keyword) fold(word []byte) []byte {
	if len(word) > len(k) {
		return nil
	}
	for i, c := range word {
		if isCapital(c) {
			c += 'a' - 'A'
		}
		k[i] = c
	}
	return k[:len(word)]
}

// isWord reports whether text is the given lower-case word, in any case.
func isWord(text []byte, word string) bool {
	var k keyword
	return len(text) == len(word) && string(k.fold(text)) == word
}

func isASCII(text []byte) bool {
	for _, c := range text {
		if c >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
