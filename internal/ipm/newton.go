package ipm

import (
	"context"
	"math"

	"lpscreen/internal/vec"
)

// The Newton system, with v the multipliers of the upper bounds and primal and
// dual proximal terms ρ and δ, is
//
//	A dx + δ dy             = rb = b − Ax
//	dx + dw                 = ru = u − x − w
//	Aᵀdy + dz − dv − ρ dx   = rc = c − Aᵀy − z + v
//	(z/x) dx + dz           = q, and the same for w and v.
//
// With 1/Θ = z/x + v/w + ρ and h = rc − qₓ + q_w − (v/w) ru it becomes
//
//	(AΘAᵀ + δI) dy = rb + AΘh,   dx = Θ(Aᵀdy − h).
//
// The directions of an iteration differ only in q.

// measure computes the residuals and the objective at the iterate.
func (s *Solver) measure() {
	f, x, z := s.form, s.at.x, s.at.z
	n := len(f.c)
	f.mul(s.rb, x)
	vec.Difference(s.rb, f.b, s.rb)
	f.mulT(s.rc, s.at.y)
	vec.Difference(s.rc, f.c, s.rc)
	vec.Axpy(s.rc, -1, z)
	boxError := 0.0
	for k, j := range f.boxed {
		s.ru[k] = f.upper[k] - x[j] - x[n+k]
		s.rc[j] += z[n+k]
		if size := math.Abs(s.ru[k]); size > boxError && size > cancellation*f.upper[k] {
			boxError = size
		}
	}
	s.objective = vec.Dot(f.c, x) + f.offset
	s.slackness = vec.Dot(x[f.free:], z[f.free:])
	s.mu = s.slackness / float64(max(1, len(x)-f.free))
	s.primalSize, s.dualSize = 1+vec.MaxAbs(x[:n]), 1+vec.MaxAbs(s.at.y)
	s.rowError = vec.MaxAbs(s.rb)
	s.primalError, s.dualError = max(s.rowError, boxError), vec.MaxAbs(s.rc)
}

// factorise forms Θ at the iterate. A proximal term μ/R² acts like a bound at the
// distance R: it stops a drift along an unbounded optimal face, and lets an
// iterate that must diverge grow by a constant factor.
func (s *Solver) factorise(ctx context.Context) error {
	f, x, z := s.form, s.at.x, s.at.z
	free, n := f.free, len(f.c)
	vec.Reciprocal(s.xInv[free:], x[free:])
	vec.Reciprocal(s.zInv[free:], z[free:])
	vec.Product(s.ratio[free:], z[free:], s.xInv[free:])

	mu := s.mu
	if len(x) == free {
		mu = 1
	}
	vec.Fill(s.theta, mu/square(primalRadius*s.primalSize))
	vec.Axpy(s.theta[free:], 1, s.ratio[free:])
	for k, j := range f.boxed {
		s.theta[j] += s.ratio[n+k]
	}
	if free > 0 {
		// A free column near zero needs room at first, but later its Θ would swamp the small ones beside it.
		room := math.Sqrt(vec.Dot(x[:n], x[:n])/float64(n)) + startFloor*f.levelUnit
		room *= min(max(math.Pow(max(s.gap(), s.infeasibility()), freePower), freeFloor), 1)
		for j, level := range x[:free] {
			s.theta[j] = mu / square(freeRadius*(math.Abs(level)+room))
		}
	}
	vec.Reciprocal(s.theta, s.theta)
	s.proximal = mu / square(dualRadius*s.dualSize)
	return s.system.factorise(ctx, s.proximal, s.lift)
}

func square(x float64) float64 { return x * x }

// newton solves the system for s.q. With a nil rb it leaves out all residuals, so that any
// share of the solution can be added to a direction. If refined, it returns the error left.
func (s *Solver) newton(d *point, rb []float64, refined bool) (left float64) {
	f, h, q := s.form, s.col2, s.q
	free, n := f.free, len(f.c)
	if rb != nil {
		vec.Difference(h, s.rc, q)
		for k, j := range f.boxed {
			h[j] += q[n+k] - s.ratio[n+k]*s.ru[k]
		}
	} else {
		copy(h, q)
		vec.Scale(h, -1)
		for k, j := range f.boxed {
			h[j] += q[n+k]
		}
	}
	vec.Product(s.col, s.theta, h)
	f.mul(d.y, s.col)
	vec.Axpy(d.y[:len(rb)], 1, rb)
	s.solve(&s.scratch, d.y)
	f.mulT(d.x[:n], d.y)
	vec.Weighted(d.x[:n], s.theta, h)
	if refined {
		left = s.refine(d, rb)
	}
	for k, j := range f.boxed {
		d.x[n+k] = -d.x[j]
	}
	if rb != nil {
		vec.Axpy(d.x[n:], 1, s.ru)
	}
	vec.CompletePairs(d.z[free:], q[free:], s.ratio[free:], d.x[free:])
	return left
}

// refine repairs the first Newton equation, the only one that rounding in the
// factorisation disturbs, by conjugate gradients. It returns the error left; a nil rb is zero.
func (s *Solver) refine(d *point, rb []float64) float64 {
	f, delta := s.form, s.proximal
	residual, guess, search, image := s.row, s.row2, s.row3, s.row4
	dx := d.x[:len(f.c)]
	f.mul(residual, dx)
	vec.Scale(residual, -1)
	vec.Axpy(residual[:len(rb)], 1, rb)
	vec.Axpy(residual, -delta, d.y)
	enough := max(refineShare*s.rowError, refineFloor*s.primalSize*min(1, max(refineGapFloor, s.gap()*refineGapScale)))
	best := vec.MaxAbs(residual)
	if !(best > enough) {
		return best
	}
	s.careful = true
	sum := &s.trial
	copy(sum.x, dx)
	copy(sum.y, d.y)
	clear(search)
	previous := 1.0
	for round, idle := 0, 0; round < maxRefinements && idle < maxIdleRefinements && best > enough; round++ {
		copy(guess, residual)
		s.solve(&s.scratch, guess)
		energy := vec.Dot(guess, residual)
		vec.Scale(search, energy/previous)
		vec.Axpy(search, 1, guess)
		previous = energy
		f.mulT(s.col2, search)
		vec.Product(s.col, s.theta, s.col2)
		f.mul(image, s.col)
		vec.Axpy(image, delta, search)
		step := energy / (vec.Dot(s.col, s.col2) + delta*vec.Dot(search, search))
		if !(step > 0 && step <= math.MaxFloat64) {
			break
		}
		vec.Axpy(sum.y, step, search)
		vec.Axpy(sum.x[:len(dx)], step, s.col)
		vec.Axpy(residual, -step, image)
		idle++
		if size := vec.MaxAbs(residual); size < best {
			if size < fitGain*best {
				idle = 0
			}
			best = size
			copy(dx, sum.x)
			copy(d.y, sum.y)
		}
	}
	return best
}
