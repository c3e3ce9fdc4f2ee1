package simplex

import (
	"context"
	"math"
	"math/bits"

	"lpscreen/internal/sparse"
)

// A dual push needs a row of the tableau but no column, and a variable that has entered never
// leaves. So the factors are not updated. Each row is found with the factors as they are, and the
// variables that have entered since are eliminated from it by their own pivot rows, in order.

// pivotRows holds the rows of the pushes since the last factorisation.
type pivotRows struct {
	rows    sparse.Matrix // as columns, each divided by its pivot
	entered []int32
	order   []int32  // of each variable: one more than its place in entered, or zero
	pending []uint64 // the rows that are still to be subtracted
	work    int
}

func (e *engine) pushDuals(ctx context.Context) {
	earlier := pivotRows{order: make([]int32, len(e.x)), pending: make([]uint64, e.rows/64+1)}
	earlier.rows.Reset(len(e.x))
	for v := range int32(len(e.x)) {
		for e.free[v] == basic && math.Abs(e.d[v]) > e.tolerance && !e.exhausted(ctx) {
			if !e.pushDual(v, &earlier) || earlier.work > e.factorWork {
				e.absorbPushes(&earlier)
			}
		}
	}
	if len(earlier.entered) > 0 {
		e.absorbPushes(&earlier)
	}
}

// pushDual reports false if it needs fresh factors.
func (e *engine) pushDual(v int32, earlier *pivotRows) bool {
	p, direction := e.place[v], -math.Copysign(1, e.d[v])
	e.solveRow(p)
	e.eliminateEntered(earlier)
	q, step := e.dualRatio(direction, math.Abs(e.d[v]), pushPivot)
	if q >= 0 && len(earlier.entered) > 0 && math.Abs(e.row.Value[q]) < smallPivot {
		return false
	}
	if e.moveDuals(-direction * step); q < 0 {
		e.d[v] = 0
		return true
	}
	e.swap(p, q, e.x[v])
	reciprocal := 1 / e.row.Value[q]
	for _, j := range e.row.Index {
		if e.free[j]&(canRise|canFall) != 0 {
			earlier.rows.Push(j, e.row.Value[j]*reciprocal)
		}
	}
	earlier.rows.EndColumn()
	earlier.entered = append(earlier.entered, q)
	earlier.order[q] = int32(len(earlier.entered))
	return true
}

// eliminateEntered brings e.row up to date.
func (e *engine) eliminateEntered(r *pivotRows) {
	first := len(r.entered)
	note := func(variables []int32) {
		for _, j := range variables {
			if k := int(r.order[j]) - 1; k >= 0 {
				r.pending[k>>6] |= 1 << (k & 63)
				first = min(first, k)
			}
		}
	}
	if note(e.row.Index); first == len(r.entered) {
		return
	}
	e.row.Reopen()
	for w := first >> 6; w <= len(r.entered)>>6; w++ {
		for r.pending[w] != 0 {
			k := w<<6 + bits.TrailingZeros64(r.pending[w])
			r.pending[w] &= r.pending[w] - 1
			factor := e.row.Value[r.entered[k]]
			if e.row.Value[r.entered[k]] = 0; math.Abs(factor) > roundingShare {
				index, value := r.rows.Column(k)
				e.row.AddScaled(-factor, index, value)
				note(index)
				r.work += entryWork * (1 + len(index))
			}
		}
	}
	e.row.Gather()
}

func (e *engine) absorbPushes(r *pivotRows) {
	for _, q := range r.entered {
		r.order[q] = 0
	}
	r.rows.Reset(len(e.x))
	e.work += r.work
	r.entered, r.work = r.entered[:0], 0
	e.factorise()
}
