package ipm

import (
	"math"

	"lpscreen/internal/vec"
)

// iterate is the current point of a run, with what measure finds there.
type iterate struct {
	point
	residuals
	level []float64 // the columns' values: x + Form.lower

	objective, slackness, mu         float64
	rowError, primalError, dualError float64
	primalSize, dualSize             float64
}

func (it *iterate) resize(f *Form) {
	it.point.resize(f)
	resizeAll(len(f.c), &it.rc, &it.level)
	resizeAll(len(f.b), &it.rb)
	resizeAll(len(f.boxed), &it.ru)
}

func (it *iterate) setLevels(f *Form) {
	copy(it.level, it.x)
	vec.Axpy(it.level, 1, f.lower)
}

// measure computes the residuals and the objective.
func (it *iterate) measure(f *Form) {
	x, z, n := it.x, it.z, len(f.c)
	it.setLevels(f)
	f.rowResiduals(it.rb, it.level, f.b)
	f.reducedCosts(it.rc, it.y, f.c)
	vec.Axpy(it.rc, -1, z)
	boxError := 0.0
	for k, j := range f.boxed {
		it.ru[k] = f.upper[k] - x[j] - x[n+k]
		it.rc[j] += z[n+k]
		if size := math.Abs(it.ru[k]); size > boxError && size > cancellation*f.upper[k] {
			boxError = size
		}
	}
	it.objective = vec.Dot(f.c, it.level) + f.offset
	it.slackness = vec.Dot(x[f.free:], z[f.free:])
	it.mu = it.slackness / float64(max(1, len(x)-f.free))
	it.primalSize, it.dualSize = 1+vec.MaxAbs(it.level), 1+vec.MaxAbs(it.y)
	it.rowError = vec.MaxAbs(it.rb)
	it.primalError, it.dualError = max(it.rowError, boxError), vec.MaxAbs(it.rc)
}

// gap returns the complementarity relative to the objective.
func (it *iterate) gap() float64 { return it.slackness / (1 + math.Abs(it.objective)) }

// infeasibility returns the larger of the relative residuals.
func (it *iterate) infeasibility() float64 {
	return max(it.primalError/it.primalSize, it.dualError/it.dualSize)
}

func (it *iterate) converged() bool {
	return it.gap() <= convergedGap && it.infeasibility() <= convergedInfeasibility
}
