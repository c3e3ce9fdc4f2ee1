package input

import (
	"bytes"
	"math"
	"strconv"

	"lpscreen/internal/lp"
)

func isDigit(c byte) bool { return c-'0' <= 9 }

// scanNumber reads the unsigned decimal number that text starts with, and returns
// its length, which is 0 when there is none. A number too large to hold is infinite.
func scanNumber(text []byte) (x float64, n int) {
	var mantissa uint64
	for ; n < len(text) && isDigit(text[n]); n++ {
		mantissa = 10*mantissa + uint64(text[n]-'0')
	}
	digits, exponent := n, 0
	if n < len(text) && text[n] == '.' {
		for n++; n < len(text) && isDigit(text[n]); n++ {
			mantissa = 10*mantissa + uint64(text[n]-'0')
			exponent--
		}
		digits -= exponent
	}
	if digits == 0 {
		return 0, 0
	}
	if n < len(text) && text[n]|0x20 == 'e' {
		power, size := scanExponent(text[n+1:])
		if size > 0 {
			exponent, n = exponent+power, n+1+size
		}
	}
	// Where the mantissa and the power of ten are both exact, one operation rounds correctly.
	const safeDigits, exactMantissa, exactPower = 19, 1 << 53, 22
	switch {
	case digits > safeDigits || mantissa > exactMantissa || exponent < -exactPower || exponent > exactPower:
		x, _ = strconv.ParseFloat(string(text[:n]), 64) // the syntax is checked, and overflow gives infinity
		return x, n
	case exponent < 0:
		return float64(mantissa) / math.Pow10(-exponent), n
	default:
		return float64(mantissa) * math.Pow10(exponent), n
	}
}

func scanExponent(text []byte) (power, n int) {
	const beyondRange = 1 << 20
	digits, sign := cutSign(text)
	for ; n < len(digits) && isDigit(digits[n]); n++ {
		power = min(10*power+int(digits[n]-'0'), beyondRange)
	}
	if n == 0 {
		return 0, 0
	}
	return int(sign) * power, n + len(text) - len(digits)
}

func cutSign(text []byte) (rest []byte, sign float64) {
	switch {
	case len(text) > 0 && text[0] == '-':
		return text[1:], -1
	case len(text) > 0 && text[0] == '+':
		return text[1:], 1
	default:
		return text, 1
	}
}

// parseNumber reads a whole word as a number or an infinity. It never returns NaN or −0.
func parseNumber(word []byte) (float64, bool) {
	word, sign := cutSign(word)
	x, n := scanNumber(word)
	if n == 0 && isInfinity(word) {
		return math.Inf(int(sign)), true
	}
	return sign*x + 0, n > 0 && n == len(word)
}

// parseFortranNumber also takes D for E.
func parseFortranNumber(word []byte) (float64, bool) {
	x, ok := parseNumber(word)
	if !ok {
		if k := bytes.IndexAny(word, "dD"); k > 0 {
			word = bytes.Clone(word)
			word[k] = 'e'
			return parseNumber(word)
		}
	}
	return x, ok
}

func isInfinity(word []byte) bool { return isWord(word, "inf") || isWord(word, "infinity") }

func isHuge(x float64) bool { return math.Abs(x) >= lp.Infinity }

// asBound turns the large numbers that files use for "no bound" into infinities.
func asBound(x float64) float64 {
	if isHuge(x) {
		return math.Copysign(math.Inf(1), x)
	}
	return x
}

// reachable reports whether a finite number could satisfy each of the two bounds.
func reachable(lower, upper float64) bool { return lower < math.Inf(1) && upper > math.Inf(-1) }

func notANumber(word []byte) string { return quote(word) + " is not a number" }

func notFinite(what string, x float64) string {
	return what + " must be finite and below 1e20 in size, but is " + formatNumber(x)
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
