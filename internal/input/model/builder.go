package model

import (
	"fmt"
	"math"
	"slices"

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
	found   *text.Findings
	model   lp.Model
	lpSolve lpSolveHeading

	columns names.Table
	flags   []columnFlags

	entryRow, entryColumn []int32
	entryValue            []float64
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
		m := &b.model
		m.Cost, b.flags = append(grow.Room(m.Cost, 1), 0), append(grow.Room(b.flags, 1), 0)
		m.ColLower, m.ColUpper = append(grow.Room(m.ColLower, 1), 0), append(grow.Room(m.ColUpper, 1), math.Inf(1))
	}
	return j, isNew, nil
}

func (b *modelBuilder) addRow(side lp.Side) int32 {
	m := &b.model
	m.RowLower, m.RowUpper = append(grow.Room(m.RowLower, 1), 0), append(grow.Room(m.RowUpper, 1), 0)
	m.RHSSide = append(m.RHSSide, side)
	i := int32(m.Rows() - 1)
	b.setRHS(i, 0)
	return i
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

func (b *modelBuilder) addEntry(i, j int32, value float64) {
	b.entryRow, b.entryColumn = append(grow.Room(b.entryRow, 1), i), append(grow.Room(b.entryColumn, 1), j)
	b.entryValue = append(grow.Room(b.entryValue, 1), value)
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

func (b *modelBuilder) sortedMatrix() *sparse.Matrix {
	a := &sparse.Matrix{Rows: b.model.Rows(), Start: make([]int32, b.model.Cols()+1), Index: b.entryRow, Value: b.entryValue}
	for _, j := range b.entryColumn {
		a.Start[j+1]++
	}
	for j := range a.Cols() {
		a.Start[j+1] += a.Start[j]
	}
	if slices.IsSorted(b.entryColumn) {
		return a
	}
	a.Index, a.Value = make([]int32, len(a.Index)), make([]float64, len(a.Value))
	next := slices.Clone(a.Start)
	for k, j := range b.entryColumn {
		a.Index[next[j]], a.Value[next[j]] = b.entryRow[k], b.entryValue[k]
		next[j]++
	}
	return a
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
