package lp

import "math"

// ImprovingRay returns the violation of a direction along which the objective
// is claimed to improve for ever, or infinity if it does not improve.
func (c *Checker) ImprovingRay(m *Model, ray []float64) float64 {
	gain, size, length := 0.0, 0.0, 0.0
	for j, step := range ray[:m.Cols()] {
		gain -= m.Sense() * m.Cost[j] * step
		size += math.Abs(m.Cost[j] * step)
		length = max(length, math.Abs(step))
	}
	if !(gain > rayMargin*size) {
		return math.Inf(1)
	}
	c.multiply(m, ray)
	worst := 0.0
	for j, step := range ray[:m.Cols()] {
		worst = max(worst, leaves(step, m.ColLower[j], m.ColUpper[j])/length)
	}
	for i, step := range c.activity {
		worst = max(worst, leaves(step, m.RowLower[i], m.RowUpper[i])/(length+c.size[i]))
	}
	return worst
}

// leaves returns the size of a step that runs into a bound, and otherwise zero.
func leaves(step, lower, upper float64) float64 {
	if (step < 0 && Finite(lower)) || (step > 0 && Finite(upper)) {
		return math.Abs(step)
	}
	return 0
}

// FarkasRay returns the violation of a proof of infeasibility, or infinity if it
// proves nothing.
func FarkasRay(m *Model, y []float64) float64 {
	proof, size, length, worst := 0.0, 0.0, 0.0, 0.0
	for _, weight := range y[:m.Rows()] {
		length = max(length, math.Abs(weight))
	}
	add := func(weight, scale, lower, upper float64) {
		bound := lower
		if weight < 0 {
			bound = upper
		}
		if !Finite(bound) {
			worst = max(worst, math.Abs(weight)/(length+scale))
			return
		}
		proof += weight * bound
		size += math.Abs(weight * bound)
	}
	for i, weight := range y[:m.Rows()] {
		add(weight, 0, m.RowLower[i], m.RowUpper[i])
	}
	for j := range m.Cols() {
		d, scale := 0.0, 0.0
		rows, values := m.A.Column(j)
		for k, i := range rows {
			d -= values[k] * y[i]
			scale += math.Abs(values[k] * y[i])
		}
		add(d, scale, m.ColLower[j], m.ColUpper[j])
	}
	if !(proof > rayMargin*size) {
		return math.Inf(1)
	}
	return worst
}
