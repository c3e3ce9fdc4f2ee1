package candidates

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"lpscreen/internal/input/text"
)

// doubt marks a number such as 1,234, whose one mark may start the decimals or
// group thousands. Until the whole input is seen it is held as a decimal.
type doubt uint8

const (
	noDoubt doubt = iota
	pointDoubt
	commaDoubt
)

const groupDigits = 3

// decimals reads numbers as people write them, and gathers the evidence that settles doubts.
type decimals struct {
	stated byte // the decimal mark from the options, or 0
	// native tells that a program wrote the plain numbers, as in JSON, a workbook or
	// a table. They have a decimal point, whatever the text beside them has.
	native bool
	// semicolons tells that the file's separator goes with a decimal comma.
	semicolons bool

	point, comma  markEvidence
	doubtReported bool
}

// markEvidence tells how a mark is used in the numbers that have only one reading.
type markEvidence struct{ decimal, grouping bool }

func (d *decimals) evidence(mark byte) *markEvidence {
	if mark == '.' {
		return &d.point
	}
	return &d.comma
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

// read returns the value of a cell, or what is wrong with it.
func (d *decimals) read(cell []byte) (x float64, unsure doubt, fault string) {
	x, plain := text.ParseNumber(cell)
	if plain && (d.native || d.stated == '.') {
		return x, noDoubt, ""
	}
	if plain && d.stated == 0 {
		digits, _ := text.CutSign(cell)
		if isDoubtful(digits) {
			return x, pointDoubt, ""
		}
		d.point.decimal = d.point.decimal || bytes.IndexByte(digits, '.') >= 0
		return x, noDoubt, ""
	}
	return d.readFormatted(cell)
}

// isDoubtful holds for one to three digits without a leading zero, one mark, and three digits.
func isDoubtful(text []byte) bool {
	mark := len(text) - groupDigits - 1
	if mark < 1 || mark > groupDigits || text[0] == '0' || text[mark] != '.' && text[mark] != ',' {
		return false
	}
	return allDigits(text[:mark]) && allDigits(text[mark+1:])
}

func allDigits(raw []byte) bool {
	for _, c := range raw {
		if !text.IsDigit(c) {
			return false
		}
	}
	return true
}

func (d *decimals) readFormatted(cell []byte) (x float64, unsure doubt, fault string) {
	raw, sign, percent := undress(cell)
	if text.IsInfinity(raw) || string(raw) == "∞" {
		return math.Inf(int(sign)), noDoubt, ""
	}
	mark := d.stated
	if mark == 0 {
		mark = likelyMark(raw)
	}
	whole, rest := raw, []byte(nil)
	if k := bytes.IndexAny(raw, string(mark)+"eE"); k >= 0 {
		whole, rest = raw[:k], raw[k:]
	}
	var storage [32]byte
	digits, grouped := ungroup(storage[:0], whole, otherMark(mark))
	hasMark := len(rest) > 0 && rest[0] == mark
	if digits = append(digits, rest...); hasMark {
		digits[len(digits)-len(rest)] = '.'
	}
	if percent {
		digits = append(digits, "e-2"...)
	}
	x, n := text.ScanNumber(digits)
	switch {
	case !grouped || n == 0 || n < len(digits):
		if d.stated != 0 && bytes.IndexByte(raw, otherMark(mark)) >= 0 {
			return 0, noDoubt, text.NotANumber(cell) + " with the mark that --decimal gives"
		}
		return 0, noDoubt, text.NotANumber(cell)
	case d.stated == 0 && !percent && isDoubtful(raw):
		if unsure = commaDoubt; mark == '.' {
			unsure = pointDoubt
		}
	case hasMark:
		d.evidence(mark).decimal = true
	}
	if bytes.IndexByte(whole, otherMark(mark)) >= 0 {
		d.evidence(otherMark(mark)).grouping = true
	}
	return sign*x + 0, unsure, ""
}

// undress takes off what a number format adds: currency, a percent sign, and the
// minus in any of its shapes and places.
func undress(cell []byte) (raw []byte, sign float64, percent bool) {
	if !text.IsASCII(cell) {
		cell = bytes.Map(func(c rune) rune {
			switch {
			case c == '−' || c == '–' || c == '‑':
				return '-'
			case c == '’':
				return '\''
			case unicode.IsSpace(c):
				return ' '
			case c >= '！' && c <= '～': // the full-width forms
				return []rune(norm.NFKC.String(string(c)))[0]
			default:
				return c
			}
		}, cell)
	}
	bare := func(raw []byte) []byte {
		return bytes.TrimFunc(raw, func(c rune) bool { return c == ' ' || c == '$' || c > unicode.MaxASCII && unicode.Is(unicode.Sc, c) })
	}
	raw, percent = bytes.CutSuffix(cell, []byte("%"))
	switch raw = bare(raw); {
	case len(raw) > 2 && raw[0] == '(' && raw[len(raw)-1] == ')':
		raw, sign = raw[1:len(raw)-1], -1
	case len(raw) > 1 && raw[len(raw)-1] == '-':
		raw, sign = raw[:len(raw)-1], -1
	default:
		raw, sign = text.CutSign(raw)
	}
	return bare(raw), sign, percent
}

// likelyMark takes the last mark for the decimal one, unless it is repeated.
func likelyMark(text []byte) byte {
	last := bytes.LastIndexAny(text, ".,")
	switch {
	case last < 0:
		return '.'
	case bytes.IndexByte(text, text[last]) < last:
		return otherMark(text[last])
	default:
		return text[last]
	}
}

// ungroup appends the whole part of a number without its separators, and reports
// whether they stood between groups of three digits.
func ungroup(digits, whole []byte, mark byte) ([]byte, bool) {
	run, groups := 0, 0
	for _, c := range whole {
		if c != mark && c != ' ' && c != '\'' {
			digits, run = append(digits, c), run+1
			continue
		}
		if run == 0 || run > groupDigits || groups > 0 && run < groupDigits || whole[0] == '0' {
			return digits, false
		}
		run, groups = 0, groups+1
	}
	return digits, groups == 0 || run == groupDigits
}

// settle returns the value of a doubtful number, once the whole input is seen.
// A comma needs evidence to be read either way. A point is a decimal point
// unless there is evidence against it.
func (d *decimals) settle(e *edit, found *text.Findings) float64 {
	mark := byte(',')
	if e.doubt == pointDoubt {
		mark = '.'
	}
	own, other := d.evidence(mark), d.evidence(otherMark(mark))
	thousands := math.Round(e.value * 1000)
	raw := func() string {
		return text.Quote(strings.Replace(strconv.FormatFloat(math.Abs(e.value), 'f', groupDigits, 64), ".", string(mark), 1))
	}
	switch {
	case own.grouping && !own.decimal:
		return thousands
	case own.grouping || other.decimal || mark == ',' && !own.decimal:
		if !d.doubtReported {
			d.doubtReported = true
			found.Problem(e.line, fmt.Sprintf("%s is ambiguous: it may be %s or %s; name the decimal mark with --decimal point or --decimal comma",
				raw(), text.FormatNumber(math.Abs(e.value)), text.FormatNumber(math.Abs(thousands))))
		}
	case d.semicolons && !own.decimal:
		d.semicolons = false
		found.Warn("%s on line %d was read with a decimal point; if the point groups thousands, give --decimal comma", raw(), e.line)
	}
	return e.value
}
