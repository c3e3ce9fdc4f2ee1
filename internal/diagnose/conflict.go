package diagnose

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
	"lpscreen/internal/solve"
	"lpscreen/internal/sparse"
)

// system is the limits of a model, each read as gₖᵀx ≥ hₖ. They cannot all hold exactly if
//
//	Σ λₖ gₖ = 0,  Σ λₖ hₖ = 1,  λ ≥ 0
//
// has a solution, and the supports of this polyhedron's vertices are the irreducible
// conflicts (the theorem of Gleeson and Ryan).
type system struct {
	model *lp.Model
	rows  *sparse.Matrix // Aᵀ
	// size is the largest coefficient of each row, and that of each column once the rows
	// are divided by theirs. In these units the search is the same whatever those of the rows.
	size []float64
}

func newSystem(m *lp.Model) *system {
	s := &system{m, m.A.Transpose(), make([]float64, m.Cols()+m.Rows())}
	for i := range m.Rows() {
		columns, values := s.rows.Column(i)
		size := &s.size[m.Cols()+i]
		for _, value := range values {
			*size = max(*size, math.Abs(value))
		}
		for k, j := range columns {
			s.size[j] = max(s.size[j], math.Abs(values[k]) / *size)
		}
	}
	for v, size := range s.size {
		if size == 0 {
			s.size[v] = 1
		}
	}
	return s
}

// unit is the multiplier of a limit when its λ is one.
func (s *system) unit(limit side) float64 {
	if limit.variable < s.model.Cols() {
		return s.size[limit.variable]
	}
	return 1 / s.size[limit.variable]
}

// findConflict returns a small conflict, and whether it is proven irreducible. At worst
// it returns the limits of the given Farkas ray.
func findConflict(ctx context.Context, m *lp.Model, ray []float64) (conflict []term, irreducible bool) {
	conflict = termsOf(m, ray, everyVariable)
	if _, crossed := m.Crossed(); crossed {
		return conflict, true
	}
	s := newSystem(m)
	// A search among all limits does not depend on the ray, but one among the ray's is quicker.
	for _, sides := range [...][]side{finiteSides(m), sidesOf(conflict)} {
		within(ctx, func(ctx context.Context) {
			if found := s.smallVertex(ctx, sides, conflict); found != nil {
				conflict, irreducible = found, true
			}
		})
		if irreducible {
			break
		}
	}
	if !irreducible || len(conflict) <= filteredSize {
		within(ctx, func(ctx context.Context) {
			filtered, complete := s.filter(ctx, conflict)
			conflict, irreducible = filtered, irreducible || complete
		})
	}
	return conflict, irreducible
}

// finiteSides lists all limits of a model, the rows' first.
func finiteSides(m *lp.Model) (sides []side) {
	variables := m.Cols() + m.Rows()
	for k := range 2 * variables {
		if s := (side{(m.Cols() + k/2) % variables, k%2 == 1}); lp.Finite(s.bound(m)) {
			sides = append(sides, s)
		}
	}
	return sides
}

func sidesOf(terms []term) (sides []side) {
	for _, t := range terms {
		sides = append(sides, t.side)
	}
	return sides
}

// smallVertex minimises Σ wₖλₖ, first with equal weights and then with weights near 1/λₖ, which
// makes the sum count the limits. It returns the smallest support that passes the check, or nil.
func (s *system) smallVertex(ctx context.Context, sides []side, known []term) (best []term) {
	polyhedron := s.polyhedron(sides, known)
	for range searchRounds {
		vertex, err := simplex.Solve(ctx, polyhedron, nil, nil)
		if err != nil || vertex.Status != lp.Optimal {
			break
		}
		var terms []term
		largest := slices.Max(vertex.X)
		for k, lambda := range vertex.X {
			if lambda > roundingShare*largest {
				terms = append(terms, term{sides[k], lambda * s.unit(sides[k])})
			}
			polyhedron.Cost[k] = reweightFloor / (max(0, lambda)/largest + reweightFloor)
		}
		if best != nil && len(terms) >= len(best) {
			break
		}
		if s.conflicts(ctx, terms) {
			best = terms
		}
	}
	return best
}

