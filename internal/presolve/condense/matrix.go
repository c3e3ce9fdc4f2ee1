package condense

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// matrix is a sparse matrix whose entries come and go. Each entry is chained into its row and its
// column. A removed one has the value zero, and is unchained by the next walk that meets it.
type matrix struct {
	entries       []entry
	rows, columns []line
	removed       int // entries
}

type entry struct {
	row, column             int32
	nextInRow, nextInColumn int32
	value                   float64
}

// line is a row or a column. Its length is none once it is removed.
type line struct{ first, length int32 }

// term is an entry as one of its lines sees it.
type term struct {
	index, at int32
	value     float64
}

func newMatrix(rows, columns, entries int) matrix {
	empty := []line{{first: none}}
	return matrix{entries: make([]entry, 0, entries+entries/4), rows: slices.Repeat(empty, rows), columns: slices.Repeat(empty, columns)}
}

func (a *matrix) insert(i, j int32, value float64) {
	row, column, at := &a.rows[i], &a.columns[j], int32(len(a.entries))
	a.entries = append(a.entries, entry{i, j, row.first, column.first, value})
	*row, *column = line{at, row.length + 1}, line{at, column.length + 1}
}

func (a *matrix) remove(at int32) {
	e := &a.entries[at]
	e.value = 0
	a.removed++
	a.rows[e.row].length--
	a.columns[e.column].length--
}

// inRow appends the terms of row i.
func (a *matrix) inRow(terms []term, i int32) []term {
	for link := &a.rows[i].first; *link != none; {
		if e := &a.entries[*link]; e.value == 0 {
			*link = e.nextInRow
		} else {
			terms, link = append(terms, term{e.column, *link, e.value}), &e.nextInRow
		}
	}
	return terms
}

// inColumn appends the terms of column j.
func (a *matrix) inColumn(terms []term, j int32) []term {
	for link := &a.columns[j].first; *link != none; {
		if e := &a.entries[*link]; e.value == 0 {
			*link = e.nextInColumn
		} else {
			terms, link = append(terms, term{e.row, *link, e.value}), &e.nextInColumn
		}
	}
	return terms
}

// add adds to one element, which it seeks along the shorter of its lines.
func (a *matrix) add(i, j int32, value float64) {
	byRow, at := a.rows[i].length < a.columns[j].length, a.columns[j].first
	if byRow {
		at = a.rows[i].first
	}
	for at != none {
		e := &a.entries[at]
		if e.row == i && e.column == j && e.value != 0 {
			if e.value += value; math.Abs(e.value) <= rounding*math.Abs(value) {
				a.remove(at)
			}
			return
		}
		if at = e.nextInColumn; byRow {
			at = e.nextInRow
		}
	}
	a.insert(i, j, value)
}

// sum is a sum with the size of its terms. What cancellation leaves of it is dropped.
type sum struct{ value, size float64 }

func (s *sum) add(term float64) {
	s.value, s.size = s.value+term, s.size+math.Abs(term)
	if math.Abs(s.value) <= rounding*s.size && lp.Finite(term) {
		s.value = 0
	}
}

// interval may have infinite ends.
type interval struct{ lower, upper float64 }

func everything() interval { return interval{math.Inf(-1), math.Inf(1)} }

// times returns the interval of factor × x.
func (v interval) times(factor float64) interval {
	if factor < 0 {
		return interval{factor * v.upper, factor * v.lower}
	}
	return interval{factor * v.lower, factor * v.upper}
}

// keep narrows the interval to the x with factor × x ≤ limit.
func (v *interval) keep(factor, limit float64) {
	if factor > 0 {
		v.upper = min(v.upper, limit/factor)
	} else {
		v.lower = max(v.lower, limit/factor)
	}
}
