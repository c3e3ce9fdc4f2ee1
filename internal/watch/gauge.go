package watch

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/sparse"
)

// Gauge reads the items of a list off the answers to changes of one model. Its work for an
// answer grows with the terms of the items and the size of the change, not with the model.
// Goroutines may share it.
type Gauge struct {
	model *lp.Model
	plan  *lp.Answer
	dials []dial
	byRow map[int32]int // the position of each watched row activity
	base  []sensitivity.Reading
}

// dial is one item: Σ weights[k]·v[indices[k]], where v is the duals for a price, and otherwise the levels.
type dial struct {
	price   bool
	indices []int32
	weights []float64
	floor   float64 // the rounding that the base's plan leaves in the sum, even where its terms are zero
	// lower and upper are the bounds of a watched level or activity, and otherwise zero.
	lower, upper float64
}

// sum is a value with the total size of its terms, to which its rounding is proportional.
type sum struct{ value, size float64 }

func (s *sum) add(term float64) { s.value, s.size = s.value+term, s.size+math.Abs(term) }

// NewGauge prepares a list for a model whose leading rows and columns are those that the list
// was resolved against. The plan is the optimal answer that all others are compared with.
func NewGauge(list List, model *lp.Model, plan *lp.Answer) *Gauge {
	g := &Gauge{model: model, plan: plan, dials: make([]dial, len(list)), byRow: map[int32]int{}, base: make([]sensitivity.Reading, len(list))}
	levelFloors, priceFloors := floors(model, plan)
	one := []float64{1}
	var rows *sparse.Matrix
	for k, item := range list {
		d := &g.dials[k]
		switch item.Kind {
		case Column:
			d.indices, d.weights = []int32{item.Index}, one
			d.lower, d.upper = model.Bounds(int(item.Index))
		case Price:
			d.price, d.indices, d.weights = true, []int32{item.Index}, one
		case Row:
			if rows == nil {
				rows = model.A.Transpose()
			}
			d.indices, d.weights = rows.Column(int(item.Index))
			d.lower, d.upper = model.Bounds(model.Cols() + int(item.Index))
			g.byRow[item.Index] = k
		case Measure:
			for _, term := range item.Terms {
				d.indices, d.weights = append(d.indices, term.Index), append(d.weights, term.Value)
			}
		}
		d.floor = d.sum(&lp.Answer{X: levelFloors, Y: priceFloors}).size
		value := d.clean(d.sum(plan), 0, d.lower, d.upper)
		g.base[k] = sensitivity.Reading{Value: value, Base: value}
	}
	return g
}

// Unchanged returns the readings of a candidate that leaves the plan as it is. They must not be modified.
func (g *Gauge) Unchanged() []sensitivity.Reading { return g.base }

// Read returns the readings of an optimal answer to the model with the change made.
// They must not be modified.
func (g *Gauge) Read(change *lp.Change, answer *lp.Answer) []sensitivity.Reading {
	// If a change only adds columns and they stay unused, the base's levels are optimal too, whichever the pivots reached.
	if added := answer.X[g.model.Cols():]; len(added) > 0 && change.OnlyColumns() && !slices.ContainsFunc(added, inUse) {
		change, answer = &lp.Change{}, &lp.Answer{X: g.plan.X, Y: answer.Y}
	}
	readings := make([]sensitivity.Reading, len(g.dials))
	sums := make([]sum, len(g.dials))
	for k := range g.dials {
		sums[k] = g.dials[k].sum(answer)
	}
	g.addEdits(sums, change, answer.X)
	for k := range g.dials {
		d, base := &g.dials[k], g.base[k].Base
		readings[k] = sensitivity.Reading{Value: d.clean(sums[k], base, 0, d.lower, d.upper), Base: base}
	}
	for _, rhs := range change.RHS {
		if k, ok := g.byRow[rhs.Index]; ok {
			readings[k].Value = g.dials[k].clean(sums[k], readings[k].Base, rhs.Value, readings[k].Value)
		}
	}
	return readings
}

func inUse(level float64) bool { return level != 0 }

// addEdits adds the terms that a change brings to the activities of watched rows: those of
// its new columns, and the differences that its new coefficients make.
func (g *Gauge) addEdits(sums []sum, change *lp.Change, levels []float64) {
	if len(g.byRow) == 0 {
		return
	}
	columns := g.model.Cols()
	for j := range change.Columns {
		for _, entry := range change.Columns[j].Entries {
			if k, ok := g.byRow[entry.Index]; ok {
				sums[k].add(entry.Value * levels[columns+j])
			}
		}
	}
	for _, edit := range change.Coefficients {
		k, ok := g.byRow[edit.Row]
		if !ok {
			continue
		}
		// Nothing is set twice, so an added column has no other entry in this row.
		step := edit.Value
		if int(edit.Column) < columns {
			step = g.model.Step(edit)
		}
		sums[k].add(step * levels[edit.Column])
	}
}

func (d *dial) sum(answer *lp.Answer) (s sum) {
	values := answer.X
	if d.price {
		values = answer.Y
	}
	for k, index := range d.indices {
		s.add(d.weights[k] * values[index])
	}
	return s
}

// clean returns the first of the exact values that only rounding parts from the sum, or else the sum itself.
func (d *dial) clean(s sum, exact ...float64) float64 {
	noise := d.floor + termNoise*s.size
	for _, value := range exact {
		if math.Abs(s.value-value) <= noise {
			return value
		}
	}
	return s.value
}
