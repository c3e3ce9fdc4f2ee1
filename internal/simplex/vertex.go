package simplex

import (
	"fmt"
	"math"
	"sync/atomic"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse/lu"
)

// Vertex is an optimal basis with its factors, solution and pricing weights.
// Goroutines may share it.
type Vertex struct {
	*problem
	point
	place   []int32
	factors lu.LU
	answer  lp.Answer
	anchor  *lp.Anchor
	// weights holds the bits of 1 + ‖B⁻¹a‖² for each variable, or zero until someone
	// needs it. Whoever computes a weight gets the same bits.
	weights []atomic.Uint64
}

// NewVertex factorises a basis, and verifies that it is optimal for the model.
func NewVertex(model *lp.Model, basis Basis) (*Vertex, error) {
	e := newSolver(newProblem(model))
	if err := e.load(basis); err != nil {
		return nil, err
	}
	e.recompute()
	answer := lp.Answer{X: make([]float64, e.cols), Y: make([]float64, e.rows)}
	e.report(lp.Optimal, &answer)
	found := lp.NewAnchor(model, answer.X, answer.Y)
	if worst := max(found.PrimalResidual, found.DualResidual, found.Gap); !(worst <= storedTolerance) {
		return nil, fmt.Errorf("the basis is not optimal: it leaves a residual of %.1e", worst)
	}
	return &Vertex{e.problem, e.point, e.place, e.factors, answer, found, make([]atomic.Uint64, len(e.x))}, nil
}

// Anchor returns the solution of the vertex, for the check of answers near it.
func (v *Vertex) Anchor() *lp.Anchor { return v.anchor }

// weight returns the steepest-edge weight of a variable at the vertex, and one for an added column.
func (v *Vertex) weight(j int32, inverse *lu.Inverse, scratch *lu.Vector) float64 {
	if int(j) >= len(v.weights) {
		return 1
	}
	if bits := v.weights[j].Load(); bits != 0 {
		return math.Float64frombits(bits)
	}
	// This work is charged to no budget, or a candidate's fate would depend on earlier ones.
	inverse.Reset(&v.factors)
	index, value := v.a.Column(int(j))
	inverse.Solve(scratch, index, value)
	weight := 1 + scratch.SquaredNorm()
	v.weights[j].Store(math.Float64bits(weight))
	return weight
}

// Answer returns the solution of the vertex, which must not be modified.
func (v *Vertex) Answer() *lp.Answer { return &v.answer }
