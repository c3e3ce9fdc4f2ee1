// Package sparse holds sparse matrices, their scaling and their products with
// vectors. Its subpackages order and factorise them.
package sparse

// Matrix is a sparse matrix stored by columns. Column j occupies
// Index[Start[j]:Start[j+1]] and the same range of Value. Within a column no
// row appears twice, and rows come in no particular order.
type Matrix struct {
	Rows  int
	Start []int32
	Index []int32
	Value []float64
}

// NewMatrix returns a matrix with the given number of rows and no columns.
func NewMatrix(rows int) *Matrix {
	return &Matrix{Rows: rows, Start: []int32{0}}
}

// Reserve is NewMatrix with room for so many columns and entries.
func Reserve(rows, cols, entries int) *Matrix {
	return &Matrix{Rows: rows, Start: make([]int32, 1, cols+1), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)}
}

// Reset removes all columns, keeps the storage, and sets the number of rows.
func (a *Matrix) Reset(rows int) {
	a.Rows, a.Start, a.Index, a.Value = rows, append(a.Start[:0], 0), a.Index[:0], a.Value[:0]
}

// Push adds an entry to the column that the next EndColumn closes.
func (a *Matrix) Push(row int32, value float64) {
	a.Index = append(a.Index, row)
	a.Value = append(a.Value, value)
}

// EndColumn makes a column of the entries pushed since the last one.
func (a *Matrix) EndColumn() {
	a.Start = append(a.Start, int32(len(a.Index)))
}

// Cols returns the number of columns.
func (a *Matrix) Cols() int { return len(a.Start) - 1 }

// Column returns the rows and values of column j, without copying.
func (a *Matrix) Column(j int) ([]int32, []float64) {
	from, to := a.Start[j], a.Start[j+1]
	return a.Index[from:to], a.Value[from:to]
}

// Pattern returns the rows of column j. It needs no values.
func (a *Matrix) Pattern(j int) []int32 { return a.Index[a.Start[j]:a.Start[j+1]] }

// Bytes returns the memory that the matrix holds.
func (a *Matrix) Bytes() int64 {
	return int64(4*len(a.Start) + 12*len(a.Index))
}

// Transpose returns Aᵀ, with the entries of each column in ascending order.
func (a *Matrix) Transpose() *Matrix {
	t := &Matrix{
		Rows:  a.Cols(),
		Start: make([]int32, a.Rows+2),
		Index: make([]int32, len(a.Index)),
		Value: make([]float64, len(a.Value)),
	}
	for _, i := range a.Index {
		t.Start[i+2]++
	}
	for i := 2; i < len(t.Start); i++ {
		t.Start[i] += t.Start[i-1]
	}
	for j := range a.Cols() {
		rows, values := a.Column(j)
		for k, i := range rows {
			p := t.Start[i+1]
			t.Start[i+1]++
			t.Index[p], t.Value[p] = int32(j), values[k]
		}
	}
	t.Start = t.Start[:a.Rows+1]
	return t
}

// Resize returns a slice of length n, reusing the storage of s when it is large
// enough. The contents are unspecified.
func Resize[T int32 | uint64 | float64 | bool](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/64+8)
	}
	return s[:n]
}
