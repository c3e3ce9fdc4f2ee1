package lp

import (
	"math"

	"lpscreen/internal/sparse"
)

// Anchor is a measured optimum of a base, with all its sums in extended precision.
// Answers for changed models are measured by their difference from it. Goroutines may share it.
//
// Its objective is the Lagrangian cᵀx − Σ yᵢ(aᵢᵀx − sideᵢ). That is stationary at an
// optimum, so errors in x and y reach it only as their product.
type Anchor struct {
	Evidence
	// Answer is what was measured: the given one, with each level within its bounds and the dual of each slack row zero.
	Answer Answer

	model      *Model
	byRow      *sparse.Matrix
	rows, cols []gauge
	// fineX and fineY are the sizes at which each level and dual matters.
	fineX, fineY []float64

	feasibility Evidence
	objective   Sum
	terms       float64 // the size of the objective's terms
	noise       float64 // what the rounding of the data may have done to it
}

// NewAnchor measures x and y as an optimum of the model.
func NewAnchor(m *Model, x, y []float64) *Anchor { return NewAnchorByRow(m, m.A.Transpose(), x, y) }

// NewAnchorByRow is NewAnchor for a caller that has the transpose of the matrix.
func NewAnchorByRow(m *Model, byRow *sparse.Matrix, x, y []float64) *Anchor {
	a := &Anchor{model: m, byRow: byRow}
	a.measure(x, y)
	return a
}

// Beside measures another optimum of the same model.
func (a *Anchor) Beside(x, y []float64) *Anchor {
	b := &Anchor{model: a.model, byRow: a.byRow}
	b.measure(x, y)
	return b
}

// ByRow returns the transpose of the model's matrix, which must not be modified.
func (a *Anchor) ByRow() *sparse.Matrix { return a.byRow }

// Optimum is the value of an objective, with an estimate of what the rounding of the data has done to it.
type Optimum struct {
	Sum
	Noise float64
}

// Optimum returns the objective before it is rounded for a report.
func (a *Anchor) Optimum() Optimum { return Optimum{a.objective, a.noise} }

// SetOptimum replaces the objective by one that is known better. No one may share the anchor yet.
func (a *Anchor) SetOptimum(o Optimum) {
	a.objective, a.noise = o.Sum, o.Noise
	a.Objective = Tidy(o.Value(), o.Noise, objectiveDigits)
}

// Feasibility returns the evidence that the anchor's levels are feasible, whatever its duals.
func (a *Anchor) Feasibility() Evidence { return a.feasibility }

// Cancels reports whether the terms of the objective cancel so far that the rounding of the data shows in it.
func (a *Anchor) Cancels() bool {
	return a.noise > a.model.rigour().cancellation*math.Abs(a.objective.Value())
}

// Agrees reports whether another value of the objective is the anchor's, up to rounding.
func (a *Anchor) Agrees(o Optimum) bool {
	return math.Abs((o.Hi-a.objective.Hi)+(o.Lo-a.objective.Lo)) <= noiseMargin*(a.noise+o.Noise)
}

// MovedTo returns the objective of a changed model and its change, as they are reported. It
// takes the anchor's own optimum from the caller, who may know it better.
func (a *Anchor) MovedTo(o, from Optimum) (objective, change float64) {
	noise := o.Noise + from.Noise + Epsilon*Epsilon*math.Abs(o.Hi)
	if change = Tidy((o.Hi-from.Hi)+(o.Lo-from.Lo), noise, changeDigits); change == 0 {
		return a.Objective, 0
	}
	return Tidy(o.Value(), o.Noise, objectiveDigits), change
}

// extend returns the anchor's evidence together with that of the sums which were judged again. The anchor's own doubts are its owner's to resolve.
func (a *Anchor) extend(t *tally) Evidence {
	e := t.evidence()
	e.Objective, e.Gap = a.Objective, a.Gap
	e.PrimalResidual, e.DualResidual = max(e.PrimalResidual, a.PrimalResidual), max(e.DualResidual, a.DualResidual)
	return e
}

// Reach returns a level at which a new column is as large as the largest of its rows. It is a power of two.
func (a *Anchor) Reach(column *Column) float64 {
	level := 0.0
	for _, e := range column.Entries {
		if int(e.Index) < len(a.rows) && e.Value != 0 {
			level = max(level, (a.rows[e.Index].size+a.rows[e.Index].grain)/math.Abs(e.Value))
		}
	}
	return sparse.PowerOfTwo(level)
}

// measure sets the scales only if the anchor has its transpose. Without them the test is stricter.
func (a *Anchor) measure(x, y []float64) {
	// What looks like a violation may be the rounding of sums that are several steps away.
	if a.measureWith(x, y, 1); a.Rough && a.byRow != nil {
		a.measureWith(x, y, noiseDepth)
	}
}

