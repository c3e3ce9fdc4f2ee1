package candidates

import (
	"errors"
	"slices"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/sparse"
)

// patterns keeps count of what the patterns of a file stand for.
type patterns struct {
	values   int
	nonzeros map[[2]ref][]element // by row and column
	byRow    *sparse.Matrix       // the transpose of the base, once it is needed
}

// element is a place in the matrix of the base.
type element struct{ row, column int32 }

func (r ref) isPattern() bool { return r.index == byName && names.IsPattern(r.name) }

// countExpansion refuses patterns that stand for too many values, before any is expanded.
func (c *collector) countExpansion(e *edit) error {
	if e.kind < setCost || !e.row.isPattern() && !e.column.isPattern() {
		return nil
	}
	rows, rowErr := matches(c.rows, e.row)
	columns, columnErr := matches(c.columns, e.column)
	if errors.Is(errors.Join(rowErr, columnErr), names.ErrTooManyPatterns) {
		return text.RefuseFor(e.line, names.ErrTooManyPatterns.Error())
	}
	// What matches nothing may be a name that the candidate adds. If not, it is reported with the candidate.
	size := max(1, len(rows)) * max(1, len(columns))
	if e.scalesMatrix() {
		size = len(c.nonzeros(e, rows, columns))
	}
	limit := maxExpanded
	if c.content != changes {
		limit = maxExpandedInMemory
	}
	switch c.patterns.values += size; {
	case size > maxEdits:
		return tooManyEdits(e.line)
	case c.patterns.values > limit:
		return text.Refuse(e.line, "the patterns up to here stand for more values than the limit of %d: split the file", limit)
	default:
		return nil
	}
}

// matches returns the rows or columns of the base that a reference stands for.
func matches(index *names.Index, r ref) ([]int32, error) {
	switch {
	case r.index >= 0:
		return []int32{r.index}, nil
	case r.isPattern():
		return index.Match(r.name)
	default:
		return nil, nil
	}
}

// scalesMatrix holds for an edit that leaves zeros alone, so that its patterns need only stand for the nonzeros.
func (e *edit) scalesMatrix() bool { return e.kind == setCoefficient && e.operation == multiply }

// nonzeros returns the places of the base's coefficients in the given rows and columns, which are in ascending order.
func (c *collector) nonzeros(e *edit, rows, columns []int32) []element {
	key := [2]ref{e.row, e.column}
	found, known := c.patterns.nonzeros[key]
	if known {
		return found
	}
	if len(columns) <= len(rows) {
		eachNonzero(c.model.A, rows, columns, func(i, j int32) { found = append(found, element{i, j}) })
	} else {
		if c.patterns.byRow == nil {
			c.patterns.byRow = c.model.A.Transpose()
		}
		eachNonzero(c.patterns.byRow, columns, rows, func(j, i int32) { found = append(found, element{i, j}) })
	}
	if c.patterns.nonzeros == nil {
		c.patterns.nonzeros = map[[2]ref][]element{}
	}
	c.patterns.nonzeros[key] = found
	return found
}

func eachNonzero(a *sparse.Matrix, rows, columns []int32, visit func(i, j int32)) {
	for _, j := range columns {
		own, _ := a.Column(int(j))
		for _, i := range own {
			if _, ok := slices.BinarySearch(rows, i); ok {
				visit(i, j)
			}
		}
	}
}

// expand lists the settings of an edit whose row or column, or both, are still patterns.
func (a *assembler) expand(s setting, e *edit) error {
	rows, columns := []int32{s.row}, []int32{s.column}
	var err error
	if s.row == unexpanded {
		s.patterns++
		rows, err = a.rows.Match(e.row.name)
	}
	if s.column == unexpanded && err == nil {
		s.patterns++
		columns, err = a.columns.Match(e.column.name)
	}
	switch {
	case err != nil:
		a.reject(e.line, err.Error())
	case e.scalesMatrix() && int(s.row) < a.model.Rows() && int(s.column) < a.model.Cols():
		places := a.nonzeros(e, rows, columns)
		if len(a.settings)+len(places) > maxEdits {
			return tooManyEdits(e.line)
		}
		for _, place := range places {
			s.row, s.column = place.row, place.column
			a.settings = append(a.settings, s)
		}
	case len(a.settings)+len(rows)*len(columns) > maxEdits:
		return tooManyEdits(e.line)
	default:
		for _, s.column = range columns {
			for _, s.row = range rows {
				a.settings = append(a.settings, s)
			}
		}
	}
	return nil
}
