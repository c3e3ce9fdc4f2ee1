package chol

import (
	"context"
	"math"
	"slices"
	"unsafe"

	"lpscreen/internal/sparse"
	"lpscreen/internal/vec"
)

// Factor is a factorisation L D Lᵀ of
//
//	M = A diag(θ) Aᵀ + diag(δ) + E diag(θE) Eᵀ
//
// with its rows permuted. One Factor serves any number of factorisations.
type Factor struct {
	an      *Analysis
	theta   []float64     // the caller's, during a factorisation
	shift   []float64     // δ in the order of L, and −1 on the border
	value   []float64     // see layout
	unit    []float64     // a zero, then the entries of the thin columns of L
	inverse []float64     // D⁻¹
	weight  []float64     // what each source column is multiplied by in an update
	sums    [][][]float64 // for each thread, the scratch of each panel abreast

	forward, backward []float64 // the values of the thin solves
	rankOne           productForm
}

// NewFactor returns storage for factorisations on up to that many threads. The
// number of threads does not change any result.
func (an *Analysis) NewFactor(threads int) *Factor {
	f := &Factor{
		an:       an,
		shift:    slices.Repeat([]float64{-1}, int(an.n)),
		value:    alignedFloats(an.valueLen()),
		unit:     make([]float64, len(an.thinColumn)+1),
		inverse:  make([]float64, an.n),
		weight:   make([]float64, int(an.n)+len(an.longColumns)),
		forward:  alignedFloats(len(an.forwardSource)),
		backward: alignedFloats(len(an.backwardSource)),
		rankOne:  newProductForm(an),
	}
	copy(f.value[an.values:], an.longValue)
	if an.schedule == nil {
		threads = 1
	}
	for range max(1, min(threads, int(an.factorWork/minParallelWork)+1)) {
		sums := make([][]float64, an.abreast)
		for k := range sums {
			sums[k] = alignedFloats(an.sumsLen())
		}
		f.sums = append(f.sums, sums)
	}
	return f
}

// alignedFloats returns n zeros that start on a cache line.
func alignedFloats(n int) []float64 {
	s := make([]float64, n+lanes)
	skip := int(-uintptr(unsafe.Pointer(&s[0])) / 8 % lanes) //nolint:gosec // The address is only measured.
	return s[skip : skip+n]
}

// Factor factorises M. All of theta, delta and thetaE are at least zero, and e
// may be nil. The columns of e should be few: they need no new analysis, but
// cost the square of their number.
//
// A singular M is not an error. A pivot that is lost in rounding is replaced by
// a small one, so the solution is large along rows that contradict each other.
// The errors of tiny pivots can still feed on each other, and leave the factor
// of a matrix some 1e-9 away from M. A delta of a few ulps of each diagonal
// entry prevents that.
//
// The only errors are those of ctx, after which f holds no factorisation.
func (f *Factor) Factor(ctx context.Context, theta, delta []float64, e *sparse.Matrix, thetaE []float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	f.takeWeights(theta[:f.an.a.Cols()], delta[:f.an.a.Rows])
	f.factorThin()
	factorPanels := (*Factor).factorPanels
	if len(f.sums) > 1 {
		factorPanels = (*Factor).factorPanelsTogether
	}
	if err := factorPanels(f, ctx); err != nil {
		return err
	}
	return f.addRankOnes(ctx, theta, e, thetaE)
}

// safePivot returns the pivot to use when elimination gives d, for a diagonal
// entry of the given size and sign. A pivot of the wrong sign shows that the
// error is at least as large as itself.
func safePivot(d, scale float64) float64 {
	if d > pivotNoise*scale+pivotOfEmptyRow && scale > 0 {
		return d
	}
	return math.Copysign(max(math.Abs(d), pivotLift*scale, pivotOfEmptyRow), scale)
}

// Solve sets x = M⁻¹x. It needs WorkLen entries of work, whatever they hold. It
// does not change f, so goroutines may share a finished Factor.
func (f *Factor) Solve(x, work []float64) {
	an := f.an
	x, work, packed := x[:an.a.Rows], work[:an.paddedLen()], work[an.paddedLen():]
	if len(an.split.border) == 0 {
		vec.Gather(work, x, an.order)
		clear(work[an.n:])
	} else {
		clear(work)
		for i, v := range x {
			work[an.place[i]] = v
		}
	}
	f.solveLower(work)
	f.rankOne.solveDiagonal(work[:an.n], f.inverse, packed)
	kernels.backward(an.panels, f.value, an.rows, work)
	an.thinBackward.Subtract(f.backward, work, work)
	vec.Gather(x, work, an.place[:len(x)])
}

// solveLower sets x = L⁻¹x.
func (f *Factor) solveLower(x []float64) {
	an := f.an
	an.thinForward.Subtract(f.forward, x, x)
	kernels.forward(an.panels, f.value, an.rows, x)
}
