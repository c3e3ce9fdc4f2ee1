package simplex

// journal lists the variables that may differ from the shared vertex, some of them more than once.
type journal struct {
	touched []int32
	limit   int
	full    bool // any variable may differ
	all     []int32
}

func (j *journal) reset(variables int) {
	j.touched, j.limit, j.full = j.touched[:0], variables/journalShare, false
}

func (j *journal) fits(more int) bool {
	j.full = j.full || len(j.touched)+more > j.limit
	return !j.full
}

func (j *journal) note(v int32) {
	if j.fits(1) {
		j.touched = append(j.touched, v)
	}
}

func (j *journal) noteAll(variables []int32) {
	if j.fits(len(variables)) {
		j.touched = append(j.touched, variables...)
	}
}

func (j *journal) notePlaces(places, head []int32) {
	if j.fits(len(places)) {
		for _, p := range places {
			j.touched = append(j.touched, head[p])
		}
	}
}

// list returns the noted variables, out of n.
func (j *journal) list(n int) []int32 {
	if !j.full {
		return j.touched
	}
	for len(j.all) < n {
		j.all = append(j.all, int32(len(j.all)))
	}
	return j.all[:n]
}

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
