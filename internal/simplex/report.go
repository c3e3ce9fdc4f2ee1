package simplex

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
)

// newAnswer returns one for report to fill.
func (p *problem) newAnswer() lp.Answer {
	return lp.Answer{Status: lp.Failed, X: make([]float64, p.cols), Y: make([]float64, p.rows)}
}

// report writes an outcome in the user's terms. X and Y must hold the point from
// which the journals started.
func (e *engine) report(status lp.Status, answer *lp.Answer) {
	answer.Status = status
	if status == lp.Failed {
		return
	}
	e.reportLevels(answer.X)
	e.reportDuals(answer.Y)
	if status == lp.Unbounded {
		answer.Ray = e.improvingRay(answer.Ray[:0])
	}
	if status == lp.Infeasible {
		e.farkasRay(answer.Y)
	}
}

func (e *engine) reportLevels(x []float64) {
	variables := e.moved.list(len(e.x))
	firstLogical, _ := slices.BinarySearch(variables, int32(e.cols))
	firstAdded, _ := slices.BinarySearch(variables, int32(e.cols+e.rows))
	e.reportColumns(x, variables[:firstLogical], 0)
	e.reportColumns(x, variables[firstAdded:], e.rows)
}

// reportColumns takes the number of logicals that come before the variables.
func (e *engine) reportColumns(x []float64, variables []int32, logicals int) {
	levels, rounding := e.x, tidyShare*e.tolerance
	lower, upper, unit := e.lower[:len(levels)], e.upper[:len(levels)], e.unit[:len(levels)]
	for _, v := range variables {
		level := levels[v]
		// A level that only rounding keeps from a bound or from zero is put there.
		level = snapped(snapped(snapped(level, 0, rounding), upper[v], rounding), lower[v], rounding)
		x[int(v)-logicals] = level * unit[v]
	}
}

// snapped is written on the bits, so that it compiles without a branch.
func snapped(level, target, near float64) float64 {
	result, other := math.Float64bits(level), math.Float64bits(target)
	if math.Float64bits(level-target)<<1 <= math.Float64bits(near)<<1 {
		result = other
	}
	return math.Float64frombits(result)
}

func (e *engine) reportDuals(y []float64) {
	variables := e.repriced.list(e.cols + e.rows)
	if e.repriced.full {
		variables = variables[e.cols:]
	}
	for _, v := range variables {
		if i := int(v) - e.cols; uint(i) < uint(len(y)) {
			y[i] = e.d[v] / (e.unit[v] * e.costScale)
			// What is left on a basic variable, or has the wrong sign, is within the tolerance.
			if e.free[v]&(basic|against(e.d[v])) != 0 || math.Abs(e.d[v]) <= tidyShare*e.tolerance {
				y[i] = 0
			}
		}
	}
}

// witnessVector returns a vector that is zero but for the witness.
func (e *engine) witnessVector(value float64) []float64 {
	e.dense = sparse.Resize(e.dense, len(e.x))
	clear(e.dense)
	e.dense[e.witness] = value
	return e.dense
}

// improvingRay appends the edge along which nothing stops the witness.
func (e *engine) improvingRay(ray []float64) []float64 {
	edge := e.witnessVector(e.direction)
	e.balance(edge)
	e.balance(edge)
	for v, step := range edge {
		if v < e.cols || v >= e.cols+e.rows {
			ray = append(ray, step*e.unit[v])
		}
	}
	return ray
}

// farkasRay writes the witness's row of B⁻¹: a sum of rows that no point within the bounds satisfies.
func (e *engine) farkasRay(y []float64) {
	sum := e.witnessVector(-e.direction)
	e.reduce(sum)
	sum[e.witness] = e.direction
	for i := range y {
		y[i] = sum[e.cols+i] / e.unit[e.cols+i]
	}
	e.repriced.full = true
}
