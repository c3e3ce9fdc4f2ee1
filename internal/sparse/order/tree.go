package order

import "lpscreen/internal/sparse"

// Tree is the elimination tree of a Cholesky factor L. Columns are numbered
// in the order of elimination, so a parent comes after its children.
type Tree struct {
	Order  []int32 // the node that each column eliminates
	Parent []int32
	Count  []int32 // entries of each column of L below the diagonal
	Post   []int32 // the columns in postorder
	// Left lists, for each row, earlier columns whose paths up the tree make
	// up that row of L.
	Left *sparse.Lists
}

// NewTree analyses the elimination, in the given order, of a graph that is
// given as cliques. A clique fills in by itself once its first node goes, so
// only the edges from that node count, and the time is almost linear in the
// size of cliques.
func NewTree(cliques *sparse.Matrix, order []int32) *Tree {
	n, place := len(order), sparse.Inverted(order)
	first := make([]int32, cliques.Cols())
	for j := range first {
		first[j] = int32(n)
		for _, v := range cliques.Pattern(j) {
			first[j] = min(first[j], place[v])
		}
	}
	t := &Tree{Order: order, Parent: filled(n, none)}
	t.Left = sparse.GroupBy(n, func(emit func(key, item int32)) {
		for j, column := range first {
			for _, v := range cliques.Pattern(j) {
				if place[v] != column {
					emit(place[v], column)
				}
			}
		}
	})
	root := filled(n, none)
	for i := range int32(n) {
		for _, j := range t.Left.Of(i) {
			for j != none && j != i {
				next := root[j]
				if root[j] = i; next == none {
					t.Parent[j] = i
				}
				j = next
			}
		}
	}
	t.countColumns(t.postorder())
	return t
}

// postorder fills t.Post and returns the size of each subtree.
func (t *Tree) postorder() []int32 {
	n := len(t.Parent)
	size := filled(n, 1)
	for j, p := range t.Parent {
		if p != none {
			size[p] += size[j]
		}
	}
	t.Post = make([]int32, n)
	end, rootsEnd := make([]int32, n), int32(n) // where the next subtree under each column ends
	for j := int32(n) - 1; j >= 0; j-- {
		free := &rootsEnd
		if p := t.Parent[j]; p != none {
			free = &end[p]
		}
		end[j] = *free - 1
		t.Post[end[j]] = j
		*free -= size[j]
	}
	return size
}

// countColumns is the method of Gilbert, Ng and Peyton. Row i of L is a subtree
// with root i. Put +1 on each of its leaves, and −1 on its root and where the
// paths of successive leaves meet: the sum under a column is then 1 if the row
// has an entry there, and 0 if not.
func (t *Tree) countColumns(size []int32) {
	n := len(t.Parent)
	below := sparse.GroupBy(n, func(emit func(key, item int32)) {
		for i := range int32(n) {
			for _, j := range t.Left.Of(i) {
				emit(j, i)
			}
		}
	})
	t.Count = make([]int32, n)
	lastSeen, lastLeaf, merged := filled(n, none), filled(n, none), filled(n, none)
	for k, j := range t.Post {
		for _, i := range below.Of(j) {
			if lastSeen[i] <= int32(k)-size[j] {
				meet := i
				if lastLeaf[i] != none {
					meet = findRoot(merged, lastLeaf[i])
				}
				t.Count[j]++
				t.Count[meet]--
				lastLeaf[i] = j
			}
			lastSeen[i] = int32(k)
		}
		merged[j] = t.Parent[j]
	}
	for j, p := range t.Parent {
		if p != none {
			t.Count[p] += t.Count[j]
		}
	}
}

// findRoot follows links from v to their end, and shortens the path.
func findRoot(link []int32, v int32) int32 {
	root := v
	for link[root] != none {
		root = link[root]
	}
	for v != root {
		v, link[v] = link[v], root
	}
	return root
}

// Levels returns the length of the longest path from each column down to a leaf.
func (t *Tree) Levels() []int32 {
	level := make([]int32, len(t.Parent))
	for j, p := range t.Parent {
		if p != none {
			level[p] = max(level[p], level[j]+1)
		}
	}
	return level
}

// Size returns the entries of L and the multiplications that compute them.
func (t *Tree) Size() (entries, products float64) {
	for _, count := range t.Count {
		c := float64(count)
		entries, products = entries+c, products+c*(c+1)/2
	}
	return entries, products
}
