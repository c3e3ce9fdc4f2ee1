package lu

import (
	"math"

	"lpscreen/internal/sparse"
)

// Eliminator computes LU factorisations, in storage that it reuses. The zero value is ready.
//
// It first pivots on singletons, which need no arithmetic and make up most of a
// simplex basis, and then on the remaining nucleus by Markowitz's rule.
type Eliminator struct {
	// Rows and Cols list the pivots in order. They name a largest nonsingular
	// submatrix, as far as the tolerance can tell.
	Rows, Cols []int32

	pivots             []float64
	rowStep, colStep   []int32 // negative until pivoted
	rowCount, colCount []int32
	rowStart, rowCols  []int32  // the pattern of the matrix by rows
	entries            []luLink // of the factors, unscaled: from a column to a row
	upper              []luLink
	stack              []int32
	nucleus            luNucleus
	tolerance          float64
	work               int
}

// Eliminate runs Gaussian elimination on a matrix of any shape, taking no pivot
// smaller than the tolerance. It reports whether every row and column has a pivot,
// and returns its cost in multiplications.
func (e *Eliminator) Eliminate(a *sparse.Matrix, tolerance float64) (nonsingular bool, work int) {
	e.Rows, e.Cols, e.pivots, e.entries = e.Rows[:0], e.Cols[:0], e.pivots[:0], e.entries[:0]
	e.tolerance, e.work = tolerance, 0
	e.index(a)
	e.columnSingletons(a)
	e.rowSingletons(a)
	if len(e.Rows) < min(a.Rows, a.Cols()) {
		e.nucleus.load(e, a)
		e.nucleus.eliminate(e)
	}
	e.work += luFactorWork * (a.Rows + len(e.entries))
	return len(e.Rows) == a.Rows && a.Rows == a.Cols(), e.work
}

func (e *Eliminator) index(a *sparse.Matrix) {
	e.rowStep, e.colStep = luFilled(e.rowStep, a.Rows, -1), luFilled(e.colStep, a.Cols(), -1)
	e.rowCount, e.colCount = luFilled(e.rowCount, a.Rows, 0), sparse.Resize(e.colCount, a.Cols())
	e.rowStart, e.rowCols = sparse.Resize(e.rowStart, a.Rows+1), sparse.Resize(e.rowCols, len(a.Index))
	for _, i := range a.Index {
		e.rowCount[i]++
	}
	end := int32(0)
	for i, count := range e.rowCount {
		end += count
		e.rowStart[i] = end
	}
	e.rowStart[a.Rows] = end
	for j := range a.Cols() {
		rows, _ := a.Column(j)
		e.colCount[j] = int32(len(rows))
		for _, i := range rows {
			e.rowStart[i]--
			e.rowCols[e.rowStart[i]] = int32(j)
		}
	}
}

func luFilled(s []int32, n int, value int32) []int32 {
	s = sparse.Resize(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

func (e *Eliminator) row(i int32) []int32 { return e.rowCols[e.rowStart[i]:e.rowStart[i+1]] }

func (e *Eliminator) record(i, j int32, pivot float64) {
	e.rowStep[i], e.colStep[j] = int32(len(e.Rows)), int32(len(e.Rows))
	e.Rows, e.Cols, e.pivots = append(e.Rows, i), append(e.Cols, j), append(e.pivots, pivot)
}

// singles starts the list of singletons from the counts.
func (e *Eliminator) singles(counts, steps []int32) {
	e.stack = e.stack[:0]
	for k, count := range counts {
		if count == 1 && steps[k] < 0 {
			e.stack = append(e.stack, int32(k))
		}
	}
}

func (e *Eliminator) columnSingletons(a *sparse.Matrix) {
	e.singles(e.colCount, e.colStep)
	for next := 0; next < len(e.stack); next++ {
		j := e.stack[next]
		rows, values := a.Column(int(j))
		for k, i := range rows {
			if e.rowStep[i] >= 0 || math.Abs(values[k]) < e.tolerance {
				continue
			}
			e.takeSingleton(i, j, values[k], a)
			for _, other := range e.row(i) {
				if e.colCount[other]--; e.colCount[other] == 1 {
					e.stack = append(e.stack, other)
				}
			}
			break
		}
	}
}

func (e *Eliminator) rowSingletons(a *sparse.Matrix) {
	// In a square matrix a row singleton is forced, and changes no other entry. Otherwise
	// its column may yet prove dependent, and a small pivot would hide that.
	threshold := luThreshold
	if a.Rows == a.Cols() {
		threshold = 0
	}
	e.singles(e.rowCount, e.rowStep)
	for next := 0; next < len(e.stack); next++ { //nolint:intrange // the stack grows on the way
		i := e.stack[next]
		for _, j := range e.row(i) {
			if e.colStep[j] >= 0 {
				continue
			}
			if pivot, largest := e.entry(a, i, j); math.Abs(pivot) >= max(e.tolerance, threshold*largest) {
				e.takeSingleton(i, j, pivot, a)
			}
			break
		}
	}
}

// entry returns an entry of the matrix, and the largest size in the active part of its column.
func (e *Eliminator) entry(a *sparse.Matrix, row, j int32) (value, largest float64) {
	rows, values := a.Column(int(j))
	for k, i := range rows {
		if i == row {
			value = values[k]
		}
		if size := math.Abs(values[k]); size > largest && e.rowStep[i] < 0 {
			largest = size
		}
	}
	return value, largest
}

// takeSingleton pivots on a singleton of either kind, whose column goes into the factors as it is.
func (e *Eliminator) takeSingleton(row, j int32, pivot float64, a *sparse.Matrix) {
	e.record(row, j, pivot)
	rows, values := a.Column(int(j))
	for k, i := range rows {
		if i == row {
			continue
		}
		e.entries = append(e.entries, luLink{j, i, values[k]})
		if e.rowCount[i]--; e.rowCount[i] == 1 && e.rowStep[i] < 0 {
			e.stack = append(e.stack, i)
		}
	}
}

// Factors stores the result of a nonsingular elimination in f, reusing its storage.
// Column k of the factorised matrix is column Cols[k] of the one that was given.
func (e *Eliminator) Factors(f *LU) {
	n := len(e.Rows)
	f.rowAt, f.stepOf = append(f.rowAt[:0], e.Rows...), append(f.stepOf[:0], e.rowStep...)
	f.reciprocal, f.work = sparse.Resize(f.reciprocal, n), e.work
	for k, pivot := range e.pivots {
		f.reciprocal[k] = 1 / pivot
	}
	lower, upper := e.entries[:0], e.upper[:0]
	for _, entry := range e.entries {
		from, to := e.colStep[entry.from], e.rowStep[entry.to]
		if link := (luLink{from, to, entry.value * f.reciprocal[from]}); to > from {
			lower = append(lower, link)
		} else {
			upper = append(upper, link)
		}
	}
	e.upper = upper
	f.lt.transpose(n, lower)
	f.l.transpose(n, f.lt.links)
	f.ut.transpose(n, upper)
	f.u.transpose(n, f.ut.links)
}
