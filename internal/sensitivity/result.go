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
	// Activity and ReducedCost are filled for a plain candidate column.
	Activity, ReducedCost Optional[float64]
	// BreakEvenCost is filled for a plain column under Options.BreakEven. It is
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
}

// Explanation tells a planner why a candidate got its result.
type Explanation struct {
	Result        Result
	Maximize      bool
	BaseObjective float64
	// Steps tell in plain sentences what the procedure tried, and what it found.
	Steps []string
	// Prices has, for each added column, its cost and the rows it uses.
	Prices []ColumnPrices
	// Moves lists the activities whose level differs from the base's, the largest
	// move first. For an unbounded result it lists those that grow along the ray.
	Moves []Move
	// Conflict lists, for an infeasible result, the rows and bounds in the
	// certificate, the heaviest first.
	Conflict []Weight
}

// ColumnPrices breaks down the reduced cost of an added column:
// ReducedCost = Cost − Σ Rows[k].Charge.
type ColumnPrices struct {
	Column            string
	Cost, ReducedCost float64
	Rows              []RowPrice // the largest charge first
}

// RowPrice is what one row charges a column.
type RowPrice struct {
	Row         string
	Coefficient float64
	Price       float64           // the base's dual
	Charge      float64           // Coefficient × Price
	NewPrice    Optional[float64] // the dual that proves the new optimum
}

// Move is the level of an activity before and after a change. Along a ray, After
// is Before plus one unit of the ray.
type Move struct {
	Column        string
	Before, After float64
	Added         bool // the change added this column
}

// Weight is one side of a row or one bound of a column in a proof of infeasibility.
type Weight struct {
	Name  string
	Row   bool // a row, not a column bound
	Upper bool // the upper side
	Bound float64
	Share float64 // of the whole certificate, from 0 to 1
}
