package chol

import (
	"slices"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/order"
)

// group is a connected piece of the elimination tree that may become a panel.
// Only the entry of its top column is kept up to date, but for top itself.
type group struct {
	top      int32
	width    int32
	thinCost float64 // of its columns if they are left thin
	mayThin  bool    // its columns are short, and everything under it is thin
	thin     bool
}

// amalgamate cuts the tree into groups, from the leaves up. A column takes in
// the group of a child when the zeros that this stores cost less than keeping
// the two apart. A finished group is left thin if that is cheaper still.
func amalgamate(t *order.Tree, rows int) []group {
	n := len(t.Parent)
	children := sparse.GroupBy(n, func(emit func(key, item int32)) {
		for j, p := range t.Parent {
			if p != none {
				emit(p, int32(j))
			}
		}
	})
	groups, level := make([]group, n), t.Levels()
	peers := make([]int32, n) // the columns on each level
	for _, l := range level {
		peers[l]++
	}
	finish := func(j int32) float64 {
		g := &groups[j]
		cost := panelCost(g.width, t.Count[j])
		if g.thin = g.mayThin && g.thinCost < cost; g.thin {
			return g.thinCost
		}
		return cost
	}
	for j := range int32(n) {
		g, height := &groups[j], t.Count[j]
		*g = group{top: j, width: 1, thinCost: thinCost(height) + nsLevel/float64(peers[level[j]])}
		g.mayThin = height <= maxThinHeight && int(t.Order[j]) < rows
		under := children.Of(j)
		slices.SortStableFunc(under, func(a, b int32) int { return int(t.Count[b] - t.Count[a]) })
		for _, c := range under {
			child, apart := &groups[c], finish(c)
			if width := g.width + child.width; width <= lanes && panelCost(width, height)-panelCost(g.width, height) < apart {
				child.top = j
				g.width, g.thinCost, g.mayThin = width, g.thinCost+child.thinCost, g.mayThin && child.mayThin
			} else {
				g.mayThin = g.mayThin && child.thin
			}
		}
		if t.Parent[j] == none {
			finish(j)
		}
	}
	for j := n - 1; j >= 0; j-- {
		groups[j].top = groups[groups[j].top].top
	}
	return groups
}