// polyhedron has a column for each of the given limits. Its last row is scaled so
// that a known proof, with a largest λ of one, satisfies it.
func (s *system) polyhedron(sides []side, known []term) *lp.Model {
	m, n := s.model, s.model.Cols()
	gain, largest := 0.0, 0.0
	for _, t := range known {
		gain, largest = gain+t.multiplier*t.sign()*t.bound(m), max(largest, t.multiplier/s.unit(t.side))
	}
	scale := largest / gain
	if !(scale > 0 && lp.Finite(scale)) {
		scale = 1
	}
	p := &lp.Model{A: sparse.NewMatrix(n + 1), RowLower: make([]float64, n+1)}
	p.RowLower[n] = 1
	p.RowUpper = p.RowLower
	for _, limit := range sides {
		factor := limit.sign() * s.unit(limit)
		if limit.variable < n {
			p.A.Push(int32(limit.variable), limit.sign())
		} else {
			columns, values := s.rows.Column(limit.variable - n)
			for k, j := range columns {
				p.A.Push(j, factor*values[k]/s.size[j])
			}
		}
		if h := factor * limit.bound(m) * scale; h != 0 {
			p.A.Push(int32(n), h)
		}
		endColumn(p, 1, 0, math.Inf(1))
	}
	return p
}

func endColumn(m *lp.Model, cost, lower, upper float64) {
	m.A.EndColumn()
	m.Cost, m.ColLower, m.ColUpper = append(m.Cost, cost), append(m.ColLower, lower), append(m.ColUpper, upper)
}

// subsystem returns a model that has only the given limits, and for each of its variables that of the whole model.
func (s *system) subsystem(terms []term) (sub *lp.Model, variables []int) {
	n, inf := s.model.Cols(), math.Inf(1)
	sub = &lp.Model{}
	places := map[int]int32{}
	place := func(j int) int32 {
		if _, known := places[j]; !known {
			places[j], variables = int32(len(variables)), append(variables, j)
			sub.Cost, sub.ColLower, sub.ColUpper = append(sub.Cost, 0), append(sub.ColLower, -inf), append(sub.ColUpper, inf)
		}
		return places[j]
	}
	byRows, rows := sparse.NewMatrix(0), []int(nil)
	for _, t := range terms {
		lower, upper := t.bound(s.model), inf
		if t.upper {
			lower, upper = -inf, lower
		}
		if t.variable < n {
			k := place(t.variable)
			sub.ColLower[k], sub.ColUpper[k] = max(sub.ColLower[k], lower), min(sub.ColUpper[k], upper)
			continue
		}
		columns, values := s.rows.Column(t.variable - n)
		for k, j := range columns {
			byRows.Push(place(int(j)), values[k])
		}
		byRows.EndColumn()
		sub.RowLower, sub.RowUpper, rows = append(sub.RowLower, lower), append(sub.RowUpper, upper), append(rows, t.variable)
	}
	byRows.Rows = len(variables)
	sub.A = byRows.Transpose()
	return sub, append(variables, rows...)
}

// conflicts puts terms to the check of a Farkas ray, on their limits alone. If the multipliers
// are too coarse for it, a checked solve of these limits decides.
func (s *system) conflicts(ctx context.Context, terms []term) bool {
	sub, _ := s.subsystem(terms)
	proof := lp.Answer{Status: lp.Infeasible}
	for _, t := range terms {
		if t.variable >= s.model.Cols() {
			proof.Y = append(proof.Y, t.sign()*t.multiplier)
		}
	}
	if _, ok := new(lp.Checker).Measure(sub, &proof); ok {
		return true
	}
	solution, err := solve.Solve(ctx, sub, 1)
	return err == nil && solution.Status == lp.Infeasible
}

// filter is the deletion filter: it leaves out each limit in turn, for good if the others still
// conflict. It is complete if a checked solve has shown that each limit that stays is needed.
func (s *system) filter(ctx context.Context, conflict []term) (filtered []term, complete bool) {
	needed := map[side]bool{}
	for {
		k := slices.IndexFunc(conflict, func(t term) bool { return !needed[t.side] })
		if k < 0 {
			return conflict, true
		}
		sub, variables := s.subsystem(slices.Delete(slices.Clone(conflict), k, k+1))
		solution, err := solve.Solve(ctx, sub, 1)
		switch {
		case err != nil || solution.Status == lp.Failed:
			return conflict, false
		case solution.Status != lp.Infeasible:
			needed[conflict[k].side] = true
			continue
		}
		conflict = termsOf(sub, solution.Y, everyVariable)
		for k, t := range conflict {
			conflict[k].variable = variables[t.variable]
		}
	}
}
