package model

import (
	"bytes"

	"lpscreen/internal/input/text"
)

type lpSection uint8

const (
	lpNone lpSection = iota
	lpObjective
	lpRows
	lpCuts
	lpBounds
	lpIntegers
	lpBinaries
	lpUnsupported
	lpEnd
)

// lpHeader is the keyword that starts a section.
type lpHeader struct {
	section lpSection
	feature string // what an unsupported section holds
	length  int
}

func twoWordHeader(first, second []byte) lpHeader {
	var k1, k2 text.Keyword
	switch a, b := k1.Fold(first), k2.Fold(second); {
	case string(a) == "subject" && string(b) == "to", string(a) == "such" && string(b) == "that",
		string(a) == "lazy" && string(b) == "constraints", string(a) == "delayed" && string(b) == "rows":
		return lpHeader{section: lpRows}
	case (string(a) == "user" || string(a) == "model") && string(b) == "cuts":
		return lpHeader{section: lpCuts}
	case string(a) == "general" && (string(b) == "constraints" || string(b) == "constraint" || string(b) == "constrs"):
		return lpHeader{section: lpUnsupported, feature: general}
	case (string(a) == "semi" || string(a) == "partial") && (string(b) == "continuous" || bytes.HasPrefix(b, []byte("integer"))):
		return lpHeader{section: lpUnsupported, feature: semiContinuous}
	default:
		return lpHeader{}
	}
}

func oneWordHeader(word []byte) lpHeader {
	var k text.Keyword
	switch string(k.Fold(word)) {
	case "st", "s.t.", "st.", "s.t", "subject", "subjectto", "suchthat":
		return lpHeader{section: lpRows}
	case "bounds", "bound":
		return lpHeader{section: lpBounds}
	case "general", "generals", "gen", "gens", "integer", "integers", "int", "ints":
		return lpHeader{section: lpIntegers}
	case "binary", "binaries", "bin", "bins":
		return lpHeader{section: lpBinaries}
	case "semi", "semis", "semicontinuous", "s.c.", "s.i.":
		return lpHeader{section: lpUnsupported, feature: semiContinuous}
	case "sos", "sos1", "sos2":
		return lpHeader{section: lpUnsupported, feature: orderedSets}
	case "gencons":
		return lpHeader{section: lpUnsupported, feature: general}
	case "pwl", "pwlobj":
		return lpHeader{section: lpUnsupported, feature: piecewise}
	case "scenario":
		return lpHeader{section: lpUnsupported, feature: multiScenario}
	case "end":
		return lpHeader{section: lpEnd}
	default:
		return lpHeader{}
	}
}

// peekHeader returns the keyword that comes next, if any. No word is reserved, so
// what surrounds a word decides whether it is a keyword, a column or a label.
func (r *lpReader) peekHeader() lpHeader {
	word := r.peekName()
	if len(word) == 0 {
		return lpHeader{}
	}
	after := text.SkipBlanks(r.rest[len(word):])
	second := bytes.TrimPrefix(after, []byte("-")) // as in semi-continuous
	size := nameLength(second)
	if h := twoWordHeader(word, second[:size]); h.section != lpNone {
		h.length = len(r.rest) - len(bytes.TrimPrefix(second[size:], []byte(":")))
		return h
	}
	h := oneWordHeader(word)
	if h.section == lpNone || r.usedAsName(h.section, word, after) {
		return lpHeader{}
	}
	h.length = len(r.rest) - len(bytes.TrimPrefix(after, []byte(":")))
	return h
}

func (r *lpReader) usedAsName(section lpSection, word, after []byte) bool {
	_, isColumn := r.columns.Find(word)
	if len(after) == 0 {
		// Writers start keywords in the first column, and indent lists of columns.
		// Those that do not, spell all keywords alike and repeat none.
		inList := r.section == lpIntegers || r.section == lpBinaries
		return isColumn && inList && (len(r.rest) < len(r.line) || section == r.section || text.IsCapital(word[0]) != r.capitals)
	}
	next, _ := text.CutWord(after)
	switch c := after[0]; {
	case c == ':':
		return r.section != lpObjective || !r.started
	case section == lpRows:
		return r.section != lpObjective || !r.started && text.IsSign(c)
	case isColumn || isComparison(c) || section == lpEnd || r.section == lpBounds && text.IsWord(next, "free"):
		return true
	default:
		return text.IsSign(c) && !startsBound(after)
	}
}

// startsBound tells "Bounds -5 <= x" from a row that starts "bounds - 5 x".
func startsBound(raw []byte) bool {
	end := bytes.IndexAny(raw[:min(len(raw), text.MaxNameBytes)], "<>=")
	return end > 0 && text.IsNumber(text.TrimBlanks(raw[:end]))
}