func (a *Anchor) measureWith(x, y []float64, depth int) {
	m := a.model
	a.Answer = Answer{Status: Optimal, X: append(a.Answer.X[:0], x[:m.Cols()]...), Y: append(a.Answer.Y[:0], y[:m.Rows()]...)}
	x, y = a.Answer.X, a.Answer.Y
	t := tally{rigour: m.rigour(), sense: m.Sense()}
	a.objective, a.terms = Sum{Hi: m.Offset}, 0

	a.sumRows(x)
	if a.byRow != nil {
		a.fineX = setScales(a.rows, m.A, a.byRow, depth)
	}
	for i := range a.rows {
		var off float64
		y[i], off = t.row(&a.rows[i], 0, 0, y[i])
		a.objective.Lo -= y[i] * off
	}
	a.feasibility = t.evidence()
	a.sumColumns(y)
	if a.byRow != nil {
		a.fineY = setScales(a.cols, a.byRow, m.A, depth)
	}
	for j := range a.cols {
		t.column(&a.cols[j], 0, 0, x[j])
		if x[j] != 0 {
			a.objective.AddProduct(m.Cost[j], x[j])
			a.terms += a.cols[j].size * math.Abs(x[j])
		}
	}
	a.Evidence = t.evidence()
	a.Gap = share(t.gap, a.terms)
	if !m.Small() {
		a.concedeBlur(t.blur)
	}
	a.SetOptimum(Optimum{a.objective, Epsilon * (a.terms + blur(m.Offset))})
}

// concedeBlur coarsens each grain that the anchor's own rounding hides, such as a capacity of 1e-11
// beside one of 100. Without exact arithmetic no answer near the anchor could do better.
func (a *Anchor) concedeBlur(blur float64) {
	for _, sums := range [...][]gauge{a.rows, a.cols} {
		for k := range sums {
			if g := &sums[k]; g.grain > 0 {
				g.grain = max(g.grain, blurGrowth*leastResidual*g.size/blur)
			}
		}
	}
}

// sumRows also puts the levels within their bounds.
func (a *Anchor) sumRows(x []float64) {
	m := a.model
	a.rows = gauges(a.rows, m.Rows())
	for i := range a.rows {
		lower, upper := m.RowLower[i], m.RowUpper[i]
		a.rows[i] = gauge{lower: lower, upper: upper, grain: leastPositive(leastPositive(0, lower), upper)}
	}
	for j := range x {
		if x[j] = clamp(x[j], m.ColLower[j], m.ColUpper[j]); x[j] == 0 {
			continue
		}
		index, value := m.A.Column(j)
		for k, i := range index {
			row := &a.rows[i]
			row.value.AddProduct(value[k], x[j])
			row.size += math.Abs(value[k] * x[j])
		}
	}
}

func (a *Anchor) sumColumns(y []float64) {
	m := a.model
	a.cols = gauges(a.cols, m.Cols())
	for j, cost := range m.Cost {
		d, size := Sum{Hi: cost}, math.Abs(cost)
		index, value := m.A.Column(j)
		for k, i := range index {
			if y[i] != 0 {
				d.AddProduct(-value[k], y[i])
				size += math.Abs(value[k] * y[i])
			}
		}
		a.cols[j] = gauge{value: Sum{Hi: d.Value()}, size: size, grain: math.Abs(cost), lower: m.ColLower[j], upper: m.ColUpper[j]}
	}
}

func gauges(old []gauge, n int) []gauge {
	if cap(old) < n {
		return make([]gauge, n)
	}
	return old[:n]
}

// share is part/whole, and zero for no part.
func share(part, whole float64) float64 {
	if part == 0 {
		return 0
	}
	return part / max(whole, part)
}

// Price is the test of a new column that stays at zero. It returns its reduced cost γ − aᵀy,
// and the evidence that the anchor is an optimum of the model with the column. The duals of added rows are zero.
func (a *Anchor) Price(column *Column) (reducedCost float64, e Evidence) {
	g := gauge{value: Sum{Hi: column.Cost}, size: math.Abs(column.Cost), grain: math.Abs(column.Cost), lower: column.Lower, upper: column.Upper}
	for _, entry := range column.Entries {
		if int(entry.Index) < len(a.rows) {
			term, fine := entry.Value*a.Answer.Y[entry.Index], entry.Value*a.fineY[entry.Index]
			g.value.Hi, g.size = g.value.Hi-term, g.size+math.Abs(term)
			g.grain = leastPositive(g.grain, fine)
		}
	}
	g.floor = g.grain
	t := tally{rigour: a.model.rigour(), sense: a.model.Sense()}
	t.column(&g, 0, 0, 0)
	e = a.extend(&t)
	if column.Lower > 0 || column.Upper < 0 || !Finite(g.size) {
		e.PrimalResidual = math.Inf(1)
	}
	return Tidy(g.value.Hi, Epsilon*g.size, objectiveDigits), e
}

// Places tells which columns and rows are on a bound, as far as the check can see.
func (a *Anchor) Places() Partition {
	tolerance := a.model.rigour().residual
	place := func(below, above, near float64, g *gauge) Place {
		switch {
		case g.lower == g.upper:
			return Fixed
		case below <= near && below <= above:
			return AtLower
		case above <= near:
			return AtUpper
		default:
			return Between
		}
	}
	p := Partition{Cols: make([]Place, len(a.cols)), Rows: make([]Place, len(a.rows))}
	for j, level := range a.Answer.X {
		g := &a.cols[j]
		p.Cols[j] = place(level-g.lower, g.upper-level, tolerance*max(math.Abs(level), a.fineX[j]), g)
	}
	for i := range a.rows {
		g := &a.rows[i]
		near := tolerance * (g.size + g.grain)
		if a.Answer.Y[i] != 0 {
			near = Limit * (g.size + g.floor)
		}
		p.Rows[i] = place(g.value.Hi-g.lower+g.value.Lo, g.upper-g.value.Hi-g.value.Lo, near, g)
	}
	return p
}
