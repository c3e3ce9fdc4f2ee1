package lp

import (
	"cmp"
	"math"
	"slices"

	"lpscreen/internal/sparse"
)

// Steps lists what a change adds to the matrix, in storage that it reuses. The zero value is ready.
type Steps struct {
	list []Coefficient
	old  []float64 // one column of the base, by row; otherwise zero
}

// Of returns each entry that the change adds to the matrix of base, taken as zero in the
// added rows and columns. The list is valid until the next call.
func (s *Steps) Of(base *Model, c *Change) []Coefficient {
	s.list = append(s.list[:0], c.Coefficients...)
	if len(s.list) > 0 {
		s.subtractOld(base)
	}
	for k := range c.Columns {
		for _, e := range c.Columns[k].Entries {
			s.list = append(s.list, Coefficient{e.Index, int32(base.Cols() + k), e.Value})
		}
	}
	for k := range c.Rows {
		for _, e := range c.Rows[k].Entries {
			s.list = append(s.list, Coefficient{int32(base.Rows() + k), e.Index, e.Value})
		}
	}
	return s.list
}

func (s *Steps) subtractOld(base *Model) {
	if len(s.old) < base.Rows() {
		s.old = make([]float64, base.Rows())
	}
	slices.SortStableFunc(s.list, func(p, q Coefficient) int { return cmp.Compare(p.Column, q.Column) })
	for rest := s.list; len(rest) > 0 && int(rest[0].Column) < base.Cols(); {
		j := rest[0].Column
		rows, values := base.A.Column(int(j))
		for k, i := range rows {
			s.old[i] = values[k]
		}
		for ; len(rest) > 0 && rest[0].Column == j; rest = rest[1:] {
			if int(rest[0].Row) < base.Rows() {
				rest[0].Value -= s.old[rest[0].Row]
			}
		}
		for _, i := range rows {
			s.old[i] = 0
		}
	}
}

// Crosses reports whether the change puts a lower bound or side above its upper one.
func (c *Change) Crosses() bool {
	return slices.ContainsFunc(c.Columns, func(c Column) bool { return c.Lower > c.Upper }) ||
		slices.ContainsFunc(c.Rows, func(r Row) bool { return r.Lower > r.Upper }) ||
		slices.ContainsFunc(c.Bounds, func(b Bounds) bool { return b.Lower > b.Upper })
}

// Delta is a solution of a changed model, given by where it differs from one of the base.
// Each entry is a new level or dual. An added row or column that is not listed has zero.
type Delta struct{ X, Y []Entry }

// Reset empties the delta, and keeps its storage.
func (d *Delta) Reset() { d.X, d.Y = d.X[:0], d.Y[:0] }

// Set makes d the difference of an answer from a solution of the base. The answer may lack duals.
func (d *Delta) Set(answer, base *Answer) {
	d.X, d.Y = differences(d.X[:0], answer.X, base.X), differences(d.Y[:0], answer.Y, base.Y)
}

func differences(list []Entry, now, before []float64) []Entry {
	list, before = slices.Grow(list, len(now))[:len(now)], before[:min(len(before), len(now))]
	count := 0
	for k, old := range before {
		list[count] = Entry{int32(k), now[k]}
		differs := math.Float64bits(now[k]+0) ^ math.Float64bits(old+0)
		count += int((differs | -differs) >> 63) // no branch could be predicted
	}
	for k := len(before); k < len(now); k++ {
		list[count] = Entry{int32(k), now[k]}
		count++
	}
	return list[:count]
}

// Expand writes out the levels and duals of a changed model with so many columns and rows.
func (d *Delta) Expand(dst, base *Answer, cols, rows int) {
	dst.X, dst.Y = expand(dst.X, base.X, d.X, cols), expand(dst.Y, base.Y, d.Y, rows)
}

func expand(dst, base []float64, entries []Entry, n int) []float64 {
	dst = sparse.Resize(dst, n)
	clear(dst[copy(dst, base):])
	for _, e := range entries {
		dst[e.Index] = e.Value
	}
	return dst
}
