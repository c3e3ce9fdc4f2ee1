package presolve

import "lpscreen/internal/lp"

// A row without sides, or without entries, says nothing. Its dual is zero. Any edit of it brings it back.

// dropIdle keeps an empty row that does not hold, so that the solver proves the model infeasible.
func (p *reducer) dropIdle(i int32) bool {
	w, lower, upper := &p.rows[i], p.Original.RowLower[i], p.Original.RowUpper[i]
	if !lp.Finite(lower) && !lp.Finite(upper) || p.entries[i] == 0 && w.shift.from(lower) <= 0 && w.shift.from(upper) >= 0 {
		w.role = dropped
	}
	return w.role == dropped
}
