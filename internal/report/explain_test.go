package report

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"testing"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// explained returns the text of an explanation, after it has checked that the JSON holds every list whole.
func explained(t *testing.T, x Explained) string {
	t.Helper()
	var text, object strings.Builder
	must(t, x.WriteText(&text))
	must(t, x.WriteJSON(&object))
	wantPrintable(t, text.String()+object.String())
	var got struct {
		Steps, Changes, Prices, Moves, Conflict, Cases, Warnings []json.RawMessage
		AddedRows                                                []json.RawMessage `json:"added_rows"`
		Text                                                     string
	}
	must(t, json.Unmarshal([]byte(object.String()), &got))
	conflict := 0
	if x.Diagnosis != nil {
		conflict = len(x.Diagnosis.Conflict)
	}
	if len(got.Steps) != len(x.Steps) || len(got.Changes) != len(x.Edits) || len(got.Prices) != len(x.Prices) || len(got.Moves) != len(x.Moves) ||
		len(got.AddedRows) != len(x.AddedRows) || len(got.Conflict) != conflict || len(got.Cases) != len(x.Cases) ||
		len(got.Warnings) != len(x.Heading.allWarnings()) || got.Text == "" || !strings.HasSuffix(text.String(), got.Text) {
		t.Errorf("lists are missing from %s", &object)
	}
	return text.String()
}

func TestExplanationOfAColumn(t *testing.T) {
	e := &sensitivity.Explanation{
		Result: changed("rye\x1b", 20), Maximize: true, BaseObjective: 100, Steps: []sensitivity.Step{{Kind: sensitivity.Kept}},
		Prices: []sensitivity.ColumnPrices{{Column: "rye", Cost: 4, ReducedCost: 2, Rows: []sensitivity.RowPrice{
			{Row: "OVEN", Coefficient: 0.5, Price: 6, Charge: 3}, {Row: "BRAN", Coefficient: -1, Price: 1, Charge: -1}, {Row: "SALT", Coefficient: 1, Added: true},
		}}},
		Moves: []diagnose.Move{{Column: "rye", After: 10, Added: true}, {Column: "wheat", Before: 8, After: 3}},
		Edits: []sensitivity.Edit{{Kind: sensitivity.CostEdit, Column: "wheat", Before: 3, After: 2}},
	}
	wantInOrder(t, squeezed(explained(t, Explained{Explanation: e, Rows: 2, Heading: Heading{Warnings: []string{"relaxed"}}})),
		"Warning: relaxed", `rye\x1b improves the plan by 20`, "wheat profit 3 2", "OVEN 0.5 6 -3 against BRAN -1 1 +1 for … and 1 more",
		"profit of 4 is worth +4 and the rows -2, together +2", "displaces activity before after change wheat 8 3 -5", "rye (new) 0 10 +10",
		"1. The base's plan and prices do not prove")

	e.Maximize, e.Result.BreakEvenCost = false, sensitivity.Some(math.Inf(-1))
	wantParts(t, squeezed(explained(t, Explained{Explanation: e})), "worse by 20", "OVEN 0.5 6 +3 for", "SALT (new) 1", "No cost would make it pay")
}

func TestExplanationOfABundleFitsAScreen(t *testing.T) {
	e := &sensitivity.Explanation{Result: changed("battery", -20), Steps: make([]sensitivity.Step, 3)}
	for k := range 36 {
		name := strconv.Itoa(k)
		e.Prices = append(e.Prices, sensitivity.ColumnPrices{Column: "charge" + name, Level: sensitivity.Some(float64(k)), Rows: make([]sensitivity.RowPrice, 3)})
		e.AddedRows = append(e.AddedRows, sensitivity.AddedRow{Row: "store" + name, Lower: math.Inf(-1), Upper: 4, Price: sensitivity.Some(-7.0)})
		e.Moves = append(e.Moves, diagnose.Move{Column: "coal" + name, Before: 2}, diagnose.Move{Column: "wind" + name, After: 2})
	}
	for rows, most := range map[int]int{3: 35, DefaultExplainRows: 48} {
		text := explained(t, Explained{Explanation: e, Rows: rows})
		if lines := strings.Count(text, "\n"); lines > most {
			t.Errorf("%d lines with --top %d:\n%s", lines, rows, text)
		}
		wantInOrder(t, squeezed(text), "charge35 35", "store0 4 -7", "coal0", "wind0")
	}
	wantParts(t, explained(t, Explained{Explanation: e}), "What one unit of charge35 is worth")
}

func TestExplanationOfARay(t *testing.T) {
	e := &sensitivity.Explanation{Result: result{Status: lp.Unbounded}, Moves: []diagnose.Move{{Column: "buy", Before: 5, After: 7}}}
	wantParts(t, squeezed(explained(t, Explained{Explanation: e})), "unbounded", "buy +2")
}

func TestExplanationOfALongConflict(t *testing.T) {
	d := &diagnose.Diagnosis{Conflict: append([]diagnose.Limit{
		{Name: "glucose", Upper: true, Origin: diagnose.Changed}, {Name: "ATP", Row: true, Bound: 3, Share: 1},
	}, make([]diagnose.Limit, 500)...)}
	e := &sensitivity.Explanation{Result: result{Status: lp.Infeasible}, Diagnosis: d}
	wantInOrder(t, squeezed(explained(t, Explained{Explanation: e, Rows: 3})),
		"502 limits", "not proven irreducible", "glucose column upper 0 0.0% changed ATP row lower 3 100.0% … and 500 limits at zero")
	if lines := strings.Count(explained(t, Explained{Explanation: e}), "\n"); lines < len(d.Conflict) {
		t.Errorf("only %d lines without a limit", lines)
	}
}

func TestExplanationUnderCases(t *testing.T) {
	results := studyResults()[:2]
	x := Explained{Explanation: &sensitivity.Explanation{Result: results[0], BaseObjective: 100}, Heading: studyHeading, Cases: results}
	wantInOrder(t, squeezed(explained(t, x)), "case drought is left out", "worst -4, weighted mean +2, best +20",
		"cheap 75% -4 104 58 (+8) 1 dear 25% +20 80 70 1", "Under the case cheap", "worse by 4", "row:CO2 50 58 +8")
}
