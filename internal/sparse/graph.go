package sparse

import (
	"context"
	"math"
)

// graph is an undirected graph without loops, as adjacency lists.
type graph struct {
	start []int32
	edge  []int32
}

func (g *graph) nodes() int { return len(g.start) - 1 }

func (g *graph) neighbours(v int32) []int32 { return g.edge[g.start[v]:g.start[v+1]] }

// crowdedLimit returns the degree past which a node is not worth ordering. Such
// a node would be updated at every step and come last anyway.
func (g *graph) crowdedLimit() int {
	n := float64(g.nodes())
	return int(crowdedDegree * max(math.Sqrt(n), float64(len(g.edge))/(n+1)))
}

// normalGraph returns the pattern of A Aᵀ: every column of a is a clique.
func normalGraph(ctx context.Context, a *Matrix) (*graph, error) {
	byRow := groupBy(a.Rows, func(emit func(key, item int32)) {
		for j := range a.Cols() {
			if rows := a.pattern(j); len(rows) > 1 {
				for _, i := range rows {
					emit(i, int32(j))
				}
			}
		}
	})
	g := &graph{start: make([]int32, 1, a.Rows+1), edge: make([]int32, 0, 2*len(a.Index))}
	seen := filled(a.Rows, none)
	for i := range int32(a.Rows) {
		if i%pollNodes == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		seen[i] = i
		for _, j := range byRow.neighbours(i) {
			for _, k := range a.pattern(int(j)) {
				if seen[k] != i {
					seen[k] = i
					g.edge = append(g.edge, k)
				}
			}
		}
		if len(g.edge) > maxFactorEntries {
			return nil, ErrTooLarge
		}
		g.start = append(g.start, int32(len(g.edge)))
	}
	return g, nil
}

// induced returns the subgraph on the given nodes, numbered by their place in
// the list. local is scratch with an entry per node of g, all none.
func (g *graph) induced(nodes, local []int32) *graph {
	edges := 0
	for k, v := range nodes {
		local[v] = int32(k)
		edges += len(g.neighbours(v))
	}
	sub := &graph{start: make([]int32, 1, len(nodes)+1), edge: make([]int32, 0, edges)}
	for _, v := range nodes {
		for _, u := range g.neighbours(v) {
			if local[u] != none {
				sub.edge = append(sub.edge, local[u])
			}
		}
		sub.start = append(sub.start, int32(len(sub.edge)))
	}
	for _, v := range nodes {
		local[v] = none
	}
	return sub
}

// groupBy sorts items into a list per key, keeping their order. It calls each
// twice, and must be given the same pairs both times.
func groupBy(keys int, each func(emit func(key, item int32))) *graph {
	start := make([]int32, keys+2)
	each(func(key, _ int32) { start[key+2]++ })
	for k := 2; k < len(start); k++ {
		start[k] += start[k-1]
	}
	items := make([]int32, start[keys+1])
	each(func(key, item int32) {
		items[start[key+1]] = item
		start[key+1]++
	})
	return &graph{start: start[:keys+1], edge: items}
}

// pattern returns the rows of column j. It needs no values.
func (a *Matrix) pattern(j int) []int32 { return a.Index[a.Start[j]:a.Start[j+1]] }

// none stands for a missing index.
const none = -1

func filled(n int, value int32) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// inverted returns the inverse of a permutation.
func inverted(order []int32) []int32 {
	place := make([]int32, len(order))
	for k, v := range order {
		place[v] = int32(k)
	}
	return place
}
