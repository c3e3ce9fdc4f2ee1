package lu

import (
	"math"

	"lpscreen/internal/sparse"
)

// Inverse solves with a matrix that gains a border of rows, and whose columns are then
// replaced one at a time. It keeps the product form
//
//	B = ⎡B₀  0⎤ E₁ … Eₖ,
//	    ⎣R  −I⎦
//
// where B₀ is a shared LU and each E is the identity with one column replaced by
// B⁻¹a. The LU is never written to, so forgetting the changes costs nothing.
type Inverse struct {
	// Work counts the multiplications of all solves, or their equivalent.
	Work int

	lu      *LU
	border  *sparse.Matrix // Rᵀ, or nil
	size    int
	etas    etaFile
	scratch Vector
}

// Reset makes b the inverse of the factorised matrix.
func (b *Inverse) Reset(lu *LU) {
	b.lu, b.border, b.size = lu, nil, len(lu.rowAt)
	b.etas.reset()
}

// Border adds a row for each column of rows, right after Reset. It keeps the matrix.
func (b *Inverse) Border(rows *sparse.Matrix) { b.border, b.size = rows, b.size+rows.Cols() }

// Updates returns the number of columns replaced since Reset.
func (b *Inverse) Updates() int { return len(b.etas.list) }

// Stale reports whether the updates have cost more than a new factorisation would.
// Factorising at that moment minimises the mean cost of a solve.
func (b *Inverse) Stale() bool { return b.etas.work > b.lu.work }

// Replace puts a new column a in place p, given solved = B⁻¹a.
func (b *Inverse) Replace(p int32, solved *Vector) { b.Work += b.etas.push(p, solved) }

// Solve sets x = B⁻¹a for a packed vector a, in which an index may recur.
func (b *Inverse) Solve(x *Vector, index []int32, value []float64) {
	x.Reset(b.size)
	stepOf := b.lu.stepOf
	for k, i := range index {
		if int(i) < len(stepOf) {
			x.Add(stepOf[i], value[k])
		} else {
			x.Value[i] += value[k]
		}
	}
	b.solve(x)
}

// SolveVector sets x = B⁻¹a.
func (b *Inverse) SolveVector(x, a *Vector) {
	x.Reset(b.size)
	stepOf := b.lu.stepOf
	for _, i := range a.Index {
		if int(i) < len(stepOf) {
			x.Add(stepOf[i], a.Value[i])
		} else {
			x.Value[i] = a.Value[i]
		}
	}
	b.solve(x)
}

// solve takes x with its entries in the border unmarked.
func (b *Inverse) solve(x *Vector) {
	b.Work += b.lu.l.forward(x) + b.lu.u.backward(x)
	x.multiply(b.lu.reciprocal)
	for p := len(b.lu.rowAt); p < b.size; p++ {
		x.Value[p] = x.Dot(b.border.Column(p-len(b.lu.rowAt))) - x.Value[p]
		x.mark(int32(p))
	}
	b.Work += b.etas.apply(x) + b.borderWork()
	x.Gather()
	b.Work += 2 * len(x.Index)
}

func (b *Inverse) borderWork() int {
	if b.border == nil {
		return 0
	}
	return len(b.border.Index) + b.border.Cols()
}

// SolveRow sets y = B⁻ᵀeₚ, which is row p of the inverse.
func (b *Inverse) SolveRow(y *Vector, p int32) {
	b.scratch.Reset(b.size)
	b.Work += b.etas.applyToUnit(&b.scratch, p)
	b.solveTransposed(y)
}

// SolveTransposed sets y = B⁻ᵀc.
func (b *Inverse) SolveTransposed(y, c *Vector) {
	z := &b.scratch
	z.Reset(b.size)
	if z.dense = c.crowded(); z.dense {
		copy(z.Value, c.Value)
	} else {
		for _, p := range c.Index {
			z.Add(p, c.Value[p])
		}
	}
	b.Work += b.etas.applyTransposed(z)
	b.solveTransposed(y)
}

// solveTransposed goes on from b.scratch, to which the updates have been applied.
func (b *Inverse) solveTransposed(y *Vector) {
	z, n := &b.scratch, len(b.lu.rowAt)
	y.Reset(b.size)
	for p := n; p < b.size; p++ {
		if level := z.Value[p]; math.Abs(level) > luDrop {
			index, value := b.border.Column(p - n)
			z.AddScaled(level, index, value)
			y.Value[p], y.Index = -level, append(y.Index, int32(p))
		}
		z.Value[p] = 0
		z.marks[p>>6] &^= 1 << (p & 63)
	}
	z.multiply(b.lu.reciprocal)
	b.Work += b.lu.ut.forward(z) + b.lu.lt.backward(z)
	b.toRows(y, z)
	b.Work += 2*len(y.Index) + b.borderWork()
}

// toRows gathers z, which is in the order of the pivots, into y.
func (b *Inverse) toRows(y, z *Vector) {
	if z.dense {
		y.gatherFrom(z, b.lu.stepOf)
		return
	}
	z.Gather()
	for _, step := range z.Index {
		i := b.lu.rowAt[step]
		y.Index, y.Value[i] = append(y.Index, i), z.Value[step]
	}
}
