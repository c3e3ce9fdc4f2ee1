package lptest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// Family is a kind of small model whose numbers are awkward in the way that real ones are.
type Family struct {
	Name string
	draw func(*builder)
}

// Families lists them all.
func Families() []Family {
	return []Family{{"blend", blend}, {"penalty", penalty}, {"big M", bigM}, {"constant", constant}, {"split", splitFlows}}
}

// Model draws a model of the family. It may have no optimum.
func (f Family) Model(r *rand.Rand) *lp.Model {
	b := builder{r: r, model: &lp.Model{Name: f.Name}}
	f.draw(&b)
	b.model.A = sparse.NewMatrix(b.model.Rows())
	for _, entries := range b.columns {
		for _, e := range entries {
			b.model.A.Push(e.Index, e.Value)
		}
		b.model.A.EndColumn()
	}
	return b.model
}

var infinity = math.Inf(1)

type builder struct {
	r       *rand.Rand
	model   *lp.Model
	columns [][]lp.Entry
}

// short rounds to so many significant digits, as people write numbers.
func short(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', digits-1, 64), 64)
	return rounded
}

func (b *builder) between(low, high float64) float64 { return short(low+(high-low)*b.r.Float64(), 3) }

func (b *builder) power(low, high int) float64 { return math.Pow10(low + b.r.IntN(high-low+1)) }

func (b *builder) row(lower, upper float64) int32 {
	m := b.model
	lower, upper = short(lower, 11), short(upper, 11)
	m.RowLower, m.RowUpper, m.RHSSide = append(m.RowLower, lower), append(m.RowUpper, upper), append(m.RHSSide, lp.SideOf(lower, upper))
	m.RowNames = append(m.RowNames, fmt.Sprint("r", m.Rows()))
	return int32(m.Rows() - 1)
}

func (b *builder) column(cost, lower, upper float64, entries ...lp.Entry) {
	m := b.model
	m.Cost, m.ColLower, m.ColUpper = append(m.Cost, short(cost, 11)), append(m.ColLower, lower), append(m.ColUpper, short(upper, 11))
	m.ColNames, b.columns = append(m.ColNames, fmt.Sprint("c", m.Cols())), append(b.columns, entries)
}

func at(i int32, value float64) lp.Entry { return lp.Entry{Index: i, Value: short(value, 11)} }

// blend mixes millions of tonnes under limits in parts per million.
func blend(b *builder) {
	tonnes, trace := b.between(1, 9)*b.power(5, 8), b.power(-12, -5)
	demand, sulphur, metal := b.row(tonnes, tonnes), b.row(-infinity, 0.3*tonnes), b.row(-infinity, 0)
	for range 4 {
		b.column(b.between(40, 90), 0, tonnes*b.between(0.4, 2), at(demand, 1), at(sulphur, b.between(0.1, 0.45)), at(metal, b.between(-3, 2)*trace))
	}
}

// penalty serves towns, and pays dearly for what it cannot. The capacity may be just enough.
func penalty(b *builder) {
	fine, unit := b.power(5, 10), b.power(0, 6)
	loads := []float64{float64(1+b.r.IntN(9)) * unit, float64(1+b.r.IntN(9)) * unit}
	towns := []int32{b.row(loads[0], infinity), b.row(loads[1], infinity)}
	for plant := range 2 {
		capacity := b.row(-infinity, loads[plant]+float64(b.r.IntN(3)-1)*unit)
		for _, town := range towns {
			b.column(b.between(3, 9), 0, infinity, at(town, 1), at(capacity, 1))
		}
		b.column(fine, 0, infinity, at(towns[plant], 1))
	}
}

// bigM links production to the opening of plants, and orders two jobs by a switch.
func bigM(b *builder) {
	m := b.power(5, 10)
	need, order := b.row(b.between(100, 900), infinity), b.row(3-m, infinity)
	for range 2 {
		link := b.row(-infinity, 0)
		b.column(b.between(2, 6), 0, infinity, at(need, 1), at(link, 1))
		b.column(b.between(200, 900), 0, 1, at(link, -m))
	}
	b.column(8, 0, infinity, at(need, 1))
	b.column(1, 2, 20, at(order, -1))
	b.column(10, 0, 20, at(order, 1))
	b.column(0, 1, 1, at(order, -m))
}

