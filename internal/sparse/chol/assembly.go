package chol

import (
	"math"
	"slices"

	"lpscreen/internal/sparse"
	"lpscreen/internal/vec"
)

// assemblyProgram forms A Θ Aᵀ: the thin columns in their storage, and each
// panel in the sums, just before it is factorised.
//
// Entry (i, k) is Σⱼ aᵢⱼ aₖⱼ θⱼ, a sparse dot product with θ whose coefficients
// are computed once. A column of A has the square of its length of them, so
// the part of a long column that falls in panels is applied as an update
// instead, just as if it were a column of L with pivot −θⱼ.
type assemblyProgram struct {
	assembly      sparse.Sliced
	assemblyValue []float64
	// parts says where the share of the thin columns starts, then that of each
	// panel, and last where they end.
	parts         []assemblyPart
	longColumns   []longColumn
	longRow       int32     // where the rows of the long columns start in layout.rows
	longValue     []float64 // their values, which a factor keeps after its own
	borderEntries []borderEntry
}

type assemblyPart struct {
	lines  sparse.Mark
	border int32
}

// longColumn is the part of a column of A that is applied as an update.
type longColumn struct{ column, height int32 }

// borderEntry is an entry of A that goes, times √θ, in a border row.
type borderEntry struct {
	slot, scaleSlot, column int32
	value                   float64
}

// term is a coefficient of θ[column] in some entry, chained to the next.
type term struct {
	column, next int32
	value        float64
}

// assemblyPlanner lists the terms of each entry, column by column of L.
type assemblyPlanner struct {
	*sparse.Slicer[float64]
	an            *Analysis
	byRow, sorted *sparse.Matrix
	border        *sparse.Matrix // by rows
	cursor        []int32        // the next entry of each column of sorted
	listedEnd     []int32        // where its part that is applied as an update starts
	thinSlot      []int32
	head, touched []int32 // the first term of each row's entry, and the rows that have one
	terms         []term
}

func (an *Analysis) planAssembly() {
	p := assemblyPlanner{an: an, border: an.borderByRows(), thinSlot: make([]int32, an.n), head: slices.Repeat([]int32{none}, int(an.n))}
	p.byRow, p.sorted = an.permuted()
	listedEnd, terms := an.takeLongColumns(p.sorted)
	p.Slicer, p.cursor, p.listedEnd = sparse.NewSlicer[float64](terms/2, terms+terms/8), slices.Clone(p.sorted.Start), listedEnd
	an.parts = make([]assemblyPart, 1, len(an.panels)+2)
	part := func(from, to int32) {
		for j := from; j < to; j++ {
			p.planColumn(j)
		}
		an.parts = append(an.parts, assemblyPart{p.Flush(), int32(len(an.borderEntries))})
	}
	part(0, an.thin)
	for _, panel := range an.panels {
		part(panel.first, panel.first+panel.width)
	}
	an.assembly, an.assemblyValue = p.Finish()
}

// planColumn lists the entries of column j of L.
func (p *assemblyPlanner) planColumn(j int32) {
	an := p.an
	scaleSlot := an.thin + j
	slot := func(i int32) int32 { return an.sumSlot(i, j) }
	if j < an.thin {
		an.locateThin(j, p.thinSlot)
		slot = func(i int32) int32 { return p.thinSlot[i] }
	} else {
		scaleSlot = an.scaleSlot(j)
	}
	if p.collectTerms(j) {
		p.EndLine(scaleSlot)
	}
	for _, i := range p.touched {
		for t := p.head[i]; t != none; t = p.terms[t].next {
			p.Push(p.terms[t].column, p.terms[t].value)
		}
		p.EndLine(slot(i))
		p.head[i] = none
	}
	if row := int(an.order[j]); row < an.a.Rows {
		nodes, values := p.border.Column(row)
		for k, q := range nodes {
			entry := borderEntry{slot(an.place[an.a.Rows+int(q)]), scaleSlot, an.split.border[q], values[k]}
			an.borderEntries = append(an.borderEntries, entry)
		}
	}
}

