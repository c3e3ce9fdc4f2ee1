package lu

import (
	"math"

	"lpscreen/internal/vec"
)

// Inverse solves with a matrix whose columns are replaced one at a time. It keeps
// the product form
//
//	B = B₀ E₁ … Eₖ,
//
// where B₀ is a shared LU and each E is the identity with one column replaced by
// B⁻¹a. The LU is never written to, so forgetting the replacements costs nothing.
type Inverse struct {
	// Work counts the multiplications of all solves, or their equivalent.
	Work int

	lu      *LU
	etas    []luEta
	index   []int32
	value   []float64
	etaWork int
	scratch Vector
}

// luEta is the column B⁻¹a of an update, without its pivot. It has no index if it is dense.
type luEta struct {
	place                int32
	dense                bool
	reciprocal           float64
	index, value, length int
}

// Reset makes b the inverse of the factorised matrix.
func (b *Inverse) Reset(lu *LU) {
	b.lu, b.etas, b.index, b.value, b.etaWork = lu, b.etas[:0], b.index[:0], b.value[:0], 0
}

// Updates returns the number of columns replaced since Reset.
func (b *Inverse) Updates() int { return len(b.etas) }

// Stale reports whether the updates have cost more than a new factorisation would.
// Factorising at that moment minimises the mean cost of a solve.
func (b *Inverse) Stale() bool { return b.etaWork > b.lu.work }

// Replace puts a new column a in place p, given solved = B⁻¹a.
func (b *Inverse) Replace(p int32, solved *Vector) {
	eta := luEta{p, len(solved.Index)*luLanes > len(solved.Value), 1 / solved.Value[p], len(b.index), len(b.value), 0}
	if eta.dense {
		b.value = append(b.value, solved.Value...)
		b.value[eta.value+int(p)] = 0
	} else {
		for _, i := range solved.Index {
			if i != p {
				b.index, b.value = append(b.index, i), append(b.value, solved.Value[i])
			}
		}
	}
	eta.length = len(b.value) - eta.value
	b.etas = append(b.etas, eta)
	b.Work += 2 * len(solved.Index)
}

// Solve sets x = B⁻¹a for a packed vector a.
func (b *Inverse) Solve(x *Vector, index []int32, value []float64) {
	x.Reset(len(b.lu.rowAt))
	for k, i := range index {
		x.Add(b.lu.stepOf[i], value[k])
	}
	b.solve(x)
}

// SolveVector sets x = B⁻¹a.
func (b *Inverse) SolveVector(x, a *Vector) {
	x.Reset(len(b.lu.rowAt))
	for _, i := range a.Index {
		x.Add(b.lu.stepOf[i], a.Value[i])
	}
	b.solve(x)
}

func (b *Inverse) solve(x *Vector) {
	b.Work += b.lu.l.forward(x) + b.lu.u.backward(x)
	x.multiply(b.lu.reciprocal)
	work := len(b.etas)
	for k := range b.etas {
		eta := &b.etas[k]
		level := x.Value[eta.place] * eta.reciprocal
		if math.Abs(level) <= luDrop {
			x.Value[eta.place] = 0
			continue
		}
		x.Value[eta.place] = level
		if value := b.value[eta.value:][:eta.length]; eta.dense {
			work, x.dense = work+luVisitWork+eta.length/luLanes, true
			vec.Axpy(x.Value, -level, value)
		} else {
			work += luVisitWork + eta.length
			x.dense = x.dense || work*luDenseShare > len(x.Value)+luDenseShare*len(b.etas)
			x.AddScaled(-level, b.index[eta.index:][:eta.length], value)
		}
	}
	x.Gather()
	b.etaWork += work
	b.Work += work + 2*len(x.Index)
}

// SolveTransposed sets y = B⁻ᵀc.
func (b *Inverse) SolveTransposed(y, c *Vector) {
	z := &b.scratch
	z.Reset(len(b.lu.rowAt))
	if z.dense = c.crowded(); z.dense {
		copy(z.Value, c.Value)
	} else {
		for _, p := range c.Index {
			z.Add(p, c.Value[p])
		}
	}
	work := luVisitWork * len(b.etas)
	for k := len(b.etas) - 1; k >= 0; k-- {
		eta := &b.etas[k]
		level := z.Value[eta.place]
		if value := b.value[eta.value:][:eta.length]; eta.dense {
			level -= vec.Dot(z.Value, value)
			work += eta.length / luLanes
		} else {
			level -= z.Dot(b.index[eta.index:][:eta.length], value)
			work += eta.length
		}
		if z.Value[eta.place] = level * eta.reciprocal; level != 0 {
			z.mark(eta.place)
		}
	}
	z.multiply(b.lu.reciprocal)
	b.Work += b.lu.ut.forward(z) + b.lu.lt.backward(z)
	b.toRows(y, z)
	b.etaWork += work
	b.Work += work + 2*len(y.Index)
}

// toRows gathers z, which is in the order of the pivots, into y.
func (b *Inverse) toRows(y, z *Vector) {
	y.Reset(len(z.Value))
	if z.dense {
		vec.Gather(y.Value, z.Value, b.lu.stepOf)
		clear(z.Value)
		clear(z.marks)
		y.dense, z.dense = true, false
		y.Gather()
		return
	}
	z.Gather()
	y.Index = y.Index[:len(z.Index)]
	for k, step := range z.Index {
		i := b.lu.rowAt[step]
		y.Index[k], y.Value[i] = i, z.Value[step]
	}
}
