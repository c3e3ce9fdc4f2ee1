package sparse

import "math"

// assemblyProgram forms A Θ Aᵀ in the storage of the factor.
//
// Entry (i, k) is Σⱼ aᵢⱼ aₖⱼ θⱼ, a sparse dot product with θ whose coefficients
// are computed once. A column of A has the square of its length of them, so
// the part of a long column that falls in panels is applied as an update
// instead, just as if it were a column of L with pivot −θⱼ.
type assemblyProgram struct {
	assembly      sliced
	assemblyValue []float64
	longColumns   []longColumn
	longRow       int32     // where the rows of the long columns start in layout.rows
	longValue     []float64 // their values, which a factor keeps after its own
	borderEntries []borderEntry
}

// longColumn is the part of a column of A that is applied as an update.
type longColumn struct{ column, height int32 }

// borderEntry is an entry of A that is stored, times √θ, in a border row.
type borderEntry struct {
	slot, row, column int32
	value             float64
}

// term is a coefficient of θ[column] in some entry, chained to the next.
type term struct {
	column, next int32
	value        float64
}

// planAssembly goes through the columns of L, and lists the terms of each entry.
func (an *Analysis) planAssembly() {
	byRow, sorted := an.permuted()
	listedEnd, terms := an.takeLongColumns(sorted)
	s := newSlicer[float64](terms/2, terms)
	cursor := append([]int32(nil), sorted.Start...)
	slot, head := make([]int32, an.n), filled(int(an.n), none)
	var chain []term
	var touched []int32
	for i := range an.n {
		an.locate(i, slot)
		chain, touched = chain[:0], touched[:0]
		long := false
		columns, values := byRow.Column(int(i))
		for k, j := range columns {
			p := cursor[j]
			cursor[j]++
			if p >= listedEnd[j] {
				s.push(j, values[k]*values[k])
				long = true
				continue
			}
			for ; p < sorted.Start[j+1]; p++ {
				r := sorted.Index[p]
				if head[r] == none {
					touched = append(touched, r)
				}
				chain = append(chain, term{j, head[r], values[k] * sorted.Value[p]})
				head[r] = int32(len(chain) - 1)
			}
		}
		if long {
			s.endLine(an.n + i) // what the updates will add to the diagonal belongs in its scale
		}
		for _, r := range touched {
			for t := head[r]; t != none; t = chain[t].next {
				s.push(chain[t].column, chain[t].value)
			}
			s.endLine(slot[r])
			head[r] = none
		}
	}
	an.assembly, an.assemblyValue = s.finish()
	an.planBorder(slot)
}

// permuted returns the columns of A that are kept in, with their rows
// renumbered as columns of L: by rows, and by columns with ascending rows.
func (an *Analysis) permuted() (byRow, sorted *Matrix) {
	a := an.a
	kept := &Matrix{Rows: int(an.n), Start: make([]int32, 1, len(a.Start)), Index: make([]int32, 0, len(a.Index)), Value: make([]float64, 0, len(a.Index))}
	for j := range a.Cols() {
		if rows, values := a.Column(j); len(rows) <= an.split.longest {
			for k, i := range rows {
				kept.Push(an.place[i], values[k])
			}
		}
		kept.EndColumn()
	}
	byRow = kept.Transpose()
	return byRow, byRow.Transpose()
}

// takeLongColumns picks the columns that are cheaper as updates. It returns
// where the entries of each column that get listed terms end, and the number
// of those terms.
func (an *Analysis) takeLongColumns(sorted *Matrix) (listedEnd []int32, terms int) {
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
		an.eachTarget(rows, update{height: int32(height), width: 1}, func(_ int32, u update) { asUpdates += u.work() })
		if asUpdates < nsSlicedEntry*float64(pairs) {
			listedEnd[j] -= int32(height)
			terms -= pairs - height
			an.longColumns = append(an.longColumns, longColumn{int32(j), int32(height)})
			an.rows, an.longValue = append(an.rows, rows...), append(an.longValue, values...)
		}
	}
	return listedEnd, terms
}

func (an *Analysis) planBorder(slot []int32) {
	if len(an.split.border) == 0 {
		return
	}
	border := NewMatrix(an.a.Rows)
	for _, j := range an.split.border {
		rows, values := an.a.Column(int(j))
		border.Index, border.Value = append(border.Index, rows...), append(border.Value, values...)
		border.EndColumn()
	}
	byRow := border.Transpose()
	for i := range an.a.Rows {
		an.locate(an.place[i], slot)
		nodes, values := byRow.Column(i)
		for k, q := range nodes {
			entry := borderEntry{slot[an.place[an.a.Rows+int(q)]], an.place[i], an.split.border[q], values[k]}
			an.borderEntries = append(an.borderEntries, entry)
		}
	}
}

// assemble stores A Θ Aᵀ + diag(delta), and the scale of each pivot.
func (f *Factor) assemble(theta, delta []float64) {
	an := f.an
	clear(f.value[:an.values])
	kernels.dots(an.assembly.slices, an.assembly.index, an.assemblyValue, f.value, theta, false)
	diagonal, scale := f.value[:an.n], f.value[an.n:2*an.n]
	for i, j := range an.place[:len(delta)] {
		d := diagonal[j] + delta[i]
		diagonal[j] = d
		scale[j] += d
	}
	for q, c := range an.longColumns {
		f.weight[int(an.n)+q] = -theta[c.column]
	}
	for _, j := range an.place[len(delta):] {
		diagonal[j], scale[j] = -1, -1
	}
	for _, e := range an.borderEntries {
		v := e.value * math.Sqrt(theta[e.column])
		f.value[e.slot] = v
		scale[e.row] += v * v
	}
}
