package lptest

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"lpscreen/internal/lp"
)

// Units multiplies each row, each column and the objective by a power of ten.
type Units struct {
	rows, cols                    []int
	objective, baseRows, baseCols int
	// Odd takes powers of 7.3 in place of ten, which leaves every number with rounded digits.
	Odd bool
}

// NewUnits draws powers up to the given one, also for a few added rows and columns.
func NewUnits(r *rand.Rand, m *lp.Model, power int) Units {
	const spare = 8
	draw := func(n int) (powers []int) {
		for range n {
			powers = append(powers, r.IntN(2*power+1)-power)
		}
		return powers
	}
	return Units{rows: draw(m.Rows() + spare), cols: draw(m.Cols() + spare), objective: draw(1)[0], baseRows: m.Rows(), baseCols: m.Cols()}
}

// shifted multiplies by a power. For one of ten it moves the decimal point.
func (u Units) shifted(value float64, places int) float64 {
	if math.IsInf(value, 0) {
		return value
	}
	if u.Odd {
		return value * math.Pow(7.3, float64(places))
	}
	factor := Decimal(math.Pow10(places))
	out, _ := factor.Mul(factor, Decimal(value)).Float64()
	return out
}

// Objective returns an objective in these units.
func (u Units) Objective(value *big.Rat) *big.Rat {
	return new(big.Rat).Mul(value, Decimal(u.shifted(1, u.objective)))
}

// Model returns the model in these units.
func (u Units) Model(m *lp.Model) *lp.Model {
	out := m.With(&lp.Change{})
	out.Offset = u.shifted(m.Offset, u.objective)
	for i := range m.Rows() {
		out.RowLower[i], out.RowUpper[i] = u.shifted(m.RowLower[i], u.rows[i]), u.shifted(m.RowUpper[i], u.rows[i])
	}
	for j := range m.Cols() {
		out.Cost[j], out.ColLower[j], out.ColUpper[j] = u.shifted(m.Cost[j], u.objective+u.cols[j]), u.shifted(m.ColLower[j], -u.cols[j]), u.shifted(m.ColUpper[j], -u.cols[j])
		rows, values := out.A.Column(j)
		for k, i := range rows {
			values[k] = u.shifted(values[k], u.rows[i]+u.cols[j])
		}
	}
	return out
}

// Change returns a change in these units.
func (u Units) Change(c *lp.Change) *lp.Change {
	out := &lp.Change{Name: c.Name}
	entries := func(old []lp.Entry, powers []int, own int) []lp.Entry {
		scaled := slices.Clone(old)
		for k, e := range old {
			scaled[k].Value = u.shifted(e.Value, own+powers[e.Index])
		}
		return scaled
	}
	for k, column := range c.Columns {
		own := u.cols[u.baseCols+k]
		out.Columns = append(out.Columns, lp.Column{
			Name: column.Name, Cost: u.shifted(column.Cost, u.objective+own),
			Lower: u.shifted(column.Lower, -own), Upper: u.shifted(column.Upper, -own), Entries: entries(column.Entries, u.rows, own),
		})
	}
	for k, row := range c.Rows {
		own := u.rows[u.baseRows+k]
		out.Rows = append(out.Rows, lp.Row{Name: row.Name, Lower: u.shifted(row.Lower, own), Upper: u.shifted(row.Upper, own), Entries: entries(row.Entries, u.cols, own)})
	}
	out.Costs, out.RHS = entries(c.Costs, u.cols, u.objective), entries(c.RHS, u.rows, 0)
	for _, b := range c.Bounds {
		out.Bounds = append(out.Bounds, lp.Bounds{Column: b.Column, Lower: u.shifted(b.Lower, -u.cols[b.Column]), Upper: u.shifted(b.Upper, -u.cols[b.Column])})
	}
	for _, e := range c.Coefficients {
		e.Value = u.shifted(e.Value, u.rows[e.Row]+u.cols[e.Column])
		out.Coefficients = append(out.Coefficients, e)
	}
	return out
}
