package ipm

import (
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// point is an iterate or a direction. x holds the columns and then the slacks
// w = u − x of the boxed ones. z holds their multipliers in the same order, and is
// zero for a free column. So x[k] and z[k] are complementary for every k ≥ Form.free.
type point struct {
	x, z, y []float64
}

func (p *point) resize(f *Form) {
	p.x, p.z, p.y = sparse.Resize(p.x, f.pairs()), sparse.Resize(p.z, f.pairs()), sparse.Resize(p.y, len(f.b))
}

func (p *point) clone() point {
	return point{slices.Clone(p.x), slices.Clone(p.z), slices.Clone(p.y)}
}

func (p *point) copyFrom(q *point) {
	p.x, p.z, p.y = append(p.x[:0], q.x...), append(p.z[:0], q.z...), append(p.y[:0], q.y...)
}

// level returns the value of a variable of the model at x.
func (l link) level(x []float64) float64 {
	if l.column == none {
		return l.shift
	}
	return l.shift + l.scale*x[l.column]
}

func (f *Form) top(k int) float64 { return f.lower[f.boxed[k]] + f.upper[k] }

func (f *Form) levelAt(l link, x []float64) float64 {
	if l.column == none {
		return l.shift
	}
	return l.shift + l.scale*(x[l.column]+f.lower[l.column])
}

// levels writes the model's columns at x, moved into their bounds.
func (f *Form) levels(dst, x []float64) []float64 {
	dst = sparse.Resize(dst, len(f.cols))
	lower, upper := f.model.ColLower, f.model.ColUpper
	for j, l := range f.cols {
		level := l.level(x)
		if l.box != none && x[l.column] == f.top(int(l.box)) {
			level = lp.Weighed(-l.scale, lower[j], upper[j])
		}
		if level < lower[j] {
			level = lower[j]
		} else if level > upper[j] {
			level = upper[j]
		}
		dst[j] = level
	}
	return dst
}

// steps writes the direction of the model's columns along dx.
func (f *Form) steps(dst, dx []float64) []float64 {
	dst = sparse.Resize(dst, len(f.cols))
	for j, l := range f.cols {
		l.shift = 0
		dst[j] = l.level(dx)
	}
	return dst
}

// duals writes y in the model's units, times sense. A dual that would weigh a
// missing side of its row is rounding, and becomes zero.
func (f *Form) duals(dst, y []float64, sense float64) []float64 {
	dst = sparse.Resize(dst, len(y))
	for i, dual := range y {
		dst[i] = 0
		if dual != 0 && lp.Finite(lp.Weighed(dual, f.model.RowLower[i], f.model.RowUpper[i])) {
			dst[i] = sense * f.rowScale[i] * dual
		}
	}
	return dst
}

// optimum writes the claim that p is optimal.
func (f *Form) optimum(answer *lp.Answer, x, y []float64) {
	answer.Status, answer.Ray = lp.Optimal, answer.Ray[:0]
	answer.X, answer.Y = f.levels(answer.X, x), f.duals(answer.Y, y, f.model.Sense())
}
