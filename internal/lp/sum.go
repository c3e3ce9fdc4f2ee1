package lp

import "math"

// Sum is the number Hi + Lo, which has twice the digits of a float64.
type Sum struct{ Hi, Lo float64 }

// Add adds a number, and keeps the rounding error (Knuth's two-sum).
func (s *Sum) Add(term float64) {
	hi := s.Hi + term
	back := hi - s.Hi
	s.Lo += (s.Hi - (hi - back)) + (term - back)
	s.Hi = hi
}

// AddProduct adds a × b without rounding the product.
func (s *Sum) AddProduct(a, b float64) {
	product := float64(a * b) // the conversion forbids fusing it into the addition
	s.Add(product)
	s.Lo += math.FMA(a, b, -product)
}

// Value returns the nearest float64.
func (s Sum) Value() float64 { return s.Hi + s.Lo }

// Tidy rounds a computed number to the decimals that are known: at most so many
// significant digits, and none below its rounding error. Equal results then compare equal.
func Tidy(value, noise float64, digits int) float64 {
	size := math.Abs(value)
	if size <= noiseMargin*noise {
		return 0
	}
	if !Finite(size) {
		return value
	}
	place := decade(size) - digits + 1
	if noise > 0 {
		place = max(place, decade(4*noise))
	}
	// Only these powers of ten are exact, and only they give the float nearest to the decimal.
	const exactPowers = 22
	switch {
	case place < -exactPowers || place > exactPowers:
		return value
	case place < 0:
		return math.RoundToEven(value*math.Pow10(-place)) / math.Pow10(-place)
	default:
		return math.RoundToEven(value/math.Pow10(place)) * math.Pow10(place)
	}
}

// TidyLevel rounds a level to the digits that are reported.
func TidyLevel(level float64) float64 { return Tidy(level, 0, changeDigits) }

// decade returns ⌊log₁₀ size⌋.
func decade(size float64) int {
	const log10of2 = 78913 // in units of 2⁻¹⁸
	power := (int(math.Float64bits(size)>>52) - 1023) * log10of2 >> 18
	if size >= math.Pow10(power+1) {
		power++
	}
	return power
}

// blur returns the size of a number of the data if reading it may have rounded it, and otherwise zero.
func blur(value float64) float64 {
	if value == math.Trunc(value) && math.Abs(value) <= 1/Epsilon || !Finite(value) {
		return 0
	}
	return math.Abs(value)
}
