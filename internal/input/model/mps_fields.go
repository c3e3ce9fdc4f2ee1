package model

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
	"unicode/utf8"

	"lpscreen/internal/input/text"
)

// mpsMaxWords is more than any line of data has, but for a comment at its end.
const mpsMaxWords = 8

// splitWords appends the words of a line, up to the capacity of words. It finds where blanks
// and words meet in a bit set, since a branch for each byte could not be predicted: see BenchmarkWords.
func splitWords(line []byte, words [][]byte) [][]byte {
	start, inWord := 0, uint64(0)
	for base := 0; base <= len(line); base += 64 {
		filled := nonBlanks(line[base:])
		for edges := filled ^ (filled<<1 | inWord); edges != 0; edges &= edges - 1 {
			if at := base + bits.TrailingZeros64(edges); inWord == 0 {
				start = at
			} else if words = append(words, line[start:at]); len(words) == cap(words) {
				return words
			}
			inWord ^= 1
		}
	}
	return words
}

// nonBlanks has a bit for each of the first 64 bytes that is no blank.
func nonBlanks(line []byte) (filled uint64) {
	const ones, tops, gather = 0x0101010101010101, 0x8080808080808080, 0x0102040810204080
	n := min(len(line), 64)
	if cap(line) < 64 {
		var padded [64]byte
		line = padded[:copy(padded[:], line)]
	}
	for p, card := 0, line[:64]; p < n; p += 8 {
		chunk := binary.LittleEndian.Uint64(card[p:])
		above := (chunk&^tops + (0x7f-' ')*ones | chunk) & tops
		filled |= (above >> 7) * gather >> 56 << p
	}
	return filled & (1<<n - 1)
}

