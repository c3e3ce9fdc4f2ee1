package exact

import (
	"math"
	"math/big"

	"lpscreen/internal/lp"
)

// maxForgiven bounds how often the data are moved, so that the moves cannot add up to much.
const maxForgiven = 20

// forgiveViolation is for a proof of infeasibility. If the uncertainty of the data in the
// proof covers the violation, it widens those bounds just enough, and reports so.
func (s *solver) forgiveViolation() bool {
	model := s.model
	x := make([]float64, model.Cols())
	for j := range x {
		x[j] = nearest(s.variables[j].level)
	}
	spread := append(make([]float64, model.Cols()), model.RowUncertainties(x)...)
	shortfall, cover := new(big.Rat), new(big.Rat)
	type widening struct {
		variable, direction int
		amount              *big.Rat
	}
	var widenings []widening
	for v := range s.variables {
		w := &s.variables[v]
		d := s.reducedCost(v, false)
		if d.Sign() == 0 {
			continue
		}
		direction := -d.Sign()
		lower, upper := model.Bounds(v)
		s.addProduct(shortfall, d, w.bound(direction))
		if uncertainty := spread[v] + lp.Uncertainty(lp.Weighed(float64(d.Sign()), lower, upper)); uncertainty > 0 && lp.Finite(uncertainty) {
			amount := decimal(uncertainty)
			s.addProduct(cover, d.Abs(d), amount)
			widenings = append(widenings, widening{v, direction, amount})
		}
	}
	if s.forgiven == maxForgiven || shortfall.Cmp(cover) > 0 {
		return false
	}
	s.note()
	share := shortfall.Quo(shortfall, cover)
	for _, e := range widenings {
		w := &s.variables[e.variable]
		s.moved[e.variable] += nearest(e.amount.Mul(e.amount, share))
		bound := w.bound(e.direction)
		bound.Add(bound, e.amount.Mul(e.amount, big.NewRat(int64(e.direction), 1)))
		if w.place < 0 {
			w.level.Set(bound)
		}
	}
	s.computeLevels()
	return true
}

// forgiveRay is the like for an improving ray: it moves the cost of q so that the ray gains nothing.
func (s *solver) forgiveRay(q int) bool {
	model, cover := s.model, 0.0
	for j, step := range s.ray[:model.Cols()] {
		if step.Sign() != 0 {
			uncertainty := lp.Uncertainty(model.Cost[j])
			rows, values := model.A.Column(j)
			for k, i := range rows {
				uncertainty += lp.Uncertainty(values[k]) * math.Abs(nearest(s.duals[i]))
			}
			cover += uncertainty * math.Abs(nearest(step))
		}
	}
	d := s.reducedCost(q, true)
	gain := math.Abs(nearest(d))
	if s.forgiven == maxForgiven || !(gain < cover) {
		return false
	}
	s.note()
	s.repriced[q] += gain
	s.variables[q].cost.Sub(s.variables[q].cost, d)
	return true
}

func (s *solver) note() {
	if s.forgiven++; s.moved == nil {
		s.moved, s.repriced = make([]float64, len(s.variables)), make([]float64, len(s.variables))
	}
}

// amplification is how many times more the uncertainty of the data may move the objective than it
// would at the start. Beyond that the rounding itself has made the optimum, as when it makes a
// repeated row independent, and the answer that the user meant is the one of floating point.
const amplification = 1e3

// weigh estimates what forgiveness, and the last digits of computed numbers, have added to the objective.
// It reports whether the optimum is one of the model that the user meant, by the measure of the start.
func (s *solver) weigh(a, start *lp.Answer, objective float64) (noise float64, meant bool) {
	model, uncertainty, coarsest := s.model, 0.0, 0.0
	term := func(value, weight float64) {
		if weight == 0 {
			return
		}
		if spread := lp.Uncertainty(value); spread > 0 {
			uncertainty, coarsest = uncertainty+spread*math.Abs(weight), max(coarsest, spread/math.Abs(value))
			if lp.Computed(value) {
				noise += 4 * lp.Epsilon * math.Abs(value*weight)
			}
		}
	}
	for v := range s.variables {
		d, level := nearest(s.reducedCost(v, true)), nearest(s.variables[v].level)
		lower, upper := model.Bounds(v)
		term(lp.Weighed(d, lower, upper), d)
		if s.moved != nil {
			noise += (math.Abs(d)*s.moved[v] + math.Abs(level)*s.repriced[v]) / 4
		}
		if v < model.Cols() {
			term(model.Cost[v], level)
			rows, values := model.A.Column(v)
			for k, i := range rows {
				term(values[k], max(math.Abs(a.Y[i]*level), math.Abs(a.Y[i]*start.X[v]), math.Abs(start.Y[i]*level)))
			}
		}
	}
	meant = uncertainty <= amplification*coarsest*max(terms(model, start.X, start.Y), math.Abs(objective-model.Offset))
	term(model.Offset, 1)
	return noise, meant
}

// terms returns the size of the terms of the Lagrangian at a point.
func terms(model *lp.Model, x, y []float64) (size float64) {
	for j, level := range x {
		size += math.Abs(model.Cost[j] * level)
		rows, values := model.A.Column(j)
		for k, i := range rows {
			size += math.Abs(values[k] * y[i] * level)
		}
	}
	return size
}
