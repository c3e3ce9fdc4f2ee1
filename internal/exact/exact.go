// Package exact solves a linear program in rational arithmetic, on the decimals as the user
// wrote them. It is the last word where rounding leaves doubt. From a nearly optimal
// point it takes few pivots, but each costs a thousand times one in floating point.
//
// It works on  minimise cᵀx  subject to  [A −I] x = 0,  l ≤ x ≤ u,  as package simplex does.
package exact

import (
	"context"
	"math"
	"math/big"
	"strconv"

	"lpscreen/internal/lp"
)

// Solution is an answer that was verified in rational arithmetic, and then rounded.
// Its status is lp.Failed if the budget ran out, or the last digits of rounded data decide the optimum.
type Solution struct {
	lp.Answer
	Optimum lp.Optimum
	Pivots  int
}

// Solve starts from the levels x and duals y, which may be poor or nil. The budget is
// in nanoseconds, estimated from counted operations. The error is that of the context.
//
// A model that is infeasible or unbounded only by the rounding of its decimals, as
// lp.Uncertainty sees it, gets the optimum of a model within that uncertainty.
func Solve(ctx context.Context, model *lp.Model, x, y []float64, budget float64) (Solution, error) {
	if _, crossed := model.Crossed(); crossed {
		return Solution{Answer: lp.Answer{Status: lp.Infeasible, Y: make([]float64, model.Rows())}}, nil
	}
	s := newSolver(model, budget)
	x, y = usable(x, model.Cols()), usable(y, model.Rows())
	s.crash(ctx, x, y)
	status := s.run(ctx)
	if status == lp.Failed || !s.verify(status) {
		return Solution{Answer: lp.Answer{Status: lp.Failed}, Pivots: s.pivots}, ctx.Err()
	}
	return s.solution(status, &lp.Answer{X: x, Y: y}), nil
}

// entry is a nonzero of a sparse vector.
type entry struct {
	index int
	value *big.Rat
}

// variable is a column, or the activity of a row. A missing bound is nil.
type variable struct {
	column             []entry
	cost, lower, upper *big.Rat
	level              *big.Rat
	place              int // in the basis, or -1
}

// decimal returns the shortest decimal that reads back as the value, or nil for infinity.
func decimal(value float64) *big.Rat {
	switch {
	case !lp.Finite(value):
		return nil
	case value == math.Trunc(value) && math.Abs(value) < 1e15:
		return new(big.Rat).SetInt64(int64(value))
	default:
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'e', -1, 64)) // a finite number always parses
		return r
	}
}

func nearest(r *big.Rat) float64 {
	value, _ := r.Float64()
	return value
}

func newSolver(model *lp.Model, budget float64) *solver {
	m, n := model.Rows(), model.Cols()
	s := &solver{model: model, variables: make([]variable, n+m), head: make([]int, m)}
	s.budget = budget
	for v := range s.variables {
		lower, upper := model.Bounds(v)
		w := variable{cost: new(big.Rat), lower: decimal(lower), upper: decimal(upper), level: new(big.Rat), place: -1}
		if v < n {
			w.cost = decimal(model.Sense() * model.Cost[v])
			rows, values := model.A.Column(v)
			for k, i := range rows {
				w.column = append(w.column, entry{int(i), decimal(values[k])})
			}
		} else {
			w.column, w.place, s.head[v-n] = []entry{{v - n, big.NewRat(-1, 1)}}, v-n, v
		}
		s.variables[v] = w
	}
	return s
}

func (s *solver) solution(status lp.Status, start *lp.Answer) Solution {
	model := s.model
	out := Solution{Answer: lp.Answer{Status: status, X: make([]float64, model.Cols()), Y: make([]float64, model.Rows())}, Pivots: s.pivots}
	objective := decimal(model.Offset)
	for j := range out.X {
		level := s.variables[j].level
		out.X[j] = min(max(nearest(level), model.ColLower[j]), model.ColUpper[j])
		s.addProduct(objective, decimal(model.Cost[j]), level)
	}
	for i, dual := range s.duals {
		if out.Y[i] = nearest(dual); status == lp.Optimal {
			out.Y[i] = model.Sense()*out.Y[i] + 0
		}
	}
	switch status {
	case lp.Unbounded:
		for _, step := range s.ray[:model.Cols()] {
			out.Ray = append(out.Ray, nearest(step))
		}
	case lp.Optimal:
		hi := nearest(objective)
		noise, meant := s.weigh(&out.Answer, start, hi)
		if rounded := new(big.Rat).SetFloat64(hi); rounded != nil && meant {
			out.Optimum = lp.Optimum{Sum: lp.Sum{Hi: hi, Lo: nearest(objective.Sub(objective, rounded))}, Noise: noise}
		} else {
			out.Status = lp.Failed
		}
	default:
	}
	return out
}
