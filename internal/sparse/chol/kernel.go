package chol

import "lpscreen/internal/vec"

// kernelSet is one implementation of the inner loops. The plain Go set, below,
// specifies them. The assembly sets check no bounds, and round differently.
type kernelSet struct {
	eliminate func(products []thinProduct, value, unit []float64)
	update    func(updates []update, value, weight []float64, rows []int32, sums []float64, firstRow int)
	pivots    func(block, sums, scale, pivot, inverse []float64)
	finish    func(p *panel, value, inverse []float64, rows []int32, sums []float64, firstRow int)
	forward   func(panels []panel, value []float64, rows []int32, x []float64)
	backward  func(panels []panel, value []float64, rows []int32, x []float64)
}

// kernels is the fastest set that this processor runs.
var kernels = kernelsFor(vec.Best())

func plainKernels() kernelSet {
	return kernelSet{
		eliminate: eliminateGo,
		update:    updateGo, pivots: pivotsGo, finish: finishGo, forward: forwardGo, backward: backwardGo,
	}
}

func eliminateGo(products []thinProduct, value, unit []float64) {
	for _, p := range products {
		value[p.target] -= value[p.left] * unit[p.right]
	}
}

// updateGo subtracts S W Hᵀ from sums for each update, where S is the source, W its
// weights, and H its rows inside the target. sums starts at row firstRow.
func updateGo(updates []update, value, weight []float64, rows []int32, sums []float64, firstRow int) {
	for _, u := range updates {
		for k := range int32(u.width) {
			column := value[u.value+k*u.stride:][:u.height]
			var h [lanes]float64
			for lane, next := 0, 0; lane < lanes; lane++ {
				if u.hits>>lane&1 != 0 {
					h[lane] = column[next] * weight[u.weight+k]
					next++
				}
			}
			h0, h1, h2, h3, h4, h5, h6, h7 := h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7]
			for r, i := range rows[u.row:][:len(column)] {
				s, v := (*[lanes]float64)(sums[lanes*(int(i)-firstRow):]), column[r]
				s[0], s[1], s[2], s[3] = s[0]-v*h0, s[1]-v*h1, s[2]-v*h2, s[3]-v*h3
				s[4], s[5], s[6], s[7] = s[4]-v*h4, s[5]-v*h5, s[6]-v*h6, s[7]-v*h7
			}
		}
	}
}

// pivotsGo factorises a diagonal block, given by rows in sums, as L D Lᵀ. It
// stores L by columns in block, and D in pivot.
func pivotsGo(block, sums, scale, pivot, inverse []float64) {
	for i := range pivot {
		var scaled [lanes]float64 // row i of L D
		d := sums[i*lanes+i]
		for k := range i {
			v := sums[i*lanes+k]
			for c, u := range scaled[:k] {
				v -= u * block[c*lanes+k]
			}
			scaled[k], block[k*lanes+i] = v, v*inverse[k]
			d -= v * block[k*lanes+i]
		}
		pivot[i] = safePivot(d, scale[i])
		inverse[i] = 1 / pivot[i]
	}
}

// finishGo sets the body of a panel to S L⁻ᵀ D⁻¹, where S is its rows of sums
// and L D Lᵀ its diagonal block, and clears those rows.
func finishGo(p *panel, value, inverse []float64, rows []int32, sums []float64, firstRow int) {
	block, body, stride := value[p.value:], value[p.body():], int(p.stride)
	for r, i := range rows[p.row:][:stride] {
		s := sums[lanes*(int(i)-firstRow):][:lanes]
		for k := range int(p.width) {
			v := s[k]
			for c, u := range s[:k] {
				v -= u * block[c*lanes+k]
			}
			s[k], body[k*stride+r] = v, v*inverse[int(p.first)+k]
		}
		clear(s)
	}
}

// forwardGo does the part of x = L⁻¹x that belongs to the panels.
func forwardGo(panels []panel, value []float64, rows []int32, x []float64) {
	for _, p := range panels {
		own, below := x[p.first:][:p.width], rows[p.row:][:p.height]
		for k := range p.width {
			v := own[k]
			for i := k + 1; i < p.width; i++ {
				own[i] -= value[p.value+k*lanes+i] * v
			}
			column := value[p.body()+k*p.stride:][:len(below)]
			for r, i := range below {
				x[i] -= column[r] * v
			}
		}
	}
}

// backwardGo does the part of x = L⁻ᵀx that belongs to the panels.
func backwardGo(panels []panel, value []float64, rows []int32, x []float64) {
	for s := len(panels) - 1; s >= 0; s-- {
		p := &panels[s]
		own, below := x[p.first:][:p.width], rows[p.row:][:p.height]
		for k := p.width - 1; k >= 0; k-- {
			v := own[k]
			column := value[p.body()+k*p.stride:][:len(below)]
			for r, i := range below {
				v -= column[r] * x[i]
			}
			for i := k + 1; i < p.width; i++ {
				v -= value[p.value+k*lanes+i] * own[i]
			}
			own[k] = v
		}
	}
}
