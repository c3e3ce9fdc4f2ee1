package ipm

import (
	"math"

	"lpscreen/internal/vec"
)

// Restart sets the start for the loaded form, which derives from the path's. The base's
// variables keep their values, so the change shows as residuals. A new pair starts with the
// product μ, and no nearer to zero than the Dikin radius. It reports whether the start is feasible.
func (s *Solver) Restart(p *Path, start Start) (feasible bool) {
	f, base, v := s.form, p.form, s.blend(p, start)
	clear(s.at.y)
	copy(s.at.y, v.y)
	if f.Extends() {
		s.inherit(base, &v.point)
		for _, l := range f.retired {
			s.rest(l, v.mu)
		}
		for _, t := range f.touched {
			s.resume(v, int(t))
		}
	} else {
		for j := range base.cols {
			s.resume(v, j)
		}
		for i := range base.rows {
			s.resume(v, len(f.cols)+i)
		}
	}
	if len(f.rows) > len(base.rows) {
		s.priceEquations(v)
	}
	for j := len(base.cols); j < len(f.cols); j++ {
		s.enter(v, j)
	}
	if len(f.rows) > len(base.rows) {
		s.openRows(v)
	}
	return s.startIsFeasible()
}

// blend returns share × waypoint k + (1 − share) × the last iterate. Both are interior, so it is
// too. Its large values are nearly the optimal ones, and its small ones keep the waypoint's proportions.
func (s *Solver) blend(p *Path, start Start) view {
	w, share := &p.waypoints[start.Waypoint], start.Share
	s.blended = waypoint{point: s.blended.point, mu: start.Inflation * share * w.mu, g: w.g, h: w.h}
	b := &s.blended.point
	b.copyFrom(&p.last)
	for _, pair := range [...][2][]float64{{b.x, w.x}, {b.z, w.z}, {b.y, w.y}} {
		vec.Scale(pair[0], 1-share)
		vec.Axpy(pair[0], share, pair[1])
	}
	vec.Scale(b.z, start.Inflation)
	vec.Scale(b.y, start.Inflation)
	return view{p.form, &s.blended, b, math.Pow(share, radiusPower)}
}

// inherit copies a point of the base into a form that extends it.
func (s *Solver) inherit(base *Form, from *point) {
	n, extended := len(base.c), len(s.form.c)
	copy(s.at.x, from.x[:n])
	copy(s.at.z, from.z[:n])
	copy(s.at.x[extended:], from.x[n:])
	copy(s.at.z[extended:], from.z[n:])
	copy(s.at.y, from.y)
}

func (s *Solver) startIsFeasible() bool {
	s.at.measure(s.form)
	return s.at.infeasibility() <= feasibleStart
}

// pair returns the index in x of a variable's distance to its lower (side > 0) or upper bound.
func (f *Form) pair(l link, side float64) (k int, found bool) {
	switch {
	case int(l.column) < f.free:
		return 0, false
	case side*l.scale > 0:
		return int(l.column), true
	default:
		return len(f.c) + int(l.box), l.box != none
	}
}

// resume starts a variable that the base has too, numbered as in Model.Bounds of the changed model.
func (s *Solver) resume(v view, variable int) {
	f, base := s.form, v.form
	switch i := variable - len(f.cols); {
	case i >= 0:
		s.carry(v, f.rows[i], base.rows[i])
	case base.cols[variable].column != none:
		s.carry(v, f.cols[variable], base.cols[variable])
	default:
		s.enter(v, variable)
	}
}

// carry starts a variable that the base has too. One that is near a bound goes along when
// that bound recedes or cuts it off. Any other keeps its level, as far as the bound
// allows, and its multiplier is adjusted so that the pair keeps its product.
func (s *Solver) carry(v view, to, from link) {
	if to.column == none {
		return
	}
	f := s.form
	level, radius := v.level(from)
	s.place(to, level, radius, v.mu)
	for _, side := range [2]float64{1, -1} {
		k, wanted := f.pair(to, side)
		old, had := v.form.pair(from, side)
		if !wanted || !had {
			continue
		}
		ratio := math.Abs(from.scale / to.scale)
		gap, z := v.x[old]*ratio, v.z[old]/ratio
		moved := side * (v.form.bound(from, side) - f.bound(to, side)) / math.Abs(to.scale)
		s.at.x[k], s.at.z[k] = gap, z
		switch reach := radius / math.Abs(to.scale); {
		case gap < nearBound*reach && (moved > 0 || gap+moved < 0):
		case moved < 0:
			s.at.x[k] = max(gap+moved, min(leastGap*gap, reach))
		default:
			s.at.x[k] = gap + moved
		}
		s.at.z[k] *= gap / s.at.x[k]
	}
}

// bound returns the lower (side > 0) or upper bound of a variable that has it.
func (f *Form) bound(l link, side float64) float64 {
	if side*l.scale > 0 {
		return l.shift + l.scale*f.lower[l.column]
	}
	return l.shift + l.scale*f.top(int(l.box))
}

// rest puts a retired column on its own central path.
func (s *Solver) rest(l link, mu float64) {
	f, x, z := s.form, s.at.x, s.at.z
	if int(l.column) < f.free {
		x[l.column] = 0
		return
	}
	d := f.c[l.column]
	x[l.column] = mu / d
	if l.box != none {
		k, u := len(f.c)+int(l.box), f.upper[l.box]
		x[l.column] = 2 * mu * u / (2*mu + d*u + math.Hypot(2*mu, d*u))
		x[k] = u - x[l.column]
		z[k] = mu / x[k]
	}
	z[l.column] = mu / x[l.column]
}

// place starts a variable at a level, or at the radius from a bound that is nearer.
func (s *Solver) place(l link, level, radius, mu float64) {
	if l.column == none {
		return
	}
	f, x, z := s.form, s.at.x, s.at.z
	x[l.column] = (level-l.shift)/l.scale - f.lower[l.column]
	if int(l.column) < f.free {
		return
	}
	radius = max(radius/math.Abs(l.scale), minStartValue)
	if l.box != none {
		k := len(f.c) + int(l.box)
		x[k] = max(f.upper[l.box]-x[l.column], radius)
		z[k] = mu / x[k]
	}
	x[l.column] = max(x[l.column], radius)
	z[l.column] = mu / x[l.column]
}
