package order

import (
	"context"
	"math"
	"slices"
)

// A pivotRule scores a variable for elimination; the least goes first. The
// variable stands for size nodes and has degree neighbours, of which clique
// are known to be joined to each other already.
type pivotRule func(degree, clique, size float64) float64

// leastDegree is approximate minimum degree (Amestoy, Davis and Duff).
func leastDegree(degree, _, _ float64) float64 { return degree }

// leastFill is approximate minimum fill (Rothberg and Eisenstat), less the
// entries that go with the variable.
func leastFill(degree, clique, size float64) float64 {
	return degree*(degree-1) - clique*(clique-1) - 2*degree*(size-1)
}

// leastMeanFill favours variables that eliminate many nodes for their fill.
func leastMeanFill(degree, clique, size float64) float64 {
	return leastFill(degree, clique, 1) / math.Sqrt(size)
}

// quotientNode is a variable until it is eliminated, and an element, the
// clique of its former neighbours, afterwards.
type quotientNode struct {
	start    int32 // of a variable's list: its elements, then its variables
	elements int32
	length   int32
	size     int32 // nodes a variable stands for; negated inside the pivot's clique; 0 once gone
	degree   int32 // a variable's bound on its outside neighbours; an element's size
	clique   int32 // of a variable, its neighbours in its newest element
	outside  int32 // of an element, the part not in the clique of the pivot named by stamp
	stamp    int32
	stage    int32
	alive    bool // an element that no other has absorbed
}

// quotientGraph carries out symbolic elimination in the space of the original
// graph, by keeping cliques as lists of their members.
type quotientGraph struct {
	node    []quotientNode
	list    []int32
	members [][]int32 // of each element
	arena   []int32
	ring    []int32 // circular lists of the nodes that each variable stands for
	queue   *scoreQueue
	rule    pivotRule
	stage   int32
	left    int32 // nodes not yet eliminated
	order   []int32

	hash, hashHead, hashNext []int32
	seen                     []int
	seenStamp                int
}

// greedyOrder orders g by always eliminating the variable that rule scores
// least. Nodes wait until those of earlier stages are gone; stage may be nil.
func greedyOrder(ctx context.Context, g *graph, rule pivotRule, stage []int32) ([]int32, error) {
	q, crowded := newQuotientGraph(g, rule)
	for v, s := range stage {
		q.node[v].stage = s
	}
	entries := 0
	for step := 0; q.left > 0; step++ {
		if step%pollNodes == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		p, before := q.queue.pop(), q.left
		for ; p == none; p = q.queue.pop() {
			q.openStage()
		}
		q.eliminate(p)
		clique := int(q.node[p].degree)
		if entries += int(before-q.left) * clique; entries+clique*clique/2 > MaxEntries {
			return nil, ErrTooLarge
		}
	}
	return append(q.order, crowded...), nil
}

func newQuotientGraph(g *graph, rule pivotRule) (q *quotientGraph, crowded []int32) {
	n := g.nodes()
	q = &quotientGraph{
		node: make([]quotientNode, n), list: slices.Clone(g.edge), members: make([][]int32, n),
		ring: make([]int32, n), queue: newScoreQueue(n), rule: rule, stage: none, order: make([]int32, 0, n),
		hash: make([]int32, n), hashHead: filled(n, none), hashNext: make([]int32, n), seen: make([]int, n),
	}
	limit := int32(g.crowdedLimit())
	for v := range int32(n) {
		length := g.start[v+1] - g.start[v]
		q.node[v], q.ring[v] = quotientNode{start: g.start[v], length: length, degree: length, size: 1, stamp: none}, v
		if length > limit {
			q.node[v].size = 0
			crowded = append(crowded, v)
		}
	}
	for _, v := range crowded {
		for _, u := range g.neighbours(v) {
			q.node[u].degree--
		}
	}
	q.left = int32(n - len(crowded))
	slices.SortStableFunc(crowded, func(u, v int32) int { return int(q.node[u].length - q.node[v].length) })
	return q, crowded
}

// openStage lets the variables of the next stage be chosen.
func (q *quotientGraph) openStage() {
	q.stage++
	for v := int32(len(q.node)) - 1; v >= 0; v-- {
		if q.node[v].size > 0 {
			q.offer(v)
		}
	}
}

func (q *quotientGraph) offer(v int32) {
	if x := &q.node[v]; x.stage <= q.stage {
		q.queue.push(v, q.rule(float64(x.degree), float64(x.clique), float64(x.size)))
	}
}

