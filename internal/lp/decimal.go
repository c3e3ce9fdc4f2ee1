package lp

import (
	"bytes"
	"math"
	"strconv"
)

// A number of the data means the shortest decimal that reads back as the same float64. One
// with many digits, such as 0.142857142857143, is taken to have been rounded in the last of them.
const (
	// roundedDigits is the number of significant digits from which a number counts as rounded.
	// An integer needs fullDigits, and a number with roundedPlaces behind the point only as many.
	roundedDigits = 12
	roundedPlaces = 9
	fullDigits    = 15
)

// Uncertainty returns how far the number that the user meant may lie from this one.
func Uncertainty(value float64) float64 {
	digits, place := decimalForm(value)
	if digits >= fullDigits || place < 0 && digits >= roundedDigits || min(digits, -place) >= roundedPlaces {
		return max(math.Pow10(place)/2, 4*Epsilon*math.Abs(value))
	}
	return 0
}

// Computed reports whether a number has so many digits that the last are likely noise.
func Computed(value float64) bool {
	digits, _ := decimalForm(value)
	return digits >= fullDigits
}

// decimalForm returns the number of significant digits, and the power of ten of the last.
func decimalForm(value float64) (digits, place int) {
	if value == 0 || !Finite(value) {
		return 0, 0
	}
	var buffer [32]byte
	mantissa, exponent, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], math.Abs(value), 'e', -1, 64), []byte("e"))
	digits = max(1, len(mantissa)-1)
	power, _ := strconv.Atoi(string(exponent)) // AppendFloat wrote it
	return digits, power - digits + 1
}

// RowUncertainties returns, for each row, how far the uncertainty of its coefficients may move its activity at x.
func (m *Model) RowUncertainties(x []float64) []float64 {
	spread := make([]float64, m.Rows())
	for j, level := range x[:m.Cols()] {
		if level != 0 {
			rows, values := m.A.Column(j)
			for k, i := range rows {
				spread[i] += Uncertainty(values[k]) * math.Abs(level)
			}
		}
	}
	return spread
}
