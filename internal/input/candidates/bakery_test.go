package candidates

import (
	"math"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// The docs explain these results, so the example must keep giving them.
func TestExampleShowsWhatTheDocsSay(t *testing.T) {
	type outcome struct {
		status            lp.Status
		branch            sensitivity.Branch
		change, breakEven float64
	}
	wanted := map[string]outcome{
		"focaccia":        {lp.Optimal, sensitivity.WarmStart, 96, 17.6},
		"bagels":          {lp.Optimal, sensitivity.DualFeasible, 0, 20.4},
		"flatbread":       {lp.Optimal, sensitivity.DualShift, 0, 16},
		"slow_rye":        {lp.Optimal, sensitivity.DualShift, 0, 42},
		"hotel_contract":  {lp.Optimal, sensitivity.WarmStart, -15, 24},
		"bought_in_rolls": {status: lp.Unbounded},

		"small_fridge":     {lp.Optimal, sensitivity.PrimalFeasible, 0, 0},
		"little_starter":   {lp.Optimal, sensitivity.PrimalShift, 0, 0},
		"tiny_fridge":      {lp.Optimal, sensitivity.WarmStart, -48, 0},
		"rent_next_door":   {status: lp.Optimal, change: 80},
		"dearer_brioche":   {status: lp.Optimal, change: 30},
		"baker_off_sick":   {status: lp.Optimal, change: -192},
		"brioche_promised": {status: lp.Optimal, change: -16},
		"dough_sheeter":    {status: lp.Optimal, change: 120},
		"festival_order":   {status: lp.Infeasible},
	}
	m := mustReadBase(t, inputtest.Example(t, "bakery.mps"))
	base, err := sensitivity.NewBase(t.Context(), m, sensitivity.BaseOptions{})
	inputtest.Must(t, err)
	c, err := Read(t.Context(), "file", strings.NewReader(inputtest.Example(t, "candidates.jsonl")+inputtest.Example(t, "scenarios.jsonl")), m, Options{})
	inputtest.Must(t, err)
	defer c.Close()
	inputtest.Must(t, base.ScreenAll(t.Context(), sensitivity.Options{BreakEven: true}, 1, c.All(), func(got *sensitivity.Result) error {
		const tolerance = 1e-4
		want, ok := wanted[got.Candidate]
		if ok && (got.Status != want.status || want.branch != "" && got.Branch != want.branch ||
			math.Abs(got.ObjectiveChange.Value-want.change) > tolerance || math.Abs(got.BreakEvenCost.Value-want.breakEven) > tolerance) {
			t.Errorf("got %+v, want %+v", *got, want)
		}
		delete(wanted, got.Candidate)
		return nil
	}))
	if len(wanted) > 0 {
		t.Errorf("the example lacks %v", wanted)
	}
}
