package exact

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"lpscreen/internal/lp"
)

// nearShare is the relative distance within which a start counts as on a bound, or a reduced cost as zero.
const nearShare = 1e-9

// The claims of a variable to be basic, from the strongest.
const (
	between = iota
	degenerate
	priced
)

// crash builds a basis from a point, and computes its levels. Any basis would do, but the
// nearer it is to the optimum the fewer pivots are left.
func (s *solver) crash(ctx context.Context, x, y []float64) {
	model := s.model
	n := model.Cols()
	levels, sizes, claims := slices.Concat(x, model.Activities(x)), make([]float64, len(s.variables)), make([]int, len(s.variables))
	unpriced, entries := make([]bool, len(s.variables)), make([]int, model.Rows())
	for j := range n {
		d, size := model.Cost[j], math.Abs(model.Cost[j])
		rows, values := model.A.Column(j)
		for k, i := range rows {
			d, size = d-values[k]*y[i], size+math.Abs(values[k]*y[i])
			sizes[n+int(i)] += math.Abs(values[k] * x[j])
			entries[i]++
		}
		unpriced[j], sizes[j] = math.Abs(d) <= nearShare*size, math.Abs(x[j])
	}
	var columns []int
	for v, level := range levels {
		lower, upper := model.Bounds(v)
		w := &s.variables[v]
		switch near := nearShare * sizes[v]; {
		case min(level-lower, upper-level) > near:
			claims[v] = between
		case v < n && unpriced[v] && lower < upper || v >= n && y[v-n] == 0:
			claims[v] = degenerate
		default:
			claims[v] = priced
		}
		// Zero may be a resting place too, which keeps far bounds out of the plan.
		switch {
		case lower < 0 && upper > 0 && claims[v] == between:
		case level-lower <= upper-level && w.lower != nil:
			w.level.Set(w.lower)
		case w.upper != nil:
			w.level.Set(w.upper)
		}
		if v < n && claims[v] != priced {
			columns = append(columns, v)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int {
		return cmp.Or(claims[a]-claims[b], len(s.variables[a].column)-len(s.variables[b].column))
	})
	for _, q := range columns {
		if s.exhausted(ctx) {
			return
		}
		solved, best := s.solveColumn(q), -1
		for p, v := range s.head {
			if v >= n && claims[v] > claims[q] && solved[p].Sign() != 0 &&
				(best < 0 || cmp.Or(claims[s.head[best]]-claims[v], entries[p]-entries[best]) < 0) {
				best = p
			}
		}
		if best >= 0 {
			s.exchange(best, q, solved)
		}
	}
	s.computeLevels()
}

func usable(values []float64, n int) []float64 {
	if len(values) < n || slices.ContainsFunc(values, func(value float64) bool { return !lp.Finite(value) }) {
		return make([]float64, n)
	}
	return values[:n]
}

func (s *solver) computeLevels() {
	residual := zeros(len(s.head))
	for _, w := range s.variables {
		if w.place < 0 {
			for _, e := range w.column {
				s.addProduct(residual[e.index], w.level, e.value)
			}
		}
	}
	s.solve(residual)
	for p, v := range s.head {
		s.variables[v].level = new(big.Rat).Neg(residual[p])
	}
}
