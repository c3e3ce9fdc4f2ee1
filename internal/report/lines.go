package report

import (
	"io"
	"strings"

	"lpscreen/internal/sensitivity"
)

// flushSize is how much a writer gathers before it writes.
const flushSize = 32 << 10

// lineWriter writes a line for each result.
type lineWriter struct {
	w          io.Writer
	pending    []byte
	appendLine func([]byte, *sensitivity.Result) []byte
}

func (l *lineWriter) Write(result *sensitivity.Result) error {
	l.pending = append(l.appendLine(l.pending, result), '\n')
	if len(l.pending) < flushSize {
		return nil
	}
	return l.flush()
}

func (l *lineWriter) Close() error { return l.flush() }

func (l *lineWriter) flush() error {
	_, err := l.w.Write(l.pending)
	l.pending = l.pending[:0]
	return err
}

func newLineWriter(w io.Writer, header string, appendLine func([]byte, *sensitivity.Result) []byte) *lineWriter {
	return &lineWriter{w, append(make([]byte, 0, flushSize+flushSize/8), header...), appendLine}
}

func newCSV(w io.Writer, fields *layout, terminal bool) *lineWriter {
	header := append(appendCSVLine(nil, fields.header(), terminal), '\n')
	return newLineWriter(w, string(header), func(line []byte, result *sensitivity.Result) []byte {
		return appendCSVLine(line, fields.row(result), terminal)
	})
}

func appendCSVLine(line []byte, cells []cell, terminal bool) []byte {
	for k, c := range cells {
		if k > 0 {
			line = append(line, ',')
		}
		switch {
		case c.kind == kindNumber:
			line = appendExact(line, c.number)
		case c.kind != kindText:
			line = append(line, c.text...)
		case terminal:
			line = appendCSVText(line, Printable(c.text))
		default:
			line = appendCSVText(line, c.text)
		}
	}
	return line
}

func appendCSVText(line []byte, text string) []byte {
	if looksLikeFormula(text) {
		text = "'" + text
	}
	for k := range len(text) {
		// Some spreadsheets split at semicolons and tabs too, which would start a new cell.
		if c := text[k]; c == ',' || c == '"' || c == ';' || c < ' ' {
			return append(append(append(line, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
		}
	}
	return append(line, text...)
}

// looksLikeFormula reports whether a spreadsheet might evaluate the text. It looks
// past apostrophes, so that taking one off such a field always restores the text.
func looksLikeFormula(text string) bool {
	for k := range len(text) {
		switch text[k] {
		case ' ', '\'':
		case '=', '@', '\t', '\r', '\n':
			return true
		case '+', '-':
			return !isDecimal(text[k+1:])
		default:
			return false
		}
	}
	return false
}

func isDecimal(text string) bool {
	digits := strings.Replace(text, ".", "", 1)
	return digits != "" && strings.Trim(digits, "0123456789") == ""
}

func newJSONL(w io.Writer, fields *layout) *lineWriter {
	return newLineWriter(w, "", fields.appendObject)
}
