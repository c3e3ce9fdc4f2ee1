// Package condense shrinks a model for one solve. Unlike those of package presolve, its rules
// rewrite the matrix, so no change can be carried across them. Only optima come back: a
// strictly complementary one with its partition, or a vertex with its basis.
//
// The rules see the model as
//
//	minimise cᵀx  subject to  A x = b,  l ≤ x ≤ u,
//
// whose variables are the columns, then a slack for each row that is no equation. A row with
// one entry is then an equation in two variables, and a redundant row has an implied free slack.
// Each rule pushes a step, and expand.go undoes the steps in reverse.
package condense

import (
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

const none = -1

// Condensed is a smaller model with the same optima as its original. Goroutines may share it.
type Condensed struct {
	Model *lp.Model

	original     *lp.Model
	lower, upper []float64 // of each variable, as the last step left them
	steps        []step
	terms        []term    // of the steps
	rowOf        []int32   // the original of each row of Model
	rhsOf        []float64 // its b
	variableOf   []int32   // that of each column, and then of each row's slack or none
}

// condenser applies the rules.
type condenser struct {
	*Condensed
	matrix
	cost, rhs []sum
	// These mark what a rule should look at again.
	dirtyRow, dirtyColumn []bool
	duals                 []interval
	narrowed              []int32 // the rows whose duals have new bounds
	listed                []bool  // in narrowed
	left                  int     // rows and variables
	// hopeless tells that the model seems to have no optimum. The proof is left to a solve of the whole.
	hopeless bool

	row, column, other []term // work space
}

// Condense returns nil if the model is small, would lose little, or seems to have no optimum.
func Condense(model *lp.Model) *Condensed {
	if len(model.A.Index) < leastEntries {
		return nil
	}
	if c := Always(model); c != nil && c.Share() <= 1-leastGain {
		return c
	}
	return nil
}

// Always is Condense without regard to the gain. The bounds of the model must not cross.
func Always(model *lp.Model) *Condensed {
	c := newCondenser(model)
	c.repeat(func() {})
	c.loosenBounds()
	c.repeat(func() {})
	if c.dropDependent() {
		c.loosenBounds()
	}
	c.repeat(c.mergeColumns)
	if c.hopeless {
		return nil
	}
	c.emit()
	return c.Condensed
}

// repeat applies the rules for as long as that pays. It tries a dearer one when the others stall.
func (c *condenser) repeat(dearer func()) {
	size := func() int { return c.left + len(c.entries) - c.removed }
	for !c.hopeless {
		before := size()
		stalled := func() bool { return (before-size())*roundShare <= before }
		c.reduceColumns()
		if c.reduceRows(); stalled() {
			dearer()
		}
		if stalled() {
			return
		}
	}
}

// Share returns the share of the original's rows, columns and entries that is left.
func (c *Condensed) Share() float64 {
	size := func(m *lp.Model) float64 { return float64(m.Rows() + m.Cols() + len(m.A.Index)) }
	return size(c.Model) / max(1, size(c.original))
}

func newCondenser(model *lp.Model) *condenser {
	rows, cols := model.Rows(), model.Cols()
	c := &condenser{
		Condensed: &Condensed{original: model, lower: slices.Concat(model.ColLower, model.RowLower), upper: slices.Concat(model.ColUpper, model.RowUpper)},
		matrix:    newMatrix(rows, cols+rows, len(model.A.Index)+rows),
		cost:      make([]sum, cols+rows), rhs: make([]sum, rows), left: rows + cols,
		dirtyRow: slices.Repeat([]bool{true}, rows), dirtyColumn: slices.Repeat([]bool{true}, cols+rows), listed: make([]bool, rows),
		duals: slices.Repeat([]interval{everything()}, rows),
	}
	c.steps, c.terms = make([]step, 0, rows+cols/2), make([]term, 0, len(model.A.Index)+rows)
	for j := range int32(cols) {
		c.cost[j].add(model.Sense() * model.Cost[j])
		index, value := model.A.Column(int(j))
		for k, i := range index {
			c.insert(i, j, value[k])
		}
	}
	for i := range int32(rows) {
		if slack := int32(cols) + i; c.lower[slack] < c.upper[slack] {
			c.insert(i, slack, -1)
			c.left++
		} else {
			c.rhs[i].add(c.lower[slack])
			c.columns[slack].length = none
		}
	}
	return c
}

// emit builds the model of what is left. A row's own slack becomes its sides again.
func (c *condenser) emit() {
	cols, entries := int32(c.original.Cols()), 0
	m, place := &lp.Model{Name: c.original.Name}, make([]int32, len(c.rows))
	for i, line := range c.rows {
		if line.length != none {
			place[i], c.rowOf, entries = int32(len(c.rowOf)), append(c.rowOf, int32(i)), entries+int(line.length)
		}
	}
	rows, variables := len(c.rowOf), c.left-len(c.rowOf)
	m.A = sparse.Reserve(rows, variables, entries)
	m.Cost, m.ColLower, m.ColUpper = make([]float64, 0, variables), make([]float64, 0, variables), make([]float64, 0, variables)
	c.variableOf = make([]int32, 0, variables+rows)
	for v := range int32(len(c.columns)) {
		if c.columns[v].length == none || v >= cols && c.rows[v-cols].length != none {
			continue
		}
		c.column = c.inColumn(c.column[:0], v)
		for _, t := range slices.Backward(c.column) {
			m.A.Push(place[t.index], t.value)
		}
		m.A.EndColumn()
		m.Cost, m.ColLower, m.ColUpper = append(m.Cost, c.cost[v].value), append(m.ColLower, c.lower[v]), append(m.ColUpper, c.upper[v])
		c.variableOf = append(c.variableOf, v)
	}
	m.RowLower, m.RowUpper, c.rhsOf = make([]float64, rows), make([]float64, rows), make([]float64, rows)
	for k, i := range c.rowOf {
		lower, upper, slack := c.rhs[i], c.rhs[i], int32(none)
		if c.columns[cols+i].length != none {
			slack = cols + i
			lower.add(c.lower[slack])
			upper.add(c.upper[slack])
		}
		m.RowLower[k], m.RowUpper[k], c.rhsOf[k] = lower.value, upper.value, c.rhs[i].value
		c.variableOf = append(c.variableOf, slack)
	}
	c.Model = m
}
