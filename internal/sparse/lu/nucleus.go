package lu

import (
	"math"
	"slices"

	"lpscreen/internal/sparse"
)

// luNucleus is the active part of a matrix under elimination: its values by
// columns, and its pattern by rows.
type luNucleus struct {
	cols             luLists[luCell]
	rows             luLists[int32]
	colRing, rowRing luRings
	largest          []float64 // of each column; negative when not known
	multipliers      []luCell
	slot             []int32 // of each row: one more than its place in multipliers, or zero
	met              []int32 // of each multiplier: the last column that had its row
	pivotRow         []int32
}

type luCell struct {
	row   int32
	value float64
}

// luLists holds many growing lists in one array. A list that outgrows its room moves to the end.
type luLists[T luCell | int32] struct {
	items []T
	spans []luSpan
}

type luSpan struct{ start, end, limit int32 }

func (l *luLists[T]) reset(lists int) {
	l.items, l.spans = l.items[:0], slices.Grow(l.spans[:0], lists)[:lists]
	clear(l.spans)
}

func (l *luLists[T]) list(k int32) []T { return l.items[l.spans[k].start:l.spans[k].end] }

func (l *luLists[T]) count(k int32) int32 { return l.spans[k].end - l.spans[k].start }

// reserve moves list k to a place with room for twice the given length.
func (l *luLists[T]) reserve(k, length int32) {
	start, old := int32(len(l.items)), l.list(k)
	limit := start + 2*length + 2
	l.items = slices.Grow(l.items, int(limit-start))[:limit]
	l.spans[k] = luSpan{start, start + int32(copy(l.items[start:], old)), limit}
}

func (l *luLists[T]) push(k int32, item T) {
	span := &l.spans[k]
	if span.end == span.limit {
		l.reserve(k, span.end-span.start)
	}
	l.items[span.end] = item
	span.end++
}

func (l *luLists[T]) remove(k int32, at int) {
	span := &l.spans[k]
	span.end--
	l.items[int(span.start)+at] = l.items[span.end]
}

// luRings files rows or columns by their count, in circular lists. The head of
// the list for count c is the node members+c.
type luRings struct {
	next, previous []int32
	members        int32
}

func (r *luRings) reset(members, largestCount int) {
	r.members = int32(members)
	r.next = sparse.Resize(r.next, members+largestCount+1)
	for k := range r.next {
		r.next[k] = int32(k)
	}
	r.previous = append(r.previous[:0], r.next...)
}

func (r *luRings) drop(k int32) {
	r.next[r.previous[k]], r.previous[r.next[k]] = r.next[k], r.previous[k]
	r.next[k], r.previous[k] = k, k
}

func (r *luRings) file(k, count int32) {
	r.drop(k)
	head := r.members + count
	r.next[k], r.previous[k] = r.next[head], head
	r.previous[r.next[head]], r.next[head] = k, k
}

func (n *luNucleus) load(e *Eliminator, a *sparse.Matrix) {
	size := max(a.Rows, a.Cols())
	n.cols.reset(a.Cols())
	n.rows.reset(a.Rows)
	n.colRing.reset(a.Cols(), size)
	n.rowRing.reset(a.Rows, size)
	n.largest, n.slot, n.met = sparse.Resize(n.largest, a.Cols()), luFilled(n.slot, a.Rows, 0), sparse.Resize(n.met, a.Rows)
	for i := range int32(a.Rows) {
		if e.rowStep[i] < 0 {
			n.rows.reserve(i, e.rowCount[i])
			n.rowRing.file(i, e.rowCount[i])
		}
	}
	for j := range int32(a.Cols()) {
		if e.colStep[j] >= 0 {
			continue
		}
		n.cols.reserve(j, e.colCount[j])
		rows, values := a.Column(int(j))
		for k, i := range rows {
			if e.rowStep[i] >= 0 {
				e.entries = append(e.entries, luLink{j, i, values[k]})
				continue
			}
			n.cols.push(j, luCell{i, values[k]})
			n.rows.push(i, j)
		}
		n.largest[j] = -1
		n.colRing.file(j, n.cols.count(j))
	}
}

func (n *luNucleus) eliminate(e *Eliminator) {
	for len(e.Rows) < min(len(e.rowStep), len(e.colStep)) {
		best := n.search(e)
		if best.cost == math.MaxInt {
			return
		}
		n.pivot(e, best)
	}
}

// luChoice is a possible pivot, with its Markowitz cost: a bound on the fill it makes.
type luChoice struct {
	row, col int32
	value    float64
	cost     int
}

