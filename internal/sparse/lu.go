package sparse

import (
	"math"
	"math/bits"
)

// The tuning numbers of the LU factorisation. Matrices are taken to be scaled, so
// that the largest entry of a column is near one.
const (
	// luThreshold is the least size of a pivot beside the largest entry of its column.
	luThreshold = 0.1
	// luSearch is the number of rows and columns that the Markowitz search compares.
	luSearch = 4
	// luDrop is the size up to which a computed entry counts as zero.
	luDrop = 1e-14
	// A vector with more than one nonzero in luClearShare is cleared as a whole, and one
	// with more than one update in luDenseShare entries no longer tracks its pattern.
	luClearShare = 8
	luDenseShare = 2
	// luVisitWork is the cost of visiting one nonzero of a sparse solve, in multiplications.
	luVisitWork = 12
	// luSweepShare makes a solve sweep the rest of a triangle once it has spent this
	// fraction (one in so many) of what the sweep costs.
	luSweepShare = 4
	// luFactorWork is the cost of one entry or row in a factorisation, in multiplications.
	luFactorWork = 40
)

// LU is the factorisation P B Q = L U D of a square matrix, where L and U have unit
// diagonals. Q is left to the caller, who numbers the columns in the order of their
// pivots. Solves do not modify it, so goroutines may share it.
type LU struct {
	rowAt, stepOf []int32   // P and its inverse
	reciprocal    []float64 // of D
	l, u, lt, ut  luTriangle
	work          int // what the factorisation cost, in multiplications
}

// Bytes returns the memory that the factors hold.
func (f *LU) Bytes() int64 {
	return int64(32*len(f.rowAt) + 32*(len(f.l.links)+len(f.u.links)))
}

// luLink is one entry of a triangle, read as the step x[to] −= value · x[from].
type luLink struct {
	from, to int32
	value    float64
}

// luTriangle is a unit triangular matrix, with its links sorted by their source.
type luTriangle struct {
	start []int32
	links []luLink
}

// transpose makes t the transpose of the links, which may come in any order.
func (t *luTriangle) transpose(n int, links []luLink) {
	start := Resize(t.start, n+2)
	clear(start)
	for _, link := range links {
		start[link.to+2]++
	}
	for k := 2; k < len(start); k++ {
		start[k] += start[k-1]
	}
	t.links = append(t.links[:0], links...)
	for _, link := range links {
		t.links[start[link.to+1]] = luLink{link.to, link.from, link.value}
		start[link.to+1]++
	}
	t.start = start[:n+1]
}

// A solve visits only the nonzeros of the result, which it finds in order in the
// bit set of the vector. Once the result proves dense, it sweeps over all remaining
// links instead, in a loop without branches. Both solves return their cost.

// forward solves with a lower triangle, in place.
func (t *luTriangle) forward(v *Vector) int {
	x, marks, work, rest := v.Value, v.marks, 0, t.links
	for w := 0; w < len(marks) && !v.dense; w++ {
		for word := marks[w]; word != 0 && !v.dense; {
			bit := bits.TrailingZeros64(word)
			k := w<<6 + bit
			work += t.eliminate(k, v)
			rest = t.links[t.start[k+1]:]
			v.dense = work*luSweepShare > len(rest)+len(x)
			word = marks[w] & (^uint64(1) << bit)
		}
	}
	if !v.dense {
		return work + len(marks)
	}
	for _, link := range rest {
		x[link.to] -= link.value * x[link.from]
	}
	return work + len(rest) + len(x)
}

// backward solves with an upper triangle, in place.
func (t *luTriangle) backward(v *Vector) int {
	x, marks, work, rest := v.Value, v.marks, 0, t.links
	for w := len(marks) - 1; w >= 0 && !v.dense; w-- {
		for word := marks[w]; word != 0 && !v.dense; {
			bit := bits.Len64(word) - 1
			k := w<<6 + bit
			work += t.eliminate(k, v)
			rest = t.links[:t.start[k]]
			v.dense = work*luSweepShare > len(rest)+len(x)
			word = marks[w] & (1<<bit - 1)
		}
	}
	if !v.dense {
		return work + len(marks)
	}
	for p := len(rest) - 1; p >= 0; p-- {
		link := rest[p]
		x[link.to] -= link.value * x[link.from]
	}
	return work + len(rest) + len(x)
}

func (t *luTriangle) eliminate(k int, v *Vector) int {
	x, marks := v.Value, v.marks
	value := x[k]
	if math.Abs(value) <= luDrop {
		x[k] = 0
		return luVisitWork
	}
	links := t.links[t.start[k]:t.start[k+1]]
	for _, link := range links {
		x[link.to] -= link.value * value
		marks[link.to>>6] |= 1 << (link.to & 63)
	}
	return luVisitWork + 2*len(links)
}
