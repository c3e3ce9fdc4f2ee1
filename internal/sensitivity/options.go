package sensitivity

import (
	"fmt"
	"time"
)

// Method chooses how candidates that do not price out are settled. All methods
// give the same status and objective.
type Method string

// The methods are described in docs/method.md.
const (
	Auto     Method = "auto"
	Interior Method = "interior"
	Paper    Method = "paper"
	Cold     Method = "cold"
	Hybrid   Method = "hybrid"
)

// DefaultDelta is the δ that did best in the paper's experiment.
const DefaultDelta = 0.01

// ParseMethod returns the method of that name.
func ParseMethod(name string) (Method, error) {
	switch method := Method(name); method {
	case Auto, Interior, Paper, Cold, Hybrid:
		return method, nil
	default:
		return "", fmt.Errorf("unknown method %q: use auto, interior, paper, cold or hybrid", name)
	}
}

// Options steer the screening of candidates. The zero value is the method Auto.
type Options struct {
	Method      Method
	Delta       float64 // the floor of the dual slacks in the paper's start; 0 means DefaultDelta
	CompareCold bool    // also solve from scratch, to fill Result.ColdIterations
	BreakEven   bool    // fill Result.BreakEvenCost
	// StablePlan reaches each optimum by pivots from Base.Plan, whatever the method, so
	// that where several plans are optimal it differs from that one only as the change demands.
	StablePlan bool
	// BatchSize is the number of candidates in the whole batch, or zero if unknown. Auto
	// uses it to tell whether a crossover will repay its cost.
	BatchSize int
	// TimeLimit, if not zero, fails a candidate that takes longer.
	TimeLimit time.Duration
}
