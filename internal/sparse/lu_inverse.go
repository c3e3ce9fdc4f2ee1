package sparse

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

	lu         *LU
	etas       Matrix // without their pivots
	place      []int32
	reciprocal []float64
	etaWork    int
	scratch    Vector
}

// Reset makes b the inverse of the factorised matrix.
func (b *Inverse) Reset(lu *LU) {
	b.lu, b.place, b.reciprocal, b.etaWork = lu, b.place[:0], b.reciprocal[:0], 0
	b.etas.Reset(len(lu.rowAt))
}

// Updates returns the number of columns replaced since Reset.
func (b *Inverse) Updates() int { return len(b.place) }

// Stale reports whether the updates have cost more than a new factorisation would.
// Factorising at that moment minimises the mean cost of a solve.
func (b *Inverse) Stale() bool { return b.etaWork > b.lu.work }

// Replace puts a new column a in place p, given solved = B⁻¹a.
func (b *Inverse) Replace(p int32, solved *Vector) {
	for _, i := range solved.Index {
		if i != p {
			b.etas.Push(i, solved.Value[i])
		}
	}
	b.etas.EndColumn()
	b.place, b.reciprocal = append(b.place, p), append(b.reciprocal, 1/solved.Value[p])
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
	work := len(b.place)
	for k, p := range b.place {
		if x.Value[p] == 0 {
			continue
		}
		x.Value[p] *= b.reciprocal[k]
		index, value := b.etas.Column(k)
		work += luVisitWork + len(index)
		x.dense = x.dense || work > len(x.Value)/luDenseShare
		x.AddScaled(-x.Value[p], index, value)
	}
	x.Gather()
	b.etaWork += work
	b.Work += work + 2*len(x.Index)
}

// SolveTransposed sets y = B⁻ᵀc.
func (b *Inverse) SolveTransposed(y, c *Vector) {
	z := &b.scratch
	z.Reset(len(b.lu.rowAt))
	for _, p := range c.Index {
		z.Add(p, c.Value[p])
	}
	for k := len(b.place) - 1; k >= 0; k-- {
		p := b.place[k]
		if z.Value[p] = (z.Value[p] - z.Dot(b.etas.Column(k))) * b.reciprocal[k]; z.Value[p] != 0 {
			z.mark(p)
		}
	}
	work := len(b.etas.Index) + luVisitWork*len(b.place)
	z.multiply(b.lu.reciprocal)
	b.Work += b.lu.ut.forward(z) + b.lu.lt.backward(z)
	z.Gather()

	y.Reset(len(z.Value))
	y.Index = y.Index[:len(z.Index)]
	for k, step := range z.Index {
		i := b.lu.rowAt[step]
		y.Index[k], y.Value[i] = i, z.Value[step]
	}
	b.etaWork += work
	b.Work += work + 4*len(z.Index)
}
