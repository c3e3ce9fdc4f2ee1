package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"lpscreen/internal/sparse"
)

// luRandomColumn returns a column with a large entry in one row, and some small ones.
func luRandomColumn(r *rand.Rand, n, row, others int) (index []int32, value []float64) {
	index, value = []int32{int32(row)}, []float64{1 + r.Float64()}
	for _, i := range r.Perm(n)[:r.IntN(min(others, n)+1)] {
		if i != row {
			index, value = append(index, int32(i)), append(value, r.NormFloat64()/2)
		}
	}
	return index, value
}

func luRandomMatrix(r *rand.Rand, n, others int) *sparse.Matrix {
	a := sparse.NewMatrix(n)
	for _, row := range r.Perm(n) {
		index, value := luRandomColumn(r, n, row, others)
		a.Index, a.Value = append(a.Index, index...), append(a.Value, value...)
		a.EndColumn()
	}
	return a
}

// luColumns is a matrix whose columns can be replaced.
type luColumns struct {
	index [][]int32
	value [][]float64
}

// verify multiplies the solves with a random vector back.
func (c *luColumns) verify(t *testing.T, r *rand.Rand, b *Inverse) {
	t.Helper()
	n := len(c.index)
	var rhs, x, y Vector
	rhs.Reset(n)
	index, value := luRandomColumn(r, n, r.IntN(n), []int{0, 3, n}[r.IntN(3)])
	rhs.AddScaled(1, index, value)
	rhs.Gather()
	b.SolveVector(&x, &rhs)
	b.SolveTransposed(&y, &rhs)
	tolerance := 1e-10 * (1 + math.Sqrt(x.SquaredNorm()+y.SquaredNorm()))
	residual := slices.Clone(rhs.Value)
	for _, p := range x.Index {
		for k, i := range c.index[p] {
			residual[i] -= x.Value[p] * c.value[p][k]
		}
	}
	for p := range n {
		if transposed := y.Dot(c.index[p], c.value[p]) - rhs.Value[p]; !(max(math.Abs(residual[p]), math.Abs(transposed)) <= tolerance) {
			t.Fatalf("order %d, %d updates: residuals %g and %g at %d", n, b.Updates(), residual[p], transposed, p)
		}
		if listed := slices.Contains(y.Index, int32(p)); listed != (y.Value[p] != 0) {
			t.Fatalf("order %d: entry %d is %g, listed %t", n, p, y.Value[p], listed)
		}
	}
}

func TestInverseSolvesThroughUpdates(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var (
		e      Eliminator
		lu     LU
		b      Inverse
		solved Vector
	)
	for _, n := range []int{1, 2, 7, 63, 64, 65, 200, 9} {
		for _, others := range []int{0, 2, 5, n} {
			a := luRandomMatrix(r, n, others)
			if nonsingular, _ := e.Eliminate(a, 1e-11); !nonsingular {
				t.Fatalf("order %d: rank %d", n, len(e.Rows))
			}
			e.Factors(&lu)
			b.Reset(&lu)
			var c luColumns
			for _, j := range e.Cols {
				index, value := a.Column(int(j))
				c.index, c.value = append(c.index, index), append(c.value, value)
			}
			for range 20 {
				c.verify(t, r, &b)
				index, value := luRandomColumn(r, n, r.IntN(n), others)
				b.SolveColumn(&solved, index, value)
				p := slices.MaxFunc(solved.Index, func(i, j int32) int {
					return int(math.Copysign(1, math.Abs(solved.Value[i])-math.Abs(solved.Value[j])))
				})
				b.Replace(p, &solved)
				c.index[p], c.value[p] = index, value
			}
		}
	}
}

func TestEliminateFindsTheRank(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	const n = 40
	var e Eliminator
	for _, shape := range [][2]int{{0, 0}, {10, 0}, {10, 5}, {30, 10}, {39, 1}, {40, 25}} {
		rank, dependent := shape[0], shape[1]
		full, a := luRandomMatrix(r, n, 4), sparse.NewMatrix(n)
		var column Vector
		for j := range rank + dependent {
			column.Reset(n)
			for _, source := range []int{j % rank, r.IntN(rank)}[:1+min(j/rank, 1)] {
				index, value := full.Column(source)
				column.AddScaled(1+r.Float64(), index, value)
			}
			column.Gather()
			for _, i := range column.Index {
				a.Push(i, column.Value[i])
			}
			a.EndColumn()
		}
		if nonsingular, _ := e.Eliminate(a, 1e-9); nonsingular || len(e.Cols) != rank {
			t.Errorf("%d columns of rank %d: found %d, nonsingular %t", a.Cols(), rank, len(e.Cols), nonsingular)
		}
	}
}
