package lu

import (
	"lpscreen/internal/sparse"
	"lpscreen/internal/vec"
)

// schur holds the replaced columns of an Inverse as a block LU update (Eldersveld and Saunders).
// Let the columns a₁ … aₖ stand in the places p₁ … pₖ, and keep the half solves
//
//	Yₗ = H aₗ  and  Zᵢ = Fᵀe(pᵢ),  so that  S = ZᵀY
//
// is the block of B₀⁻¹[a₁ … aₖ] in those places. Then B x = b has the solution
//
//	z = S⁻¹ZᵀH b,  x = F (H b − Y z),  with z written into the places.
//
// Like the spikes of Forrest and Tomlin's update, Y and Z are far sparser than the columns of
// a product form, but no factor is modified. S⁻¹ is kept as a dense matrix. Methods return their cost.
type schur struct {
	places  []int32
	slot    []int32 // one more than the index in places of each place, or zero
	y, z    sparse.Matrix
	yOf     []int32   // the column of y for each slot; a slot that is replaced again leaves its old one behind
	inverse []float64 // column i of S⁻¹ starts at i × stride
	stride  int

	count, work int // of the replacements, and of all solves since reset

	in, out []float64 // one for each slot
	// What the last column and row have left for a replacement.
	column, row       sparse.Matrix
	solved, rowSolved []float64 // S⁻¹ZᵀHa, and −S⁻ᵀYᵀFᵀeₚ
	rowPlace          int32
}

const noPlace = -1

func (s *schur) reset() {
	for _, p := range s.places {
		s.slot[p] = 0
	}
	s.places, s.yOf, s.count, s.work, s.rowPlace = s.places[:0], s.yOf[:0], 0, 0, noPlace
	s.y.Reset(0)
	s.z.Reset(0)
}

func (s *schur) slotOf(p int32) int {
	if int(p) >= len(s.slot) {
		return noPlace
	}
	return int(s.slot[p]) - 1
}

func (s *schur) inverseColumn(i int) []float64 { return s.inverse[i*s.stride:][:len(s.places)] }

// between turns h = H b into h − Y z, and leaves z in s.out. If asked it keeps h and z for a replacement.
func (s *schur) between(h *Vector, keep bool) int {
	k, work := len(s.places), 0
	if keep {
		work += h.pack(&s.column)
	}
	s.out = sparse.Resize(s.out, k)
	clear(s.out)
	for i := range k {
		if t := h.Dot(s.z.Column(i)); t != 0 {
			vec.Axpy(s.out, t, s.inverseColumn(i))
			work += k / luLanes
		}
	}
	for l, level := range s.out {
		if negligible(level) {
			s.out[l] = 0
			continue
		}
		index, value := s.y.Column(int(s.yOf[l]))
		h.AddScaled(-level, index, value)
		work += 2 * len(index)
	}
	if keep {
		s.solved = append(s.solved[:0], s.out...)
	}
	work += len(s.z.Index) + luVisitWork*k
	s.work += work
	return work
}

// fillPlaces ends a solve.
func (s *schur) fillPlaces(x *Vector) {
	for l, p := range s.places {
		x.Value[p] = s.out[l]
		x.mark(p)
	}
}

// takePlaces starts a transposed solve: it moves the entries of c in the places to s.in.
func (s *schur) takePlaces(c *Vector) {
	s.in = sparse.Resize(s.in, len(s.places))
	for l, p := range s.places {
		s.in[l], c.Value[p] = c.Value[p], 0
	}
}

// betweenTransposed turns g = Fᵀc into g + Z w, where Sᵀw = s.in − Yᵀg. If c was the unit
// vector of a place, it keeps g and w for a replacement there.
func (s *schur) betweenTransposed(g *Vector, unit int32) int {
	k, work := len(s.places), 0
	keep := unit != noPlace && s.slotOf(unit) == noPlace
	if keep {
		work += g.pack(&s.row)
	}
	nonzero := false
	for l := range k {
		index, value := s.y.Column(int(s.yOf[l]))
		s.in[l] -= g.Dot(index, value)
		work += len(index)
		nonzero = nonzero || s.in[l] != 0
	}
	s.out = sparse.Resize(s.out, k)
	clear(s.out)
	for i := 0; i < k && nonzero; i++ {
		work += k / luLanes
		if w := vec.Dot(s.in, s.inverseColumn(i)); !negligible(w) {
			index, value := s.z.Column(i)
			g.AddScaled(w, index, value)
			s.out[i] = w
			work += 2 * len(index)
		}
	}
	if keep {
		s.rowSolved, s.rowPlace = append(s.rowSolved[:0], s.out...), unit
	}
	work += luVisitWork * k
	s.work += work
	return work
}

// needsRow reports whether a replacement in place p must wait for the half solve of its row.
func (s *schur) needsRow(p int32) bool { return s.slotOf(p) == noPlace && s.rowPlace != p }

// replace updates S⁻¹ by a Gauss-Jordan step, after bordering it if the place is new. The pivot is the entry of B⁻¹a in place p.
func (s *schur) replace(p int32, pivot float64, size int) int {
	l := s.slotOf(p)
	if l == noPlace {
		l = s.open(p, size)
	}
	s.yOf[l] = int32(s.y.Cols())
	appendColumn(&s.y, &s.column)
	work := len(s.column.Index)
	for i := range s.places {
		column := s.inverseColumn(i)
		if factor := column[l] / pivot; factor != 0 {
			vec.Axpy(column, -factor, s.solved)
			column[l] = factor
			work += len(column) / luLanes
		}
	}
	s.count, s.rowPlace = s.count+1, noPlace
	s.work += work
	return work
}

// open gives place p a slot that holds its own column of B₀, which changes nothing yet.
func (s *schur) open(p int32, size int) int {
	k := len(s.places)
	if k == s.stride {
		wider := max(2*k, firstSlots)
		inverse := make([]float64, wider*wider)
		for i := range k {
			copy(inverse[i*wider:], s.inverseColumn(i))
		}
		s.inverse, s.stride = inverse, wider
	}
	if len(s.slot) < size {
		s.slot = append(s.slot, make([]int32, size-len(s.slot))...)
	}
	s.places, s.yOf, s.slot[p], s.solved = append(s.places, p), append(s.yOf, 0), int32(k+1), append(s.solved, 0)
	appendColumn(&s.z, &s.row)
	for i, w := range s.rowSolved {
		s.inverseColumn(i)[k] = w
	}
	clear(s.inverseColumn(k))
	s.inverseColumn(k)[k] = 1
	return k
}

func appendColumn(to, from *sparse.Matrix) {
	to.Index, to.Value = append(to.Index, from.Index...), append(to.Value, from.Value...)
	to.EndColumn()
}
