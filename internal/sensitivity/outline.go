package sensitivity

import (
	"time"

	"lpscreen/internal/lp"
	"lpscreen/internal/solve"
)

// Outline is the part of a base that is enough to read, price and weigh candidates.
// It is a small share of the whole, and needs no factorisation.
type Outline struct {
	Model    *lp.Model
	Solution *solve.Solution
	// IterationWork and ColdWork estimate the nanoseconds of one interior-point iteration, and of a solve from scratch.
	IterationWork, ColdWork float64

	anchor *lp.Anchor // of Solution
}

// ExpectedWork estimates the time that a candidate will take. It costs one pricing.
func (o *Outline) ExpectedWork(change *lp.Change, options Options) time.Duration {
	if change.Invalid != "" {
		return pricingWork
	}
	work := 0.0
	switch column := change.Plain(); {
	case options.Method == Cold:
		work = o.ColdWork
	case column != nil && pricesOut(o.anchor, column):
	case o.pivotsFirst(options):
		work = pivotShare * o.ColdWork
	default:
		work = warmShare * o.ColdWork
	}
	if options.CompareCold && options.Method != Cold {
		work += o.ColdWork
	}
	if options.BreakEven {
		work += pivotShare * o.ColdWork
	}
	return pricingWork + time.Duration(work)
}
