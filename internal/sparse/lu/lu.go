// Package lu factorises a simplex basis, and solves with the factors and their updates.
package lu

import (
	"math/bits"
	"slices"

	"lpscreen/internal/sparse"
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
	// A vector with more than one nonzero in luDenseShare entries is treated as dense.
	luDenseShare = 8
	// luLanes is the number of dense multiplications that cost as much as one sparse one.
	luLanes = 4
	// luVisitWork is the cost of visiting one nonzero of a sparse solve, in multiplications.
	luVisitWork = 12
	// luSweepShare makes a solve sweep the rest of a triangle once it has spent this
	// fraction (one in so many) of what the sweep costs.
	luSweepShare = 4
	// firstSlots is the number of replaced columns for which there is room at first.
	firstSlots = 32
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
	start   []int32
	links   []luLink
	sources []uint64 // the bit set of those with links
}

// transpose makes t the transpose of the links, which may come in any order.
func (t *luTriangle) transpose(n int, links []luLink) {
	start := sparse.Resize(t.start, n+2)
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
	t.start, t.sources = start[:n+1], sparse.Resize(t.sources, (n+63)/64)
	clear(t.sources)
	for k := range n {
		t.sources[k>>6] |= uint64(min(start[k+1]-start[k], 1)) << (k & 63)
	}
}

// A solve visits only the nonzeros of the result, which it finds in order in the
// bit set of the vector. Once the result proves dense, it sweeps over all remaining
// links instead, in a loop without branches. Both solves return their cost.

// forward solves with a lower triangle, in place.
func (t *luTriangle) forward(v *Vector) int {
	if v.dense {
		return luSweep(v, t.links, false)
	}
	marks, work := v.marks[:len(t.sources)], 0
	for w, sources := range t.sources {
		for word := marks[w] & sources; word != 0; {
			bit := bits.TrailingZeros64(word)
			k := w<<6 + bit
			work += luEliminate(v.Value, marks, v.Value[k], t.links[t.start[k]:t.start[k+1]])
			if rest := t.links[t.start[k+1]:]; work*luSweepShare > len(rest)+len(v.Value) {
				return work + luSweep(v, rest, false)
			}
			word = marks[w] & sources & (^uint64(1) << bit)
		}
	}
	return work + len(marks)
}

// backward solves with an upper triangle, in place.
func (t *luTriangle) backward(v *Vector) int {
	if v.dense {
		return luSweep(v, t.links, true)
	}
	marks, work := v.marks[:len(t.sources)], 0
	for w, sources := range slices.Backward(t.sources) {
		for word := marks[w] & sources; word != 0; {
			bit := bits.Len64(word) - 1
			k := w<<6 + bit
			work += luEliminate(v.Value, marks, v.Value[k], t.links[t.start[k]:t.start[k+1]])
			if rest := t.links[:t.start[k]]; work*luSweepShare > len(rest)+len(v.Value) {
				return work + luSweep(v, rest, true)
			}
			word = marks[w] & sources & (1<<bit - 1)
		}
	}
	return work + len(marks)
}

func luSweep(v *Vector, links []luLink, backward bool) int {
	v.dense = true
	kernels.sweep(v.Value, links, backward)
	return len(links) + len(v.Value)/2
}

// luEliminate takes the steps of the links from one source, which has the given value.
func luEliminate(x []float64, marks []uint64, value float64, links []luLink) int {
	if value == 0 {
		return luVisitWork
	}
	for _, link := range links {
		x[link.to] -= link.value * value
		marks[link.to>>6] |= 1 << (link.to & 63)
	}
	return luVisitWork + 2*len(links)
}
