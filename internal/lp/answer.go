package lp

import "slices"

// Status is the outcome of a solve.
type Status string

// The first three are answers, and hold only once a Checker has accepted them.
const (
	Optimal    Status = "optimal"
	Unbounded  Status = "unbounded"
	Infeasible Status = "infeasible"
	Failed     Status = "failed"
	Invalid    Status = "invalid"
)

// Answer is a claim about a model, with the vectors that prove it.
//
//   - Optimal: X is the solution and Y the duals, in the model's own sense: the
//     reduced costs are Cost − AᵀY, and Y[i] is the rate at which the objective
//     changes with the active side of row i.
//   - Unbounded: X is a feasible point, and Ray a direction of the columns that
//     keeps it feasible and improves the objective for ever.
//   - Infeasible: Y is a Farkas ray, whatever the sense. Y[i] > 0 weighs the lower
//     side of row i and Y[i] < 0 its upper side, and the weighted sum of these sides
//     exceeds the most that (AᵀY)ᵀx can reach within the column bounds.
type Answer struct {
	Status Status
	X, Y   []float64
	Ray    []float64
}

// Clone returns a copy of the answer that shares no storage with it.
func (a *Answer) Clone() Answer {
	return Answer{a.Status, slices.Clone(a.X), slices.Clone(a.Y), slices.Clone(a.Ray)}
}

// Evidence is what the check measured on the unscaled model. The residuals and the gap
// are relative. For a ray, the dual residual is its violation, and the other numbers are zero.
type Evidence struct {
	Objective float64
	// Change is that of the objective from an anchor's, and Noise an estimate of its rounding error.
	Change, Noise  float64
	PrimalResidual float64
	DualResidual   float64
	Gap            float64
	// Doubt tells that the answer may hold only thanks to rounding, so that a better one is worth seeking.
	// Rough tells that a residual is the cause, which refinement can lower. Blurred tells
	// that some sum is so large that its rounding could hide an amount that matters.
	Doubt, Rough, Blurred bool
}

// Holds reports whether the answer passes the check.
func (e *Evidence) Holds() bool { return e.PrimalResidual <= Limit && e.DualResidual <= Limit }

// Join adds the evidence of another part of the same proof.
func (e *Evidence) Join(other Evidence) {
	e.PrimalResidual, e.DualResidual = max(e.PrimalResidual, other.PrimalResidual), max(e.DualResidual, other.DualResidual)
	e.Doubt, e.Rough, e.Blurred = e.Doubt || other.Doubt, e.Rough || other.Rough, e.Blurred || other.Blurred
}

// Sure reports whether the answer passes the check and leaves no doubt.
func (e *Evidence) Sure() bool { return e.Holds() && !e.Doubt }

// Place is the part of the optimal partition that a column or row belongs to.
type Place uint8

// Between is the set B: strictly inside its bounds in some optimal solution, so
// its reduced cost is zero in all. AtLower and AtUpper make up the set N. Fixed
// marks an equation, or a column whose bounds are equal.
const (
	Between Place = iota
	AtLower
	AtUpper
	Fixed
)

// String returns the name of the place in reports and in SQL.
func (p Place) String() string {
	return [...]string{"between", "at_lower", "at_upper", "fixed"}[p]
}

// Partition is the optimal partition of a solved model.
type Partition struct {
	Cols, Rows []Place
	// Confirmed tells that a strictly complementary solution proved the partition.
	// Otherwise it is the best guess from the last iterate.
	Confirmed bool
}
