package sparse

import "math"

// Operator multiplies by a fixed matrix and by its transpose. It is immutable,
// so goroutines may share it.
type Operator struct {
	rows, cols            int
	byRow, byColumn       Sliced
	rowValue, columnValue []float64
	rowSize, columnSize   []float64 // their magnitudes
}

// NewOperator copies a into the layout that multiplies fastest.
func NewOperator(a *Matrix) *Operator {
	o := &Operator{rows: a.Rows, cols: a.Cols()}
	o.byRow, o.rowValue = sliceColumns(a.Transpose())
	o.byColumn, o.columnValue = sliceColumns(a)
	o.rowSize, o.columnSize = magnitudes(o.rowValue), magnitudes(o.columnValue)
	return o
}

func magnitudes(values []float64) []float64 {
	sizes := make([]float64, len(values))
	for k, value := range values {
		sizes[k] = math.Abs(value)
	}
	return sizes
}

func sliceColumns(a *Matrix) (Sliced, []float64) {
	s := NewSlicer[float64](a.Cols(), len(a.Index))
	for j := range a.Cols() {
		s.pushAll(a.Column(j))
		s.EndLine(int32(j))
	}
	return s.Finish()
}

// Mul sets dst = A x. Entries past the size of A are left alone.
func (o *Operator) Mul(dst, x []float64) {
	o.byRow.Store(o.rowValue, dst[:o.rows], x[:o.cols])
}

// MulT sets dst = Aᵀ y. Entries past the size of A are left alone.
func (o *Operator) MulT(dst, y []float64) {
	o.byColumn.Store(o.columnValue, dst[:o.cols], y[:o.rows])
}

// MulAbs is Mul with the magnitudes of the entries of A.
func (o *Operator) MulAbs(dst, x []float64) { o.byRow.Store(o.rowSize, dst[:o.rows], x[:o.cols]) }

// MulAbsT is MulT with the magnitudes of the entries of A.
func (o *Operator) MulAbsT(dst, y []float64) {
	o.byColumn.Store(o.columnSize, dst[:o.cols], y[:o.rows])
}

// Bytes returns the memory that the operator holds.
func (o *Operator) Bytes() int64 {
	return o.byRow.Bytes() + o.byColumn.Bytes() + 16*int64(len(o.rowValue)+len(o.columnValue))
}
