package ipm

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// Derive makes f the form of model, which is the model of base with the change made.
// It reuses the storage of f, which is the zero Form or was filled by Derive. Unlike
// its base, a derived form serves one goroutine.
//
// Most changes leave the base's matrix and its analysis in use. A column that becomes
// fixed is retired: it stays in A but counts as empty. Added columns go to E, and a
// column with changed coefficients does both. Added rows, or many such columns,
// need a new analysis, which keeps the base's scaling and ordering.
func (f *Form) Derive(ctx context.Context, base *Form, change *lp.Change, model *lp.Model) error {
	if len(change.Rows) == 0 && f.patch(base, change, model) {
		return nil
	}
	*f = *layOut(model, extendScales(model, base.scales))
	return f.analyze(ctx, base.analysis.Order())
}

// Extends reports whether f shares the matrix of its base.
func (f *Form) Extends() bool { return f.base != nil }

// patch is Derive on the base's matrix. It fails if E cannot take the columns.
func (f *Form) patch(base *Form, change *lp.Change, model *lp.Model) bool {
	f.copyBase(base, model)
	for _, c := range change.Coefficients {
		if int(c.Column) < len(base.cols) && !slices.Contains(f.touched, c.Column) {
			f.touched = append(f.touched, c.Column)
			if f.retire(f.cols[c.Column]); !f.addExtra(int(c.Column)) {
				return false
			}
		}
	}
	replaced := f.touched
	for _, b := range change.Bounds {
		if l := &f.cols[b.Column]; !slices.Contains(replaced, b.Column) {
			f.touched = append(f.touched, b.Column)
			if f.relink(l, b.Lower, b.Upper) {
				continue
			}
			if f.retire(*l); !f.addExtra(int(b.Column)) {
				return false
			}
		}
	}
	for _, rhs := range change.RHS {
		i := rhs.Index
		f.touched = append(f.touched, int32(model.Cols())+i)
		if !f.relink(&f.rows[i], model.RowLower[i], model.RowUpper[i]) {
			return false
		}
	}
	for _, cost := range change.Costs {
		if l := f.cols[cost.Index]; l.column != none {
			f.c[l.column] = model.Sense() * cost.Value * l.scale
		}
	}
	for j := len(base.cols); j < model.Cols(); j++ {
		if f.cols = append(f.cols, link{}); !f.addExtra(j) {
			return false
		}
	}
	f.setConstants()
	return true
}

func (f *Form) copyBase(base *Form, model *lp.Model) {
	*f = Form{
		model: model, base: base, scales: base.scales,
		a: base.a, operator: base.operator, analysis: base.analysis, extra: f.extra,
		free: base.free, levelUnit: base.levelUnit, costUnit: base.costUnit,
		b: sparse.Resize(f.b, len(base.b)), c: append(f.c[:0], base.c...), lower: append(f.lower[:0], base.lower...),
		boxed: append(f.boxed[:0], base.boxed...), upper: append(f.upper[:0], base.upper...),
		cols: append(f.cols[:0], base.cols...), rows: append(f.rows[:0], base.rows...),
		touched: f.touched[:0], retired: f.retired[:0], hidden: f.hidden,
	}
	f.extra.Reset(model.Rows())
}

// relink gives a variable other bounds in the column that it has, if they are of the same kind.
func (f *Form) relink(l *link, lower, upper float64) bool {
	switch {
	case l.column == none:
		l.shift = lower
		return lower == upper
	case lower == upper:
		return false
	case int(l.column) < f.free || isFree(lower, upper):
		return int(l.column) < f.free && isFree(lower, upper)
	}
	origin, width := lp.Weighed(l.scale, lower, upper), (upper-lower)/math.Abs(l.scale)
	shift := min(max(0, lower), upper)
	if math.Abs(origin-shift) >= farOrigin || (l.box != none) != lp.Finite(width) {
		return false
	}
	l.shift, f.lower[l.column] = shift, (origin-shift)/l.scale
	if l.box != none {
		f.upper[l.box] = width
	}
	return true
}

// retire leaves an empty column that the iteration drives to zero.
func (f *Form) retire(l link) {
	if l.column == none {
		return
	}
	f.retired = append(f.retired, l)
	f.c[l.column], f.lower[l.column] = f.costUnit, 0
	if int(l.column) < f.free {
		f.c[l.column] = 0
	}
}

// addExtra gives column j of the model a place in E, or none if it is fixed.
func (f *Form) addExtra(j int) bool {
	if isFree(f.model.ColLower[j], f.model.ColUpper[j]) {
		return false
	}
	f.cols[j] = f.addColumn(&f.extra, j, columnScale(f.model.A, j, f.rowScale))
	return f.extra.Cols() <= maxExtraColumns
}

// hideRetired zeroes the entries of the retired columns in x, until showRetired puts them back.
func (f *Form) hideRetired(x []float64) {
	if len(f.retired) == 0 {
		return
	}
	f.hidden = sparse.Resize(f.hidden, len(f.retired))
	for k, l := range f.retired {
		f.hidden[k], x[l.column] = x[l.column], 0
	}
}

func (f *Form) showRetired(x []float64) {
	for k, l := range f.retired {
		x[l.column] = f.hidden[k]
	}
}
