package lp

import (
	"cmp"
	"math"
	"slices"

	"lpscreen/internal/sparse"
)

// Editor builds changed models in storage that it reuses. The zero value is ready.
type Editor struct {
	model  Model
	matrix sparse.Matrix
	edits  []Coefficient
	intact *Model // the base, if the last change left all its data in place
}

// Apply returns base with the change made. The model is valid until the next
// call. It carries no names: Change.ColName and Change.RowName give them.
func (e *Editor) Apply(base *Model, c *Change) *Model {
	m := &e.model
	m.Name, m.Maximize, m.Offset, m.A = base.Name, base.Maximize, base.Offset, &e.matrix
	if n := base.Cols(); e.intact == base {
		m.Cost, m.ColLower, m.ColUpper = m.Cost[:n], m.ColLower[:n], m.ColUpper[:n]
	} else {
		m.Cost = append(m.Cost[:0], base.Cost...)
		m.ColLower = append(m.ColLower[:0], base.ColLower...)
		m.ColUpper = append(m.ColUpper[:0], base.ColUpper...)
		m.RowLower = append(m.RowLower[:0], base.RowLower...)
		m.RowUpper = append(m.RowUpper[:0], base.RowUpper...)
	}
	for _, col := range c.Columns {
		m.Cost = append(m.Cost, col.Cost)
		m.ColLower, m.ColUpper = append(m.ColLower, col.Lower), append(m.ColUpper, col.Upper)
	}
	for _, row := range c.Rows {
		m.RowLower, m.RowUpper = append(m.RowLower, row.Lower), append(m.RowUpper, row.Upper)
	}
	for _, cost := range c.Costs {
		m.Cost[cost.Index] = cost.Value
	}
	for _, b := range c.Bounds {
		m.ColLower[b.Column], m.ColUpper[b.Column] = b.Lower, b.Upper
	}
	for _, rhs := range c.RHS {
		m.RowLower[rhs.Index], m.RowUpper[rhs.Index] = base.MovedRow(int(rhs.Index), rhs.Value)
	}
	e.buildMatrix(base, c)
	if e.intact = nil; c.OnlyColumns() {
		e.intact = base
	}
	return m
}

// MovedRow returns the sides of row i once its right-hand side is rhs.
func (m *Model) MovedRow(i int, rhs float64) (lower, upper float64) {
	lower, upper = m.RowLower[i], m.RowUpper[i]
	width := upper - lower
	switch m.RHSSide[i] {
	case LowerSide:
		if !Finite(width) {
			return rhs, math.Inf(1)
		}
		return rhs, rhs + width
	case UpperSide:
		if !Finite(width) {
			return math.Inf(-1), rhs
		}
		return rhs - width, rhs
	default:
		return rhs, rhs
	}
}

func (e *Editor) buildMatrix(base *Model, c *Change) {
	edits := e.sortedEdits(base, c)
	a := &e.matrix
	a.Rows = base.Rows() + len(c.Rows)

	untouched := base.Cols()
	if len(edits) > 0 {
		untouched = min(untouched, int(edits[0].Column))
	}
	end := base.A.Start[untouched]
	if e.intact == base {
		a.Start, a.Index, a.Value = a.Start[:untouched+1], a.Index[:end], a.Value[:end]
	} else {
		a.Start = append(a.Start[:0], base.A.Start[:untouched+1]...)
		a.Index, a.Value = append(a.Index[:0], base.A.Index[:end]...), append(a.Value[:0], base.A.Value[:end]...)
	}

	for j := untouched; j < base.Cols()+len(c.Columns); j++ {
		count := 0
		for count < len(edits) && int(edits[count].Column) == j {
			count++
		}
		own := edits[:count]
		edits = edits[count:]
		if j < base.Cols() {
			rows, values := base.A.Column(j)
			for k, i := range rows {
				pushUnedited(a, own, i, values[k])
			}
		} else {
			for _, entry := range c.Columns[j-base.Cols()].Entries {
				pushUnedited(a, own, entry.Index, entry.Value)
			}
		}
		for _, edit := range own {
			if edit.Value != 0 {
				a.Push(edit.Row, edit.Value)
			}
		}
		a.EndColumn()
	}
}

// sortedEdits lists the changed coefficients and those of added rows, by column and row.
func (e *Editor) sortedEdits(base *Model, c *Change) []Coefficient {
	e.edits = append(e.edits[:0], c.Coefficients...)
	for k, row := range c.Rows {
		for _, entry := range row.Entries {
			e.edits = append(e.edits, Coefficient{int32(base.Rows() + k), entry.Index, entry.Value})
		}
	}
	slices.SortFunc(e.edits, func(p, q Coefficient) int {
		return cmp.Or(cmp.Compare(p.Column, q.Column), cmp.Compare(p.Row, q.Row))
	})
	return e.edits
}

func pushUnedited(a *sparse.Matrix, edits []Coefficient, row int32, value float64) {
	_, edited := slices.BinarySearchFunc(edits, row, func(c Coefficient, row int32) int {
		return cmp.Compare(c.Row, row)
	})
	if !edited && value != 0 {
		a.Push(row, value)
	}
}

// ColName returns the name of column j of the changed model.
func (c *Change) ColName(base *Model, j int) string {
	if j < base.Cols() {
		return base.ColNames[j]
	}
	return c.Columns[j-base.Cols()].Name
}

// RowName returns the name of row i of the changed model.
func (c *Change) RowName(base *Model, i int) string {
	if i < base.Rows() {
		return base.RowNames[i]
	}
	return c.Rows[i-base.Rows()].Name
}

// With returns the model with a change made, as a model of its own, with names.
func (m *Model) With(c *Change) *Model {
	changed := new(Editor).Apply(m, c)
	changed.ObjectiveName, changed.Warnings = m.ObjectiveName, m.Warnings
	changed.ColNames, changed.RowNames, changed.RHSSide = slices.Clip(m.ColNames), slices.Clip(m.RowNames), slices.Clip(m.RHSSide)
	for _, column := range c.Columns {
		changed.ColNames = append(changed.ColNames, column.Name)
	}
	for _, row := range c.Rows {
		changed.RowNames, changed.RHSSide = append(changed.RowNames, row.Name), append(changed.RHSSide, SideOf(row.Lower, row.Upper))
	}
	return changed
}

// SideOf returns the side that counts as the right-hand side of a row that is given by its two sides.
func SideOf(lower, upper float64) Side {
	switch {
	case lower == upper:
		return BothSides
	case Finite(lower) && !Finite(upper):
		return LowerSide
	default:
		return UpperSide
	}
}
