package chol

import (
	"slices"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/order"
)

// none stands for a missing index.
const none = -1

// lanes is the greatest width of a panel: one AVX-512 register, or two of AVX2.
const lanes = 8

// rowChunk is the number of rows that the panel kernels take at a time.
const rowChunk = 4

// panel is a supernode: up to lanes adjacent columns of L that are stored with
// the same rows. The assembly kernels know its layout.
type panel struct {
	first, width int32 // its columns
	row, height  int32 // its rows below the diagonal block, in layout.rows
	stride       int32 // height, rounded up to rowChunk with rows past the matrix
	// value is where its entries start, by columns: the diagonal block with
	// lanes entries to a column, then the rest with stride to a column.
	value int32
}

// body returns where the entries below the diagonal block start.
func (p *panel) body() int32 { return p.value + lanes*p.width }

// layout says where each entry of L is kept.
//
// The columns near the leaves of the elimination tree are short and unlike each
// other. These thin columns come first, level by level, and are handled by
// flat lists of operations. All other columns are grouped into panels.
//
// The values of a factor are one array: the diagonal of the thin columns, the
// scale that each of their pivots is judged against, their other entries, and
// the panels.
type layout struct {
	n            int32
	order, place []int32 // the node of each column, and the reverse
	thin         int32   // the number of thin columns
	levels       []int32 // where each level of thin columns starts, and the last ends
	thinStart    []int32 // where the rows of each thin column start
	panels       []panel // in postorder
	panelOf      []int32 // for each column from thin on
	rows         []int32 // ascending within each thin column and each panel
	values       int32   // the length of the array of values
}

// thinValue returns where the entry with row l.rows[p] of a thin column is kept.
func (l *layout) thinValue(p int32) int32 { return 2*l.thin + p }

func (l *layout) thinRows(j int32) []int32 { return l.rows[l.thinStart[j]:l.thinStart[j+1]] }

func (l *layout) panelRows(p *panel) []int32 { return l.rows[p.row : p.row+p.height] }

func (l *layout) panelAt(j int32) *panel { return &l.panels[l.panelOf[j-l.thin]] }

// newLayout lays out the factor that t describes. Nodes from rows on, the
// border, are never thin.
func newLayout(t *order.Tree, rows int) (*layout, error) {
	n := len(t.Order)
	l := &layout{n: int32(n), order: make([]int32, 0, n)}
	groups := amalgamate(t, rows)
	columns := l.placeThin(t, groups)
	columns, err := l.placePanels(t, groups, columns)
	if err != nil {
		return nil, err
	}
	for _, j := range columns {
		l.order = append(l.order, t.Order[j])
	}
	l.place = sparse.Inverted(l.order)
	l.findRows(t, columns)
	return l, nil
}

// placeThin returns the thin columns of t, sorted by level.
func (l *layout) placeThin(t *order.Tree, groups []group) []int32 {
	level, levels := t.Levels(), int32(0)
	for j, g := range groups {
		if groups[g.top].thin {
			levels = max(levels, level[j]+1)
		}
	}
	byLevel := sparse.GroupBy(int(levels), func(emit func(key, item int32)) {
		for _, j := range t.Post {
			if groups[groups[j].top].thin {
				emit(level[j], j)
			}
		}
	})
	l.levels, l.thin = byLevel.Start, int32(len(byLevel.Items))
	l.thinStart = make([]int32, l.thin+1)
	for k, j := range byLevel.Items {
		l.thinStart[k+1] = l.thinStart[k] + t.Count[j]
	}
	return byLevel.Items
}

// placePanels appends the columns of the panels to columns.
func (l *layout) placePanels(t *order.Tree, groups []group, columns []int32) ([]int32, error) {
	members := sparse.GroupBy(int(l.n), func(emit func(key, item int32)) {
		for j := range l.n {
			emit(groups[j].top, j)
		}
	})
	row := l.thinStart[l.thin]
	value := roundUp(int(l.thinValue(row)), lanes)
	for _, j := range t.Post {
		if groups[j].top != j || groups[j].thin {
			continue
		}
		p := panel{
			first: int32(len(columns)), width: groups[j].width, row: row, height: t.Count[j],
			stride: int32(roundUp(int(t.Count[j]), rowChunk)), value: int32(value),
		}
		for range p.width {
			l.panelOf = append(l.panelOf, int32(len(l.panels)))
		}
		columns, l.panels = append(columns, members.Of(j)...), append(l.panels, p)
		row, value = row+p.stride, value+roundUp(int(p.width)*int(lanes+p.stride), lanes)
		if value > order.MaxEntries {
			return nil, order.ErrTooLarge
		}
	}
	l.rows, l.values = make([]int32, row), int32(value)
	return columns, nil
}

// findRows walks the subtree of each row in turn, and so lists rows in
// ascending order. A panel goes by the name of its first column.
func (l *layout) findRows(t *order.Tree, columns []int32) {
	head := sparse.Inverted(columns) // for each column of t, its thin column or panel
	next, up := slices.Grow(slices.Clone(l.thinStart), int(l.n))[:l.n], make([]int32, l.n)
	for _, p := range l.panels {
		next[p.first] = p.row
		for _, j := range columns[p.first : p.first+p.width] {
			head[j] = p.first
		}
		for k := p.height; k < p.stride; k++ {
			l.rows[p.row+k] = l.n + k%rowChunk
		}
	}
	for _, j := range columns {
		if p := t.Parent[j]; p != none {
			up[head[j]] = head[p]
		}
	}
	seen := slices.Repeat([]int32{none}, int(l.n))
	for i, column := range columns {
		seen[head[column]] = int32(i)
		for _, j := range t.Left.Of(column) {
			for u := head[j]; seen[u] != int32(i); u = up[u] {
				seen[u], l.rows[next[u]] = int32(i), int32(i)
				next[u]++
			}
		}
	}
}

// locateThin sets slot[i] to where entry (i, j) is kept, for each row i of thin column j.
func (l *layout) locateThin(j int32, slot []int32) {
	slot[j] = j
	for k, i := range l.thinRows(j) {
		slot[i] = l.thinValue(l.thinStart[j] + int32(k))
	}
}

// sumSlot returns where entry (i, j) of a panel is summed; see panelProgram.
func (l *layout) sumSlot(i, j int32) int32 { return lanes*(i-l.thin) + j - l.panelAt(j).first }

// scaleSlot returns where the scale of the pivot of column j of a panel is summed.
func (l *layout) scaleSlot(j int32) int32 { return l.sumSlot(l.n+rowChunk, j) }

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }
