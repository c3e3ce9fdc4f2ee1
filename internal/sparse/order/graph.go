package order

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/sparse"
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
func normalGraph(ctx context.Context, a *sparse.Matrix) (*graph, error) {
	byRow := sparse.GroupBy(a.Rows, func(emit func(key, item int32)) {
		for j := range a.Cols() {
			if rows := a.Pattern(j); len(rows) > 1 {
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
		for _, j := range byRow.Of(i) {
			for _, k := range a.Pattern(int(j)) {
				if seen[k] != i {
					seen[k] = i
					g.edge = append(g.edge, k)
				}
			}
		}
		if len(g.edge) > MaxEntries {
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

// none stands for a missing index.
const none = -1

func filled(n int, value int32) []int32 { return slices.Repeat([]int32{value}, n) }
