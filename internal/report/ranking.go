package report

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
)

// tieValue rounds a gain to a float32, about seven digits, as the SQL views do. Beyond that, results
// that are equal differ by rounding, which must not decide their order. No answer gives zero.
func tieValue(gained float64) float64 {
	const smallest, largest = 1e-37, 1e38 // that a float32 holds in full precision
	switch size := math.Abs(gained); {
	case math.IsNaN(gained):
		return 0
	case size < smallest || size > largest:
		return gained
	default:
		return float64(float32(gained))
	}
}

// order is a direction of the ranking. Either way, ties keep the order of the input.
type order struct {
	outcomes [outcomes]outcome
	sign     float64 // of the gains that come first
}

var (
	bestFirst  = order{[...]outcome{unbounded, better, unchanged, worse, infeasible, failed, invalid}, 1}
	worstFirst = order{[...]outcome{infeasible, worse, unchanged, better, unbounded, failed, invalid}, -1}
)

func orderOf(worst bool) *order {
	if worst {
		return &worstFirst
	}
	return &bestFirst
}

func (o *order) compare(a, b *verdict) int {
	if a.outcome != b.outcome {
		return slices.Index(o.outcomes[:], a.outcome) - slices.Index(o.outcomes[:], b.outcome)
	}
	return cmp.Or(cmp.Compare(o.sign*b.tie, o.sign*a.tie), a.arrival-b.arrival)
}

// ranking keeps the first verdicts of a stream in some order, up to a limit.
type ranking struct {
	limit   int
	order   func(a, b *verdict) int
	whole   bool // keep the results of each verdict too
	offered int
	kept    []*verdict // a heap, with the last at its root
}

func (r *ranking) offer(v *verdict) {
	r.offered++
	switch {
	case len(r.kept) < r.limit:
		heap.Push(r, v.clone(r.whole))
	case r.order(v, r.kept[0]) < 0:
		r.kept[0] = v.clone(r.whole)
		heap.Fix(r, 0)
	}
}

// sorted ends the stream and returns what was kept.
func (r *ranking) sorted() []*verdict {
	slices.SortFunc(r.kept, r.order)
	return r.kept
}

func (r *ranking) Len() int           { return len(r.kept) }
func (r *ranking) Less(i, j int) bool { return r.order(r.kept[i], r.kept[j]) > 0 }
func (r *ranking) Swap(i, j int)      { r.kept[i], r.kept[j] = r.kept[j], r.kept[i] }
func (r *ranking) Push(v any)         { r.kept = append(r.kept, v.(*verdict)) }

func (r *ranking) Pop() any {
	last := r.kept[len(r.kept)-1]
	r.kept = r.kept[:len(r.kept)-1]
	return last
}
