package diagnose

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
	"lpscreen/internal/solve"
	"lpscreen/internal/sparse"
)

// shownDigits is the precision of an amount in words.
const shownDigits = 6

// Relaxation is a limit that gives way by a positive amount: an upper one rises, a lower one falls.
type Relaxation struct {
	Limit
	Amount float64
}

// To returns the new bound.
func (r Relaxation) To() float64 {
	to := r.Bound - r.side.sign()*r.Amount
	if math.Abs(to) <= roundingShare*r.Amount {
		return 0
	}
	return to
}

// String writes "LABOUR needs 6 more". It rounds the amount up, so that the rounded one is enough too.
func (r Relaxation) String() string {
	direction := "less"
	if r.Upper {
		direction = "more"
	}
	unit := math.Pow10(int(math.Floor(math.Log10(r.Amount))) + 1 - shownDigits)
	amount, _ := strconv.ParseFloat(fmt.Sprintf("%.*g", shownDigits, math.Ceil(r.Amount*(1-roundingShare)/unit)*unit), 64)
	return fmt.Sprintf("%s needs %.15g %s", r.Name, amount, direction)
}

// leastRelaxation minimises Σ |move of a limit| / |limit| over the limits that are not
// zero. That always has a solution, since x = 0 satisfies all the others.
func (p *problem) leastRelaxation(ctx context.Context) []Relaxation {
	return p.relax(ctx, slices.DeleteFunc(finiteSides(p.model), func(s side) bool { return s.bound(p.model) == 0 }))
}

// alternatives tries the first telling limits of a conflict, each as the only one to give way.
func (p *problem) alternatives(ctx context.Context, conflict []Limit) (found []Relaxation) {
	for _, l := range conflict[:min(len(conflict), triedAlone)] {
		if l.Telling() {
			found = append(found, p.relax(ctx, []side{l.side})...)
		}
	}
	return found
}

// relax returns the least moves of the given limits that make the model feasible, or nil.
// It takes them from a vertex if it can, so that few limits move.
func (p *problem) relax(ctx context.Context, elastic []side) (relaxations []Relaxation) {
	m, units := elasticModel(p.model, elastic)
	solution, err := solve.Solve(ctx, m, 1)
	if err != nil || solution.Status != lp.Optimal {
		return nil
	}
	moves := solution.X[p.model.Cols():]
	if len(elastic) > 1 {
		if vertex, err := simplex.Solve(ctx, m, solution.X, solution.Y); err == nil && vertex.Status == lp.Optimal {
			moves = vertex.X[p.model.Cols():]
		}
	}
	noise := roundingShare * slices.Max(append(slices.Clip(moves), 0))
	for k, move := range moves {
		if move > noise {
			relaxations = append(relaxations, Relaxation{p.limit(elastic[k]), move * units[k]})
		}
	}
	return relaxations
}

// elasticModel has a further column eₖ ≥ 0 for each elastic limit, and minimises their sum. The limit
// moves by eₖ units, where a unit is the size of the limit, or one if that is zero.
//
// The elastic bound of a column becomes a row. So does a side of a row whose sides cross,
// since one column of the row cannot part them.
func elasticModel(m *lp.Model, elastic []side) (relaxed *lp.Model, units []float64) {
	inf, n := math.Inf(1), m.Cols()
	lower, upper := slices.Concat(m.ColLower, m.RowLower), slices.Concat(m.ColUpper, m.RowUpper)
	// rowOf is the row that states each elastic limit, and copies lists the new ones by variable.
	rowOf, copies := make([]int32, len(elastic)), make([][]int32, len(lower))
	for k, s := range elastic {
		own := s.variable
		if own < n || lower[own] > upper[own] {
			own = len(lower)
			lower, upper = append(lower, -inf), append(upper, inf)
			copies[s.variable] = append(copies[s.variable], int32(own-n))
			ends := lower
			if s.upper {
				ends = upper
			}
			ends[own], ends[s.variable] = ends[s.variable], ends[own]
		}
		rowOf[k] = int32(own - n)
	}
	relaxed = &lp.Model{A: sparse.NewMatrix(len(lower) - n), RowLower: lower[n:], RowUpper: upper[n:]}
	for j := range n {
		rows, values := m.A.Column(j)
		for k, i := range rows {
			relaxed.A.Push(i, values[k])
			for _, row := range copies[n+int(i)] {
				relaxed.A.Push(row, values[k])
			}
		}
		for _, row := range copies[j] {
			relaxed.A.Push(row, 1)
		}
		endColumn(relaxed, 0, lower[j], upper[j])
	}
	for k, s := range elastic {
		unit := math.Abs(s.bound(m))
		if unit == 0 {
			unit = 1
		}
		relaxed.A.Push(rowOf[k], s.sign()*unit)
		endColumn(relaxed, 1, 0, inf)
		units = append(units, unit)
	}
	return relaxed, units
}
