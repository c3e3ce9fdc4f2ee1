package chol

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/sparse"
	"lpscreen/internal/vec"
)

// productForm holds the columns that are added to a finished factor, after
// Goldfarb and Scheinberg. With p = L⁻¹e,
//
//	L D Lᵀ + θ e eᵀ = L (D + θ p pᵀ) Lᵀ = L L̃ D̃ L̃ᵀ Lᵀ.
//
// Let t₀ = 1/θ and tᵢ = tᵢ₋₁ + pᵢ²/dᵢ. Then d̃ᵢ = dᵢ tᵢ/tᵢ₋₁, and L̃⁻¹ is the
// identity less the part of v uᵀ below the diagonal, where uᵢ = pᵢ/dᵢ and
// vᵢ = pᵢ/tᵢ₋₁. Nothing cancels in t, so unlike the Sherman-Morrison formula
// this stays accurate when the column fills in for a tiny pivot.
type productForm struct {
	// support lists, in ascending order, the rows where any p may be nonzero:
	// the paths from the rows of the columns to the root of the tree.
	support []int32
	own     int       // how much of it the dense columns of A alone make
	u, v    []float64 // len(support) for each column
	onPath  []bool
	column  []float64 // zero between uses
	packed  []float64 // a column on the support
}

func newProductForm(an *Analysis) productForm {
	return productForm{onPath: make([]bool, an.n), column: make([]float64, an.paddedLen()), packed: make([]float64, an.n)}
}

// addRankOnes adds the dense columns of A and the columns of e to the factor.
func (f *Factor) addRankOnes(ctx context.Context, theta []float64, e *sparse.Matrix, thetaE []float64) error {
	an, r := f.an, &f.rankOne
	r.u, r.v = r.u[:0], r.v[:0]
	extra := 0
	if e != nil {
		extra = e.Cols()
	}
	if extra > 0 || len(r.support) != r.own || r.own == 0 {
		r.findSupport(an, e, extra)
	}
	for _, j := range an.split.product {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.addRankOne(an.a, int(j), theta[j])
	}
	for j := range extra {
		f.addRankOne(e, j, thetaE[j])
	}
	return nil
}

func (r *productForm) findSupport(an *Analysis, e *sparse.Matrix, extra int) {
	r.support = r.support[:0]
	for _, j := range an.split.product {
		r.addPaths(an, an.a.Pattern(int(j)))
	}
	if r.own = len(r.support); extra > 0 {
		r.addPaths(an, e.Index)
	}
	r.sortSupport()
}

// addPaths adds to the support the thin columns and whole panels from the given
// rows of A up to the root.
func (r *productForm) addPaths(an *Analysis, rows []int32) {
	for _, i := range rows {
		for j := an.place[i]; !r.onPath[j]; {
			from, to := j, j+1
			var above []int32
			if j < an.thin {
				above = an.thinRows(j)
			} else {
				p := an.panelAt(j)
				from, to, above = p.first, p.first+p.width, an.panelRows(p)
			}
			for k := from; k < to; k++ {
				r.onPath[k], r.support = true, append(r.support, k)
			}
			if len(above) > 0 {
				j = above[0]
			}
		}
	}
}

// sortSupport sorts the support and clears its marks.
func (r *productForm) sortSupport() {
	if len(r.support) < len(r.onPath)/32 {
		slices.Sort(r.support)
	} else {
		r.support = r.support[:0]
		for j, on := range r.onPath {
			if on {
				r.support = append(r.support, int32(j))
			}
		}
	}
	for _, j := range r.support {
		r.onPath[j] = false
	}
}

// addRankOne adds theta times the square of column j of e.
func (f *Factor) addRankOne(e *sparse.Matrix, j int, theta float64) {
	r := &f.rankOne
	t := 1 / theta
	if math.IsInf(t, 0) {
		return
	}
	p := r.column
	rows, values := e.Column(j)
	for k, i := range rows {
		p[f.an.place[i]] = values[k]
	}
	f.solveLowerOnPaths(p)
	packed := r.packed[:len(r.support)]
	vec.Gather(packed, p, r.support)
	r.forward(packed)
	from := len(r.u)
	r.u, r.v = append(r.u, packed...), append(r.v, packed...)
	u, v := r.u[from:][:len(packed)], r.v[from:][:len(packed)]
	before := theta // 1/t
	for k, i := range r.support {
		u[k], v[k] = packed[k]*f.inverse[i], packed[k]*before
		next := t + u[k]*packed[k]
		if next < pivotNoise*t { // only the negative pivots of a border can cancel
			next = pivotLift * t
		}
		before = 1 / next
		f.inverse[i] *= t * before
		t, p[i] = next, 0
	}
	clear(p[f.an.n:])
}

// solveLowerOnPaths sets x = L⁻¹x for an x that is zero outside the support.
func (f *Factor) solveLowerOnPaths(x []float64) {
	an, support := f.an, f.rankOne.support
	if len(support) > int(an.n)/2 {
		f.solveLower(x)
		return
	}
	for len(support) > 0 {
		j := support[0]
		if j >= an.thin {
			s := an.panelOf[j-an.thin]
			kernels.forward(an.panels[s:s+1], f.value, an.rows, x)
			support = support[an.panels[s].width:]
			continue
		}
		unit := f.unit[an.thinStart[j]+1:]
		for k, i := range an.thinRows(j) {
			x[i] -= unit[k] * x[j]
		}
		support = support[1:]
	}
}

// solveDiagonal sets x = (L̃ D̃ L̃ᵀ)⁻¹x, where inverse holds D̃⁻¹.
func (r *productForm) solveDiagonal(x, inverse, work []float64) {
	if len(r.u) == 0 {
		vec.Product(x, x, inverse)
		return
	}
	n := len(r.support)
	packed := work[:n]
	vec.Gather(packed, x, r.support)
	vec.Product(x, x, inverse)
	r.forward(packed)
	vec.GatherTimes(packed, inverse, r.support, packed)
	for from := len(r.u) - n; from >= 0; from -= n {
		vec.ScanBackward(packed, r.v[from:], r.u[from:])
	}
	for k, i := range r.support {
		x[i] = packed[k]
	}
}

// forward applies L̃⁻¹ of each column in turn, to a vector on the support.
func (r *productForm) forward(packed []float64) {
	for from := 0; from < len(r.u); from += len(packed) {
		vec.ScanForward(packed, r.u[from:], r.v[from:])
	}
}
