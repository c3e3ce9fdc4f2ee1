package ipm

import (
	"context"
	"math"

	"lpscreen/internal/vec"
)

// PaperStart holds what the paper's third branch needs: the base's last interior
// iterate, and AAᵀ and AΘAᵀ there. Goroutines may share it.
type PaperStart struct {
	last            *point
	plain, weighted normalEquations
}

// PaperStart factorises the two matrices.
func (p *Path) PaperStart(ctx context.Context) (*PaperStart, error) {
	var s Solver
	if err := s.standAt(ctx, p.form, &p.last); err != nil {
		return nil, err
	}
	start := &PaperStart{last: &p.last, weighted: s.newton.normal}
	start.plain.load(p.form, 1)
	vec.Fill(start.plain.theta, 1)
	return start, start.plain.factorise(ctx, startRegularisation, 0)
}

// RestartAsPublished sets the paper's start for a form that extends the base by one
// column a, and reports whether it is feasible.
//
//	Primal: along (−Aᵀ(AAᵀ)⁻¹a, 1), the projection of the column's unit vector on the null space of [A a].
//	Dual:   along Δy = −(AΘAᵀ)⁻¹a.
//
// Both stop short of the boundary. If the column does not price out then, every
// multiplier is raised to at least δ.
func (s *Solver) RestartAsPublished(start *PaperStart, delta float64) (feasible bool) {
	f, base := s.form, start.plain.form
	s.inherit(base, start.last)
	free, added, n := f.free, len(base.c), len(f.c)
	if added == n {
		return s.startIsFeasible()
	}
	x, z, d := s.at.x, s.at.z, &s.direction
	project := func(through *normalEquations, dst []float64) {
		clear(d.y)
		rows, values := f.column(added)
		for k, i := range rows {
			d.y[i] = -values[k]
		}
		through.solve(&s.newton.work, d.y)
		base.mulT(dst, d.y)
	}
	boxed := len(f.boxed) > len(base.boxed)
	if x[added], z[added] = 0, 0; boxed {
		x[len(x)-1], z[len(z)-1] = f.upper[len(f.upper)-1], 0
	}

	project(&start.plain, d.x)
	d.x[added] = 1
	for k, j := range f.boxed {
		d.x[n+k] = -d.x[j]
	}
	vec.Axpy(x, min(1, paperStepShare*reach(x[free:], d.x[free:])), d.x)

	clear(d.z)
	project(&start.weighted, d.z)
	vec.Scale(d.z, -1)
	clear(d.z[:free])
	for k, j := range base.boxed {
		if z[n+k] > z[j] {
			d.z[j], d.z[n+k] = 0, -d.z[j]
		}
	}
	// Where no boundary lies ahead, go twice as far as pricing out needs.
	shortfall, rate := math.Abs(f.c[added]-f.dot(added, s.at.y)), -f.dot(added, d.y)
	step := paperStepShare * reach(z[free:], d.z[free:])
	if math.IsInf(step, 1) {
		step = 2 * shortfall / max(rate, smallestRadius)
	}
	vec.Axpy(z, step, d.z)
	vec.Axpy(s.at.y, step, d.y)

	if z[added] = f.c[added] - f.dot(added, s.at.y); !(z[added] > 0) {
		for k := free; k < len(z); k++ {
			z[k] = max(z[k], delta)
		}
	} else if boxed {
		z[len(z)-1] = z[added] * x[added] / x[len(x)-1]
		z[added] += z[len(z)-1]
	}
	return s.startIsFeasible()
}

// reach returns the step along dx at which x meets zero.
func reach(x, dx []float64) float64 {
	step := math.Inf(1)
	for k := range x {
		if dx[k] < 0 {
			step = min(step, -x[k]/dx[k])
		}
	}
	return step
}
