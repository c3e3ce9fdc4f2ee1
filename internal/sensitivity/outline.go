package sensitivity

import (
	"math"
	"time"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
	"lpscreen/internal/solve"
)

// Outline is the part of a base that is enough to read, price and weigh candidates.
// It is a small share of the whole, and needs no factorisation.
type Outline struct {
	Model    *lp.Model
	Solution *solve.Solution

	iterationWork float64 // in nanoseconds
	costUnit      float64 // the size below which a reduced cost's own terms say nothing about rounding
}

func newOutline(model *lp.Model, solution *solve.Solution, iterationWork float64) Outline {
	o := Outline{Model: model, Solution: solution, iterationWork: iterationWork}
	for _, cost := range model.Cost {
		o.costUnit = min(1, max(o.costUnit, math.Abs(cost)))
	}
	return o
}

// coldWork estimates the nanoseconds of a solve from scratch.
func (o *Outline) coldWork() float64 { return float64(max(1, o.Solution.Iterations)) * o.iterationWork }

// ExpectedWork estimates the time that a candidate will take. It costs one pricing.
func (o *Outline) ExpectedWork(change *lp.Change, options Options) time.Duration {
	if change.Invalid != "" {
		return pricingWork
	}
	cold := o.coldWork()
	work := 0.0
	switch column := change.Plain(); {
	case options.Method == Cold:
		work = cold
	case column != nil && o.price(column).out:
	case options.Method == Hybrid && simplex.Covers(change):
		work = pivotShare * cold
	default:
		work = warmShare * cold
	}
	if options.CompareCold && options.Method != Cold {
		work += cold
	}
	if options.BreakEven {
		work += pivotShare * cold
	}
	return pricingWork + time.Duration(work)
}
