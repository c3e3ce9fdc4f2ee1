package ipm

import "math"

// This file starts the columns and rows that a change adds.

// enter starts column j, which the base lacks or has fixed.
func (s *Solver) enter(v view, j int) {
	f, x, z := s.form, s.at.x, s.at.z
	l := f.cols[j]
	if l.column == none {
		return
	}
	if int(l.column) < f.free {
		x[l.column] = 0
		return
	}
	d, radius := v.price(f.model, j)
	rows, values := f.model.A.Column(j)
	for k, i := range rows {
		if int(i) >= len(v.y) && f.rows[i].column == none {
			d -= values[k] * f.rowScale[i] * s.at.y[i]
		}
	}
	d, radius = d*l.scale, max(radius*math.Abs(l.scale), minStartValue)
	z[l.column] = max(d, radius)
	x[l.column] = v.mu / z[l.column]
	if l.box == none {
		return
	}
	k, upper := len(f.c)+int(l.box), f.upper[l.box]
	if -d/radius > upper*radius/v.mu {
		x[k] = min(v.mu/max(-d, radius), upper/2)
		x[l.column] = upper - x[k]
	} else {
		x[l.column] = min(x[l.column], upper/2)
		x[k] = upper - x[l.column]
	}
	z[l.column], z[k] = v.mu/x[l.column], v.mu/x[k]
}

// priceEquations gives the added equations the duals that bring the reduced costs of the
// added columns nearest to zero, by damped Jacobi sweeps. At zero duals the charging and the discharging
// of a store, say, would start at opposite bounds, though its own rows tie them together.
func (s *Solver) priceEquations(v view) {
	f, y, first := s.form, s.at.y, len(v.y)
	pull, weight := s.newton.work.row[first:], s.newton.work.rowSize[first:]
	for range equationSweeps {
		clear(pull)
		clear(weight)
		for _, l := range f.cols[len(v.form.cols):] {
			if l.column == none {
				continue
			}
			d := f.c[l.column] - f.dot(int(l.column), y)
			rows, values := f.column(int(l.column))
			size := 0.0
			for k, i := range rows {
				if int(i) >= first {
					size += math.Abs(values[k])
				}
			}
			for k, i := range rows {
				if r := int(i) - first; r >= 0 {
					pull[r], weight[r] = pull[r]+values[k]*d, weight[r]+math.Abs(values[k])*size
				}
			}
		}
		for r, l := range f.rows[first:] {
			if l.column == none && weight[r] > 0 {
				y[first+r] += pull[r] / weight[r]
			}
		}
	}
}

// openRows starts the slacks and duals of the added rows.
func (s *Solver) openRows(v view) {
	f, first := s.form, len(v.form.rows)
	levels, along := make([]float64, len(f.rows)-first), make([]probe, len(f.rows)-first)
	for j, l := range f.cols {
		rows, values := f.model.A.Column(j)
		for k, i := range rows {
			if r := int(i) - first; r >= 0 {
				levels[r] += values[k] * f.levelAt(l, s.at.x)
				if j < len(v.form.cols) {
					v.addLevel(&along[r], values[k], v.form.cols[j])
				} else {
					along[r][j%sketchSize] += values[k] * (f.levelAt(l, s.at.x) - l.shift)
				}
			}
		}
	}
	for r, l := range f.rows[first:] {
		s.place(l, levels[r], v.radius(&along[r]), v.mu)
		if l.column != none {
			multiplier := s.at.z[l.column]
			if l.box != none {
				multiplier -= s.at.z[len(f.c)+int(l.box)]
			}
			s.at.y[first+r] = multiplier * math.Copysign(1, l.scale)
		}
	}
}