// constant is a mill whose fixed cost dwarfs its margin, or cancels it.
func constant(b *builder) {
	market, price := b.between(1, 9)*b.power(2, 9), b.between(4, 9)
	yield, sales := b.row(-infinity, 0), b.row(-infinity, market)
	b.column(price, 0, infinity, at(yield, 1), at(sales, 1))
	b.column(-0.7, 0, infinity, at(yield, -0.7))
	b.column(-b.between(0.9, 1.3), 0, b.between(1, 9)*100, at(yield, -1))
	b.model.Maximize, b.model.Offset = true, []float64{b.power(9, 13), -short((price-1)*market, 11)}[b.r.IntN(2)]
}

// splitFlows joins two towns by lines that are split into directions, or have far bounds for none.
func splitFlows(b *builder) {
	north, south := b.between(1, 9), b.between(1, 9)
	n, s, corridor := b.row(north, north), b.row(south, south), b.row(-infinity, b.between(1, 9))
	b.column(20, 0, 30, at(n, 1))
	b.column(45, 0, b.between(4, 12), at(s, 1))
	far := b.power(6, 16)
	b.column(0, -far, infinity, at(n, -1), at(s, 1), at(corridor, 1))
	b.column(0, 0, far, at(n, -1), at(s, 1), at(corridor, 1))
	b.column(0, 0, infinity, at(n, 1), at(s, -1), at(corridor, -1))
}

// Nudge returns a change such as a planner makes: small beside the model, or close to a tie.
func Nudge(r *rand.Rand, m *lp.Model) *lp.Change {
	b := builder{r: r}
	j, i := int32(r.IntN(m.Cols())), int32(r.IntN(m.Rows()))
	nudged := func(value float64) float64 {
		step := []float64{1, 20, math.Abs(value) * 1e-6, math.Abs(value) * 0.3, 0}[r.IntN(5)]
		return short(value+short(step, 2)*float64(1-2*r.IntN(2)), 11)
	}
	rows, values := m.A.Column(int(j))
	change := &lp.Change{Name: "nudge"}
	switch r.IntN(7) {
	case 0, 1:
		column := lp.Column{Name: "new", Cost: nudged(m.Cost[j]), Upper: []float64{infinity, 1, 100}[r.IntN(3)], Lower: []float64{0, 0, 0.5}[r.IntN(3)]}
		sign := []float64{1, 1, -1}[r.IntN(3)]
		for k, row := range rows {
			if k == 0 || r.IntN(4) > 0 {
				column.Entries = append(column.Entries, at(row, sign*values[k]))
			}
		}
		column.Cost *= sign
		change.Columns = []lp.Column{column}
	case 2:
		change.Costs = []lp.Entry{{Index: j, Value: nudged(m.Cost[j])}}
	case 3:
		change.RHS = []lp.Entry{{Index: i, Value: nudged(lp.Weighed(float64(int(lp.LowerSide)-int(m.RHSSide[i])), m.RowLower[i], m.RowUpper[i]))}}
	case 4:
		level := []float64{0, 1, b.between(1, 9)}[r.IntN(3)]
		change.Bounds = []lp.Bounds{{Column: j, Lower: []float64{0, level}[r.IntN(2)], Upper: level}}
	case 5:
		unit, other := b.power(-12, 6), (j+1)%int32(m.Cols())
		change.Rows = []lp.Row{{Name: "new", Lower: -infinity, Upper: short(float64(r.IntN(3))*unit, 1), Entries: []lp.Entry{at(j, 3*unit), at(other, -unit)}}}
	default:
		change.Coefficients = []lp.Coefficient{{Row: rows[0], Column: j, Value: short(values[0]*b.between(0.9, 1.1), 4)}}
	}
	return change
}

// Padded returns the model with an independent block after it that costs nothing at its optimum, so
// that it is not small. With asRows the block writes its bounds as rows, so that presolve takes hold.
func Padded(m *lp.Model, asRows bool) *lp.Model {
	const length = 160
	var block lp.Change
	for k := range int32(length) {
		j := int32(m.Cols()) + 2*k
		block.Columns = append(block.Columns, lp.Column{Name: fmt.Sprint("make", k), Upper: 9}, lp.Column{Name: fmt.Sprint("buy", k), Cost: m.Sense(), Upper: infinity})
		row := lp.Row{Name: fmt.Sprint("need", k), Lower: float64(1 + k%3), Upper: infinity, Entries: []lp.Entry{at(j, 1), at(j+1, 1)}}
		if k > 0 {
			row.Entries = append(row.Entries, at(j-2, -0.25))
		}
		if block.Rows = append(block.Rows, row); asRows {
			block.Rows = append(block.Rows, lp.Row{Name: fmt.Sprint("limit", k), Lower: -infinity, Upper: 8, Entries: []lp.Entry{at(j, 1)}})
		}
	}
	return m.With(&block)
}