// search looks through the shortest columns and rows for a stable pivot of least cost.
func (n *luNucleus) search(e *Eliminator) luChoice {
	best, seen := luChoice{cost: math.MaxInt}, 0
	enough := func(count int32) bool {
		seen++
		return best.cost <= int(count-1)*int(count-1) || (seen >= luSearch && best.cost < math.MaxInt)
	}
	for count := int32(1); int(count) <= max(len(e.rowStep), len(e.colStep)); count++ {
		for j := n.colRing.next[n.colRing.members+count]; j < n.colRing.members; {
			following := n.colRing.next[j]
			n.searchColumn(e, j, &best)
			if enough(count) {
				return best
			}
			j = following
		}
		for i := n.rowRing.next[n.rowRing.members+count]; i < n.rowRing.members; {
			following := n.rowRing.next[i]
			n.searchRow(e, i, &best)
			if enough(count) {
				return best
			}
			i = following
		}
	}
	return best
}

// searchColumn also sets a negligible column aside: it depends on those already pivoted.
func (n *luNucleus) searchColumn(e *Eliminator, j int32, best *luChoice) {
	least, cells := n.leastPivot(e, j), n.cols.list(j)
	if !(n.largest[j] >= e.tolerance) {
		n.colRing.drop(j)
		return
	}
	for _, cell := range cells {
		if math.Abs(cell.value) >= least {
			best.consider(luChoice{cell.row, j, cell.value, (len(cells) - 1) * int(n.rows.count(cell.row)-1)})
		}
	}
}

// searchRow also sets a row without a stable pivot aside, until it changes.
func (n *luNucleus) searchRow(e *Eliminator, i int32, best *luChoice) {
	cols := n.rows.list(i)
	for _, j := range cols {
		cells := n.cols.list(j)
		cost := (len(cols) - 1) * (len(cells) - 1)
		if cost >= best.cost {
			continue
		}
		if value := cells[luFind(cells, i)].value; math.Abs(value) >= n.leastPivot(e, j) {
			best.consider(luChoice{i, j, value, cost})
		}
	}
	if best.cost == math.MaxInt {
		n.rowRing.drop(i)
	}
}

func (c *luChoice) consider(other luChoice) {
	if other.cost < c.cost || (other.cost == c.cost && math.Abs(other.value) > math.Abs(c.value)) {
		*c = other
	}
}

func luFind(cells []luCell, row int32) int {
	at := 0
	for cells[at].row != row {
		at++
	}
	return at
}

func (n *luNucleus) leastPivot(e *Eliminator, j int32) float64 {
	if n.largest[j] < 0 {
		largest := 0.0
		for _, cell := range n.cols.list(j) {
			if size := math.Abs(cell.value); size > largest {
				largest = size
			}
		}
		n.largest[j] = largest
	}
	return max(e.tolerance, luThreshold*n.largest[j])
}

func (n *luNucleus) pivot(e *Eliminator, p luChoice) {
	e.record(p.row, p.col, p.value)
	n.colRing.drop(p.col)
	n.rowRing.drop(p.row)
	n.multipliers = n.multipliers[:0]
	for _, cell := range n.cols.list(p.col) {
		n.rows.remove(cell.row, slices.Index(n.rows.list(cell.row), p.col))
		if cell.row != p.row && math.Abs(cell.value) > luDrop {
			e.entries = append(e.entries, luLink{p.col, cell.row, cell.value})
			n.met[len(n.multipliers)] = -1
			n.multipliers = append(n.multipliers, luCell{cell.row, cell.value / p.value})
			n.slot[cell.row] = int32(len(n.multipliers))
		}
	}
	n.pivotRow = append(n.pivotRow[:0], n.rows.list(p.row)...)
	for _, j := range n.pivotRow {
		cells := n.cols.list(j)
		at := luFind(cells, p.row)
		value := cells[at].value
		n.cols.remove(j, at)
		if math.Abs(value) > luDrop {
			e.entries = append(e.entries, luLink{j, p.row, value})
			n.subtract(j, value)
		}
		n.largest[j] = -1
		n.colRing.file(j, n.cols.count(j))
		e.work += luFactorWork + 3*(len(cells)+len(n.multipliers))
	}
	for _, cell := range n.cols.list(p.col) {
		if n.slot[cell.row] = 0; cell.row != p.row {
			n.rowRing.file(cell.row, n.rows.count(cell.row))
		}
	}
}

// subtract takes a multiple of the multipliers from column j.
func (n *luNucleus) subtract(j int32, factor float64) {
	missing := len(n.multipliers)
	if missing == 0 {
		return
	}
	cells := n.cols.list(j)
	for k := range cells {
		if slot := n.slot[cells[k].row]; slot > 0 {
			cells[k].value -= factor * n.multipliers[slot-1].value
			n.met[slot-1] = j
			missing--
		}
	}
	for k := 0; missing > 0; k++ {
		if m := n.multipliers[k]; n.met[k] != j {
			n.cols.push(j, luCell{m.row, -factor * m.value})
			n.rows.push(m.row, j)
			missing--
		}
	}
}
