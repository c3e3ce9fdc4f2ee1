package simplex

import (
	"fmt"
	"math"
	"sync"
	"sync/atomic"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/lu"
)

// Vertex is an optimal basis with its factors, solution and pricing weights.
// Goroutines may share it.
type Vertex struct {
	*problem
	point
	basis       Basis
	place       []int32
	factors     lu.LU
	nonbasic    *sparse.Matrix // byRow without the basic columns
	longestFlip float64        // the distance beyond which a flip would throw the plan far out
	answer      lp.Answer
	anchor      func() *lp.Anchor
	// weights holds the bits of 1 + ‖B⁻¹a‖² for a nonbasic variable and of ‖eₚᵀB⁻¹‖² for a
	// basic one, or zero until someone needs it. Whoever computes a weight gets the same bits.
	weights []atomic.Uint64
}

// NewVertex factorises a basis, and verifies that it is optimal for the model.
func NewVertex(model *lp.Model, basis Basis) (*Vertex, error) {
	return newSolver(newProblem(model)).vertexOf(basis)
}

// vertexOf takes the engine's storage over.
func (e *engine) vertexOf(basis Basis) (*Vertex, error) {
	model := e.model
	clear(e.x)
	if err := e.load(basis); err != nil {
		return nil, err
	}
	e.recompute()
	if worst := e.infeasibility(); !(worst <= storedTolerance) {
		return nil, fmt.Errorf("the basis is not optimal: it leaves a residual of %.1e", worst)
	}
	v := &Vertex{problem: e.problem, point: e.point, basis: basis, place: e.place, factors: e.factors, weights: make([]atomic.Uint64, len(e.x))}
	v.answer = e.newAnswer()
	e.tolerance = leastTolerance / tidyShare
	e.report(lp.Optimal, &v.answer)
	v.nonbasic, v.longestFlip = v.nonbasicByRow(), flipReach*medianPower(v.x)
	v.anchor = sync.OnceValue(func() *lp.Anchor { return lp.NewAnchor(model, v.answer.X, v.answer.Y) })
	return v, nil
}

func (v *Vertex) basicColumn(j int32) bool { return int(j) < v.cols && v.free[j] == basic }

func (v *Vertex) nonbasicByRow() *sparse.Matrix {
	a := sparse.Reserve(v.byRow.Rows, v.rows, len(v.byRow.Index))
	for i := range v.rows {
		index, value := v.byRow.Column(i)
		for k, j := range index {
			if !v.basicColumn(j) {
				a.Push(j, value[k])
			}
		}
		a.EndColumn()
	}
	return a
}

// medianPower returns a power of two near the median size of the nonzero values, or one.
func medianPower(values []float64) float64 {
	var counts [1 << 11]int // by exponent
	nonzero := 0
	for _, value := range values {
		if value != 0 {
			counts[math.Float64bits(value)<<1>>53]++
			nonzero++
		}
	}
	for exponent, below := 1, 0; exponent < len(counts) && nonzero > 0; exponent++ {
		if below += counts[exponent]; 2*below >= nonzero {
			return math.Float64frombits(uint64(exponent) << 52)
		}
	}
	return 1
}

// infeasibility returns the largest violation of a bound or wrong reduced cost, relative to the largest level or cost.
func (e *engine) infeasibility() float64 {
	primal, dual := 0.0, 0.0
	for v := range int32(len(e.x)) {
		if primal = max(primal, e.violation(v)); e.attractive(v) {
			dual = max(dual, math.Abs(e.d[v]))
		}
	}
	return max(primal/max(1, sizeOf(e.x)), dual/max(1, sizeOf(e.d)))
}

// Answer returns the solution of the vertex, which must not be modified.
func (v *Vertex) Answer() *lp.Answer { return &v.answer }

// Basis returns the basis of the vertex, which must not be modified.
func (v *Vertex) Basis() Basis { return v.basis }

// Anchor returns the measured solution of the vertex, for the check of answers near it.
func (v *Vertex) Anchor() *lp.Anchor { return v.anchor() }

// dual returns the scaled dual of a row, which is zero for an added one.
func (v *Vertex) dual(i int32) float64 {
	if int(i) >= v.rows {
		return 0
	}
	return v.d[v.cols+int(i)]
}

// weight returns the steepest-edge weight of one of the vertex's own variables.
func (v *Vertex) weight(j int32, inverse *lu.Inverse, scratch *lu.Vector) float64 {
	if bits := v.weights[j].Load(); bits != 0 {
		return math.Float64frombits(bits)
	}
	// This work is charged to no budget, or a candidate's fate would depend on earlier ones.
	inverse.Reset(&v.factors)
	weight := 0.0
	if v.free[j] == basic {
		inverse.SolveRow(scratch, v.place[j])
	} else {
		index, value := v.a.Column(int(j))
		inverse.Solve(scratch, index, value)
		weight = 1
	}
	weight += scratch.SquaredNorm()
	v.weights[j].Store(math.Float64bits(weight))
	return weight
}
