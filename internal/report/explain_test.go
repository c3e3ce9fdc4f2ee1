package report

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

func explained(t *testing.T, e *sensitivity.Explanation, limit int) string {
	t.Helper()
	var text, object strings.Builder
	must(t, WriteExplanation(&text, e, limit))
	must(t, WriteExplanationJSON(&object, e))
	wantPrintable(t, text.String()+object.String())
	var lists struct{ Steps, Prices, Moves, Conflict []json.RawMessage }
	must(t, json.Unmarshal([]byte(object.String()), &lists))
	if len(lists.Steps) != len(e.Steps) || len(lists.Prices) != len(e.Prices) || len(lists.Moves) != len(e.Moves) || len(lists.Conflict) != len(e.Conflict) {
		t.Errorf("lists are missing from %s", &object)
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

func TestExplanationOfAColumn(t *testing.T) {
	e := &sensitivity.Explanation{
		Result: changed("rye\x1b", 20), Maximize: true, BaseObjective: 100, Steps: []sensitivity.Step{{Kind: sensitivity.Kept}},
		Prices: []sensitivity.ColumnPrices{{Column: "rye", Cost: 4, ReducedCost: 2, Rows: []sensitivity.RowPrice{
			{Row: "OVEN", Coefficient: 0.5, Price: 6, Charge: 3}, {Row: "BRAN", Coefficient: -1, Price: 1, Charge: -1}, {Row: "SALT", Coefficient: 1},
		}}},
		Moves: []diagnose.Move{{Column: "rye", After: 10, Added: true}, {Column: "wheat", Before: 8, After: 3}},
	}
	wantParts(t, explained(t, e, 2), `rye\x1b improves the plan by 20`, "1. The base's plan and prices do not prove", "OVEN 0.5 6 -3 against BRAN -1 1 +1 for … and 1 more",
		"profit of 4 is worth +4 and the rows -2, together +2", "displaces activity before after change wheat 8 3 -5", "rye (new) 0 10 +10")

	e.Maximize, e.Result.BreakEvenCost = false, sensitivity.Some(math.Inf(-1))
	wantParts(t, explained(t, e, 0), "worse by 20", "OVEN 0.5 6 +3 for", "SALT", "No cost would make it pay")
}

func TestExplanationOfARay(t *testing.T) {
	wantParts(t, explained(t, &sensitivity.Explanation{
		Result: result{Status: lp.Unbounded}, Moves: []diagnose.Move{{Column: "buy", Before: 5, After: 7}},
	}, 0), "unbounded", "buy +2")
	wantParts(t, explained(t, &sensitivity.Explanation{
		Result: result{Status: lp.Infeasible}, Conflict: []diagnose.Weight{{Name: "OVEN", Row: true, Upper: true, Bound: 40, Share: 0.75}},
	}, 0), "infeasible", "OVEN row upper 40 75.0%")
}
