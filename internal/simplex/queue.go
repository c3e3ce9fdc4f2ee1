package simplex

import "math"

// queue is a set that holds every variable on which the running method could pivot,
// and some that no longer qualify.
type queue struct {
	items  []int32
	member []freedom // nonzero for a member
}

func (q *queue) add(v int32) {
	if q.member[v] == 0 {
		q.member[v], q.items = canRise|canFall, append(q.items, v)
	}
}

func (q *queue) clear() {
	for _, v := range q.items {
		q.member[v] = 0
	}
	q.items = q.items[:0]
}

// removeAt puts the last item in the place of item k.
func (q *queue) removeAt(k int) {
	last := len(q.items) - 1
	q.member[q.items[k]] = 0
	q.items[k], q.items = q.items[last], q.items[:last]
}

// keepAttractive drops the members whose reduced costs would not improve the objective.
func (q *queue) keepAttractive(d []float64, free []freedom, tolerance float64) {
	items, member, count := q.items, q.member[:len(d)], 0
	free = free[:len(d)]
	for _, v := range items {
		ways := free[v] & against(d[v])
		if math.Float64bits(d[v])<<1 <= math.Float64bits(tolerance)<<1 {
			ways = 0
		}
		items[count], member[v] = v, ways
		count += ways.ifAny()
	}
	q.items = items[:count]
}
