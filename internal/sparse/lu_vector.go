package sparse

import (
	"math"
	"math/bits"
)

// Vector is a vector that is cheap to build, read and clear when few of its
// entries are nonzero. Index lists them, after Gather or a solve. While the
// vector is being built, a bit set holds its pattern, which costs one OR for each
// update and yields the entries in order.
type Vector struct {
	Index []int32
	Value []float64 // full length

	marks []uint64
	dense bool // marks is not kept: any entry may be nonzero
}

// Reset makes v the zero vector of length n.
func (v *Vector) Reset(n int) {
	if len(v.Index) > len(v.Value)/luClearShare {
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

// AddProduct adds A x, and returns the number of multiplications. Gather must follow.
func (v *Vector) AddProduct(a *Matrix, x *Vector) int {
	count := 0
	for _, j := range x.Index {
		index, value := a.Column(int(j))
		count += len(index)
		v.dense = v.dense || count > len(v.Value)/luDenseShare
		v.AddScaled(x.Value[j], index, value)
	}
	return count
}

// Gather lists the nonzero entries in ascending order, and drops those that are
// only rounding on a scale of one.
func (v *Vector) Gather() {
	x, index, count := v.Value, v.Index[:len(v.Value)], 0
	if v.dense {
		for i, value := range x {
			// Written so that it compiles without a branch, which no processor could predict.
			raw, keep := math.Float64bits(value), 0
			if raw<<1 > math.Float64bits(luDrop)<<1 {
				keep = 1
			}
			x[i], index[count] = math.Float64frombits(raw&-uint64(keep)), int32(i)
			count += keep
		}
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

// SquaredNorm returns the sum of the squares of the entries.
func (v *Vector) SquaredNorm() float64 {
	sum := 0.0
	for _, i := range v.Index {
		sum += v.Value[i] * v.Value[i]
	}
	return sum
}

// Dot returns the product with a packed vector.
func (v *Vector) Dot(index []int32, value []float64) float64 {
	x, sum := v.Value, 0.0
	value = value[:len(index)]
	for k, i := range index {
		sum += value[k] * x[i]
	}
	return sum
}

// multiply multiplies a vector that is being built by a diagonal matrix.
func (v *Vector) multiply(diagonal []float64) {
	x := v.Value[:len(diagonal)]
	if v.dense {
		for i, factor := range diagonal {
			x[i] *= factor
		}
		return
	}
	for w, word := range v.marks {
		for ; word != 0; word &= word - 1 {
			i := w<<6 + bits.TrailingZeros64(word)
			x[i] *= diagonal[i]
		}
	}
}
