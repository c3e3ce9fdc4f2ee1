package ipm

import (
	"math"

	"lpscreen/internal/vec"
)

// The functions here move x or y onto the equations of a partition, by iterative
// refinement with a factorisation of M. The weights W are Θ with zeros for the
// columns of N. Since these have tiny Θ, each round gains several digits:
//
//	x ← x + W Aᵀ M⁻¹ (b − Ax)   aims at   Ax = b, with x_N fixed,
//	y ← y + M⁻¹ A W (c − Aᵀy)   aims at   A_Bᵀy = c_B.

// fitPrimal returns the largest residual left. A nil b is zero.
func (m *normalEquations) fitPrimal(w *scratch, x, b, weight []float64, enough float64) float64 {
	return settle(enough, func() float64 {
		m.form.rowResiduals(w.row, x, b)
		return vec.MaxAbs(w.row)
	}, func() { m.movePrimal(w, x, weight) })
}

// fitDual returns the largest residual left on B, and leaves d = c − Aᵀy. A nil c is zero.
func (m *normalEquations) fitDual(w *scratch, y, d, c, weight []float64, enough float64) float64 {
	return settle(enough, func() float64 {
		m.form.reducedCosts(d, y, c)
		return vec.MaxAbsWhere(d[:len(weight)], weight)
	}, func() {
		vec.Product(w.col, weight, d)
		m.moveDual(w, y)
	})
}

// polishPrimal goes on from fitPrimal until each row holds to the rounding of its own
// terms, however small they are.
func (m *normalEquations) polishPrimal(w *scratch, x, b, weight []float64) {
	polish(x[:len(weight)], func() float64 {
		m.form.rowResiduals(w.row, x, b)
		absolute(w.colSize, x)
		m.form.mulAbs(w.rowSize, w.colSize)
		return dropRounding(w.row, w.rowSize, b)
	}, func() []float64 {
		m.movePrimal(w, x, weight)
		return w.col
	})
}

// polishDual is the same for the reduced costs of B. The duals of rows with a slack in B become exactly zero.
func (m *normalEquations) polishDual(w *scratch, y, c, weight []float64) {
	polish(y, func() float64 {
		for i, l := range m.form.rows {
			if l.column != none && weight[l.column] != 0 {
				y[i] = 0
			}
		}
		m.form.reducedCosts(w.col, y, c)
		for j, weight := range weight {
			if weight == 0 {
				w.col[j] = 0
			}
		}
		absolute(w.rowSize, y)
		m.form.mulAbsT(w.colSize, w.rowSize)
		return dropRounding(w.col, w.colSize, c)
	}, func() []float64 {
		vec.Product(w.col, w.col, weight)
		m.moveDual(w, y)
		return w.row
	})
}

// movePrimal takes the residual in w.row, and leaves the move in w.col.
func (m *normalEquations) movePrimal(w *scratch, x, weight []float64) {
	m.solve(w, w.row)
	m.form.mulT(w.col, w.row)
	vec.Product(w.col, w.col, weight)
	vec.Axpy(x[:len(weight)], 1, w.col)
}

// moveDual takes the weighted residual in w.col, and leaves the move in w.row.
func (m *normalEquations) moveDual(w *scratch, y []float64) {
	m.form.mul(w.row, w.col)
	m.solve(w, w.row)
	vec.Axpy(y, 1, w.row)
}

// rowResiduals sets r = b − Ax.
func (f *Form) rowResiduals(r, x, b []float64) {
	if f.mul(r, x); b == nil {
		vec.Scale(r, -1)
	} else {
		vec.Difference(r, b, r)
	}
}

// reducedCosts sets d = c − Aᵀy.
func (f *Form) reducedCosts(d, y, c []float64) {
	if f.mulT(d, y); c == nil {
		vec.Scale(d, -1)
	} else {
		vec.Difference(d[:len(c)], c, d)
	}
}

func absolute(dst, x []float64) {
	for k, value := range x[:len(dst)] {
		dst[k] = math.Abs(value)
	}
}

// dropRounding zeroes the residuals that are mere rounding of their terms, since chasing
// those of large sums would put noise in the small ones. It returns the largest relative residual.
func dropRounding(residual, terms, constant []float64) (worst float64) {
	terms, constant = terms[:len(residual)], constant[:len(residual)]
	for k, r := range residual {
		r, size := math.Abs(r), terms[k]+math.Abs(constant[k])
		if r <= roundingError*size {
			residual[k] = 0
		} else if !(r <= worst*size) {
			worst = r / size
		}
	}
	return worst
}

// polish moves x until its relative residual is rounding. An entry whose true value is zero
// only ever shrinks, and a sum of such entries never holds. So after each move, entries
// that are no larger than its error become zero, and each round that fails takes that error to be larger.
func polish(x []float64, residual func() float64, improve func() (move []float64)) {
	largestNoise, share := noiseShare*vec.MaxAbs(x), moveError
	for round, before := 0, math.Inf(1); round < maxPolishRounds; round++ {
		worst := residual()
		if !(worst > polishedError) || worst < fairError && worst > fitGain*before {
			return
		}
		move := improve()
		noise := min(largestNoise, share*vec.MaxAbs(move))
		for k, value := range x {
			if math.Abs(value) <= noise && move[k] != 0 {
				x[k] = 0
			}
		}
		before, share = worst, share*moveErrorGrowth
	}
}

// settle improves a residual while that pays.
func settle(enough float64, residual func() float64, improve func()) float64 {
	size := residual()
	for round := 0; round < maxFitRounds && size > enough; round++ {
		improve()
		before := size
		if size = residual(); !(size < fitGain*before) {
			break
		}
	}
	return size
}
