package simplex

// weights estimate the squared lengths of edges, which the choice of a pivot
// divides by. The running method owns them: the primal one has them for nonbasic
// variables, the dual one for basic ones. Zero stands for the initial weight.
type weights struct {
	value []float64
	used  bool
	// vertex, if not nil, knows the exact primal weights at the start.
	vertex *Vertex
}

func (w *weights) begin() {
	if w.used {
		clear(w.value)
	}
	w.used = false
}

// primalWeight estimates 1 + ‖B⁻¹a‖² for a nonbasic variable.
func (e *engine) primalWeight(v int32) float64 {
	weight := e.weights.value[v]
	if weight < 0 {
		return -weight
	}
	return max(weight, e.initialWeight(v))
}

func (e *engine) initialWeight(v int32) float64 {
	if e.weights.vertex == nil {
		return 1
	}
	return e.weights.vertex.weight(v, e)
}

func (e *engine) updatePrimalWeights(p, q int32) {
	pivot := e.column.Value[p]
	scaled := (1 + e.column.SquaredNorm()) / (pivot * pivot)
	weights, row := e.weights.value, e.row.Value
	for _, v := range e.row.Index {
		weights[v] = max(weights[v], row[v]*row[v]*scaled)
	}
	weights[e.head[p]] = max(scaled, 1)
	e.weights.used = true
}

// dualWeight estimates the squared norm of the row of B⁻¹ that belongs to a basic variable.
func (e *engine) dualWeight(v int32) float64 {
	if weight := e.weights.value[v]; weight != 0 {
		return weight
	}
	return 1
}

// updateDualWeights is the recurrence of Forrest and Goldfarb. With α = e.column and τ = B⁻¹ρ,
//
//	wᵢ ← wᵢ − 2 (αᵢ/αₚ) τᵢ + (αᵢ/αₚ)² ‖ρ‖².
func (e *engine) updateDualWeights(p, q int32) {
	e.inverse.SolveVector(&e.spare, &e.rho)
	norm, reciprocal := e.rho.SquaredNorm(), 1/e.column.Value[p]
	for _, i := range e.column.Index {
		v, ratio := e.head[i], e.column.Value[i]*reciprocal
		e.weights.value[v] = max(e.dualWeight(v)+ratio*(ratio*norm-2*e.spare.Value[i]), leastDualWeight)
	}
	e.weights.value[q] = max(norm*reciprocal*reciprocal, leastDualWeight)
	e.journal.notePlaces(e.column.Index, e.head)
	e.weights.used = true
}
