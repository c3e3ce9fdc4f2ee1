package report

import (
	"cmp"
	"container/heap"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// statuses lists the statuses in the order of the ranking.
var statuses = [...]lp.Status{lp.Unbounded, lp.Optimal, lp.Infeasible, lp.Failed, lp.Invalid}

// favourable turns a change of the objective into one that is positive when it is good.
func favourable(change float64, maximize bool) float64 {
	if maximize {
		return change
	}
	return -change
}

// gain is by how much an optimal result improves on the base, and zero for any other.
func gain(result *sensitivity.Result, maximize bool) float64 {
	return favourable(result.ObjectiveChange.Value, maximize)
}

type ranked struct {
	status, arrival int
	gain            float64
	result          *sensitivity.Result
}

// compare puts the better result first, and equals in the order of their arrival.
func (a ranked) compare(b ranked) int {
	return cmp.Or(cmp.Compare(a.status, b.status), cmp.Compare(b.gain, a.gain), cmp.Compare(a.arrival, b.arrival))
}

// ranking keeps the best results of a stream, up to a limit.
type ranking struct {
	limit    int
	maximize bool
	offered  int
	kept     worstFirst
}

func (r *ranking) offer(result *sensitivity.Result) {
	entry := ranked{status: slices.Index(statuses[:], result.Status), arrival: r.offered, gain: gain(result, r.maximize)}
	r.offered++
	switch {
	case len(r.kept) < r.limit:
		entry.result = new(*result)
		heap.Push(&r.kept, entry)
	case entry.compare(r.kept[0]) < 0:
		entry.result = r.kept[0].result
		*entry.result = *result
		r.kept[0] = entry
		heap.Fix(&r.kept, 0)
	}
}

// sorted ends the stream and returns what was kept, the best first.
func (r *ranking) sorted() []*sensitivity.Result {
	slices.SortFunc(r.kept, ranked.compare)
	results := make([]*sensitivity.Result, len(r.kept))
	for k, entry := range r.kept {
		results[k] = entry.result
	}
	return results
}

// worstFirst is a heap.Interface.
type worstFirst []ranked

func (h *worstFirst) Len() int           { return len(*h) }
func (h *worstFirst) Less(i, j int) bool { return (*h)[i].compare((*h)[j]) > 0 }
func (h *worstFirst) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *worstFirst) Push(entry any)     { *h = append(*h, entry.(ranked)) }

func (h *worstFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
