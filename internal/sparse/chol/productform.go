package chol

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/sparse"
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
	factors []rankOneEntry // len(support) for each column
	onPath  []bool
	column  []float64 // zero between uses
}

type rankOneEntry struct{ u, v float64 }

func newProductForm(an *Analysis) productForm {
	return productForm{onPath: make([]bool, an.n), column: make([]float64, an.WorkLen())}
}

// addRankOnes adds the dense columns of A and the columns of e to the factor.
func (f *Factor) addRankOnes(ctx context.Context, theta []float64, e *sparse.Matrix, thetaE []float64) error {
	an, r := f.an, &f.rankOne
	r.support, r.factors = r.support[:0], r.factors[:0]
	extra := 0
	for _, j := range an.split.product {
		r.addPaths(an, an.a.Pattern(int(j)))
	}
	if e != nil {
		extra = e.Cols()
		r.addPaths(an, e.Index)
	}
	r.sortSupport()
	r.factors = slices.Grow(r.factors, (len(an.split.product)+extra)*len(r.support))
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
	r.forward(p)
	before := theta // 1/t
	for _, i := range r.support {
		u := p[i] * f.inverse[i]
		r.factors = append(r.factors, rankOneEntry{u, p[i] * before})
		next := t + u*p[i]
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

// forward applies L̃⁻¹ of each column in turn.
func (r *productForm) forward(x []float64) {
	n := len(r.support)
	for from := 0; from < len(r.factors); from += n {
		factor, sum := r.factors[from:][:n], 0.0
		for k, i := range r.support {
			old := x[i]
			x[i] = old - factor[k].v*sum
			sum += factor[k].u * old
		}
	}
}

// backward applies the transpose of forward.
func (r *productForm) backward(x []float64) {
	n := len(r.support)
	for to := len(r.factors); to > 0; to -= n {
		factor, sum := r.factors[to-n:][:n], 0.0
		for k := n - 1; k >= 0; k-- {
			i := r.support[k]
			old := x[i]
			x[i] = old - factor[k].u*sum
			sum += factor[k].v * old
		}
	}
}
