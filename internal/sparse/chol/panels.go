package chol

// update is what one source takes from the sums of one panel. The source is a
// thin column, a long column of A or an earlier panel, from its first row
// inside the target down. The assembly kernels know this layout.
type update struct {
	value, stride int32 // where the source starts, and the distance between its columns
	row, height   int32 // its rows, in layout.rows
	weight        int32 // where the weights of its columns start
	width         uint8
	hits          uint8 // a bit for each column of the target that is a row of the source
}

// panelProgram lists the updates of each panel.
//
// The factorisation is left-looking. A panel and its updates are summed in a
// scratch array that has lanes numbers for each row of the matrix, so a row of
// an update is one vector operation at an address that the row number gives.
// Nothing is scattered entry by entry, and no relative indices are needed.
type panelProgram struct {
	updates     []update
	updateStart []int32
}

func (an *Analysis) updatesOf(s int) []update {
	return an.updates[an.updateStart[s]:an.updateStart[s+1]]
}

// valueLen returns the length of Factor.value. Kernels read whole vectors, so
// there is one to spare.
func (an *Analysis) valueLen() int { return int(an.values) + len(an.longValue) + lanes }

// sumsLen returns the length of the scratch array. After the rows of the matrix
// it has those that pad panels, and one for the scales of the pivots.
func (an *Analysis) sumsLen() int { return lanes * int(an.n-an.thin+rowChunk+1) }

// eachTarget visits the panels that a source with these rows updates.
func (l *layout) eachTarget(rows []int32, source update, visit func(target int32, u update)) {
	for k := int32(0); int(k) < len(rows); {
		if rows[k] < l.thin {
			k++
			continue
		}
		target := l.panelOf[rows[k]-l.thin]
		p, u := &l.panels[target], source
		u.value, u.row, u.height = u.value+k, u.row+k, u.height-k
		for ; int(k) < len(rows) && rows[k] < p.first+p.width; k++ {
			u.hits |= 1 << (rows[k] - p.first)
		}
		visit(target, u)
	}
}

// eachUpdate visits all updates, those from panels last and in order.
func (an *Analysis) eachUpdate(visit func(target int32, u update)) {
	from := func(u update) { an.eachTarget(an.rows[u.row:u.row+u.height], u, visit) }
	offset := int32(0)
	for q, c := range an.longColumns {
		from(update{value: an.values + offset, row: an.longRow + offset, height: c.height, weight: an.n + int32(q), width: 1})
		offset += c.height
	}
	for j, p := range an.thinStart[:an.thin] {
		from(update{value: an.thinValue(p), row: p, height: an.thinStart[j+1] - p, weight: int32(j), width: 1})
	}
	for _, p := range an.panels {
		from(update{value: p.body(), stride: p.stride, row: p.row, height: p.height, weight: p.first, width: uint8(p.width)})
	}
}

func (an *Analysis) planUpdates() {
	start := make([]int32, len(an.panels)+2)
	an.eachUpdate(func(target int32, _ update) { start[target+2]++ })
	for s := 2; s < len(start); s++ {
		start[s] += start[s-1]
	}
	an.updates = make([]update, start[len(start)-1])
	an.eachUpdate(func(target int32, u update) {
		an.updates[start[target+1]] = u
		start[target+1]++
	})
	an.updateStart = start[:len(an.panels)+1]
}

// startPanel puts the entries of M that belong to panel s in sums, which are zero.
func (f *Factor) startPanel(s int, sums []float64) {
	an := f.an
	f.assemble(s+1, sums)
	p := &an.panels[s]
	own, scale := sums[lanes*(p.first-an.thin):], sums[len(sums)-lanes:]
	for k, shift := range f.shift[p.first:][:p.width] {
		own[k*(lanes+1)] += shift
		scale[k] += own[k*(lanes+1)]
	}
}

// sumUpdates subtracts updates from sums.
func (f *Factor) sumUpdates(updates []update, sums []float64) {
	kernels.update(updates, f.value, f.weight, f.an.rows, sums, int(f.an.thin))
}

// finishPanel factorises the panel that sums holds, and leaves sums zero.
func (f *Factor) finishPanel(s int, sums []float64) {
	an := f.an
	p := &an.panels[s]
	own, scale := sums[lanes*(p.first-an.thin):][:lanes*p.width], sums[len(sums)-lanes:]
	kernels.pivots(f.value[p.value:p.body()], own, scale, f.weight[p.first:][:p.width], f.inverse[p.first:])
	clear(own)
	clear(scale)
	kernels.finish(p, f.value, f.inverse, an.rows, sums, int(an.thin))
}
