package sparse

import (
	"math"
	"slices"
)

// widestSpan is the ratio to a line's largest entry beyond which an entry does not count in scaling.
const widestSpan = 1e8

// RowScales returns the row factors of geometric scaling, which divides rows and
// columns in turn by the geometric mean of their extreme entries.
func RowScales(a *Matrix, passes int) []float64 {
	scale, spans := slices.Repeat([]float64{1}, a.Rows), make([]Span, a.Rows)
	for pass := range passes {
		clear(spans)
		for j := range a.Cols() {
			factor := 1.0
			if pass > 0 {
				factor = a.ColumnSpan(j, scale).Centre()
			}
			rows, values := a.Column(j)
			for k, i := range rows {
				spans[i].Add(values[k] * factor)
			}
		}
		for i, s := range spans {
			scale[i] = s.Centre()
		}
	}
	return scale
}

// ColumnSpan returns the span of column j once the rows are scaled.
func (a *Matrix) ColumnSpan(j int, rowScale []float64) (s Span) {
	rows, values := a.Column(j)
	for k, i := range rows {
		s = s.With(values[k] * rowScale[i])
	}
	return s
}

// Span is the range of the sizes of some numbers, leaving out zeros. The zero value is empty.
// Sizes are ordered as their bits are, and integers are compared without a branch.
type Span struct{ smallest, largest uint64 } // the negative of the one's bits, and the other's

// Add widens the span to hold a value.
func (s *Span) Add(value float64) { *s = s.With(value) }

// With is Add for a loop that keeps its span in registers.
func (s Span) With(value float64) Span {
	size := math.Float64bits(value) << 1 >> 1
	return Span{max(s.smallest, -size), max(s.largest, size)}
}

// Smallest returns the least size, or zero.
func (s Span) Smallest() float64 { return math.Float64frombits(-s.smallest) }

// Largest returns the largest size, or zero.
func (s Span) Largest() float64 { return math.Float64frombits(s.largest) }

// Centre returns the factor that centres the span on one. A stray tiny entry is ignored.
func (s Span) Centre() float64 {
	if s.Largest() == 0 {
		return 1
	}
	return 1 / (s.Largest() * math.Sqrt(max(s.Smallest()/s.Largest(), 1/widestSpan)))
}

// PowerOfTwo returns the power of two nearest to a size, and 1 for none. Scaling by it rounds nothing.
func PowerOfTwo(size float64) float64 {
	const exponentBits = 0x7ff << 52
	power := math.Float64frombits(math.Float64bits(size*math.Sqrt2) & exponentBits)
	if power == 0 || math.IsInf(power, 0) {
		return 1
	}
	return power
}

// TypicalSize returns a power of two near the geometric mean of the nonzero values.
func TypicalSize(values []float64) float64 {
	sum, count := 0, 0
	for _, value := range values {
		if value != 0 {
			_, exponent := math.Frexp(value)
			sum, count = sum+exponent-1, count+1
		}
	}
	return math.Ldexp(1, sum/max(count, 1))
}
