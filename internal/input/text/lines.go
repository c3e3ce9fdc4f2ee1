package text

import (
	"bytes"
	"errors"
	"io"
	"unicode/utf8"
)

const lineBufferBytes = 32 << 10

// LineReader yields the lines of a text as valid UTF-8, whatever their line ends.
// It skips empty lines, and counts them.
type LineReader struct {
	r      io.Reader
	legacy *Legacy
	Number int   // of the line last returned
	Err    error // why Next returned false; nil at the end of the text

	buf     []byte // buf[pos:] is not yet returned
	pos     int
	last    []byte
	start   int // of that line in buf
	again   bool
	afterCR bool
	valid   bool // all of buf is known to be UTF-8, which is quicker to tell than for each line
	drained bool
}

// Next returns a line that is valid until the next call.
func (l *LineReader) Next() ([]byte, bool) {
	if l.again {
		l.again = false
		return l.last, true
	}
	line, ok := l.cut()
	if ok && (l.legacy.page != nil || !l.valid && !utf8.Valid(line)) {
		if line, l.Err = l.legacy.decode(line, l.buf[l.pos:], l.Number); l.Err != nil {
			return nil, false
		}
	}
	l.last = line
	return line, ok
}

// Unread makes Next return the same line once more.
func (l *LineReader) Unread() { l.again = true }

// PutBack reports whether the last line was unread.
func (l *LineReader) PutBack() bool { return l.again }

// Ahead returns the line last returned and those after it that are at hand, each with
// its line feed, for a reader that is quicker without lines. Bytes beyond ASCII are not decoded.
func (l *LineReader) Ahead() []byte {
	ahead := l.buf[l.start:]
	return ahead[:bytes.LastIndexByte(ahead, '\n')+1]
}

// Pass moves past the first n bytes of what Ahead returned, which must end a line.
func (l *LineReader) Pass(n int) {
	l.Number += bytes.Count(l.buf[l.start:l.start+n], []byte{'\n'}) - 1
	l.pos, l.again = l.start+n, false
}

func (l *LineReader) cut() ([]byte, bool) {
	for searched := 0; l.Err == nil; {
		for l.pos < len(l.buf) && l.buf[l.pos] == '\n' {
			l.pos++
			l.Number++
		}
		rest := l.buf[l.pos:]
		l.start = l.pos
		end := bytes.IndexByte(rest[searched:], '\n')
		switch {
		case end >= 0:
			end += searched
			l.pos += end + 1
		case len(rest) > MaxLineBytes:
			l.Err = Refuse(l.Number+1, "the line is longer than the limit of %d MiB", MaxLineBytes>>20)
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
		l.Number++
		return rest[:end], true
	}
	return nil, false
}

func (l *LineReader) fill() {
	if l.pos > 0 {
		l.buf, l.pos = l.buf[:copy(l.buf, l.buf[l.pos:])], 0
	}
	held := len(l.buf)
	if held == cap(l.buf) {
		l.buf = append(make([]byte, 0, min(max(lineBufferBytes, 4*held), MaxLineBytes+1)), l.buf...)
	}
	// Short reads are joined, so that there is enough text to judge a code page by.
	for !l.drained && len(l.buf) < min(cap(l.buf), held+lineBufferBytes/2) {
		fresh := l.buf[len(l.buf):cap(l.buf)]
		n, err := l.r.Read(fresh)
		l.buf = l.buf[:len(l.buf)+l.unifyLineEnds(fresh[:n])]
		if l.drained = err != nil; !errors.Is(err, io.EOF) {
			l.Err = err
		}
	}
	l.valid = held < lineBufferBytes && utf8.Valid(l.buf)
}

// unifyLineEnds turns CR and CRLF into LF in place, and returns the new length.
func (l *LineReader) unifyLineEnds(chunk []byte) int {
	n := 0
	for rest := chunk; len(rest) > 0; {
		if l.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		end := bytes.IndexByte(rest, '\r')
		if l.afterCR = end >= 0; !l.afterCR {
			if len(rest) == len(chunk) {
				return len(chunk)
			}
			return n + copy(chunk[n:], rest)
		}
		rest[end] = '\n'
		n += copy(chunk[n:], rest[:end+1])
		rest = rest[end+1:]
	}
	return n
}
