package cases_test

import (
	"context"
	"fmt"
	"strings"

	"lpscreen/internal/cases"
	modelfile "lpscreen/internal/input/model"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/watch"
)

// Wind at 6 does not pay against gas at 5, but it does in the case in which gas costs 9.
func ExampleRun() {
	ctx := context.Background()
	model, err := modelfile.Read("power.lp", strings.NewReader("min\n cost: 5 gas\nst\n demand: gas >= 10\nend\n"))
	if err != nil {
		panic(err)
	}
	base, err := sensitivity.NewBase(ctx, model, sensitivity.BaseOptions{})
	if err != nil {
		panic(err)
	}
	wind := &lp.Change{Name: "wind", Columns: []lp.Column{{Name: "wind", Cost: 6, Upper: 4, Entries: []lp.Entry{{Index: 0, Value: 1}}}}}
	run := cases.Run{
		Study: cases.Study{
			Watch: watch.List{{Kind: watch.Column, Name: "gas", Index: 0}},
			Cases: []cases.Case{{Name: "today", Weight: 3}, {Name: "dear gas", Weight: 1, Costs: []lp.Entry{{Index: 0, Value: 9}}}},
		},
		Base:       base,
		Candidates: func(yield func(*lp.Change, error) bool) { yield(wind, nil) },
	}
	var (
		shares  []float64
		results []sensitivity.Result
	)
	run.Begin = func(outcomes []cases.Outcome) error {
		shares = cases.Shares(outcomes)
		return nil
	}
	run.Emit = func(r *sensitivity.Result) error {
		fmt.Printf("%s: cost %+.4g, gas %+.4g\n", r.Case, r.ObjectiveChange.Value, r.Watched[0].Change())
		results = append(results, *r)
		return nil
	}
	if err := run.Do(ctx); err != nil {
		panic(err)
	}
	fmt.Printf("mean gain %.4g\n", cases.Summarize(results, shares, model.Maximize).Mean)
	// Output:
	// today: cost +0, gas +0
	// dear gas: cost -12, gas -4
	// mean gain 3
}
