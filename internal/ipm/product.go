package ipm

import "math"

// column returns column k of [A E], as it was if it has been retired.
func (f *Form) column(k int) ([]int32, []float64) {
	if k < f.a.Cols() {
		return f.a.Column(k)
	}
	return f.extra.Column(k - f.a.Cols())
}

// dot returns the product of column k with y.
func (f *Form) dot(k int, y []float64) (sum float64) {
	rows, values := f.column(k)
	for p, i := range rows {
		sum += values[p] * y[i]
	}
	return sum
}

// mul sets dst = [A E] x.
func (f *Form) mul(dst, x []float64) {
	n := f.a.Cols()
	f.hideRetired(x)
	f.operator.Mul(dst, x[:n])
	f.showRetired(x)
	for k := n; k < len(f.c); k++ {
		rows, values := f.column(k)
		for p, i := range rows {
			dst[i] += values[p] * x[k]
		}
	}
}

// mulT sets dst = [A E]ᵀ y.
func (f *Form) mulT(dst, y []float64) {
	n := f.a.Cols()
	f.operator.MulT(dst[:n], y)
	f.hideRetired(dst)
	for k := n; k < len(f.c); k++ {
		dst[k] = f.dot(k, y)
	}
}

// mulAbs sets dst = |[A E]| x.
func (f *Form) mulAbs(dst, x []float64) {
	n := f.a.Cols()
	f.hideRetired(x)
	f.operator.MulAbs(dst, x[:n])
	f.showRetired(x)
	for k := n; k < len(f.c); k++ {
		rows, values := f.column(k)
		for p, i := range rows {
			dst[i] += math.Abs(values[p]) * x[k]
		}
	}
}

// mulAbsT sets dst = |[A E]|ᵀ y.
func (f *Form) mulAbsT(dst, y []float64) {
	n := f.a.Cols()
	f.operator.MulAbsT(dst[:n], y)
	f.hideRetired(dst)
	for k := n; k < len(f.c); k++ {
		_, dst[k] = columnPrice(&f.extra, k-n, y)
	}
}
