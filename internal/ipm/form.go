// Package ipm is an infeasible primal-dual interior-point method for linear
// programs. It also finds the optimal partition, moves within the optimal face,
// and restarts a changed model from the central path of its base.
package ipm

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/chol"
	"lpscreen/internal/vec"
)

// Form is a model in the scaled standard form
//
//	minimise cᵀx + offset  subject to  [A E] x = b,  0 ≤ x ≤ u,
//
// in which the first few columns are free and u may be missing. Each variable of
// the model (a column, or the activity of a row) is either fixed or one column here.
// No row is ever removed, since an added column may give it a meaning.
//
// E holds columns added to a base. They are kept apart so that the base's
// analysis of A serves unchanged. Goroutines may share a Form.
type Form struct {
	model              *lp.Model
	rowScale, colScale []float64

	a        *sparse.Matrix
	operator *sparse.Operator
	analysis *chol.Analysis
	extra    sparse.Matrix
	base     *Form // the form that this one extends, or nil

	b, c   []float64
	offset float64
	free   int
	boxed  []int32   // the columns that have an upper bound
	upper  []float64 // their bounds

	// levelUnit and costUnit are the sizes that the data suggest for x and z.
	levelUnit, costUnit float64

	cols, rows []link // how the model's variables appear here
}

// link says that a variable of the model equals shift + scale·x[column].
type link struct {
	shift, scale float64
	column       int32 // none when the variable is fixed
	box          int32 // its place in Form.boxed, or none
}

const none = -1

// NewForm scales and analyses a model whose bounds do not cross.
// A form that will serve many solves is worth a longer search for its ordering.
func NewForm(ctx context.Context, model *lp.Model, manySolves bool) (f *Form, err error) {
	rowScale, colScale := scaleFactors(model)
	f = layOut(model, rowScale, colScale)
	var order []int32
	if manySolves {
		if order, err = chol.OrderForReuse(ctx, f.a); err != nil {
			return nil, err
		}
	}
	return f, f.analyze(ctx, order)
}

func (f *Form) analyze(ctx context.Context, order []int32) (err error) {
	f.operator = sparse.NewOperator(f.a)
	f.analysis, err = chol.Analyze(ctx, f.a, order)
	return err
}

// Derive returns the form of a model that changes f's in any way. It keeps the
// scaling and the ordering, and the whole analysis if the matrix is the same.
func (f *Form) Derive(ctx context.Context, model *lp.Model) (*Form, error) {
	rowScale, colScale := extendScales(model, f.rowScale, f.colScale)
	d := layOut(model, rowScale, colScale)
	if d.a.Rows == f.a.Rows && slices.Equal(d.a.Start, f.a.Start) &&
		slices.Equal(d.a.Index, f.a.Index) && slices.Equal(d.a.Value, f.a.Value) {
		d.a, d.operator, d.analysis = f.a, f.operator, f.analysis
		return d, nil
	}
	return d, d.analyze(ctx, f.analysis.Order())
}

// CanExtend reports whether Extend serves for a change.
func CanExtend(change *lp.Change) bool {
	return change.OnlyColumns() && len(change.Columns) <= maxExtraColumns &&
		!slices.ContainsFunc(change.Columns, func(c lp.Column) bool { return isFree(c.Lower, c.Upper) })
}

// Extend makes f the form of a model that adds a few columns to that of base. It
// reuses the storage of f, which is the zero Form or was filled by Extend.
func (f *Form) Extend(base *Form, model *lp.Model) {
	f.base, f.model, f.rowScale, f.rows = base, model, base.rowScale, base.rows
	f.a, f.operator, f.analysis = base.a, base.operator, base.analysis
	f.offset, f.free, f.levelUnit, f.costUnit = base.offset, base.free, base.levelUnit, base.costUnit
	f.b, f.c = append(f.b[:0], base.b...), append(f.c[:0], base.c...)
	f.boxed, f.upper = append(f.boxed[:0], base.boxed...), append(f.upper[:0], base.upper...)
	f.cols = append(f.cols[:0], base.cols...)
	f.extra.Reset(model.Rows())
	for j := len(base.cols); j < model.Cols(); j++ {
		f.cols = append(f.cols, f.addColumn(&f.extra, j, columnScale(model.A, j, f.rowScale)))
	}
}

// isFree also holds between two far bounds, since measuring from one of them would
// lose all digits. If such a bound does bind, the check of the answer notices.
func isFree(lower, upper float64) bool {
	return lower <= -farOrigin && upper >= farOrigin && lp.Finite(lower) == lp.Finite(upper)
}

func layOut(model *lp.Model, rowScale, colScale []float64) *Form {
	m, n := model.Rows(), model.Cols()
	entries := len(model.A.Index) + m
	f := &Form{
		model: model, rowScale: rowScale, colScale: colScale,
		a: &sparse.Matrix{Rows: m, Start: make([]int32, 1, n+m+1), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)},
		b: make([]float64, m), c: make([]float64, 0, n+m), offset: model.Sense() * model.Offset,
		cols: make([]link, n), rows: make([]link, m),
	}
	f.extra.Reset(m)
	for _, free := range []bool{true, false} {
		f.free = len(f.c)
		for j := range n {
			if isFree(model.ColLower[j], model.ColUpper[j]) == free {
				f.cols[j] = f.addColumn(f.a, j, colScale[j])
			}
		}
		for i := range m {
			if isFree(model.RowLower[i], model.RowUpper[i]) == free {
				f.rows[i] = f.addSlack(i)
			}
		}
	}
	f.levelUnit, f.costUnit = unit(f.b, f.upper), unit(f.c, nil)
	return f
}

