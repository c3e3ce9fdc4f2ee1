package simplex

// queue is a set that holds every variable on which the running method could pivot,
// and some that no longer qualify.
type queue struct {
	items []int32
	// member is all ways for a member and none for others, so that one mask tests it along with a sign.
	member []freedom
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
