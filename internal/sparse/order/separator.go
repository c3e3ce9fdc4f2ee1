package order

// The three parts of a bisection. No edge joins the two sides.
const (
	leftSide = iota
	rightSide
	separator
)

type bisection struct {
	side   []uint8
	weight [3]int32
}

// cost is the size of the separator, against how much it separates.
func (b *bisection) cost() float64 {
	left, right, cut := float64(b.weight[leftSide]), float64(b.weight[rightSide]), float64(b.weight[separator])
	return (cut + 1) * (1 + imbalancePenalty*max(left, right)/(min(left, right)+0.01))
}

// refiner improves a bisection after Fiduccia and Mattheyses. A move takes a
// node from the separator to one side, and pulls its neighbours on the other
// side into the separator. A pass makes the best moves towards one side, even
// bad ones, and then goes back to the best cut that it has seen.
type refiner struct {
	*bisection
	g       *weightedGraph
	queue   *scoreQueue
	pull    []int32 // the weight that moving each separator node would pull in
	offset  int32   // keeps scores positive
	members []int32 // of the separator, and during a pass its former members too
	history []move
}

type move struct {
	node int32
	from uint8
}

func refined(g *weightedGraph, side []uint8) *bisection {
	r := refiner{bisection: &bisection{side: side}, g: g, queue: g.queue, pull: make([]int32, len(side))}
	for v, s := range side {
		r.weight[s] += g.weight[v]
		r.offset = max(r.offset, g.weight[v])
		if s == separator {
			r.members = append(r.members, int32(v))
		}
	}
	to := uint8(leftSide)
	if r.weight[rightSide] < r.weight[leftSide] {
		to = rightSide
	}
	for passes, failures := 0, 0; passes < maxRefinePasses && failures < 2; passes, to = passes+1, 1-to {
		if failures++; r.pass(to) {
			failures = 0
		}
	}
	return r.bisection
}

// pass reports whether it found a better cut.
func (r *refiner) pass(to uint8) bool {
	for _, v := range r.members {
		r.enqueue(v, 1-to)
	}
	best, kept := r.cost(), 0
	r.history = r.history[:0]
	for patience, idle := min(3*len(r.members), maxIdleMoves), 0; idle < patience; idle++ {
		v := r.queue.pop()
		if v == none {
			break
		}
		r.move(v, to)
		if cost := r.cost(); cost < best {
			best, kept, idle = cost, len(r.history), 0
		} else if cost > hopelessCost*best {
			break
		}
	}
	for k := len(r.history) - 1; k >= kept; k-- {
		r.place(r.history[k].node, r.history[k].from)
	}
	members := r.members[:0]
	for _, v := range r.members {
		if r.queue.remove(v); r.side[v] == separator {
			members = append(members, v)
		}
	}
	r.members = members
	return kept > 0
}

func (r *refiner) move(v int32, to uint8) {
	r.history = append(r.history, move{v, separator})
	r.place(v, to)
	from := 1 - to
	for _, u := range r.g.neighbours(v) {
		if r.side[u] != from {
			continue
		}
		r.history, r.members = append(r.history, move{u, from}), append(r.members, u)
		r.place(u, separator)
		r.enqueue(u, from)
		for _, w := range r.g.neighbours(u) {
			if r.side[w] == separator {
				r.pull[w] -= r.g.weight[u]
				r.queue.remove(w)
				r.push(w)
			}
		}
	}
}

func (r *refiner) place(v int32, side uint8) {
	r.weight[r.side[v]] -= r.g.weight[v]
	r.weight[side] += r.g.weight[v]
	r.side[v] = side
}

func (r *refiner) enqueue(v int32, from uint8) {
	pull := int32(0)
	for _, u := range r.g.neighbours(v) {
		if r.side[u] == from {
			pull += r.g.weight[u]
		}
	}
	r.pull[v] = pull
	r.push(v)
}

func (r *refiner) push(v int32) { r.queue.push(v, float64(r.offset+r.pull[v]-r.g.weight[v])) }
