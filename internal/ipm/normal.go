package ipm

import (
	"context"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/chol"
	"lpscreen/internal/vec"
)

// normalEquations is a factorisation of M = [A E] Θ [A E]ᵀ + δI. Once it is
// factorised, goroutines may share it, each with a scratch of its own.
type normalEquations struct {
	form         *Form
	analysis     *chol.Analysis // the one that factor was made for
	factor       *chol.Factor
	theta, delta []float64
}

// scratch is the work space of one goroutine's solves. No function keeps anything in it.
type scratch struct {
	work             []float64
	row, col         []float64
	rowSize, colSize []float64
}

func (w *scratch) reserve(f *Form) {
	w.work = sparse.Resize(w.work, f.analysis.WorkLen())
	resizeAll(len(f.b), &w.row, &w.rowSize)
	resizeAll(len(f.c), &w.col, &w.colSize)
}

func resizeAll(n int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = sparse.Resize(*v, n)
	}
}

func (m *normalEquations) load(f *Form, threads int) {
	if m.analysis != f.analysis {
		m.analysis, m.factor = f.analysis, f.analysis.NewFactor(threads)
	}
	m.form, m.theta, m.delta = f, sparse.Resize(m.theta, len(f.c)), sparse.Resize(m.delta, len(f.b))
}

// factorise also raises each diagonal entry by the share lift of itself. A lift above
// rounding keeps the errors of an ill-conditioned M from feeding on each other, and
// refinement takes it out again.
func (m *normalEquations) factorise(ctx context.Context, delta, lift float64) error {
	f := m.form
	f.hideRetired(m.theta)
	defer f.showRetired(m.theta)
	vec.Fill(m.delta, delta)
	if lift > 0 {
		for j, theta := range m.theta {
			rows, values := f.column(j)
			for k, i := range rows {
				m.delta[i] += lift * theta * values[k] * values[k]
			}
		}
	}
	n := f.a.Cols()
	if n == len(m.theta) {
		return m.factor.Factor(ctx, m.theta, m.delta, nil, nil)
	}
	return m.factor.Factor(ctx, m.theta[:n], m.delta, &f.extra, m.theta[n:])
}

func (m *normalEquations) solve(w *scratch, x []float64) { m.factor.Solve(x, w.work) }