// fixedFields cuts a line at the card columns 2-3, 5-12, 15-22, 25-36, 40-47 and
// 50-61, and returns the fields as free format would have them, where only the
// name in the second field may be empty. Numbers may overrun their fields.
// Writers count the columns in bytes or in characters.
func fixedFields(line []byte, typed, characters bool) [][]byte {
	take := func(width int) []byte {
		end := min(width, len(line))
		if characters {
			for end = 0; width > 0 && end < len(line); width-- {
				_, size := utf8.DecodeRune(line[end:])
				end += size
			}
		}
		field := text.TrimBlanks(line[:end])
		line = line[end:]
		return field
	}
	var fields [][]byte
	for k, width := range []struct{ gap, field int }{{1, 2}, {1, 8}, {2, 8}, {1, 15}, {1, 8}, {1, 24}} {
		gap, field := take(width.gap), take(width.field)
		if (k == 2 || k == 4) && (bytes.HasPrefix(gap, []byte("$")) || len(gap) == 0 && bytes.HasPrefix(field, []byte("$ "))) {
			break
		}
		if len(gap) > 0 || k == 0 && typed != (len(field) > 0) {
			return nil
		}
		if k > 0 || typed {
			fields = append(fields, field)
		}
	}
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// mpsRecord is a line of data whose names and numbers have all been recognised.
type mpsRecord struct {
	kind   []byte // of a row or a bound
	name   []byte // of the row, the column or the set that the line is about
	pairs  int
	target [2]int32 // rows of the file, or the column of a bound
	value  [2]float64
}

// mpsFault says why a line is no record. Its message is made only when it is needed.
type mpsFault struct {
	kind mpsFaultKind
	word []byte
}

type mpsFaultKind uint8

const (
	wellFormed mpsFaultKind = iota
	wrongShape
	unknownKind
	unknownRow
	unknownColumn
	badNumber
	noValue
)

// recognise reads a line by its words, as free format, or by its card columns,
// whichever makes sense. The two differ only where a name is blank or has spaces.
func (r *mpsReader) recognise(line []byte, words [][]byte, record *mpsRecord) (fault mpsFault) {
	if !r.fixedFirst {
		if fault = r.parse(words, record); fault.kind == wellFormed {
			return fault
		}
	}
	typed := r.section != mpsColumns && r.section != mpsRHS && r.section != mpsRanges
	for _, characters := range []bool{false, true} {
		fields := fixedFields(line, typed, characters)
		// A short line of free format, such as "    x typo 1", fits into the first name.
		if len(fields) == 0 || len(fields) == 1 && !r.fixedFirst {
			continue
		}
		fixedFault := r.parse(fields, record)
		if fixedFault.kind == wellFormed {
			r.fixedFirst = r.fixedFirst || bytes.IndexByte(record.name, ' ') >= 0
			return fixedFault
		}
		if r.fixedFirst && fault.kind == wellFormed {
			fault = fixedFault
		}
	}
	if r.fixedFirst {
		if freeFault := r.parse(words, record); freeFault.kind == wellFormed || fault.kind == wellFormed {
			return freeFault
		}
	}
	return fault
}

func (r *mpsReader) parse(fields [][]byte, record *mpsRecord) mpsFault {
	record.name, record.pairs = nil, 0
	switch r.section {
	case mpsColumns:
		record.name = fields[0]
		return r.parsePairs(fields[1:], record)
	case mpsRHS, mpsRanges:
		if fields = r.withoutComment(fields); len(fields)%2 == 1 {
			record.name, fields = fields[0], fields[1:]
		}
		if len(fields) == 0 {
			return mpsFault{noValue, record.name}
		}
		return r.parsePairs(fields, record)
	case mpsBounds:
		return r.parseBound(fields, record)
	default:
		record.kind = fields[0]
		if len(record.kind) != 1 || bytes.IndexByte([]byte("nlge"), record.kind[0]|0x20) < 0 {
			return mpsFault{unknownKind, record.kind}
		}
		if len(fields) < 2 || len(fields[1]) == 0 || len(fields) > 2 && !isComment(fields[2]) {
			return mpsFault{kind: wrongShape}
		}
		record.name = fields[1]
		return mpsFault{}
	}
}

func isComment(word []byte) bool { return len(word) > 0 && word[0] == '$' }

// withoutComment cuts the fields at a dollar sign that does not start the name of a row or column.
func (r *mpsReader) withoutComment(fields [][]byte) [][]byte {
	for k := 2; k < len(fields); k++ {
		if isComment(fields[k]) {
			_, isRow := r.rowNames.Find(fields[k])
			if _, isColumn := r.columns.Find(fields[k]); !isRow && !isColumn {
				return fields[:k]
			}
		}
	}
	return fields
}

func (r *mpsReader) parsePairs(fields [][]byte, record *mpsRecord) mpsFault {
	for ; len(fields) > 0; fields = fields[2:] {
		row, known := r.rowNames.Find(fields[0])
		switch {
		case !known && isComment(fields[0]) && (record.pairs > 0 || len(fields) == 1 || len(fields[0]) == 1 || !text.IsNumber(fields[1])):
			return mpsFault{}
		case record.pairs == len(record.target):
			return mpsFault{kind: wrongShape}
		case !known:
			return mpsFault{unknownRow, fields[0]}
		case len(fields) == 1:
			return mpsFault{noValue, fields[0]}
		}
		value, ok := text.ParseFortranNumber(fields[1])
		if !ok {
			return mpsFault{badNumber, fields[1]}
		}
		record.target[record.pairs], record.value[record.pairs] = row, value
		record.pairs++
	}
	return mpsFault{}
}

// parseBound reads "type [set] column [value]".
func (r *mpsReader) parseBound(fields [][]byte, record *mpsRecord) mpsFault {
	fields = r.withoutComment(fields)
	record.kind, fields = fields[0], fields[1:]
	valued := true
	var k text.Keyword
	switch string(k.Fold(record.kind)) {
	case "up", "lo", "fx", "li", "ui":
	case "fr", "mi", "pl", "bv", "sc", "si":
		valued = false
	default:
		return mpsFault{unknownKind, record.kind}
	}
	if len(fields) == 0 || len(fields) > 3 {
		return mpsFault{kind: wrongShape}
	}
	if len(fields) == 3 || len(fields) == 2 && r.startsWithSet(fields, valued) {
		record.name, fields = fields[0], fields[1:]
	}
	var ok bool
	if record.target[0], ok = r.columns.FindAfter(r.bounded, fields[0]); !ok {
		return mpsFault{unknownColumn, fields[0]}
	}
	if len(fields) == 2 {
		if record.value[0], ok = text.ParseFortranNumber(fields[1]); !ok {
			return mpsFault{badNumber, fields[1]}
		}
	} else if valued {
		return mpsFault{noValue, fields[0]}
	}
	return mpsFault{}
}

// startsWithSet tells "set column" from "column value". Names may look like numbers.
func (r *mpsReader) startsWithSet(two [][]byte, valued bool) bool {
	_, firstIsColumn := r.columns.Find(two[0])
	_, secondIsColumn := r.columns.Find(two[1])
	if firstIsColumn == secondIsColumn {
		return !valued && (firstIsColumn || !text.IsNumber(two[1]))
	}
	return secondIsColumn
}

func (r *mpsReader) describe(fault mpsFault, line []byte) string {
	word := text.Quote(fault.word)
	switch fault.kind {
	case unknownKind:
		if r.section == mpsBounds {
			return fmt.Sprintf("unknown bound type %s: use UP, LO, FX, FR, MI, PL, BV, LI or UI", word)
		}
		return fmt.Sprintf("unknown row type %s: use N, L, G or E", word)
	case unknownRow:
		return "unknown row " + word + r.rowHints.Hint(&r.rowNames, fault.word)
	case unknownColumn:
		return "unknown column " + word + r.columnHints.Hint(&r.columns, fault.word)
	case badNumber:
		return text.NotANumber(fault.word)
	case noValue:
		return "a value is missing after " + word
	default:
		return "the line has too many or too few fields: " + text.Quote(text.TrimBlanks(line))
	}
}
