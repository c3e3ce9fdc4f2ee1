package chol

import (
	"lpscreen/internal/sparse"
	"lpscreen/internal/vec"
)

// thinProduct is one step of eliminating a thin column:
// value[target] −= value[left] · unit[right].
type thinProduct struct{ target, left, right int32 }

// thinProgram holds the flat lists that factorise the thin columns and solve
// with them. The columns of one level do not depend on each other, so a level
// is a few plain loops however many columns it has.
type thinProgram struct {
	thinColumn    []int32 // the column of each entry
	thinProducts  []thinProduct
	levelProducts []int32 // where the products that each level waits for start

	// The forward solve goes by rows and the backward solve by columns, each
	// with its own copy of the entries, taken from these places in Factor.unit.
	thinForward, thinBackward     sparse.Sliced
	forwardSource, backwardSource []int32
}

func (an *Analysis) planThin() {
	entries := an.thinStart[an.thin]
	an.thinColumn = make([]int32, entries)
	products := int32(0)
	for j := range an.thin {
		for p, end := an.thinStart[j], an.thinStart[j+1]; p < end; p++ {
			an.thinColumn[p] = j
			if an.rows[p] < an.thin {
				products += end - p
			}
		}
	}
	byRow := sparse.GroupBy(int(an.n), func(emit func(key, item int32)) {
		for p, i := range an.rows[:entries] {
			emit(i, int32(p))
		}
	})
	an.thinProducts = make([]thinProduct, 0, products)
	an.planThinProducts(byRow)
	an.planThinSolves(byRow)
}

func (an *Analysis) planThinProducts(byRow *sparse.Lists) {
	slot := make([]int32, an.n)
	an.levelProducts = make([]int32, len(an.levels))
	for level := 1; level < len(an.levels); level++ {
		for j := an.levels[level-1]; j < an.levels[level]; j++ {
			an.locateThin(j, slot)
			for _, p := range byRow.Of(j) {
				for q := p; q < an.thinStart[an.thinColumn[p]+1]; q++ {
					an.thinProducts = append(an.thinProducts, thinProduct{slot[an.rows[q]], an.thinValue(q), p + 1})
				}
			}
		}
		an.levelProducts[level] = int32(len(an.thinProducts))
	}
}

func (an *Analysis) planThinSolves(byRow *sparse.Lists) {
	forward := sparse.NewSlicer[int32](int(an.n), len(an.thinColumn))
	from := int32(0)
	for _, to := range append(an.levels[1:len(an.levels):len(an.levels)], an.n) {
		for i := from; i < to; i++ {
			if entries := byRow.Of(i); len(entries) > 0 {
				for _, p := range entries {
					forward.Push(an.thinColumn[p], p+1)
				}
				forward.EndLine(i)
			}
		}
		forward.Flush()
		from = to
	}
	an.thinForward, an.forwardSource = forward.Finish()

	backward := sparse.NewSlicer[int32](int(an.thin), len(an.thinColumn))
	for level := len(an.levels) - 1; level > 0; level-- {
		for j := an.levels[level-1]; j < an.levels[level]; j++ {
			if rows := an.thinRows(j); len(rows) > 0 {
				for k, i := range rows {
					backward.Push(i, an.thinStart[j]+int32(k)+1)
				}
				backward.EndLine(j)
			}
		}
		backward.Flush()
	}
	an.thinBackward, an.backwardSource = backward.Finish()
}

// shiftDiagonal adds shift to the diagonal, and the result to scale.
func shiftDiagonal(diagonal, scale, shift []float64) {
	scale, shift = scale[:len(diagonal)], shift[:len(diagonal)]
	for j, d := range diagonal {
		d += shift[j]
		diagonal[j] = d
		scale[j] += d
	}
}

// factorThin computes the thin columns. It leaves L D in f.value, so their
// weight in updates is 1/d, and L in f.unit.
func (f *Factor) factorThin() {
	an := f.an
	clear(f.value[:an.thinValue(an.thinStart[an.thin])])
	f.assemble(0, f.value)
	shiftDiagonal(f.value[:an.thin], f.value[an.thin:], f.shift)
	for level := 1; level < len(an.levels); level++ {
		kernels.eliminate(an.thinProducts[an.levelProducts[level-1]:an.levelProducts[level]], f.value, f.unit)
		from, to := an.levels[level-1], an.levels[level]
		diagonal := f.value[from:to]
		scale, inverse := f.value[an.thin+from:][:len(diagonal)], f.inverse[from:][:len(diagonal)]
		for k, d := range diagonal {
			inverse[k] = 1 / safePivot(d, scale[k])
		}
		p, q := an.thinStart[from], an.thinStart[to]
		vec.GatherTimes(f.unit[p+1:q+1], f.inverse, an.thinColumn[p:q], f.value[an.thinValue(p):])
	}
	copy(f.weight, f.inverse[:an.thin])
	vec.Gather(f.forward, f.unit, an.forwardSource)
	vec.Gather(f.backward, f.unit, an.backwardSource)
}
