package sensitivity

import "lpscreen/internal/lp"

// Branch names the step of the procedure that settled a candidate.
type Branch string

// A failed or invalid candidate has the empty branch.
const (
	DualFeasible   Branch = "dual_feasible"
	DualShift      Branch = "dual_shift"
	PrimalFeasible Branch = "primal_feasible"
	PrimalShift    Branch = "primal_shift"
	Pivot          Branch = "pivot"
	WarmStart      Branch = "warm_start"
	ColdStart      Branch = "cold_start"
)

// Branches lists the branches from the cheapest to the dearest.
func Branches() []Branch {
	return []Branch{DualFeasible, DualShift, PrimalFeasible, PrimalShift, Pivot, WarmStart, ColdStart}
}

// Optional is a result field that may be empty.
type Optional[T float64 | int | bool] struct {
	Value T
	Valid bool
}

// Some returns a filled field.
func Some[T float64 | int | bool](value T) Optional[T] { return Optional[T]{value, true} }

// Result is the verdict on one candidate, in the user's own units and sense.
type Result struct {
	Candidate string
	Status    lp.Status
	Branch    Branch

	// Objective and ObjectiveChange are filled when the status is optimal. A change
	// too small to tell from zero is exactly zero.
	Objective, ObjectiveChange Optional[float64]
	// Activity and ReducedCost are filled for the main column.
	Activity, ReducedCost Optional[float64]
	// BreakEvenCost is filled for the main column under Options.BreakEven. It is
	// infinite when no cost makes the column pay; no other field is ever infinite.
	BreakEvenCost Optional[float64]

	Iterations     int           // all interior-point iterations, abandoned attempts included
	Pivots         Optional[int] // filled when the simplex method ran
	ColdIterations Optional[int]
	StartFeasible  Optional[bool] // filled when a warm start ran

	PrimalResidual, DualResidual, Gap Optional[float64]

	Seconds float64
	// Message says why a candidate failed or is invalid, which rows and bounds make
	// it infeasible, or which activities grow when it is unbounded.
	Message string

	// Case names the case that the candidate was judged under, if the study has cases.
	// ObjectiveChange is then against that case's own optimum.
	Case string
	// Watched holds the study's watched values, in the order of its list, when the status is
	// optimal. Results may share the slice, so it must not be modified.
	Watched []Reading
}

// Reading is a watched value with the candidate, and without it under the same case.
type Reading struct{ Value, Base float64 }

// Change returns the effect of the candidate. Value equals Base where they differ only by rounding.
func (r Reading) Change() float64 { return r.Value - r.Base }
