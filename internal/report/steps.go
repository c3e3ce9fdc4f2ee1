package report

import (
	"fmt"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// branchMeaning says in a few words what settled a candidate.
func branchMeaning(branch sensitivity.Branch) string {
	switch branch {
	case sensitivity.DualFeasible:
		return "the base's prices settle it"
	case sensitivity.DualShift:
		return "other prices prove that the plan stays optimal"
	case sensitivity.PrimalFeasible:
		return "the base's plan satisfies it and stays optimal"
	case sensitivity.PrimalShift:
		return "the same activities stay optimal, at other levels"
	case sensitivity.Pivot:
		return "simplex pivots from the base's vertex"
	case sensitivity.WarmStart:
		return "solved again, starting from the base's solve"
	case sensitivity.ColdStart:
		return "solved from scratch"
	default:
		return ""
	}
}

// stepSentence says what one step of the procedure tried and found.
func stepSentence(step sensitivity.Step) string {
	switch step.Kind {
	case sensitivity.Priced:
		return pricingSentence(step)
	case sensitivity.Crossed:
		return "The change puts a lower bound above its upper bound."
	case sensitivity.Kept:
		if step.Settled {
			return "The base's plan is still feasible, and the base's prices still prove it optimal."
		}
		return "The base's plan and prices do not prove an optimum of the changed model."
	case sensitivity.Shifted:
		return shiftSentence(step)
	case sensitivity.Pivoted:
		count, outcome := fmt.Sprintf("%d simplex pivots", step.Count), "did not settle it"
		if step.Count == 1 {
			count = "One simplex pivot"
		}
		if step.Settled {
			outcome = "settled it"
		}
		return fmt.Sprintf("%s from the base's vertex %s.", count, outcome)
	case sensitivity.Restarted:
		if step.Iterate == 0 {
			return runSentence("A warm start from the paper's start", step)
		}
		return runSentence(fmt.Sprintf("A warm start from stored iterate %d of %d", step.Iterate, step.Iterates), step)
	case sensitivity.SolvedAfresh:
		return runSentence("A solve from scratch", step)
	case sensitivity.Finished:
		if step.Exact {
			return "Rounding left that in doubt, so it was finished in exact arithmetic."
		}
		return "Rounding left that in doubt, so it was finished at a vertex."
	default:
		if !lp.Finite(step.Value) {
			return "The plan has no room for it, so no cost or profit makes it pay."
		}
		return fmt.Sprintf("It starts to improve the plan at a cost (or profit) of %.6g.", step.Value)
	}
}

func pricingSentence(step sensitivity.Step) string {
	verdict := "so at those prices it would pay"
	switch {
	case step.Settled:
		verdict = "so it does not pay and the plan stays optimal"
	case step.Forced:
		verdict = "but its bounds force it into the plan"
	}
	return fmt.Sprintf("Under the base's prices its reduced cost is %.6g, %s.", step.Value, verdict)
}

func shiftSentence(step sensitivity.Step) string {
	switch {
	case step.Settled && step.Primal:
		return "The same activities and binding rows still give an optimum, at other levels."
	case step.Settled:
		return "The prices can move, with the same binding rows, to ones that prove the base's plan still optimal."
	case step.Primal:
		return "No optimum was found with the same activities and binding rows."
	default:
		return "No shift of the prices was found that keeps the base's plan optimal."
	}
}

func runSentence(subject string, step sensitivity.Step) string {
	outcome := "stalled"
	switch step.Status {
	case lp.Optimal:
		outcome = "reached the new optimum"
	case lp.Unbounded, lp.Infeasible:
		outcome = "proved the changed model " + string(step.Status)
	case lp.Failed, lp.Invalid:
	}
	if step.Count == 1 {
		return fmt.Sprintf("%s %s after one iteration.", subject, outcome)
	}
	return fmt.Sprintf("%s %s after %d iterations.", subject, outcome, step.Count)
}
