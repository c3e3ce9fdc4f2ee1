package simplex

import (
	"math"
	"slices"
	"sync/atomic"

	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/lu"
)

// weights estimate the squared lengths of edges, which the choice of a pivot divides by.
// Both methods use the recurrences of Forrest and Goldfarb. These are linear, so the engine
// keeps only what pivots have added, and needs an initial weight only to compare a variable.
type weights struct {
	primal []float64 // of each nonbasic variable
	dual   []float64 // of each basic variable
	// vertex, if not nil, knows the exact initial weights. Otherwise they are one.
	vertex   *Vertex
	initial  []atomic.Uint64 // those that it has computed so far
	atVertex lu.Inverse
	scratch  lu.Vector
	dots     []float64
}

// exact reports whether the vertex knows the weight of v as a basic variable, or as a nonbasic one.
func (w *weights) exact(v int32, asBasic bool) bool {
	return int(v) < len(w.initial) && (w.vertex.free[v] == basic) == asBasic
}

func (w *weights) start(v int32, asBasic bool) float64 {
	if w.exact(v, asBasic) {
		return w.vertex.weight(v, &w.atVertex, &w.scratch)
	}
	return 1
}

// known returns a lower bound on the initial weight that needs no solve.
func (w *weights) known(v int32, asBasic bool) float64 {
	if w.exact(v, asBasic) {
		return math.Float64frombits(w.initial[v].Load())
	}
	return 1
}

// primalWeight estimates γ = 1 + ‖B⁻¹a‖² for a nonbasic variable.
func (e *engine) primalWeight(v int32) float64 {
	return max(1, e.weights.start(v, false)+e.weights.primal[v])
}

// dualWeight estimates w = ‖eₚᵀB⁻¹‖² for a basic variable.
func (e *engine) dualWeight(v int32) float64 {
	return max(leastDualWeight, e.weights.start(v, true)+e.weights.dual[v])
}

// updatePrimalWeights updates the variables in e.row for the exchange of place p. With
// α = e.column, and rⱼ the entry of e.row divided by the pivot,
//
//	γⱼ ← γⱼ + rⱼ² (1 + ‖α‖²) − 2 rⱼ aⱼᵀB⁻ᵀα.
//
// The last term takes a solve whose result is seldom sparse. It is left out when it would serve few
// variables, or few pivots.
func (e *engine) updatePrimalWeights(p int32) {
	reciprocal := 1 / e.column.Value[p]
	leaving := (1 + e.column.SquaredNorm()) * reciprocal * reciprocal
	weights, row, listed := e.weights.primal, e.row.Value, e.row.Index
	if len(listed)*exactShare > e.rows && len(e.queue.items) > fewAttractive && e.weights.vertex != nil {
		e.inverse.SolveTransposed(&e.rho, &e.column)
		addEdges(weights, listed, row, e.dotsWithRho(listed), leaving, 2*reciprocal)
	} else {
		for _, v := range listed {
			weights[v] += row[v] * row[v] * leaving
		}
	}
	weights[e.head[p]] = leaving - e.weights.start(e.head[p], false)
}

// dotsWithRho returns the product of e.rho with the column of each listed variable. The list is in ascending order.
func (e *engine) dotsWithRho(listed []int32) []float64 {
	dots := sparse.Resize(e.weights.dots, len(e.x))[:len(listed)]
	e.weights.dots = dots
	columns, _ := slices.BinarySearch(listed, int32(e.cols))
	e.work += e.rho.DotColumns(dots, e.a, listed[:columns]) + entryWork*len(listed)
	if e.added.Cols() > len(e.x)-e.a.Cols() { // some of the model's own columns are edited
		for k, v := range listed[:columns] {
			if e.own[v] != 0 {
				dots[k] = e.rho.Dot(e.columnOf(v))
			}
		}
	}
	rho, first := e.rho.Value[:e.rows], e.cols
	for k := columns; k < len(listed); k++ {
		if i := int(listed[k]) - first; i < len(rho) {
			dots[k] = -rho[i]
		} else {
			dots[k] = e.rho.Dot(e.columnOf(listed[k]))
		}
	}
	return dots
}

//go:noinline
func addEdges(weights []float64, listed []int32, row, dots []float64, square, cross float64) {
	row, dots = row[:len(weights)], dots[:len(listed)]
	for k, v := range listed {
		weights[v] += row[v] * (row[v]*square - cross*dots[k])
	}
}

// updateDualWeights updates the basic variables for the entry of q in place p. With α = e.column and τ = B⁻¹ρ,
//
//	wᵢ ← wᵢ + (αᵢ/αₚ)² ‖ρ‖² − 2 (αᵢ/αₚ) τᵢ.
//
// The last term takes the dearest solve of a pivot. Near a vertex, whose weights are exact, it saves
// fewer pivots than it costs, and is left out. It returns the factor of αᵢ², which moveAndQueue applies.
func (e *engine) updateDualWeights(p, q int32) (growth float64) {
	reciprocal := 1 / e.column.Value[p]
	growth = e.rho.SquaredNorm() * reciprocal * reciprocal
	if e.vertex == nil {
		e.inverse.SolveVector(&e.spare, &e.rho)
		for _, i := range e.column.Index {
			e.weights.dual[e.head[i]] -= 2 * reciprocal * e.column.Value[i] * e.spare.Value[i]
		}
	}
	e.weights.dual[q] = growth - e.weights.start(q, true)
	return growth
}