// eliminate turns variable p into an element and rescores its neighbours.
func (q *quotientGraph) eliminate(p int32) {
	q.retire(p)
	clique := q.formClique(p)
	q.measureElements(p, clique)
	for _, v := range clique {
		q.prune(p, v)
	}
	q.mergeTwins(clique)

	kept, total := clique[:0], int32(0)
	for _, v := range clique {
		if size := -q.node[v].size; size > 0 {
			q.node[v].size = size
			kept, total = append(kept, v), total+size
		}
	}
	for _, v := range kept {
		x := &q.node[v]
		x.degree = min(x.degree+total, q.left) - x.size
		x.clique = total - x.size
		q.offer(v)
	}
	q.members[p], q.node[p].degree, q.node[p].alive = kept, total, true
}

// retire appends the nodes that v stands for to the order.
func (q *quotientGraph) retire(v int32) {
	for u := v; ; {
		q.order = append(q.order, u)
		q.left--
		if u = q.ring[u]; u == v {
			break
		}
	}
	q.node[v].size = 0
}

// formClique returns the variables adjacent to p, marks them by negating
// their size, and absorbs the elements of p.
func (q *quotientGraph) formClique(p int32) []int32 {
	x := &q.node[p]
	if room := int(x.degree); cap(q.arena) < room {
		q.arena = make([]int32, 0, max(room, len(q.node)))
	}
	clique := q.arena
	take := func(variables []int32) {
		for _, v := range variables {
			if y := &q.node[v]; y.size > 0 {
				y.size = -y.size
				clique = append(clique, v)
				q.queue.remove(v)
			}
		}
	}
	list := q.list[x.start : x.start+x.length]
	for _, e := range list[:x.elements] {
		take(q.members[e])
		q.absorb(e)
	}
	take(list[x.elements:])
	q.arena = clique[len(clique):]
	return clique
}

func (q *quotientGraph) absorb(e int32) { q.members[e], q.node[e].alive = nil, false }

// measureElements finds, for each element that meets the clique of p, how much
// of it lies outside.
func (q *quotientGraph) measureElements(p int32, clique []int32) {
	node := q.node
	for _, v := range clique {
		x := node[v]
		for _, e := range q.list[x.start : x.start+x.elements] {
			y := &node[e]
			outside := y.outside
			if y.stamp != p {
				outside = y.degree
			}
			y.stamp, y.outside = p, outside+x.size
		}
	}
}

// prune drops from the list of v all that element p now covers, adds p, and
// bounds the degree of v outside the clique. A variable with no neighbour
// outside is eliminated along with p.
func (q *quotientGraph) prune(p, v int32) {
	node, x := q.node, &q.node[v]
	list := q.list[x.start : x.start+x.length]
	kept, degree, hash := 0, 0, uint32(0)
	for _, e := range list[:x.elements] {
		switch y := &node[e]; {
		case !y.alive:
		case y.outside == 0:
			q.absorb(e)
		default:
			list[kept] = e
			kept, degree, hash = kept+1, degree+int(y.outside), hash+uint32(e)
		}
	}
	elements := kept
	for _, u := range list[x.elements:] {
		if size := node[u].size; size > 0 {
			list[kept] = u
			kept, degree, hash = kept+1, degree+int(size), hash+uint32(u)
		}
	}
	if kept == 0 {
		q.retire(v)
		return
	}
	// There is room, as either p or one of its elements has left the list.
	list[kept] = list[elements]
	list[elements] = p
	x.elements, x.length, x.degree = int32(elements+1), int32(kept+1), int32(min(int(x.degree), degree))
	h := int32(hash % uint32(len(node)))
	q.hash[v], q.hashNext[v], q.hashHead[h] = h, q.hashHead[h], v
}

// mergeTwins joins variables of the clique that have the same list.
func (q *quotientGraph) mergeTwins(clique []int32) {
	for _, first := range clique {
		if q.node[first].size == 0 {
			continue
		}
		v := q.hashHead[q.hash[first]]
		q.hashHead[q.hash[first]] = none
		for ; v != none && q.hashNext[v] != none; v = q.hashNext[v] {
			if q.node[v].size != 0 {
				q.mergeInto(v)
			}
		}
	}
}

// mergeInto merges into v its twins further down its hash chain.
func (q *quotientGraph) mergeInto(v int32) {
	x := &q.node[v]
	q.seenStamp++
	for _, u := range q.list[x.start : x.start+x.length] {
		q.seen[u] = q.seenStamp
	}
	unseen := func(u int32) bool { return q.seen[u] != q.seenStamp }
	for u := q.hashNext[v]; u != none; u = q.hashNext[u] {
		y := &q.node[u]
		if y.size != 0 && y.length == x.length && max(y.stage, q.stage) == max(x.stage, q.stage) && !slices.ContainsFunc(q.list[y.start:y.start+y.length], unseen) {
			x.size, y.size = x.size+y.size, 0
			q.ring[v], q.ring[u] = q.ring[u], q.ring[v]
		}
	}
}
