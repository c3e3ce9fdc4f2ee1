package sparse

// Operator multiplies by a fixed matrix and by its transpose. It is immutable,
// so goroutines may share it.
type Operator struct {
	rows, cols            int
	byRow, byColumn       Sliced
	rowValue, columnValue []float64
}

// NewOperator copies a into the layout that multiplies fastest.
func NewOperator(a *Matrix) *Operator {
	o := &Operator{rows: a.Rows, cols: a.Cols()}
	o.byRow, o.rowValue = sliceColumns(a.Transpose())
	o.byColumn, o.columnValue = sliceColumns(a)
	return o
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

// Bytes returns the memory that the operator holds.
func (o *Operator) Bytes() int64 {
	return o.byRow.Bytes() + o.byColumn.Bytes() + 8*int64(len(o.rowValue)+len(o.columnValue))
}
