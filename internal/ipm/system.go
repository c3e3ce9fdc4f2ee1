package ipm

import (
	"context"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/chol"
	"lpscreen/internal/vec"
)

// system is a factorisation of M = [A E] Θ [A E]ᵀ + δI. Once it is factorised,
// goroutines may share it, each with a scratch of its own.
type system struct {
	form         *Form
	analysis     *chol.Analysis // the one that factor was made for
	factor       *chol.Factor
	theta, delta []float64
}

// scratch is the work space of one goroutine's solves.
type scratch struct {
	work       []float64
	row, col   []float64
	row2, col2 []float64
	row3, row4 []float64
}

func (w *scratch) reserve(f *Form) {
	w.work = sparse.Resize(w.work, f.analysis.WorkLen())
	resizeAll(len(f.b), &w.row, &w.row2, &w.row3, &w.row4)
	resizeAll(len(f.c), &w.col, &w.col2)
}

func resizeAll(n int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = sparse.Resize(*v, n)
	}
}

func (s *system) load(f *Form, threads int) {
	if s.analysis != f.analysis {
		s.analysis, s.factor = f.analysis, f.analysis.NewFactor(threads)
	}
	s.form, s.theta, s.delta = f, sparse.Resize(s.theta, len(f.c)), sparse.Resize(s.delta, len(f.b))
}

// factorise raises each diagonal entry by the share lift of itself. A lift above
// rounding keeps the errors of an ill-conditioned M from feeding on each other, and
// refinement takes it out again.
func (s *system) factorise(ctx context.Context, delta, lift float64) error {
	vec.Fill(s.delta, delta)
	if lift > 0 {
		for j, theta := range s.theta {
			rows, values := s.form.column(j)
			for k, i := range rows {
				s.delta[i] += lift * theta * values[k] * values[k]
			}
		}
	}
	n := s.form.a.Cols()
	if n == len(s.theta) {
		return s.factor.Factor(ctx, s.theta, s.delta, nil, nil)
	}
	return s.factor.Factor(ctx, s.theta[:n], s.delta, &s.form.extra, s.theta[n:])
}

func (s *system) solve(w *scratch, x []float64) { s.factor.Solve(x, w.work) }

// fitPrimal moves x towards Ax = b by the least step in the norm of 1/weight:
//
//	x ← x + W Aᵀ M⁻¹ (b − Ax).
//
// W is Θ with zeros for the columns that must stay. Since these have tiny Θ, each
// round gains many digits. It returns the largest residual left; a nil b is zero.
func (s *system) fitPrimal(w *scratch, x, b, weight []float64, enough float64) float64 {
	return settle(enough, func() float64 {
		s.form.mul(w.row, x)
		vec.Scale(w.row, -1)
		vec.Axpy(w.row[:len(b)], 1, b)
		return vec.MaxAbs(w.row)
	}, func() {
		s.solve(w, w.row)
		s.form.mulT(w.col, w.row)
		vec.AddProduct(x[:len(weight)], weight, w.col)
	})
}

// fitDual is the mirror image: it moves y towards d = c − Aᵀy = 0 on the columns
// of nonzero weight, by y ← y + M⁻¹ A W d, and leaves all of d behind.
func (s *system) fitDual(w *scratch, y, d, c, weight []float64, enough float64) float64 {
	return settle(enough, func() float64 {
		s.form.mulT(d, y)
		vec.Scale(d, -1)
		vec.Axpy(d[:len(c)], 1, c)
		return vec.MaxAbsWhere(d[:len(weight)], weight)
	}, func() {
		vec.Product(w.col, weight, d)
		s.form.mul(w.row, w.col)
		s.solve(w, w.row)
		vec.Axpy(y, 1, w.row)
	})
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
