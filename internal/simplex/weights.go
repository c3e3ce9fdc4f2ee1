package simplex

import (
	"math"
	"sync/atomic"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/lu"
)

// weights estimate the squared lengths of edges, which the choice of a pivot divides by.
// Both methods use the recurrences of Forrest and Goldfarb.
type weights struct {
	// primal holds, for each nonbasic variable, what pivots have added to the initial weight.
	primal []float64
	// dual holds the weight of each basic variable, while the dual method runs.
	dual []float64
	// vertex, if not nil, knows the exact initial primal weights. Otherwise they are one.
	vertex   *Vertex
	initial  []atomic.Uint64 // those that it has computed so far
	atVertex lu.Inverse
	dots     []float64
}

// known returns a lower bound on the primal weight that needs no solve.
func (w *weights) known(v int32) float64 {
	if int(v) < len(w.initial) {
		return w.primal[v] + math.Float64frombits(w.initial[v].Load())
	}
	return w.primal[v]
}

// primalWeight estimates γ = 1 + ‖B⁻¹a‖² for a nonbasic variable.
func (e *engine) primalWeight(v int32) float64 {
	return max(1, e.initialWeight(v)+e.weights.primal[v])
}

func (e *engine) initialWeight(v int32) float64 {
	if w := &e.weights; w.vertex != nil {
		return w.vertex.weight(v, &w.atVertex, &e.spare)
	}
	return 1
}

// updatePrimalWeights updates the variables in e.movable for the exchange of place p. With
// α = e.column, and rⱼ the entry of e.row divided by the pivot,
//
//	γⱼ ← γⱼ + rⱼ² (1 + ‖α‖²) − 2 rⱼ aⱼᵀB⁻ᵀα.
//
// The last term takes a solve whose result is seldom sparse. It is left out when it would serve few variables.
func (e *engine) updatePrimalWeights(p int32) {
	reciprocal := 1 / e.column.Value[p]
	leaving := (1 + e.column.SquaredNorm()) * reciprocal * reciprocal
	weights, row, movable := e.weights.primal, e.row.Value, e.movable
	if len(movable)*exactShare > e.rows && e.weights.vertex != nil {
		for len(movable) > 0 && int(movable[len(movable)-1]) >= e.cols+e.rows {
			movable = movable[:len(movable)-1]
		}
		dots := sparse.Resize(e.weights.dots, len(e.x))[:len(movable)]
		e.weights.dots = dots
		e.inverse.SolveTransposed(&e.rho, &e.column)
		e.work += e.rho.DotColumns(dots, e.a, movable) + entryWork*len(movable)
		for k, v := range movable {
			weights[v] += row[v] * (row[v]*leaving - 2*reciprocal*dots[k])
		}
		movable = e.movable[len(movable):]
	}
	for _, v := range movable {
		weights[v] += row[v] * row[v] * leaving
	}
	weights[e.head[p]] = leaving - e.initialWeight(e.head[p])
}

// resetDualWeights sets them to one, which is exact for a basis of logicals.
func (e *engine) resetDualWeights() {
	e.weights.dual = sparse.Resize(e.weights.dual, len(e.x))
	for _, v := range e.head {
		e.weights.dual[v] = 1
	}
}

// updateDualWeights updates w = ‖e_iᵀB⁻¹‖² for the entry of q in place p. With α = e.column and τ = B⁻¹ρ,
//
//	wᵢ ← wᵢ + (αᵢ/αₚ)² ‖ρ‖² − 2 (αᵢ/αₚ) τᵢ.
func (e *engine) updateDualWeights(p, q int32) {
	e.inverse.SolveVector(&e.spare, &e.rho)
	weights, norm, reciprocal := e.weights.dual, e.rho.SquaredNorm(), 1/e.column.Value[p]
	for _, i := range e.column.Index {
		v, ratio := e.head[i], e.column.Value[i]*reciprocal
		weights[v] = max(weights[v]+ratio*(ratio*norm-2*e.spare.Value[i]), leastDualWeight)
	}
	weights[q] = max(norm*reciprocal*reciprocal, leastDualWeight)
}
