package report

import (
	"math"
	"strconv"

	"lpscreen/internal/sensitivity"
)

// fieldNames are the result fields, in the order in which cellsOf gives them.
// Users' scripts depend on both: a new field goes at the end.
var fieldNames = [...]string{
	"candidate", "status", "branch", "objective", "objective_change", "activity", "reduced_cost",
	"iterations", "pivots", "cold_iterations", "start_feasible",
	"primal_residual", "dual_residual", "gap", "seconds", "message", "break_even_cost",
}

func cellsOf(r *sensitivity.Result) [len(fieldNames)]cell {
	return [...]cell{
		words(r.Candidate), words(string(r.Status)), words(string(r.Branch)),
		optional(r.Objective), optional(r.ObjectiveChange), optional(r.Activity), optional(r.ReducedCost),
		whole(r.Iterations), whole(r.Pivots.Value).when(r.Pivots.Valid), whole(r.ColdIterations.Value).when(r.ColdIterations.Valid),
		truth(r.StartFeasible.Value).when(r.StartFeasible.Valid),
		optional(r.PrimalResidual), optional(r.DualResidual), optional(r.Gap),
		number(r.Seconds), words(r.Message), optional(r.BreakEvenCost),
	}
}

type cellKind uint8

const (
	kindEmpty cellKind = iota
	kindText
	kindNumber
	kindInfinite // a number that JSON and workbooks can only hold as text
	kindTruth
)

// cell is the value of one field. Text, infinite and truth cells use text.
type cell struct {
	kind   cellKind
	text   string
	number float64
}

func words(text string) cell {
	if text == "" {
		return cell{}
	}
	return cell{kind: kindText, text: text}
}

func number(x float64) cell {
	switch {
	case math.IsNaN(x):
		return cell{}
	case math.IsInf(x, 1):
		return cell{kind: kindInfinite, text: "Infinity"}
	case math.IsInf(x, -1):
		return cell{kind: kindInfinite, text: "-Infinity"}
	default:
		return cell{kind: kindNumber, number: x}
	}
}

func whole(n int) cell { return cell{kind: kindNumber, number: float64(n)} }

func truth(value bool) cell { return cell{kind: kindTruth, text: strconv.FormatBool(value)} }

func optional(field sensitivity.Optional[float64]) cell { return number(field.Value).when(field.Valid) }

// when empties a cell that does not apply.
func (c cell) when(applies bool) cell {
	if !applies {
		return cell{}
	}
	return c
}

// Between these sizes a number is written without an exponent.
const smallestPlain, largestPlain = 1e-5, 1e15

// appendExact appends the shortest text that reads back as the same finite number.
func appendExact(line []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size < largestPlain && x == math.Trunc(x):
		return strconv.AppendInt(line, int64(x), 10)
	case size < largestPlain && size >= smallestPlain:
		return strconv.AppendFloat(line, x, 'f', -1, 64)
	default:
		return strconv.AppendFloat(line, x, 'e', -1, 64)
	}
}
