package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"lpscreen/internal/sensitivity"
)

// steers reports whether a character moves the cursor or reorders the text around
// it. All such characters lie below U+10000.
func steers(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}

// Printable returns the text with its control characters spelt out, as in `\x1b`,
// so that it cannot steer a terminal or forge a line.
func Printable(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, steers) {
		return text
	}
	var safe strings.Builder
	for _, r := range text {
		if steers(r) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// shorten cuts a text to a number of characters. It takes out the middle, since
// generated names often differ only at the end.
func shorten(text string, limit int) string {
	if utf8.RuneCountInString(text) <= limit {
		return text
	}
	runes, tail := []rune(text), limit/3
	return string(runes[:limit-tail-1]) + "…" + string(runes[len(runes)-tail:])
}

// columnsOf returns how many columns of a terminal a printable text takes.
func columnsOf(text string) int {
	columns := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// Significant digits for people. Objectives get more, as they differ late.
const readableDigits, objectiveDigits = 6, 8

// Number writes a number for people: rounded, with its thousands set apart.
func Number(x float64) string { return rounded(x, objectiveDigits) }

func readable(x float64) string { return rounded(x, readableDigits) }

// rounded keeps so many significant digits, and all digits before the point.
func rounded(x float64, digits int) string {
	size := math.Abs(x)
	switch {
	case x == 0:
		return "0"
	case math.IsInf(x, 0):
		return number(x).text
	case !(size >= smallestPlain && size < largestPlain):
		return strconv.FormatFloat(x, 'g', min(digits, 3), 64)
	}
	decimals := max(0, digits-1-int(math.Floor(math.Log10(size))))
	integer, fraction, _ := strings.Cut(strconv.FormatFloat(size, 'f', decimals, 64), ".")
	for k := len(integer) - 3; k > 0; k -= 3 {
		integer = integer[:k] + "," + integer[k:]
	}
	if x < 0 {
		integer = "-" + integer
	}
	return strings.TrimSuffix(integer+"."+strings.TrimRight(fraction, "0"), ".")
}

// signed is readable with a plus before a positive number.
func signed(x float64) string {
	if x > 0 {
		return "+" + readable(x)
	}
	return readable(x)
}

// Count writes a whole number for people.
func Count(n int) string { return rounded(float64(n), 1) }

// filled formats a field that may be empty.
func filled[T float64 | int](field sensitivity.Optional[T], format func(T) string) string {
	if !field.Valid {
		return ""
	}
	return format(field.Value)
}

// counted writes a count with its noun, which takes an s in the plural.
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}

func percent(part, total int) string {
	share := 100 * float64(part) / float64(max(total, 1))
	if part > 0 && share < 0.05 {
		return "<0.1%"
	}
	return fmt.Sprintf("%.1f%%", share)
}

// share writes a fraction as a percentage of up to three digits.
func share(fraction float64) string {
	if fraction > 0 && fraction < 1e-5 {
		return "<0.001%"
	}
	return rounded(100*fraction, 3) + "%"
}

func mean(sum, count int) string {
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("%.1f", float64(sum)/float64(count))
}

func senseName(maximize bool) string {
	if maximize {
		return "maximise"
	}
	return "minimise"
}

// wrap breaks a text at spaces into lines of about so many columns.
func wrap(text string, columns int) (lines []string) {
	line := ""
	for word := range strings.SplitSeq(text, " ") {
		switch {
		case line == "":
			line = word
		case columnsOf(line)+1+columnsOf(word) > columns:
			lines, line = append(lines, line), word
		default:
			line += " " + word
		}
	}
	return append(lines, line)
}
