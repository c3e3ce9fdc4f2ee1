package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// Origin tells what a scenario did to a limit.
type Origin uint8

// A row is Rewritten if its sides are the base's, but a coefficient is not.
const (
	Unchanged Origin = iota
	Changed
	Rewritten
	Added
)

func (o Origin) String() string { return [...]string{"", "changed", "changed coefficients", "new"}[o] }

// Limit is one side of a row, or one bound of a column.
type Limit struct {
	Name   string
	Row    bool // a row, not a column
	Upper  bool
	Bound  float64
	Origin Origin
	// Share is what the limit adds to a proof of infeasibility, |multiplier × bound|, as a part of the whole.
	Share float64

	side side
}

// String writes the limit as in "row OVEN <= 48 (changed)".
func (l Limit) String() string {
	kind, relation, origin := "bound", ">=", ""
	if l.Row {
		kind = "row"
	}
	if l.Upper {
		relation = "<="
	}
	if l.Origin != Unchanged {
		origin = " (" + l.Origin.String() + ")"
	}
	return fmt.Sprintf("%s %s %s %.10g%s", kind, l.Name, relation, l.Bound+0, origin)
}

// Telling reports whether a limit is more than structure, as a balance or the sign of an activity is.
func (l Limit) Telling() bool { return l.Bound != 0 || l.Origin != Unchanged }

// side is a limit by its variable, as lp.Model.Bounds counts them.
type side struct {
	variable int
	upper    bool
}

func (s side) bound(m *lp.Model) float64 {
	lower, upper := m.Bounds(s.variable)
	if s.upper {
		return upper
	}
	return lower
}

// sign turns the limit into the form sign × variable ≥ sign × bound.
func (s side) sign() float64 {
	if s.upper {
		return -1
	}
	return 1
}

// term is a limit with its multiplier in a Farkas proof, which is positive.
type term struct {
	side
	multiplier float64
}

// termsOf lists the limits that a Farkas ray adds up, for the variables that are wanted.
// The multiplier of a column's bound is what the rows leave of that column: −aⱼᵀy.
func termsOf(m *lp.Model, ray []float64, wanted func(variable int) bool) (terms []term) {
	if v, crossed := m.Crossed(); crossed {
		return []term{{side{v, false}, 1}, {side{v, true}, 1}}
	}
	add := func(v int, multiplier float64) {
		if s := (side{v, multiplier < 0}); lp.Finite(s.bound(m)) {
			terms = append(terms, term{s, math.Abs(multiplier)})
		}
	}
	for i, multiplier := range ray[:m.Rows()] {
		if multiplier != 0 && wanted(m.Cols()+i) {
			add(m.Cols()+i, multiplier)
		}
	}
	for j := range m.Cols() {
		if !wanted(j) {
			continue
		}
		left, size := 0.0, 0.0
		rows, values := m.A.Column(j)
		for k, i := range rows {
			left, size = left-values[k]*ray[i], size+math.Abs(values[k]*ray[i])
		}
		if math.Abs(left) > roundingShare*size {
			add(j, left)
		}
	}
	return terms
}

func everyVariable(int) bool { return true }

// problem is an infeasible model that knows which of its limits a scenario touched.
type problem struct {
	base, model *lp.Model
	change      *lp.Change
	rewritten   map[int]bool // by row
}

func newProblem(base *lp.Model, change *lp.Change, changed *lp.Model) *problem {
	p := &problem{base, changed, change, map[int]bool{}}
	for _, c := range change.Coefficients {
		if int(c.Column) < base.Cols() {
			p.rewritten[int(c.Row)] = true
		}
	}
	return p
}

func (p *problem) origin(s side) Origin {
	inBase, row := s, s.variable-p.model.Cols()
	if row >= 0 {
		inBase.variable = p.base.Cols() + row
	}
	switch {
	case row >= p.base.Rows(), row < 0 && s.variable >= p.base.Cols():
		return Added
	case s.bound(p.model) != inBase.bound(p.base):
		return Changed
	case p.rewritten[row]:
		return Rewritten
	default:
		return Unchanged
	}
}

func (p *problem) limit(s side) Limit {
	l := Limit{Row: s.variable >= p.model.Cols(), Upper: s.upper, Bound: s.bound(p.model), Origin: p.origin(s), side: s}
	if l.Row {
		l.Name = p.change.RowName(p.base, s.variable-p.model.Cols())
	} else {
		l.Name = p.change.ColName(p.base, s.variable)
	}
	return l
}

func (p *problem) weight(t term) float64 { return math.Abs(t.multiplier * t.bound(p.model)) }

func (p *problem) totalWeight(terms []term) float64 {
	total := math.SmallestNonzeroFloat64
	for _, t := range terms {
		total += p.weight(t)
	}
	return total
}

// limits names the terms of a proof: the scenario's own first, then by their shares, and equals in the order given.
func (p *problem) limits(terms []term) []Limit {
	limits, total := make([]Limit, len(terms)), p.totalWeight(terms)
	for k, t := range terms {
		limits[k] = p.limit(t.side)
		limits[k].Share = p.weight(t) / total
	}
	// Rounding the shares keeps their noise out of the order.
	key := func(l Limit) float32 { return float32(l.Share) }
	slices.SortStableFunc(limits, func(a, b Limit) int {
		return cmp.Or(cmp.Compare(min(b.Origin, Changed), min(a.Origin, Changed)), cmp.Compare(key(b), key(a)))
	})
	return limits
}
