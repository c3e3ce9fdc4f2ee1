package order

import (
	"cmp"
	"context"
	"math/rand/v2"

	"golang.org/x/sync/errgroup"
)

// dissector cuts a graph into small domains by nested dissection.
type dissector struct {
	whole *graph
	rng   *rand.Rand // seeded, so that a matrix always gets the same order
	local []int32
	queue *scoreQueue
	depth []int32 // of the separator that each node is in, or none
}

func newDissector(g *graph, depth []int32, seed uint64) *dissector {
	return &dissector{g, rand.New(rand.NewPCG(seed, 1)), filled(g.nodes(), none), newScoreQueue(g.nodes()), depth} //nolint:gosec // Not for secrets.
}

// dissect returns the depth of the separator of each node, where the first
// separator has depth 0. Nodes of the domains get none.
func dissect(ctx context.Context, g *graph) ([]int32, error) {
	n := g.nodes()
	d := newDissector(g, filled(n, none), 1)
	nodes, limit := make([]int32, 0, n), g.crowdedLimit()
	for v := range int32(n) {
		if len(g.neighbours(v)) <= limit {
			nodes = append(nodes, v)
		}
	}
	return d.depth, d.cut(ctx, nodes, 0)
}

func (d *dissector) cut(ctx context.Context, nodes []int32, depth int32) error {
	if len(nodes) <= min(max(minDomain, len(d.depth)/domainCount), maxDomain) || depth == maxCutDepth {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	sub := d.whole.induced(nodes, d.local)
	g := &weightedGraph{graph: *sub, weight: filled(len(nodes), 1), strength: filled(len(sub.edge), 1), total: int32(len(nodes)), queue: d.queue}
	best := bisect(g, d.rng, true)
	var parts [3][]int32
	for k, v := range nodes {
		parts[best.side[k]] = append(parts[best.side[k]], v)
	}
	if len(parts[leftSide]) == 0 || len(parts[rightSide]) == 0 {
		return nil
	}
	for _, v := range parts[separator] {
		d.depth[v] = depth
	}
	if depth < forkDepth {
		var group errgroup.Group
		other := newDissector(d.whole, d.depth, d.rng.Uint64())
		group.Go(func() error { return other.cut(ctx, parts[leftSide], depth+1) })
		return cmp.Or(d.cut(ctx, parts[rightSide], depth+1), group.Wait())
	}
	if err := d.cut(ctx, parts[leftSide], depth+1); err != nil {
		return err
	}
	return d.cut(ctx, parts[rightSide], depth+1)
}

// weightedGraph is a graph whose nodes and edges stand for several each.
type weightedGraph struct {
	graph
	weight   []int32     // of each node
	strength []int32     // of each edge
	total    int32       // the weight of all nodes
	queue    *scoreQueue // scratch, empty between uses
}

// bisect finds a small separator by the multilevel method: it shrinks the
// graph, cuts that, and improves the cut on the way back. With retry it takes
// the best of several cuts once the graph is small enough for that to be cheap.
func bisect(g *weightedGraph, rng *rand.Rand, retry bool) *bisection {
	if retry && g.nodes() <= int(g.total)/retryShrinkage {
		return bestOf(bisectTrials, func() *bisection { return bisect(g, rng, false) })
	}
	if g.nodes() > coarsestNodes {
		if coarse, image := g.coarsen(rng); 10*coarse.nodes() < 9*g.nodes() {
			cut, side := bisect(coarse, rng, retry), make([]uint8, len(image))
			for v, c := range image {
				side[v] = cut.side[c]
			}
			return refined(g, side)
		}
	}
	return bestOf(growTrials, func() *bisection { return refined(g, g.grow(rng)) })
}

func bestOf(trials int, try func() *bisection) *bisection {
	best := try()
	for range trials - 1 {
		if b := try(); b.cost() < best.cost() {
			best = b
		}
	}
	return best
}

// match pairs each node with the free neighbour that it is most strongly tied
// to. Nodes that are left over pair up with others that share a neighbour, or
// stars would hardly shrink.
func (g *weightedGraph) match(rng *rand.Rand) []int32 {
	n := g.nodes()
	mate, heaviest := filled(n, none), max(2, 3*g.total/(2*coarsestNodes))
	var single []int32
	for _, k := range rng.Perm(n) {
		v := int32(k)
		if mate[v] != none {
			continue
		}
		best, strongest := int32(none), float32(0)
		for p := g.start[v]; p < g.start[v+1]; p++ {
			if u := g.edge[p]; mate[u] == none && g.weight[u]+g.weight[v] <= heaviest {
				if tie := float32(g.strength[p]) / float32(g.weight[u]); tie > strongest {
					best, strongest = u, tie
				}
			}
		}
		if best == none {
			mate[v], single = v, append(single, v)
		} else {
			mate[v], mate[best] = best, v
		}
	}
	if 4*len(single) < n {
		return mate
	}
	waiting := filled(n+1, none) // by neighbour; the last is for nodes with none
	for _, v := range single {
		hub := int32(n)
		if around := g.neighbours(v); len(around) > 0 {
			hub = around[0]
		}
		if u := waiting[hub]; u != none && g.weight[u]+g.weight[v] <= heaviest {
			mate[v], mate[u], waiting[hub] = u, v, none
		} else {
			waiting[hub] = v
		}
	}
	return mate
}

// coarsen merges pairs of nodes. It returns the result, and the image of each node in it.
func (g *weightedGraph) coarsen(rng *rand.Rand) (*weightedGraph, []int32) {
	mate, image, n := g.match(rng), make([]int32, g.nodes()), int32(0)
	for v, u := range mate {
		if int(u) >= v {
			image[v], image[u] = n, n
			n++
		}
	}
	start, weight, at := make([]int32, 1, n+1), make([]int32, n), filled(int(n), none)
	edge, strength := make([]int32, 0, len(g.edge)), make([]int32, 0, len(g.edge))
	for first, second := range mate {
		if int(second) < first {
			continue
		}
		c := image[first]
		for v := int32(first); ; v = second {
			weight[c] += g.weight[v]
			for p := g.start[v]; p < g.start[v+1]; p++ {
				if u := image[g.edge[p]]; at[u] >= start[c] {
					strength[at[u]] += g.strength[p]
				} else if u != c {
					at[u], edge, strength = int32(len(edge)), append(edge, u), append(strength, g.strength[p])
				}
			}
			if v == second {
				break
			}
		}
		start = append(start, int32(len(edge)))
	}
	return &weightedGraph{graph: graph{start, edge}, weight: weight, strength: strength, total: g.total, queue: g.queue}, image
}

// grow returns a first cut: a breadth-first search from a random node takes
// about half the graph, and its frontier is the separator.
func (g *weightedGraph) grow(rng *rand.Rand) []uint8 {
	n := g.nodes()
	side, frontier := make([]uint8, n), make([]int32, 0, n)
	taken, rest := int32(0), g.total
	reach := func(v int32) {
		if side[v] == leftSide {
			side[v], frontier, rest = separator, append(frontier, v), rest-g.weight[v]
		}
	}
	for seed := rng.IntN(n); taken < rest; {
		for ; len(frontier) == 0; seed = (seed + 1) % n {
			reach(int32(seed))
		}
		v := frontier[0]
		side[v], frontier, taken = rightSide, frontier[1:], taken+g.weight[v]
		for _, u := range g.neighbours(v) {
			reach(u)
		}
	}
	return side
}