// collectTerms chains the terms of column j of L by row. What long columns will
// add to its diagonal belongs in its scale: it pushes those terms, and reports
// whether there were any.
func (p *assemblyPlanner) collectTerms(j int32) (long bool) {
	terms, touched, head := p.terms[:0], p.touched[:0], p.head
	columns, values := p.byRow.Column(int(j))
	for k, c := range columns {
		from, to, a := p.cursor[c], p.sorted.Start[c+1], values[k]
		p.cursor[c]++
		if from >= p.listedEnd[c] {
			p.Push(c, a*a)
			long = true
			continue
		}
		below := p.sorted.Value[from:to]
		for r, i := range p.sorted.Index[from:to] {
			if head[i] == none {
				touched = append(touched, i)
			}
			terms = append(terms, term{c, head[i], a * below[r]})
			head[i] = int32(len(terms) - 1)
		}
	}
	p.terms, p.touched = terms, touched
	return long
}

// permuted returns the columns of A that are kept in, with their rows
// renumbered as columns of L: by rows, and by columns with ascending rows.
func (an *Analysis) permuted() (byRow, sorted *sparse.Matrix) {
	a := an.a
	kept := sparse.Reserve(int(an.n), a.Cols(), len(a.Index))
	for j := range a.Cols() {
		if rows, values := a.Column(j); len(rows) <= an.split.longest {
			kept.Index = append(kept.Index, rows...)
			kept.Value = append(kept.Value, values...)
		}
		kept.EndColumn()
	}
	for p, i := range kept.Index {
		kept.Index[p] = an.place[i]
	}
	byRow = kept.Transpose()
	return byRow, byRow.Transpose()
}

// takeLongColumns picks the columns that are cheaper as updates. It returns
// where the entries of each column that get listed terms end, and the number
// of those terms.
func (an *Analysis) takeLongColumns(sorted *sparse.Matrix) (listedEnd []int32, terms int) {
	listedEnd = append(listedEnd, sorted.Start[1:]...)
	an.longRow = int32(len(an.rows))
	for j := range listedEnd {
		rows, values := sorted.Column(j)
		terms += len(rows) * (len(rows) + 1) / 2
		for len(rows) > 0 && rows[0] < an.thin {
			rows, values = rows[1:], values[1:]
		}
		height := len(rows)
		pairs, asUpdates := height*(height+1)/2, nsSlicedEntry*float64(height)
		if nsSlicedEntry*float64(pairs) <= asUpdates+nsUpdate {
			continue
		}
		an.eachTarget(rows, update{height: int32(height), width: 1}, func(_ int32, u update) { asUpdates += u.work() })
		if asUpdates < nsSlicedEntry*float64(pairs) {
			listedEnd[j] -= int32(height)
			terms -= pairs - height
			an.longColumns = append(an.longColumns, longColumn{int32(j), int32(height)})
			an.rows = append(an.rows, rows...)
			an.longValue = append(an.longValue, values...)
		}
	}
	return listedEnd, terms
}

func (an *Analysis) borderByRows() *sparse.Matrix {
	border := sparse.NewMatrix(an.a.Rows)
	for _, j := range an.split.border {
		rows, values := an.a.Column(int(j))
		border.Index, border.Value = append(border.Index, rows...), append(border.Value, values...)
		border.EndColumn()
	}
	return border.Transpose()
}

// assemble stores one part of A Θ Aᵀ in dst, which is zero.
func (f *Factor) assemble(part int, dst []float64) {
	an := f.an
	from, to := an.parts[part], an.parts[part+1]
	an.assembly.StorePart(from.lines, to.lines, an.assemblyValue, dst, f.theta)
	for _, e := range an.borderEntries[from.border:to.border] {
		v := e.value * math.Sqrt(f.theta[e.column])
		dst[e.slot] = v
		dst[e.scaleSlot] += v * v
	}
}

// takeWeights takes in the numbers that change between factorisations.
func (f *Factor) takeWeights(theta, delta []float64) {
	an := f.an
	f.theta = theta
	if len(an.split.border) == 0 {
		vec.Gather(f.shift, delta, an.order)
	} else {
		for i, d := range delta {
			f.shift[an.place[i]] = d
		}
	}
	for q, c := range an.longColumns {
		f.weight[int(an.n)+q] = -theta[c.column]
	}
}
