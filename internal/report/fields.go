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
		textCell(r.Candidate), textCell(string(r.Status)), textCell(string(r.Branch)),
		numberCell(r.Objective), numberCell(r.ObjectiveChange), numberCell(r.Activity), numberCell(r.ReducedCost),
		countCell(sensitivity.Some(r.Iterations)), countCell(r.Pivots), countCell(r.ColdIterations), truthCell(r.StartFeasible),
		numberCell(r.PrimalResidual), numberCell(r.DualResidual), numberCell(r.Gap),
		numberCell(sensitivity.Some(r.Seconds)), textCell(r.Message), numberCell(r.BreakEvenCost),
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

func textCell(text string) cell {
	if text == "" {
		return cell{}
	}
	return cell{kind: kindText, text: text}
}

func numberCell(field sensitivity.Optional[float64]) cell {
	switch {
	case !field.Valid || math.IsNaN(field.Value):
		return cell{}
	case math.IsInf(field.Value, 1):
		return cell{kind: kindInfinite, text: "Infinity"}
	case math.IsInf(field.Value, -1):
		return cell{kind: kindInfinite, text: "-Infinity"}
	default:
		return cell{kind: kindNumber, number: field.Value}
	}
}

func countCell(field sensitivity.Optional[int]) cell {
	return numberCell(sensitivity.Optional[float64]{Value: float64(field.Value), Valid: field.Valid})
}

func truthCell(field sensitivity.Optional[bool]) cell {
	if !field.Valid {
		return cell{}
	}
	return cell{kind: kindTruth, text: strconv.FormatBool(field.Value)}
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
