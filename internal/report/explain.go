package report

import (
	"fmt"
	"io"
	"math"
	"strings"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// DefaultExplainRows is how many lines of each list an explanation shows, unless told otherwise.
const DefaultExplainRows = 12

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

// explainer writes an explanation for a terminal.
type explainer struct {
	*sensitivity.Explanation
	limit int
	text  strings.Builder
}

// WriteExplanation tells a planner why a candidate got its result, with at most
// limit lines in each list. A limit of zero shows all.
func WriteExplanation(w io.Writer, explanation *sensitivity.Explanation, limit int) error {
	e := &explainer{Explanation: explanation, limit: limit}
	if limit == 0 {
		e.limit = math.MaxInt
	}
	e.verdict()
	e.steps()
	for _, prices := range e.Prices {
		e.prices(prices)
	}
	e.moves()
	e.conflict()
	_, err := io.WriteString(w, e.text.String())
	return err
}

func (e *explainer) line(format string, arguments ...any) {
	e.text.WriteString(Printable(fmt.Sprintf(format, arguments...)) + "\n")
}

func (e *explainer) section(format string, arguments ...any) {
	e.text.WriteString("\n")
	e.line(format, arguments...)
}

// list writes the first lines of a list under the given titles.
func (e *explainer) list(length int, row func(k int) []string, titles ...string) {
	grid := NewGrid(titles...)
	for k := range min(length, e.limit) {
		grid.Add(row(k)...)
	}
	for line := range strings.Lines(grid.String()) {
		e.text.WriteString("  " + line)
	}
	if length > e.limit {
		e.line("  … and %s more (--top 0 shows all)", Count(length-e.limit))
	}
}

func (e *explainer) costName() string {
	if e.Maximize {
		return "profit"
	}
	return "cost"
}

func (e *explainer) verdict() {
	r := &e.Result
	span := fmt.Sprintf("the objective goes from %s to %s", Number(e.BaseObjective), Number(r.Objective.Value))
	switch gained := gain(r, e.Maximize); {
	case r.Status == lp.Unbounded:
		e.line("%s makes the plan unbounded: the objective improves without limit, so a bound or a constraint is probably missing.", r.Candidate)
	case r.Status == lp.Infeasible:
		e.line("%s makes the plan infeasible: no plan satisfies all constraints.", r.Candidate)
	case r.Status != lp.Optimal:
		e.line("%s has no answer (%s): %s", r.Candidate, r.Status, r.Message)
	case gained > 0:
		e.line("%s improves the plan by %s: %s.", r.Candidate, readable(gained), span)
	case gained < 0:
		e.line("%s makes the plan worse by %s: %s.", r.Candidate, readable(-gained), span)
	case falseAlarm(r, e.Maximize):
		e.line("%s is a false alarm: its reduced cost promises a gain, but the objective stays at %s.", r.Candidate, Number(e.BaseObjective))
	default:
		e.line("%s changes nothing: the objective stays at %s.", r.Candidate, Number(e.BaseObjective))
	}
	if r.Activity.Valid && r.Activity.Value != 0 {
		e.line("Its level in the new plan is %s.", readable(r.Activity.Value))
	}
	if breakEven := r.BreakEvenCost; breakEven.Valid && math.IsInf(breakEven.Value, 0) {
		e.line("No %s would make it pay.", e.costName())
	} else if breakEven.Valid {
		e.line("It breaks even at a %s of %s.", e.costName(), readable(breakEven.Value))
	}
}

func (e *explainer) steps() {
	if e.Result.Branch != "" {
		e.section("Why the branch is %s (%s)", e.Result.Branch, branchMeaning(e.Result.Branch))
	} else if len(e.Steps) > 0 {
		e.section("What was tried")
	}
	for k, step := range e.Steps {
		e.line("  %d. %s", k+1, stepSentence(step))
	}
}

// prices shows worth and not charges, so that positive is good in either sense.
func (e *explainer) prices(p sensitivity.ColumnPrices) {
	e.section("What one unit of %s is worth, at the base's prices", p.Column)
	e.list(len(p.Rows), func(k int) []string {
		row := p.Rows[k]
		worth := favourable(-row.Charge, e.Maximize)
		return []string{row.Row, readable(row.Coefficient), readable(row.Price), signed(worth), leaning(worth), filled(row.NewPrice, readable)}
	}, "row", ">coefficient", ">price", ">worth", "counts", ">new price")
	own, net := favourable(p.Cost, e.Maximize), favourable(p.ReducedCost, e.Maximize)
	e.line("  Its %s of %s is worth %s and the rows %s, together %s (its reduced cost is %s).",
		e.costName(), readable(p.Cost), signed(own), signed(net-own), signed(net), readable(p.ReducedCost))
}

func leaning(advantage float64) string {
	switch {
	case advantage > 0:
		return "for"
	case advantage < 0:
		return "against"
	default:
		return ""
	}
}

func (e *explainer) moves() {
	name := func(move diagnose.Move) string {
		if move.Added {
			return move.Column + " (new)"
		}
		return move.Column
	}
	if e.Result.Status == lp.Unbounded && len(e.Moves) > 0 {
		e.section("Activities that can move for ever, in these proportions")
		e.list(len(e.Moves), func(k int) []string {
			return []string{name(e.Moves[k]), signed(e.Moves[k].After - e.Moves[k].Before)}
		}, "activity", ">rate")
		return
	}
	for _, falling := range []bool{true, false} {
		var moves []diagnose.Move
		for _, move := range e.Moves {
			if falling == (move.After < move.Before) {
				moves = append(moves, move)
			}
		}
		if len(moves) == 0 {
			continue
		}
		if falling {
			e.section("Activities that it displaces")
		} else {
			e.section("Activities that grow")
		}
		e.list(len(moves), func(k int) []string {
			move := moves[k]
			return []string{name(move), readable(move.Before), readable(move.After), signed(move.After - move.Before)}
		}, "activity", ">before", ">after", ">change")
	}
}

func kindAndSide(w diagnose.Weight) (kind, side string) {
	kind, side = "column", "lower"
	if w.Row {
		kind = "row"
	}
	if w.Upper {
		side = "upper"
	}
	return kind, side
}

func (e *explainer) conflict() {
	if len(e.Conflict) == 0 {
		return
	}
	e.section("Limits that cannot all hold, by their weight in the proof")
	e.list(len(e.Conflict), func(k int) []string {
		w := e.Conflict[k]
		kind, side := kindAndSide(w)
		return []string{w.Name, kind, side, readable(w.Bound), fmt.Sprintf("%.1f%%", 100*w.Share)}
	}, "name", "kind", "side", ">limit", ">weight")
}

// WriteExplanationJSON writes the result fields and all lists as one JSON object.
func WriteExplanationJSON(w io.Writer, e *sensitivity.Explanation) error {
	cells := cellsOf(&e.Result)
	line := appendObject(nil, append(fieldNames[:], "maximize", "base_objective"),
		append(cells[:], truth(e.Maximize), number(e.BaseObjective)))
	line = appendArray(line, "steps", len(e.Steps), func(line []byte, k int) []byte { return appendJSONText(line, stepSentence(e.Steps[k])) })
	line = appendArray(line, "prices", len(e.Prices), func(line []byte, k int) []byte {
		p := e.Prices[k]
		line = appendObject(line, []string{"column", "cost", "reduced_cost"}, []cell{words(p.Column), number(p.Cost), number(p.ReducedCost)})
		return appendArray(line, "rows", len(p.Rows), func(line []byte, k int) []byte {
			r := p.Rows[k]
			return appendObject(line, []string{"row", "coefficient", "price", "charge", "new_price"},
				[]cell{words(r.Row), number(r.Coefficient), number(r.Price), number(r.Charge), optional(r.NewPrice)})
		})
	})
	line = appendArray(line, "moves", len(e.Moves), func(line []byte, k int) []byte {
		m := e.Moves[k]
		return appendObject(line, []string{"column", "before", "after", "added"}, []cell{words(m.Column), number(m.Before), number(m.After), truth(m.Added)})
	})
	line = appendArray(line, "conflict", len(e.Conflict), func(line []byte, k int) []byte {
		c := e.Conflict[k]
		kind, side := kindAndSide(c)
		return appendObject(line, []string{"name", "kind", "side", "limit", "weight"},
			[]cell{words(c.Name), words(kind), words(side), number(c.Bound), number(c.Share)})
	})
	_, err := w.Write(append(line, '\n'))
	return err
}
