package model

import (
	"fmt"
	"math"

	"lpscreen/internal/input/grow"
	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// columnFlags record what a file said about a column.
type columnFlags uint8

const (
	integral columnFlags = 1 << iota
	binary01
	lowerStated
	upperStated
)

// modelBuilder gathers a model whose coefficients come in any order.
type modelBuilder struct {
	found       *text.Findings
	model       lp.Model
	generalOnly bool // no reading ahead, so that tests can compare
	lpSolve     lpSolveHeading

	columns names.Table
	bounded int32 // the column whose bound was read last
	flags   []columnFlags

	blocks [][]entry // that are full
	block  []entry
}

func (b *modelBuilder) setName(name []byte) {
	if name = text.TrimBlanks(name); names.Fault(name) == "" {
		b.model.Name = string(name)
	}
}

// column returns the index of a column, which is added if it is new.
func (b *modelBuilder) column(name []byte, line int) (j int32, isNew bool, err error) {
	if j, isNew = b.columns.Add(name); isNew {
		if fault := names.Fault(name); fault != "" {
			return 0, false, text.RefuseFor(line, fault)
		}
		b.appendColumn()
	}
	return j, isNew, nil
}

// appendColumn gives the model a column for the next name of b.columns.
func (b *modelBuilder) appendColumn() {
	m := &b.model
	if len(m.Cost) == cap(m.Cost) {
		m.Cost, b.flags, m.ColLower, m.ColUpper = grow.Room(m.Cost, 1), grow.Room(b.flags, 1), grow.Room(m.ColLower, 1), grow.Room(m.ColUpper, 1)
	}
	m.Cost = append(m.Cost, 0)
	b.flags = append(b.flags, 0)
	m.ColLower = append(m.ColLower, 0)
	m.ColUpper = append(m.ColUpper, math.Inf(1))
}

// addRow adds a row whose right-hand side is 0.
func (b *modelBuilder) addRow(side lp.Side) int32 { return b.addSides(newRowSides(side, 0, 0)) }

func (b *modelBuilder) addSides(sides rowSides) int32 {
	m := &b.model
	if len(m.RowLower) == cap(m.RowLower) {
		m.RowLower, m.RowUpper, m.RHSSide = grow.Room(m.RowLower, 1), grow.Room(m.RowUpper, 1), grow.Room(m.RHSSide, 1)
	}
	m.RowLower = append(m.RowLower, sides.lower)
	m.RowUpper = append(m.RowUpper, sides.upper)
	m.RHSSide = append(m.RHSSide, sides.side)
	return int32(m.Rows() - 1)
}

// setRHS makes row i a one-sided row or an equation.
func (b *modelBuilder) setRHS(i int32, rhs float64) {
	m := &b.model
	m.RowLower[i], m.RowUpper[i] = sidesOf(m.RHSSide[i], rhs)
}

func sidesOf(side lp.Side, rhs float64) (lower, upper float64) {
	switch side {
	case lp.LowerSide:
		return rhs, math.Inf(1)
	case lp.UpperSide:
		return math.Inf(-1), rhs
	default:
		return rhs, rhs
	}
}

// entry is a coefficient as it comes in the file.
type entry struct {
	row, column int32
	value       float64
}

// The entries are kept in blocks, which unlike one growing slice are never copied.
const firstBlock, largestBlock = 1 << 8, 1 << 15

func (b *modelBuilder) addEntry(i, j int32, value float64) {
	if len(b.block) == cap(b.block) {
		b.blocks = append(b.blocks, b.block)
		b.block = make([]entry, 0, min(max(firstBlock, 2*cap(b.block)), largestBlock))
	}
	b.block = append(b.block, entry{i, j, value})
}

// setBound sets one or both bounds of a column, and says what is wrong with the value.
func (b *modelBuilder) setBound(j int32, side lp.Side, value float64) (fault string) {
	value = text.AsBound(value)
	if !text.Reachable(sidesOf(side, value)) {
		return fmt.Sprintf("no value of column %s can meet the bound %s", text.Quote(b.columns.Name(j)), text.FormatNumber(value))
	}
	if side != lp.UpperSide {
		b.model.ColLower[j] = value
		b.flags[j] |= lowerStated
	}
	if side != lp.LowerSide {
		b.model.ColUpper[j] = value
		b.flags[j] |= upperStated
	}
	return ""
}

func (b *modelBuilder) setFree(j int32) {
	b.setBound(j, lp.LowerSide, math.Inf(-1))
	b.setBound(j, lp.UpperSide, math.Inf(1))
}

// hasBareNegativeUpper holds for a column on whose lower bound the two formats disagree.
func (b *modelBuilder) hasBareNegativeUpper(j int) bool {
	return b.model.ColUpper[j] < 0 && b.flags[j]&lowerStated == 0
}

// finish completes the model, but for the names of its rows. Repeated entries are
// summed, and reported to repeated if that is not nil.
func (b *modelBuilder) finish(repeated func(i, j int32)) {
	m := &b.model
	m.ColNames = b.columns.Strings()
	m.A = b.sortedMatrix()
	mergeEntries(m.A, repeated)

	relaxed, first := 0, ""
	for j, flags := range b.flags {
		if flags&binary01 != 0 {
			m.ColLower[j], m.ColUpper[j] = max(m.ColLower[j], 0), min(m.ColUpper[j], 1)
		}
		if flags&(integral|binary01) != 0 {
			if relaxed++; relaxed == 1 {
				first = m.ColNames[j]
			}
		}
	}
	if relaxed > 0 {
		b.found.Warn("%s relaxed to continuous, such as %s: all results are those of the LP relaxation",
			text.Count(relaxed, "integer column"), text.Quote(first))
	}
}

// sortedMatrix sorts the entries by column, and keeps their order within each.
func (b *modelBuilder) sortedMatrix() *sparse.Matrix {
	b.blocks = append(b.blocks, b.block)
	next := make([]int32, b.model.Cols()+2) // next[j+1] is where the next entry of column j goes
	for _, block := range b.blocks {
		for _, e := range block {
			next[e.column+2]++
		}
	}
	for j := range b.model.Cols() {
		next[j+2] += next[j+1]
	}
	size := next[len(next)-1]
	index, value := make([]int32, size), make([]float64, size)
	for _, block := range b.blocks {
		for _, e := range block {
			p := next[e.column+1]
			index[p], value[p], next[e.column+1] = e.row, e.value, p+1
		}
	}
	b.blocks, b.block = nil, nil
	return &sparse.Matrix{Rows: b.model.Rows(), Start: next[:len(next)-1], Index: index, Value: value}
}

// mergeEntries sums the entries that share a place, and removes zeros.
func mergeEntries(a *sparse.Matrix, repeated func(i, j int32)) {
	first := make([]int32, a.Rows) // one past the position of the row's latest entry
	kept := int32(0)
	for j := range a.Cols() {
		from, to := a.Start[j], a.Start[j+1]
		for p := from; p < to; p++ {
			i := a.Index[p]
			if first[i] <= from {
				first[i] = p + 1
				continue
			}
			a.Value[first[i]-1] += a.Value[p]
			a.Value[p] = 0
			if repeated != nil {
				repeated(i, int32(j))
			}
		}
		a.Start[j] = kept
		for p := from; p < to; p++ {
			if a.Value[p] != 0 {
				a.Index[kept], a.Value[kept] = a.Index[p], a.Value[p]
				kept++
			}
		}
	}
	a.Start[a.Cols()] = kept
	a.Index, a.Value = a.Index[:kept], a.Value[:kept]
}
