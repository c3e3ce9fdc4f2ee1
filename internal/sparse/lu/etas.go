package lu

import (
	"math"
	"slices"

	"lpscreen/internal/vec"
)

// etaFile holds the updates E₁ … Eₖ of an Inverse. Its methods return their cost.
type etaFile struct {
	list  []eta
	index []int32
	value []float64
	// crossings holds, for each update l in turn, the entries of the l earlier ones in its place.
	crossings []float64
	// dots has one number for each update. Those of a lookup stay valid for the next push.
	dots, lookedUp []float64
	lookedUpPlace  int32
	work           int // of all solves since reset
}

// eta is the column B⁻¹a of an update, without its pivot. It has no index if it is dense.
type eta struct {
	place                int32
	dense                bool
	reciprocal           float64
	index, value, length int
}

func (f *etaFile) reset() {
	f.list, f.index, f.value, f.crossings, f.work = f.list[:0], f.index[:0], f.value[:0], f.crossings[:0], 0
	f.lookedUp = f.lookedUp[:0]
}

func (f *etaFile) push(p int32, solved *Vector) int {
	work := f.lookUp(p)
	f.crossings = append(f.crossings, f.lookedUp...)
	e := eta{p, len(solved.Index)*luLanes > len(solved.Value), 1 / solved.Value[p], len(f.index), len(f.value), 0}
	if e.dense {
		f.value = append(f.value, solved.Value...)
		f.value[e.value+int(p)] = 0
	} else {
		f.index, f.value = slices.Grow(f.index, len(solved.Index)), slices.Grow(f.value, len(solved.Index))
		for _, i := range solved.Index {
			if i != p {
				f.index, f.value = append(f.index, i), append(f.value, solved.Value[i])
			}
		}
	}
	e.length = len(f.value) - e.value
	f.list = append(f.list, e)
	return work + 2*len(solved.Index)
}

// lookUp lists the entry of each update in place p.
func (f *etaFile) lookUp(p int32) int {
	if p != f.lookedUpPlace {
		f.lookedUp, f.lookedUpPlace = f.lookedUp[:0], p
	}
	rest := f.list[len(f.lookedUp):]
	for k := range rest {
		e, entry := &rest[k], 0.0
		if e.dense {
			entry = f.value[e.value+int(p)]
		} else if at, found := slices.BinarySearch(f.index[e.index:][:e.length], p); found {
			entry = f.value[e.value+at]
		}
		f.lookedUp = append(f.lookedUp, entry)
	}
	return 2 * luVisitWork * len(rest)
}

// apply multiplies x by Eₖ⁻¹ … E₁⁻¹.
func (f *etaFile) apply(x *Vector) int {
	work := len(f.list)
	for k := range f.list {
		e := &f.list[k]
		level := x.Value[e.place] * e.reciprocal
		if math.Abs(level) <= luDrop {
			x.Value[e.place] = 0
			continue
		}
		x.Value[e.place] = level
		if value := f.value[e.value:][:e.length]; e.dense {
			work, x.dense = work+luVisitWork+e.length/luLanes, true
			vec.Axpy(x.Value, -level, value)
		} else {
			work += luVisitWork + e.length
			x.dense = x.dense || work*luDenseShare > len(x.Value)+luDenseShare*len(f.list)
			x.AddScaled(-level, f.index[e.index:][:e.length], value)
		}
	}
	f.work += work
	return work
}

// applyTransposed multiplies z by E₁⁻ᵀ … Eₖ⁻ᵀ.
func (f *etaFile) applyTransposed(z *Vector) int {
	work := luVisitWork * len(f.list)
	for k := len(f.list) - 1; k >= 0; k-- {
		e := &f.list[k]
		level := z.Value[e.place]
		if value := f.value[e.value:][:e.length]; e.dense {
			level -= vec.Dot(z.Value, value)
			work += e.length / luLanes
		} else {
			level -= z.Dot(f.index[e.index:][:e.length], value)
			work += e.length
		}
		if z.Value[e.place] = level * e.reciprocal; level != 0 {
			z.mark(e.place)
		}
	}
	f.work += work
	return work
}

// applyToUnit is applyTransposed for the unit vector of place p, in a vector that is zero. An
// update changes z only in its own place, so z never leaves p and those places, and its product
// with an earlier update follows from the crossings, however long that update is.
func (f *etaFile) applyToUnit(z *Vector, p int32) int {
	work := f.lookUp(p)
	f.dots = append(f.dots[:0], f.lookedUp...)
	z.Add(p, 1)
	for k := len(f.list) - 1; k >= 0; k-- {
		e := &f.list[k]
		before := z.Value[e.place]
		level := (before - f.dots[k]) * e.reciprocal
		if math.Abs(level) <= luDrop {
			level = 0
		}
		if level != before {
			z.Value[e.place] = level
			z.mark(e.place)
			vec.Axpy(f.dots[:k], level-before, f.crossings[k*(k-1)/2:][:k])
			work += luVisitWork + k/luLanes
		}
	}
	f.work += work
	return work
}
