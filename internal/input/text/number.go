package text

import (
	"bytes"
	"math"
	"strconv"

	"lpscreen/internal/lp"
)

// IsDigit holds for the ASCII digits.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// ScanNumber reads the unsigned decimal number that text starts with, and returns
// its length, which is 0 when there is none. A number too large to hold is infinite.
func ScanNumber(text []byte) (x float64, n int) {
	var mantissa uint64
	for ; n < len(text) && IsDigit(text[n]); n++ {
		mantissa = 10*mantissa + uint64(text[n]-'0')
	}
	digits, exponent := n, 0
	if n < len(text) && text[n] == '.' {
		for n++; n < len(text) && IsDigit(text[n]); n++ {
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
	// That spares strconv a second pass over the digits: see BenchmarkNumbers.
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
	digits, sign := CutSign(text)
	for ; n < len(digits) && IsDigit(digits[n]); n++ {
		power = min(10*power+int(digits[n]-'0'), beyondRange)
	}
	if n == 0 {
		return 0, 0
	}
	return int(sign) * power, n + len(text) - len(digits)
}

// CutSign takes off a leading plus or minus.
func CutSign(text []byte) (rest []byte, sign float64) {
	switch {
	case len(text) > 0 && text[0] == '-':
		return text[1:], -1
	case len(text) > 0 && text[0] == '+':
		return text[1:], 1
	default:
		return text, 1
	}
}

// ParseNumber reads a whole word as a number or an infinity. It never returns NaN or −0.
func ParseNumber(word []byte) (float64, bool) {
	word, sign := CutSign(word)
	x, n := ScanNumber(word)
	if n == 0 && IsInfinity(word) {
		return math.Inf(int(sign)), true
	}
	return sign*x + 0, n > 0 && n == len(word)
}

// ParseFortranNumber also takes D for E.
func ParseFortranNumber(word []byte) (float64, bool) {
	x, ok := ParseNumber(word)
	if !ok {
		if k := bytes.IndexAny(word, "dD"); k > 0 {
			word = bytes.Clone(word)
			word[k] = 'e'
			return ParseNumber(word)
		}
	}
	return x, ok
}

// IsInfinity holds for inf and infinity, in any case.
func IsInfinity(word []byte) bool { return IsWord(word, "inf") || IsWord(word, "infinity") }

// IsHuge holds for a size that means infinity in a file.
func IsHuge(x float64) bool { return math.Abs(x) >= lp.Infinity }

// AsBound turns the large numbers that files use for "no bound" into infinities.
func AsBound(x float64) float64 {
	if IsHuge(x) {
		return math.Copysign(math.Inf(1), x)
	}
	return x
}

// Reachable reports whether a finite number could satisfy each of the two bounds.
func Reachable(lower, upper float64) bool { return lower < math.Inf(1) && upper > math.Inf(-1) }

// NotANumber is the cause of a word that should be a number.
func NotANumber(word []byte) string { return Quote(word) + " is not a number" }

// NotFinite is the cause of a value that must not be huge.
func NotFinite(what string, x float64) string {
	return what + " must be finite and below 1e20 in size, but is " + FormatNumber(x)
}

// FormatNumber writes a number for a message, with all its digits.
func FormatNumber(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// IsSign holds for plus and minus.
func IsSign(c byte) bool { return c == '+' || c == '-' }

// IsNumber reports whether ParseFortranNumber takes the word.
func IsNumber(word []byte) bool {
	_, ok := ParseFortranNumber(word)
	return ok
}
