package sparse

// Operator multiplies by a fixed matrix and by its transpose. It is immutable,
// so goroutines may share it.
type Operator struct {
	rows, cols            int
	byRow, byColumn       sliced
	rowValue, columnValue []float64
}

// NewOperator copies a into the layout that multiplies fastest.
func NewOperator(a *Matrix) *Operator {
	o := &Operator{rows: a.Rows, cols: a.Cols()}
	o.byRow, o.rowValue = sliceColumns(a.Transpose())
	o.byColumn, o.columnValue = sliceColumns(a)
	return o
}

func sliceColumns(a *Matrix) (sliced, []float64) {
	s := newSlicer[float64](a.Cols(), len(a.Index))
	for j := range a.Cols() {
		s.pushAll(a.Column(j))
		s.endLine(int32(j))
	}
	return s.finish()
}

// Mul sets dst = A x. Entries past the size of A are left alone.
func (o *Operator) Mul(dst, x []float64) {
	kernels.dots(o.byRow.slices, o.byRow.index, o.rowValue, dst[:o.rows], x[:o.cols], false)
}

// MulT sets dst = Aᵀ y. Entries past the size of A are left alone.
func (o *Operator) MulT(dst, y []float64) {
	kernels.dots(o.byColumn.slices, o.byColumn.index, o.columnValue, dst[:o.cols], y[:o.rows], false)
}

// Bytes returns the memory that the operator holds.
func (o *Operator) Bytes() int64 {
	return o.byRow.bytes() + o.byColumn.bytes() + 8*int64(len(o.rowValue)+len(o.columnValue))
}
