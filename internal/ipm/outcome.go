package ipm

import "lpscreen/internal/lp"

// Goal says what a run is for.
type Goal struct {
	// Feasible, if not nil, is a feasible point of the model. It rules out
	// infeasibility, and makes a ray a proof of unboundedness.
	Feasible []float64
	// Accept, if not nil, is the caller's check. It is shown each claim that passes the
	// termination test, and may improve it in place but not retain it. When it turns
	// a claim down, the run goes on for a few iterations to find a better one.
	Accept func(claim *lp.Answer) bool
	// Warm gives up early, because a better start is still to be had.
	Warm bool
	// Partition goes on past an optimum until a projection confirms the partition,
	// and takes an early projection only if it is exact.
	Partition bool
	// Path, if not nil, receives the iterates.
	Path *Path
}

// Stop says why a run ended.
type Stop uint8

// Only the first two come with a claim.
const (
	Solved         Stop = iota // the claim passed the termination test and Goal.Accept
	TurnedDown                 // the claim passed the termination test, but not Goal.Accept
	RayOnly                    // the objective improves along a ray, but no feasible point is known
	IterationLimit             // the run was still making progress
	Stalled                    // neither the gap nor a residual fell for several iterations
	Breakdown                  // numerical trouble: the iterate overflowed, or the directions were noise
)

func (s Stop) String() string {
	return [...]string{"solved", "turned down", "ray only", "iteration limit", "stalled", "numerical breakdown"}[s]
}

// Outcome is the end of a run. Its vectors are valid until the solver is used again.
type Outcome struct {
	// Answer is the claim, or has the status lp.Failed. Then X and Y are the last
	// iterate, and Ray is empty unless the stop is RayOnly.
	lp.Answer
	Stop       Stop
	Partition  lp.Partition // when asked for
	Iterations int
	// NearOptimum tells that a run failed only in the last digits.
	NearOptimum bool
}
