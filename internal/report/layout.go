package report

import (
	"slices"

	"lpscreen/internal/sensitivity"
)

// watchedPart is one of the three numbers that a watched value gives.
type watchedPart struct {
	prefix, member string // of its columns in CSV, and its name in JSON
	of             func(sensitivity.Reading) float64
}

// The values themselves come last, under their bare keys.
var watchedParts = [...]watchedPart{
	{"base:", "watched_base", func(r sensitivity.Reading) float64 { return r.Base }},
	{"change:", "watched_change", sensitivity.Reading.Change},
	{"", "watched", func(r sensitivity.Reading) float64 { return r.Value }},
}

// layout is the fields of one batch: those of every result, the case, and the watched values.
type layout struct {
	hasCases bool
	keys     []string
	jsonKeys [][]byte // quoted, with a colon
	cells    []cell
}

func newLayout(heading *Heading) *layout {
	l := &layout{hasCases: heading.hasCases(), keys: heading.Watched}
	for _, key := range l.keys {
		l.jsonKeys = append(l.jsonKeys, append(appendJSONText(nil, key), ':'))
	}
	return l
}

func (l *layout) header() []cell {
	names := slices.Clone(fieldNames[:])
	if l.hasCases {
		names = append(names, "case")
	}
	for _, part := range watchedParts {
		for _, key := range l.keys {
			names = append(names, part.prefix+key)
		}
	}
	return wordCells(names)
}

func wordCells(texts []string) []cell {
	cells := make([]cell, len(texts))
	for k, text := range texts {
		cells[k] = words(text)
	}
	return cells
}

// row returns the cells under the header, which are valid until the next call.
func (l *layout) row(r *sensitivity.Result) []cell {
	fields := cellsOf(r)
	l.cells = append(l.cells[:0], fields[:]...)
	if l.hasCases {
		l.cells = append(l.cells, words(r.Case))
	}
	for _, part := range watchedParts {
		for k := range l.keys {
			l.cells = append(l.cells, part.cell(r.Watched, k))
		}
	}
	return l.cells
}

// cell is empty for a result without an optimum.
func (p watchedPart) cell(readings []sensitivity.Reading, k int) cell {
	if k >= len(readings) {
		return cell{}
	}
	return number(p.of(readings[k]))
}

// appendObject appends a result as JSON.
func (l *layout) appendObject(line []byte, r *sensitivity.Result) []byte {
	fields := cellsOf(r)
	line = appendObject(line, fieldNames[:], fields[:])
	if l.hasCases {
		line = appendMember(line, "case", words(r.Case))
	}
	if len(l.keys) == 0 {
		return line
	}
	for _, part := range slices.Backward(watchedParts[:]) {
		line = reopen(line, part.member)
		separator := byte('{')
		for k, key := range l.jsonKeys {
			line, separator = appendValue(append(append(line, separator), key...), part.cell(r.Watched, k)), ','
		}
		line = append(line, '}', '}')
	}
	return line
}
