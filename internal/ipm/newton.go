package ipm

import (
	"context"
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/vec"
)

// newtonSystem gives an iteration its directions. With v the multipliers of the upper
// bounds, and primal and dual proximal terms ρ and δ, it solves
//
//	A dx + δ dy             = rb = b − Ax
//	dx + dw                 = ru = u − x − w
//	Aᵀdy + dz − dv − ρ dx   = rc = c − Aᵀy − z + v
//	(z/x) dx + dz           = q, and the same for w and v.
//
// With 1/Θ = z/x + v/w + ρ and h = rc − qₓ + q_w − (v/w) ru this becomes
//
//	(AΘAᵀ + δI) dy = rb + AΘh,   dx = Θ(Aᵀdy − h).
//
// The last three equations hold to rounding. All the error of the factorisation goes
// to the first, and refine brings it within a tolerance or reports what is left.
type newtonSystem struct {
	normal normalEquations
	work   scratch

	xInv, zInv, ratio []float64 // 1/x, 1/z and z/x at the last factorisation
	delta             float64

	h                      []float64
	guess, search, product []float64 // of the conjugate gradients
	dx, dy                 []float64 // their iterate
}

// residuals are the right-hand sides rb, ru and rc.
type residuals struct{ rb, ru, rc []float64 }

func (n *newtonSystem) load(f *Form, threads int) {
	n.normal.load(f, threads)
	n.work.reserve(f)
	resizeAll(f.pairs(), &n.xInv, &n.zInv, &n.ratio)
	resizeAll(len(f.c), &n.h, &n.dx)
	resizeAll(len(f.b), &n.guess, &n.search, &n.product, &n.dy)
}

// factorise sets up the system at an iterate. See normalEquations.factorise for lift.
func (n *newtonSystem) factorise(ctx context.Context, at *point, rho []float64, delta, lift float64) error {
	f, theta := n.normal.form, n.normal.theta
	free := f.free
	vec.Reciprocal(n.xInv[free:], at.x[free:])
	vec.Reciprocal(n.zInv[free:], at.z[free:])
	vec.Product(n.ratio[free:], at.z[free:], n.xInv[free:])
	copy(theta, rho)
	vec.Axpy(theta[free:], 1, n.ratio[free:])
	for k, ratio := range n.ratio[len(theta):] {
		theta[f.boxed[k]] += ratio
	}
	vec.Reciprocal(theta, theta)
	n.delta = delta
	return n.normal.factorise(ctx, delta, lift)
}

// solve sets d for the right-hand sides q and r. A nil r leaves out all residuals, so that
// any share of d can be added to another direction. With a finite tolerance it refines d,
// and returns the error in the first equation before and after.
func (n *newtonSystem) solve(d *point, q []float64, r *residuals, tolerance float64) (before, after float64) {
	f, h := n.normal.form, n.h
	free, cols, boxed := f.free, len(f.c), f.boxed
	var rb []float64
	if qw := q[cols:][:len(boxed)]; r != nil {
		rb = r.rb
		vec.Difference(h, r.rc, q)
		ratio, ru := n.ratio[cols:][:len(boxed)], r.ru[:len(boxed)]
		for k, j := range boxed {
			h[j] += qw[k] - ratio[k]*ru[k]
		}
	} else {
		copy(h, q)
		vec.Scale(h, -1)
		for k, j := range boxed {
			h[j] += qw[k]
		}
	}
	vec.Product(n.work.col, n.normal.theta, h)
	f.mul(d.y, n.work.col)
	vec.Axpy(d.y[:len(rb)], 1, rb)
	n.normal.solve(&n.work, d.y)
	f.mulT(d.x[:cols], d.y)
	vec.Weighted(d.x[:cols], n.normal.theta, h)
	if lp.Finite(tolerance) {
		before, after = n.refine(d, rb, tolerance)
	}
	vec.Gather(d.x[cols:], d.x, boxed)
	if r != nil {
		vec.Difference(d.x[cols:], r.ru, d.x[cols:])
	} else {
		vec.Scale(d.x[cols:], -1)
	}
	vec.CompletePairs(d.z[free:], q[free:], n.ratio[free:], d.x[free:])
	return before, after
}

// refine repairs the first equation by conjugate gradients, with the factorisation as
// the preconditioner. It updates dx along with dy, which keeps the digits that Θ would magnify.
func (n *newtonSystem) refine(d *point, rb []float64, tolerance float64) (before, best float64) {
	f, residual := n.normal.form, n.work.row
	dx, along := d.x[:len(f.c)], n.work.col
	f.rowResiduals(residual, dx, rb)
	vec.Axpy(residual, -n.delta, d.y)
	before = vec.MaxAbs(residual)
	if best = before; !(best > tolerance) {
		return before, best
	}
	copy(n.dx, dx)
	copy(n.dy, d.y)
	clear(n.search)
	previous := 1.0
	for round, idle := 0, 0; round < maxRefinements && idle < maxIdleRefinements && best > tolerance; round++ {
		copy(n.guess, residual)
		n.normal.solve(&n.work, n.guess)
		energy := vec.Dot(n.guess, residual)
		vec.Scale(n.search, energy/previous)
		vec.Axpy(n.search, 1, n.guess)
		previous = energy
		f.mulT(n.h, n.search)
		vec.Product(along, n.normal.theta, n.h)
		f.mul(n.product, along)
		vec.Axpy(n.product, n.delta, n.search)
		step := energy / (vec.Dot(along, n.h) + n.delta*vec.Dot(n.search, n.search))
		if !(step > 0 && step <= math.MaxFloat64) {
			break
		}
		vec.Axpy(n.dy, step, n.search)
		vec.Axpy(n.dx, step, along)
		vec.Axpy(residual, -step, n.product)
		idle++
		if size := vec.MaxAbs(residual); size < best {
			if size < fitGain*best {
				idle = 0
			}
			best = size
			copy(dx, n.dx)
			copy(d.y, n.dy)
		}
	}
	return before, best
}
