package cases_test

import (
	"math"
	"slices"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// Half of these models have many optimal plans and prices, among which no method may wander.
func TestACandidateThatChangesNothingShowsNoChange(t *testing.T) {
	for seed := range 24 {
		run, _ := randomRun(t, seed)
		m := run.Base.Model
		dear := lp.Column{Name: "dear", Cost: 1e6 * m.Sense(), Upper: 1, Entries: []lp.Entry{{Index: 0, Value: 1}}}
		run.Cases, run.Candidates = nil, stream([]*lp.Change{
			{Name: "dear", Columns: []lp.Column{dear}},
			{Name: "two dear", Columns: []lp.Column{dear, dear}},
			{Name: "same cost", Costs: []lp.Entry{{Index: 0, Value: m.Cost[0]}}},
			{Name: "same bounds", Bounds: []lp.Bounds{{Column: 1, Lower: m.ColLower[1], Upper: m.ColUpper[1]}}},
			{Name: "loose row", Rows: []lp.Row{{Name: "loose", Lower: -1e6, Upper: 1e6, Entries: []lp.Entry{{Index: 0, Value: 1}}}}},
		})
		for _, run.Options.Method = range methods {
			_, results := do(t, run)
			for _, result := range results {
				moved := slices.IndexFunc(result.Watched, func(r sensitivity.Reading) bool { return r.Change() != 0 })
				if len(result.Watched) != len(run.Watch) || moved >= 0 {
					t.Fatalf("seed %d, %s: item %d moved in %+v", seed, run.Options.Method, moved, result)
				}
			}
		}
	}
}

func TestATinyCandidateShowsATinyChange(t *testing.T) {
	for seed := range 24 {
		run, _ := randomRun(t, seed)
		m := run.Base.Model
		tiny := lp.Column{Name: "tiny", Cost: -1e3 * m.Sense(), Upper: 1e-5, Entries: []lp.Entry{{Index: 0, Value: 1}, {Index: 1, Value: -1}}}
		run.Cases, run.Watch, run.Candidates = nil, run.Watch[:m.Cols()], stream([]*lp.Change{{Name: "tiny", Columns: []lp.Column{tiny}}})
		for _, run.Options.Method = range methods {
			_, results := do(t, run)
			if slices.ContainsFunc(results[0].Watched, func(r sensitivity.Reading) bool { return math.Abs(r.Change()) > 1e-2 }) {
				t.Fatalf("seed %d, %s: %+v", seed, run.Options.Method, results[0])
			}
		}
	}
}
