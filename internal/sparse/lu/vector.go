package lu

import (
	"math"
	"math/bits"

	"lpscreen/internal/sparse"
	"lpscreen/internal/vec"
)

// Vector is a vector that is cheap to build, read and clear when few of its
// entries are nonzero. Index lists them, after Gather or a solve. While the
// vector is being built, a bit set holds its pattern, which costs one OR for each
// update and yields the entries in order.
type Vector struct {
	Index []int32
	Value []float64 // full length

	marks  []uint64
	within []int32 // work space of AddProduct
	dense  bool    // marks is not kept: any entry may be nonzero
}

// Reset makes v the zero vector of length n.
func (v *Vector) Reset(n int) {
	if v.crowded() {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	if n > cap(v.Value) {
		room := n + 64
		v.Value, v.Index, v.marks = make([]float64, room), make([]int32, room), make([]uint64, room/64+1)
	}
	v.Value, v.Index, v.marks = v.Value[:n], v.Index[:0], v.marks[:(n+63)/64]
}

// crowded reports whether a pass over all entries costs less than one over the nonzeros.
func (v *Vector) crowded() bool { return len(v.Index)*luDenseShare > len(v.Value) }

// Add adds to one entry. Gather must follow.
func (v *Vector) Add(i int32, value float64) {
	v.Value[i] += value
	v.mark(i)
}

func (v *Vector) mark(i int32) { v.marks[i>>6] |= 1 << (i & 63) }

// AddScaled adds a multiple of a packed vector. Gather must follow.
func (v *Vector) AddScaled(factor float64, index []int32, value []float64) {
	x, marks := v.Value, v.marks
	value = value[:len(index)]
	if v.dense {
		for k, i := range index {
			x[i] += factor * value[k]
		}
		return
	}
	for k, i := range index {
		x[i] += factor * value[k]
		marks[i>>6] |= 1 << (i & 63)
	}
}

// AddProduct adds A x, where x may have entries beyond the columns of A, and returns the number of multiplications. Gather must follow.
func (v *Vector) AddProduct(a *sparse.Matrix, x *Vector) int {
	count, listed := 0, x.Index
	if len(x.Value) > a.Cols() {
		v.within = v.within[:0]
		for _, j := range listed {
			if int(j) < a.Cols() {
				v.within = append(v.within, j)
			}
		}
		listed = v.within
	}
	for k, j := range listed {
		if v.dense || (count+len(listed)-k)*luDenseShare > len(v.Value) {
			v.dense = true
			return count + kernels.addColumns(v.Value[:a.Rows], a, listed[k:], x.Value[:a.Cols()])
		}
		index, value := a.Column(int(j))
		count += len(index)
		v.AddScaled(x.Value[j], index, value)
	}
	return count
}

// Gather lists the nonzero entries in ascending order, and drops those that are
// only rounding on a scale of one.
func (v *Vector) Gather() {
	x, index, count := v.Value, v.Index[:len(v.Value)], 0
	if v.dense {
		count = kernels.compress(index, x, luDrop)
		clear(v.marks)
		v.Index, v.dense = index[:count], false
		return
	}
	for w, word := range v.marks {
		if word == 0 {
			continue
		}
		for v.marks[w] = 0; word != 0; word &= word - 1 {
			i := w<<6 + bits.TrailingZeros64(word)
			if math.Abs(x[i]) <= luDrop {
				x[i] = 0
				continue
			}
			index[count] = int32(i)
			count++
		}
	}
	v.Index = index[:count]
}

// Reopen lets a gathered vector be added to. Gather must follow.
func (v *Vector) Reopen() {
	for _, i := range v.Index {
		v.mark(i)
	}
}

// SquaredNorm returns the sum of the squares of the entries.
func (v *Vector) SquaredNorm() float64 {
	if v.crowded() {
		return vec.Dot(v.Value, v.Value)
	}
	sum := 0.0
	for _, i := range v.Index {
		sum += v.Value[i] * v.Value[i]
	}
	return sum
}

// Dot returns the product with a packed vector.
func (v *Vector) Dot(index []int32, value []float64) float64 {
	return packedDot(v.Value, index, value)
}

// DotColumns sets dots[k] to the product with the kth listed column of a, and
// returns the number of multiplications.
func (v *Vector) DotColumns(dots []float64, a *sparse.Matrix, columns []int32) int {
	return kernels.dotColumns(dots[:len(columns)], a, columns, v.Value[:a.Rows])
}

// multiply multiplies the first entries of a vector that is being built by a diagonal matrix.
func (v *Vector) multiply(diagonal []float64) {
	x := v.Value[:len(diagonal)]
	if v.dense {
		vec.Product(x, x, diagonal)
		return
	}
	for w, word := range v.marks {
		for ; word != 0; word &= word - 1 {
			if i := w<<6 + bits.TrailingZeros64(word); i < len(x) {
				x[i] *= diagonal[i]
			}
		}
	}
}

// permute makes v dense, with the entries of z at the given places, followed by those beyond them.
func (v *Vector) permute(z *Vector, places []int32) {
	vec.Gather(v.Value[:len(places)], z.Value, places)
	copy(v.Value[len(places):], z.Value[len(places):])
	v.dense = true
}

// discard clears a dense vector that is being built.
func (v *Vector) discard() {
	clear(v.Value)
	clear(v.marks)
	v.dense = false
}

// pack copies the nonzeros of a vector that is being built, and returns its cost.
func (v *Vector) pack(to *sparse.Matrix) int {
	to.Reset(0)
	if v.dense {
		to.Index = sparse.Resize(to.Index, len(v.Value))
		to.Index = to.Index[:kernels.compress(to.Index, v.Value, luDrop)]
		to.Value = sparse.Resize(to.Value, len(v.Value))[:len(to.Index)]
		vec.Gather(to.Value, v.Value, to.Index)
		return len(v.Value)
	}
	for w, word := range v.marks {
		for ; word != 0; word &= word - 1 {
			if i := w<<6 + bits.TrailingZeros64(word); !negligible(v.Value[i]) {
				to.Push(int32(i), v.Value[i])
			}
		}
	}
	return 2 * len(to.Index)
}

// Normalise gathers a vector whose values were written directly, and returns a factor that it
// took out. The solves drop entries that are tiny on a scale of one, which would be all of a residual.
func (v *Vector) Normalise() float64 {
	size := min(sparse.PowerOfTwo(vec.MaxAbs(v.Value)), 1)
	vec.Scale(v.Value, 1/size)
	v.dense = true
	v.Gather()
	return size
}
