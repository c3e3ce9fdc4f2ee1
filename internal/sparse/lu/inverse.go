package lu

import (
	"math"

	"lpscreen/internal/sparse"
)

// Inverse solves with a matrix that starts as
//
//	B₀ = ⎡L U  0⎤
//	     ⎣ R  −I⎦,
//
// a shared LU with a border of added rows, and whose columns are then replaced one at a time. The LU
// is never written to, so forgetting the changes costs nothing.
//
// A solve with B₀ has two halves: B₀⁻¹ = F H, where H = L⁻¹ and F is the rest. The first half
// of a sparse vector stays sparse, even where the whole is dense, and the updates act between the halves.
type Inverse struct {
	// Work counts the multiplications of all solves, or their equivalent.
	Work int

	lu      *LU
	border  *sparse.Matrix // Rᵀ, or nil
	size    int
	updates schur
	scratch Vector
}

// Reset makes b the inverse of the factorised matrix.
func (b *Inverse) Reset(lu *LU) {
	b.lu, b.border, b.size = lu, nil, len(lu.rowAt)
	b.updates.reset()
}

// Border adds a row for each column of rows, right after Reset. It keeps the matrix.
func (b *Inverse) Border(rows *sparse.Matrix) { b.border, b.size = rows, b.size+rows.Cols() }

// Updates returns the number of columns replaced since Reset.
func (b *Inverse) Updates() int { return b.updates.count }

// Stale reports whether the updates have cost more than a new factorisation would.
// Factorising at that moment minimises the mean cost of a solve.
func (b *Inverse) Stale() bool { return b.updates.work > b.lu.work }

// Replace puts in place p the column of the last SolveColumn, whose result is solved.
func (b *Inverse) Replace(p int32, solved *Vector) {
	if b.updates.needsRow(p) {
		b.halfRow(p)
		b.scratch.Gather()
	}
	b.Work += b.updates.replace(p, solved.Value[p], b.size)
}

// SolveColumn is Solve for a column that may then replace another.
func (b *Inverse) SolveColumn(x *Vector, index []int32, value []float64) {
	b.scatter(x, index, value)
	b.solve(x, true)
}

// Solve sets x = B⁻¹a for a packed vector a, in which an index may recur.
func (b *Inverse) Solve(x *Vector, index []int32, value []float64) {
	b.scatter(x, index, value)
	b.solve(x, false)
}

func (b *Inverse) scatter(x *Vector, index []int32, value []float64) {
	x.Reset(b.size)
	stepOf := b.lu.stepOf
	for k, i := range index {
		if int(i) < len(stepOf) {
			i = stepOf[i]
		}
		x.Add(i, value[k])
	}
}

// SolveVector sets x = B⁻¹a.
func (b *Inverse) SolveVector(x, a *Vector) {
	x.Reset(b.size)
	if stepOf := b.lu.stepOf; a.crowded() {
		x.permute(a, b.lu.rowAt)
	} else {
		for _, i := range a.Index {
			step := i
			if int(i) < len(stepOf) {
				step = stepOf[i]
			}
			x.Add(step, a.Value[i])
		}
	}
	b.solve(x, false)
}

func (b *Inverse) solve(x *Vector, keep bool) {
	b.Work += b.lu.l.forward(x) + b.updates.between(x, keep) + b.lu.u.backward(x)
	x.multiply(b.lu.reciprocal)
	for p := len(b.lu.rowAt); p < b.size; p++ {
		index, value := b.border.Column(p - len(b.lu.rowAt))
		x.Value[p] = x.Dot(index, value) - x.Value[p]
		x.mark(int32(p))
		b.Work += len(index) + 1
	}
	b.updates.fillPlaces(x)
	x.Gather()
	b.Work += 2 * len(x.Index)
}

// SolveRow sets y = B⁻ᵀeₚ, which is row p of the inverse.
func (b *Inverse) SolveRow(y *Vector, p int32) {
	b.halfRow(p)
	b.finishTransposed(y)
}

func (b *Inverse) halfRow(p int32) {
	b.scratch.Reset(b.size)
	b.scratch.Add(p, 1)
	b.halfTransposed(p)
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
	b.halfTransposed(noPlace)
	b.finishTransposed(y)
}

// halfTransposed multiplies b.scratch by Fᵀ, and applies the updates. It may be the unit vector of a place.
func (b *Inverse) halfTransposed(unit int32) {
	z, n := &b.scratch, len(b.lu.rowAt)
	b.updates.takePlaces(z)
	for p := n; p < b.size; p++ {
		if level := z.Value[p]; level != 0 {
			index, value := b.border.Column(p - n)
			z.AddScaled(level, index, value)
			z.Value[p] = -level
			b.Work += len(index)
		}
	}
	z.multiply(b.lu.reciprocal)
	b.Work += b.lu.ut.forward(z) + b.updates.betweenTransposed(z, unit)
}

// finishTransposed multiplies b.scratch by Hᵀ, and gathers it into y in the order of the rows.
func (b *Inverse) finishTransposed(y *Vector) {
	z := &b.scratch
	b.Work += b.lu.lt.backward(z)
	y.Reset(b.size)
	if z.dense {
		y.permute(z, b.lu.stepOf)
		z.discard()
		y.Gather()
	} else {
		z.Gather()
		for _, step := range z.Index {
			i := step
			if int(step) < len(b.lu.rowAt) {
				i = b.lu.rowAt[step]
			}
			y.Index, y.Value[i] = append(y.Index, i), z.Value[step]
		}
	}
	b.Work += 2 * len(y.Index)
}

func negligible(value float64) bool { return math.Abs(value) <= luDrop }
