package presolve

import (
	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// LiftBasis returns the basis of the model that belongs to one of the core, given the lifted solution of that vertex.
// A removed row is basic, unless it is a limit on which its column rests: then the column is.
func (r *Reduction) LiftBasis(core simplex.Basis, whole *lp.Answer) simplex.Basis {
	if !r.Removes() {
		return core
	}
	model, n := r.Original, len(r.cols)
	basis := make(simplex.Basis, n+len(r.rows))
	for index, i := range r.rowOf {
		basis[n+int(i)] = core[len(r.colOf)+index]
	}
	for j := range r.cols {
		c, level := &r.cols[j], whole.X[j]
		if r.staysBasic(int32(j), core, whole.X) {
			continue
		}
		state, i := simplex.AtZero, int32(none)
		switch {
		case level == c.lower && (level < c.upper || c.upperRow == none && c.lowerRow == none):
			state, i = simplex.AtLower, c.lowerRow
		case level == c.upper && level > c.lower:
			state, i = simplex.AtUpper, c.upperRow
		case level == c.lower:
			state, i = r.restingBound(c, whole.Y)
		}
		if i == none {
			basis[j] = state
		} else if basis[n+int(i)] = simplex.AtUpper; (state == simplex.AtLower) == (r.rows[i].entry > 0) || model.RowLower[i] == model.RowUpper[i] {
			basis[n+int(i)] = simplex.AtLower
		}
	}
	return basis
}

// staysBasic gives the place of a merged pair in the basis to the one that is between its bounds.
func (r *Reduction) staysBasic(j int32, core simplex.Basis, x []float64) bool {
	c := &r.cols[j]
	between := func(k int32) bool { return x[k] > r.cols[k].lower && x[k] < r.cols[k].upper && x[k] != 0 }
	switch c.role {
	case kept:
		return core[c.index] == simplex.Basic && (c.partner == none || !between(c.partner))
	case merged:
		return core[r.cols[c.partner].index] == simplex.Basic && between(j)
	default:
		return false
	}
}

// restingBound picks, for a column whose bounds are equal, the limit that carries its reduced cost, or else its own bound.
func (r *Reduction) restingBound(c *column, y []float64) (simplex.State, int32) {
	switch {
	case c.lowerRow != none && y[c.lowerRow] != 0:
		return simplex.AtLower, c.lowerRow
	case c.upperRow != none && (y[c.upperRow] != 0 || c.lowerRow != none):
		return simplex.AtUpper, c.upperRow
	case c.lowerRow == none:
		return simplex.AtLower, none
	default:
		return simplex.AtUpper, none
	}
}

// LiftPartition returns the optimal partition of the model, given that of the core and
// the places of a lifted solution that belongs to it. Both columns of a merged pair
// can be between their bounds whenever their sum is.
func (r *Reduction) LiftPartition(core, places lp.Partition) lp.Partition {
	if !r.Removes() {
		return core
	}
	places.Confirmed = core.Confirmed
	for index, i := range r.rowOf {
		places.Rows[i] = core.Rows[index]
	}
	free := func(j int32) {
		if c := &r.cols[j]; c.lower < c.upper {
			places.Cols[j] = lp.Between
			for i := c.limits; i != none; i = r.rows[i].next {
				places.Rows[i] = lp.Between
			}
		}
	}
	for index, j := range r.colOf {
		if core.Cols[index] == lp.Between {
			if free(j); r.cols[j].partner != none {
				free(r.cols[j].partner)
			}
		}
	}
	return places
}

// RestrictPartition returns the places in the core that belong to those in the model.
func (r *Reduction) RestrictPartition(whole lp.Partition) lp.Partition {
	if !r.Removes() {
		return whole
	}
	core := lp.Partition{Cols: make([]lp.Place, len(r.colOf)), Rows: make([]lp.Place, len(r.rowOf))}
	for index, i := range r.rowOf {
		core.Rows[index] = whole.Rows[i]
	}
	// resting tells whether a column lies on its tightest bound in a direction.
	resting := func(j int32, direction float64) bool {
		c := &r.cols[j]
		own, i := lp.AtLower, c.lowerRow
		if direction > 0 {
			own, i = lp.AtUpper, c.upperRow
		}
		return c.lower == c.upper || i == none && whole.Cols[j] == own || i != none && whole.Rows[i] != lp.Between
	}
	for index, j := range r.colOf {
		k := r.cols[j].partner
		switch {
		case resting(j, -1) && (k == none || resting(k, -r.cols[k].value)):
			core.Cols[index] = lp.AtLower
		case resting(j, 1) && (k == none || resting(k, r.cols[k].value)):
			core.Cols[index] = lp.AtUpper
		}
	}
	return core
}
