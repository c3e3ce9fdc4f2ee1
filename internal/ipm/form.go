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
//	minimise cᵀx + offset  subject to  [A E] x = b,  l ≤ x ≤ l + u,
//
// in which the first few columns are free and u may be missing. Each variable of
// the model (a column, or the activity of a row) is either fixed or one column here.
// No row is ever removed, since an added column may give it a meaning.
//
// A variable is measured from the value within its bounds that is nearest to zero. So
// l is zero unless the bounds lie either side of zero, and a tiny level between
// wide bounds keeps its digits.
//
// E holds columns added to a base. They are kept apart so that the base's
// analysis of A serves unchanged. Goroutines may share a Form that is not derived.
type Form struct {
	model *lp.Model
	scales

	a        *sparse.Matrix
	operator *sparse.Operator
	analysis *chol.Analysis

	b, c   []float64
	offset float64
	free   int
	lower  []float64 // l, by column
	boxed  []int32   // the columns that have an upper bound
	upper  []float64 // their u

	// levelUnit and costUnit are the sizes that the data suggest for x and z.
	levelUnit, costUnit float64

	cols, rows []link // how the model's variables appear here

	// The rest is for a form that shares the matrix of a base: see Derive.
	base    *Form
	extra   sparse.Matrix // E
	touched []int32       // the base's variables whose link differs, numbered as in Model.Bounds
	retired []link
	hidden  []float64
}

// link says that a variable of the model equals shift + scale·x[column].
type link struct {
	shift, scale float64
	column       int32 // none when the variable is fixed
	box          int32 // its place in Form.boxed, or none
}

const none = -1

// NewForm scales and analyses a model whose bounds do not cross.
func NewForm(ctx context.Context, model *lp.Model) (*Form, error) {
	f := layOut(model, scaleFactors(model))
	return f, f.analyze(ctx, nil)
}

// Reorder makes the longer search for an ordering that many solves repay. No one may be using the form.
func (f *Form) Reorder(ctx context.Context) error {
	order, err := chol.OrderForReuse(ctx, f.a)
	if err != nil {
		return err
	}
	analysis, err := chol.Analyze(ctx, f.a, order)
	if err == nil {
		f.analysis = analysis
	}
	return err
}

func (f *Form) analyze(ctx context.Context, order []int32) (err error) {
	f.operator = sparse.NewOperator(f.a)
	f.analysis, err = chol.Analyze(ctx, f.a, order)
	return err
}

// isFree also holds between two far bounds, since measuring from one of them would
// lose all digits. If such a bound does bind, the check of the answer notices.
func isFree(lower, upper float64) bool {
	return lower <= -farOrigin && upper >= farOrigin && lp.Finite(lower) == lp.Finite(upper)
}

func layOut(model *lp.Model, s scales) *Form {
	m, n := model.Rows(), model.Cols()
	entries := len(model.A.Index) + m
	f := &Form{
		model: model, scales: s,
		a: sparse.Reserve(m, n+m, entries),
		b: make([]float64, m), c: make([]float64, 0, n+m), lower: make([]float64, 0, n+m),
		cols: make([]link, n), rows: make([]link, m),
	}
	f.extra.Reset(m)
	for _, free := range []bool{true, false} {
		f.free = len(f.c)
		for j := range n {
			if isFree(model.ColLower[j], model.ColUpper[j]) == free {
				f.cols[j] = f.addColumn(f.a, j, s.colScale[j])
			}
		}
		for i := range m {
			if isFree(model.RowLower[i], model.RowUpper[i]) == free {
				f.rows[i] = f.addSlack(i)
			}
		}
	}
	f.setConstants()
	f.levelUnit, f.costUnit = unit(f.fromBounds(make([]float64, m)), f.upper), unit(f.c, nil)
	return f
}

// fromBounds returns, in dst, the right-hand side when each column with one bound is
// measured from it. Such a bound is data of the model, while two wide ones often are not.
func (f *Form) fromBounds(dst []float64) []float64 {
	copy(dst, f.b)
	for _, links := range [...][]link{f.cols, f.rows} {
		for _, l := range links {
			if l.column != none && l.box == none && f.lower[l.column] != 0 {
				rows, values := f.column(int(l.column))
				for k, i := range rows {
					dst[i] -= values[k] * f.lower[l.column]
				}
			}
		}
	}
	return dst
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

// newLink makes the smaller bound of a variable the lower one of its column.
func (f *Form) newLink(lower, upper, scale float64) link {
	l := link{shift: lower, scale: scale, column: int32(len(f.c)), box: none}
	switch {
	case lower == upper:
		l.column = none
		return l
	case isFree(lower, upper):
		l.shift, f.lower = 0, append(f.lower, 0)
		return l
	case math.Abs(upper) < math.Abs(lower):
		l.shift, l.scale = upper, -scale
	}
	f.lower = append(f.lower, 0)
	if lower < 0 && upper > 0 {
		f.lower[l.column], l.shift = l.shift/l.scale, 0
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
	if l.column != none {
		f.a.Push(int32(i), -f.rowScale[i]*l.scale)
		f.a.EndColumn()
		f.c = append(f.c, 0)
	}
	return l
}

// setConstants computes b and the offset from the shifts of the variables.
func (f *Form) setConstants() {
	clear(f.b)
	f.offset = f.model.Offset
	for j, l := range f.cols {
		if l.shift != 0 {
			f.offset += f.model.Cost[j] * l.shift
			rows, values := f.model.A.Column(j)
			for k, i := range rows {
				f.addToRHS(int(i), -values[k]*l.shift)
			}
		}
	}
	f.offset *= f.model.Sense()
	for i, l := range f.rows {
		f.addToRHS(i, l.shift)
	}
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
