package sparse

// etree is the elimination tree of a Cholesky factor L. Columns are numbered
// in the order of elimination, so a parent comes after its children.
type etree struct {
	order  []int32 // the node that each column eliminates
	parent []int32
	count  []int32 // entries of each column of L below the diagonal
	post   []int32 // the columns in postorder
	// left lists, for each row, earlier columns whose paths up the tree make
	// up that row of L.
	left *graph
}

// newEtree analyses the elimination, in the given order, of a graph that is
// given as cliques. A clique fills in by itself once its first node goes, so
// only the edges from that node count, and the time is almost linear in the
// size of cliques.
func newEtree(cliques *Matrix, order []int32) *etree {
	n, place := len(order), inverted(order)
	first := make([]int32, cliques.Cols())
	for j := range first {
		first[j] = int32(n)
		for _, v := range cliques.pattern(j) {
			first[j] = min(first[j], place[v])
		}
	}
	t := &etree{order: order, parent: filled(n, none)}
	t.left = groupBy(n, func(emit func(key, item int32)) {
		for j, column := range first {
			for _, v := range cliques.pattern(j) {
				if place[v] != column {
					emit(place[v], column)
				}
			}
		}
	})
	root := filled(n, none)
	for i := range int32(n) {
		for _, j := range t.left.neighbours(i) {
			for j != none && j != i {
				next := root[j]
				if root[j] = i; next == none {
					t.parent[j] = i
				}
				j = next
			}
		}
	}
	t.countColumns(t.postorder())
	return t
}

// postorder fills t.post and returns the size of each subtree.
func (t *etree) postorder() []int32 {
	n := len(t.parent)
	size := filled(n, 1)
	for j, p := range t.parent {
		if p != none {
			size[p] += size[j]
		}
	}
	t.post = make([]int32, n)
	end, rootsEnd := make([]int32, n), int32(n) // where the next subtree under each column ends
	for j := int32(n) - 1; j >= 0; j-- {
		free := &rootsEnd
		if p := t.parent[j]; p != none {
			free = &end[p]
		}
		end[j] = *free - 1
		t.post[end[j]] = j
		*free -= size[j]
	}
	return size
}

// countColumns is the method of Gilbert, Ng and Peyton. Row i of L is a subtree
// with root i. Put +1 on each of its leaves, and −1 on its root and where the
// paths of successive leaves meet: the sum under a column is then 1 if the row
// has an entry there, and 0 if not.
func (t *etree) countColumns(size []int32) {
	n := len(t.parent)
	below := groupBy(n, func(emit func(key, item int32)) {
		for i := range int32(n) {
			for _, j := range t.left.neighbours(i) {
				emit(j, i)
			}
		}
	})
	t.count = make([]int32, n)
	lastSeen, lastLeaf, merged := filled(n, none), filled(n, none), filled(n, none)
	for k, j := range t.post {
		for _, i := range below.neighbours(j) {
			if lastSeen[i] <= int32(k)-size[j] {
				meet := i
				if lastLeaf[i] != none {
					meet = findRoot(merged, lastLeaf[i])
				}
				t.count[j]++
				t.count[meet]--
				lastLeaf[i] = j
			}
			lastSeen[i] = int32(k)
		}
		merged[j] = t.parent[j]
	}
	for j, p := range t.parent {
		if p != none {
			t.count[p] += t.count[j]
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

// levels returns the length of the longest path from each column down to a leaf.
func (t *etree) levels() []int32 {
	level := make([]int32, len(t.parent))
	for j, p := range t.parent {
		if p != none {
			level[p] = max(level[p], level[j]+1)
		}
	}
	return level
}

// size returns the entries of L and the multiplications that compute them.
func (t *etree) size() (entries, products float64) {
	for _, count := range t.count {
		c := float64(count)
		entries, products = entries+c, products+c*(c+1)/2
	}
	return entries, products
}