// unit returns a size between the typical and the largest of the values, so that a
// few penalties or far bounds do not set it.
func unit(values, bounds []float64) float64 {
	typical := geometricMean(values)
	size := typical * math.Pow(max(1, vec.MaxAbs(values)/typical), unitPower)
	far := farUnits * size
	if vec.MaxAbs(values) == 0 {
		far = farOrigin
	}
	near := slices.DeleteFunc(slices.Clone(bounds), func(bound float64) bool { return bound >= far })
	if len(near) > 0 {
		size = max(size, geometricMean(near))
	}
	return size
}

// newLink measures a variable from its smaller bound, which loses the fewest digits.
func (f *Form) newLink(lower, upper, scale float64) link {
	l := link{shift: lower, scale: scale, column: int32(len(f.c)), box: none}
	switch {
	case lower == upper:
		l.column = none
		return l
	case isFree(lower, upper):
		l.shift = 0
		return l
	case math.Abs(upper) < math.Abs(lower):
		l.shift, l.scale = upper, -scale
	}
	if lp.Finite(upper - lower) {
		l.box = int32(len(f.boxed))
		f.boxed, f.upper = append(f.boxed, l.column), append(f.upper, (upper-lower)/scale)
	}
	return l
}

func (f *Form) addColumn(into *sparse.Matrix, j int, scale float64) link {
	l := f.newLink(f.model.ColLower[j], f.model.ColUpper[j], scale)
	cost := f.model.Sense() * f.model.Cost[j]
	rows, values := f.model.A.Column(j)
	if l.shift != 0 {
		f.offset += cost * l.shift
		for k, i := range rows {
			f.addToRHS(int(i), -values[k]*l.shift)
		}
	}
	if l.column != none {
		for k, i := range rows {
			into.Push(i, f.rowScale[i]*values[k]*l.scale)
		}
		into.EndColumn()
		f.c = append(f.c, cost*l.scale)
	}
	return l
}

// addSlack writes row i as aᵢᵀx − activity = 0.
func (f *Form) addSlack(i int) link {
	l := f.newLink(f.model.RowLower[i], f.model.RowUpper[i], 1/f.rowScale[i])
	f.addToRHS(i, l.shift)
	if l.column != none {
		f.a.Push(int32(i), -f.rowScale[i]*l.scale)
		f.a.EndColumn()
		f.c = append(f.c, 0)
	}
	return l
}

// addToRHS drops what cancellation leaves, since that would make a row of fixed columns infeasible.
func (f *Form) addToRHS(i int, term float64) {
	term *= f.rowScale[i]
	if f.b[i] += term; math.Abs(f.b[i]) < cancellation*math.Abs(term) {
		f.b[i] = 0
	}
}

// pairs returns the length of x followed by the slacks w = u − x of the boxed columns.
func (f *Form) pairs() int { return len(f.c) + len(f.boxed) }

// column returns column k of [A E].
func (f *Form) column(k int) ([]int32, []float64) {
	if k < f.a.Cols() {
		return f.a.Column(k)
	}
	return f.extra.Column(k - f.a.Cols())
}

// dot returns the product of column k with y.
func (f *Form) dot(k int, y []float64) (sum float64) {
	rows, values := f.column(k)
	for p, i := range rows {
		sum += values[p] * y[i]
	}
	return sum
}

// mul sets dst = [A E] x.
func (f *Form) mul(dst, x []float64) {
	n := f.a.Cols()
	f.operator.Mul(dst, x[:n])
	for k := n; k < len(f.c); k++ {
		rows, values := f.column(k)
		for p, i := range rows {
			dst[i] += values[p] * x[k]
		}
	}
}

// mulT sets dst = [A E]ᵀ y.
func (f *Form) mulT(dst, y []float64) {
	n := f.a.Cols()
	f.operator.MulT(dst[:n], y)
	for k := n; k < len(f.c); k++ {
		dst[k] = f.dot(k, y)
	}
}

// IterationWork estimates the nanoseconds of one iteration.
func (f *Form) IterationWork() float64 {
	return f.analysis.FactorWork() + typicalDirections*f.directionWork()
}

func (f *Form) directionWork() float64 {
	return f.analysis.SolveWork() + entryWork*float64(len(f.a.Index)) + pairWork*float64(f.pairs())
}

// Bytes estimates the memory of the form, without its model.
func (f *Form) Bytes() int64 {
	return f.a.Bytes() + f.operator.Bytes() + f.analysis.Bytes() + 48*int64(len(f.cols)+len(f.rows))
}

// Model returns the model of which this is the form.
func (f *Form) Model() *lp.Model { return f.model }
