package sensitivity

import "lpscreen/internal/lp"

// StepKind names something that the procedure tries.
type StepKind uint8

// Each kind says which fields of its Step it fills, besides Settled.
const (
	Priced       StepKind = iota // a plain column under the base's duals: Value, Forced
	Crossed                      // the change puts a lower bound above its upper bound
	Kept                         // the base's solution was put to the check
	Shifted                      // Primal
	Pivoted                      // Count, which includes the pivots of an earlier such step
	Restarted                    // a warm start: Status, Count, Iterate and Iterates
	SolvedAfresh                 // a cold start: Status, Count
	Finished                     // a claim left doubt, and was finished at a vertex: Count, Exact
	BrokeEven                    // Value
)

// Step is one attempt on a candidate, and what came of it.
type Step struct {
	Kind    StepKind
	Settled bool
	Status  lp.Status // at the end of the iterations
	Count   int       // of iterations or pivots
	Value   float64   // a reduced cost, or a break-even cost
	Forced  bool      // the column's bounds exclude zero
	Primal  bool      // the plan moved, or had to
	Exact   bool      // rational arithmetic had the last word
	// Iterate counts the stored iterates from one. It is zero for the paper's own start.
	Iterate, Iterates int
}

// note records a step if the reasons are wanted.
func (c *candidate) note(step Step) {
	if c.steps == nil {
		return
	}
	if last := len(*c.steps) - 1; step.Kind == Pivoted && last >= 0 && (*c.steps)[last].Kind == Pivoted {
		*c.steps = (*c.steps)[:last]
	}
	*c.steps = append(*c.steps, step)
}
