package study

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/simplex"
	"lpscreen/internal/sparse"
)

// trialModel is a random model of small integers, which is solved afresh for reference,
// and the same model in other units, of which the questions are asked.
type trialModel struct {
	*testing.T
	random *rand.Rand
	plain  *lp.Model
	base   *sensitivity.Base
	// A level of column j in the base is column[j] times the plain one; likewise for rows and the objective.
	row, column []float64
	money       float64
}

// forModels runs a test on seeded models of both senses, degenerate or not. Half of them are in other units.
func forModels(t *testing.T, count int, test func(m *trialModel)) {
	t.Helper()
	for seed := range count {
		r := lptest.Rand(seed)
		plain, _ := lptest.Model(r, lptest.AnyShape(seed, r))
		m := &trialModel{T: t, random: r, plain: plain}
		decades := float64(4 * (seed >> 3 & 1))
		unit := func() float64 { return math.Pow(10, decades*(2*r.Float64()-1)) }
		m.money = unit() * unit()
		common := unit()
		for range plain.Rows() {
			m.row = append(m.row, common*unit())
		}
		for range plain.Cols() {
			m.column = append(m.column, common*unit())
		}
		var err error
		if m.base, err = sensitivity.NewBase(t.Context(), m.converted(), sensitivity.BaseOptions{}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if test(m); t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func (m *trialModel) converted() *lp.Model {
	c := *m.plain
	times := func(values, units []float64) (converted []float64) {
		for k, value := range values {
			converted = append(converted, value*units[k])
		}
		return converted
	}
	c.ColLower, c.ColUpper = times(c.ColLower, m.column), times(c.ColUpper, m.column)
	c.RowLower, c.RowUpper = times(c.RowLower, m.row), times(c.RowUpper, m.row)
	c.Offset, c.Cost, c.A = c.Offset*m.money, slices.Clone(c.Cost), sparse.NewMatrix(c.Rows())
	for j := range c.Cost {
		c.Cost[j] *= m.money / m.column[j]
		rows, values := m.plain.A.Column(j)
		for k, i := range rows {
			c.A.Push(i, values[k]*m.row[i]/m.column[j])
		}
		c.A.EndColumn()
	}
	return &c
}

// convert returns a change of the plain model as one of the base. Added columns and rows get the units of the first ones.
func (m *trialModel) convert(plain *lp.Change) *lp.Change {
	unit := func(units []float64, k int32) float64 {
		if int(k) >= len(units) {
			return units[0]
		}
		return units[k]
	}
	c := &lp.Change{Name: plain.Name, Main: plain.Main, Investment: plain.Investment, FixedCost: plain.FixedCost * m.money}
	for _, column := range plain.Columns {
		u := m.column[0]
		added := lp.Column{Name: column.Name, Cost: column.Cost * m.money / u, Lower: column.Lower * u, Upper: column.Upper * u}
		for _, e := range column.Entries {
			added.Entries = append(added.Entries, lp.Entry{Index: e.Index, Value: e.Value * unit(m.row, e.Index) / u})
		}
		c.Columns = append(c.Columns, added)
	}
	for _, row := range plain.Rows {
		u := m.row[0]
		added := lp.Row{Name: row.Name, Lower: row.Lower * u, Upper: row.Upper * u}
		for _, e := range row.Entries {
			added.Entries = append(added.Entries, lp.Entry{Index: e.Index, Value: e.Value * u / unit(m.column, e.Index)})
		}
		c.Rows = append(c.Rows, added)
	}
	for _, e := range plain.Costs {
		c.Costs = append(c.Costs, lp.Entry{Index: e.Index, Value: e.Value * m.money / m.column[e.Index]})
	}
	for _, e := range plain.RHS {
		c.RHS = append(c.RHS, lp.Entry{Index: e.Index, Value: e.Value * m.row[e.Index]})
	}
	for _, b := range plain.Bounds {
		c.Bounds = append(c.Bounds, lp.Bounds{Column: b.Column, Lower: b.Lower * m.column[b.Column], Upper: b.Upper * m.column[b.Column]})
	}
	for _, e := range plain.Coefficients {
		e.Value *= unit(m.row, e.Row) / unit(m.column, e.Column)
		c.Coefficients = append(c.Coefficients, e)
	}
	return c
}

// fresh solves the changed plain model from the basis of all logicals. Where there is no optimum, the objective
// is the infinity that belongs to the status.
func (m *trialModel) fresh(change *lp.Change) float64 {
	m.Helper()
	var editor lp.Editor
	model := editor.Apply(m.plain, change)
	solved, err := simplex.Solve(m.Context(), model, nil, nil)
	if err != nil || solved.Status == lp.Failed {
		m.Fatalf("the reference failed: %v", err)
	}
	if solved.Status != lp.Optimal {
		return m.objectiveOf(solved.Status)
	}
	objective := model.Offset
	for j, cost := range model.Cost {
		objective += cost * solved.X[j]
	}
	return objective
}

func (m *trialModel) objectiveOf(status lp.Status) float64 {
	if status == lp.Infeasible {
		return m.plain.Sense() * math.Inf(1)
	}
	return m.plain.Sense() * math.Inf(-1)
}

// near compares numbers of the plain model, whose data are of size one.
func near(got, want float64) bool {
	return got == want || lp.Finite(want) && math.Abs(got-want) <= 1e-8*(1+math.Abs(want))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func indices(n int) (list []int32) {
	for k := range int32(n) {
		list = append(list, k)
	}
	return list
}

func withRHS(row int32) func(float64) *lp.Change {
	return func(value float64) *lp.Change { return &lp.Change{RHS: []lp.Entry{{Index: row, Value: value}}} }
}

func withCost(column int32) func(float64) *lp.Change {
	return func(value float64) *lp.Change { return &lp.Change{Costs: []lp.Entry{{Index: column, Value: value}}} }
}
