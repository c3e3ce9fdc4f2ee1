package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

const (
	// DefaultExplainRows is how many lines of each list an explanation shows, unless told otherwise.
	DefaultExplainRows = 6
	// pricedColumns is the largest number of added columns that get a table of prices each, unless all is asked for.
	pricedColumns = 2
)

// Explained is the reasons for one result, with the study that it belongs to.
type Explained struct {
	*sensitivity.Explanation
	Heading Heading // of which the warnings, the watched keys and the cases count
	// Cases holds the candidate's result under each case that has an optimum. It is nil without cases.
	Cases []sensitivity.Result
	// Rows is the most lines in each list of the text. Zero shows all.
	Rows int
	// Terminal keeps the warnings on the input out of the text, since standard error has just shown them.
	Terminal bool
}

// explainer writes an explanation for a terminal.
type explainer struct {
	*Explained
	prose
}

// WriteText tells a planner why a candidate got its result.
func (x *Explained) WriteText(w io.Writer) error {
	_, err := io.WriteString(w, x.text(x.Heading.warningsFor(x.Terminal)))
	return err
}

func (x *Explained) text(warnings []string) string {
	e := &explainer{x, prose{limit: x.Rows}}
	if len(warnings) > 0 {
		for _, warning := range warnings {
			e.line("Warning: %s", warning)
		}
		e.line("")
	}
	e.cases()
	e.verdict()
	e.edits()
	e.watched()
	if e.Diagnosis != nil {
		e.diagnosis(e.Diagnosis)
	} else {
		e.additions()
		e.moves()
	}
	e.steps()
	return e.out.String()
}

func (e *explainer) cases() {
	v := e.acrossCases()
	if v == nil {
		return
	}
	if math.IsNaN(v.Mean) {
		e.line("%s lacks an answer under some case.", e.Result.Candidate)
	} else {
		e.line("The gain of %s over %s: worst %s, weighted mean %s, best %s.",
			e.Result.Candidate, counted(len(e.Cases), "case"), gainText(v.Worst), gainText(v.Mean), gainText(v.Best))
	}
	shares, keys := newGatherer(&e.Heading).shares, e.Heading.shownWatched()
	e.list(len(e.Cases), func(k int) []string {
		r := &e.Cases[k]
		gained := string(r.Status)
		if r.Status == lp.Optimal {
			gained = signed(gain(r, e.Maximize))
		}
		row := []string{r.Case, share(shares[k]), gained, filled(r.Objective, Number), filled(r.Activity, readable), filled(r.BreakEvenCost, readable)}
		for item := range keys {
			row = append(row, readingText(r.Watched, item))
		}
		return row
	}, append([]string{"case", ">weight", ">gain", ">objective", ">level", ">break-even"}, rightAligned(keys)...)...)
	e.section("Under the case %s (--case chooses another):", e.Result.Case)
}

// acrossCases is nil without cases.
func (x *Explained) acrossCases() (v *verdict) {
	g := newGatherer(&x.Heading)
	for k := range x.Cases {
		v = g.add(&x.Cases[k])
	}
	return v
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
		e.line("No %s would make it pay.", costName(e.Maximize))
	} else if breakEven.Valid {
		e.line("It breaks even at a %s of %s.", costName(e.Maximize), readable(breakEven.Value))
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

func (e *explainer) edits() {
	if len(e.Edits) == 0 {
		return
	}
	e.section("What it changes")
	e.list(len(e.Edits), func(k int) []string {
		edit := e.Edits[k]
		what := map[sensitivity.EditKind]string{
			sensitivity.CostEdit: costName(e.Maximize), sensitivity.RHSEdit: "right-hand side", sensitivity.LowerEdit: "lower bound",
			sensitivity.UpperEdit: "upper bound", sensitivity.CoefficientEdit: "coefficient in " + edit.Row,
		}[edit.Kind]
		return []string{cmp.Or(edit.Column, edit.Row), what, Number(edit.Before), Number(edit.After)}
	}, "name", "what", ">before", ">after")
}

// watched lists the values that change first.
func (e *explainer) watched() {
	readings := e.Result.Watched
	if len(readings) == 0 {
		return
	}
	var changed, same []int
	for k, reading := range readings {
		if reading.Change() != 0 {
			changed = append(changed, k)
		} else {
			same = append(same, k)
		}
	}
	order := slices.Concat(changed, same)
	e.section("Watched values")
	e.list(len(order), func(k int) []string {
		reading := readings[order[k]]
		return []string{e.Heading.Watched[order[k]], readable(reading.Base), readable(reading.Value), signed(reading.Change())}
	}, "value", ">base", ">now", ">change")
}

// additions describes the added columns and rows.
func (e *explainer) additions() {
	if len(e.Prices) <= pricedColumns || e.Rows == 0 {
		for _, prices := range e.Prices {
			e.prices(prices)
		}
	} else {
		e.bundle()
	}
	if len(e.AddedRows) == 0 {
		return
	}
	limit := func(bound float64) string {
		return filled(sensitivity.Optional[float64]{Value: bound, Valid: lp.Finite(bound)}, readable)
	}
	e.section("The rows that it adds, by their price")
	e.list(len(e.AddedRows), func(k int) []string {
		row := e.AddedRows[k]
		return []string{row.Row, limit(row.Lower), filled(row.Activity, readable), limit(row.Upper), filled(row.Price, readable)}
	}, "row", ">at least", ">activity", ">at most", ">new price")
}

// prices shows worth and not charges, so that positive is good in either sense.
func (e *explainer) prices(p sensitivity.ColumnPrices) {
	e.section("What one unit of %s is worth, at the base's prices", p.Column)
	e.list(len(p.Rows), func(k int) []string {
		row := p.Rows[k]
		if row.Added {
			return []string{row.Row + " (new)", readable(row.Coefficient), "", "", "", filled(row.NewPrice, readable)}
		}
		worth := favourable(-row.Charge, e.Maximize)
		return []string{row.Row, readable(row.Coefficient), readable(row.Price), signed(worth), leaning(worth), filled(row.NewPrice, readable)}
	}, "row", ">coefficient", ">price", ">worth", "counts", ">new price")
	own, net := favourable(p.Cost, e.Maximize), favourable(p.ReducedCost, e.Maximize)
	e.line("  Its %s of %s is worth %s and the rows %s, together %s (its reduced cost is %s).",
		costName(e.Maximize), readable(p.Cost), signed(own), signed(net-own), signed(net), readable(p.ReducedCost))
}

// bundle gives each of many columns one line, the highest level first.
func (e *explainer) bundle() {
	columns := slices.Clone(e.Prices)
	slices.SortStableFunc(columns, func(a, b sensitivity.ColumnPrices) int {
		return cmp.Compare(tieValue(math.Abs(b.Level.Value)), tieValue(math.Abs(a.Level.Value)))
	})
	e.section("The columns that it adds, with what one unit is worth at the base's prices")
	e.list(len(columns), func(k int) []string {
		p := columns[k]
		return []string{p.Column, filled(p.Level, readable), readable(p.Cost), signed(favourable(p.ReducedCost, e.Maximize))}
	}, "column", ">level", ">"+costName(e.Maximize), ">worth")
}

// inBundle reports whether a move is that of a column which bundle lists.
func (e *explainer) inBundle(move diagnose.Move) bool {
	return move.Added && len(e.Prices) > pricedColumns && e.Rows > 0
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
			if falling == (move.After < move.Before) && !e.inBundle(move) {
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
