package candidates

import (
	"bytes"
	"slices"

	"lpscreen/internal/input/text"
)

// isFence holds for a line that opens or closes a block of code in Markdown, as chat programs put around a file.
func isFence(line []byte) bool {
	line = text.TrimBlanks(line)
	if len(line) < 3 || string(line[:3]) != "```" && string(line[:3]) != "~~~" {
		return false
	}
	return !bytes.ContainsAny(line, ",;\t|{")
}

// isRule holds for the line below the header of a Markdown table.
func isRule(cells [][]byte) bool {
	return slices.ContainsFunc(cells, func(cell []byte) bool { return bytes.Contains(cell, []byte("--")) }) &&
		!slices.ContainsFunc(cells, func(cell []byte) bool { return len(bytes.Trim(cell, "-:")) > 0 })
}

// skipFence passes over a fence between two objects, and over the prose that follows it.
func (r *jsonReader) skipFence() {
	if c := r.peek(); c != '`' && c != '~' || !isFence(r.rest) {
		return
	}
	for r.rest = nil; r.peek() != 0 && !bytes.Contains(r.rest, []byte("{")); r.rest = nil {
		if !isFence(r.rest) {
			r.found.Warn("text outside the Markdown fence, such as line %d, was left out", r.lines.Number)
		}
	}
}
