package order

import (
	"math"
	"math/bits"
)

// scoreBuckets covers scores up to 2⁶⁴, with 128 buckets to each doubling.
const scoreBuckets = 64 * 128

// scoreQueue is a priority queue of nodes that rounds scores to one part in
// 128, which makes every operation take constant time. Of equal scores, the
// latest comes out first.
type scoreQueue struct {
	head       [scoreBuckets]int32
	used       [scoreBuckets / 64]uint64
	next, prev []int32
	bucket     []int32
}

func newScoreQueue(n int) *scoreQueue {
	q := &scoreQueue{next: make([]int32, n), prev: make([]int32, n), bucket: filled(n, none)}
	for b := range q.head {
		q.head[b] = none
	}
	return q
}

func (q *scoreQueue) push(v int32, score float64) {
	b := int32((math.Float32bits(float32(max(score, 0)+1)) - math.Float32bits(1)) >> 16)
	first := q.head[b]
	q.next[v], q.prev[v], q.bucket[v] = first, none, b
	if first != none {
		q.prev[first] = v
	}
	q.head[b] = v
	q.used[b>>6] |= 1 << (b & 63)
}

// remove takes v out of the queue, if it is there.
func (q *scoreQueue) remove(v int32) {
	b, next, prev := q.bucket[v], q.next[v], q.prev[v]
	if b == none {
		return
	}
	q.bucket[v] = none
	if next != none {
		q.prev[next] = prev
	}
	if prev != none {
		q.next[prev] = next
		return
	}
	q.head[b] = next
	if next == none {
		q.used[b>>6] &^= 1 << (b & 63)
	}
}

// pop removes and returns a node of least score, or none.
func (q *scoreQueue) pop() int32 {
	for w := range q.used {
		if word := q.used[w]; word != 0 {
			v := q.head[w<<6+bits.TrailingZeros64(word)]
			q.remove(v)
			return v
		}
	}
	return none
}
