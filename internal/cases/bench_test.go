package cases_test

import (
	"fmt"
	"testing"
	"time"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/watch"
)

// BenchmarkStudy reports the time of 1,000 candidates under ten cases, and with ten watched
// values, as multiples of their time without either. Each includes the solve of the base.
func BenchmarkStudy(b *testing.B) {
	r := lptest.Rand(1)
	model, _ := lptest.Model(r, lptest.Shape{Rows: 200, Cols: 500, General: true})
	var (
		changes        []*lp.Change
		under, watched cases.Study
	)
	for range 1000 {
		changes = append(changes, lptest.Change(r, model, lptest.Column))
	}
	for k := range 10 {
		c := cases.Case{Name: fmt.Sprint(k), Weight: 1}
		for _, j := range r.Perm(model.Cols())[:20] {
			if lp.Finite(model.ColLower[j]) && lp.Finite(model.ColUpper[j]) { // so the case has an optimum
				c.Costs = append(c.Costs, lp.Entry{Index: int32(j), Value: model.Cost[j] + r.NormFloat64()})
			}
		}
		under.Cases = append(under.Cases, c)
		watched.Watch = append(watched.Watch, watch.Item{Kind: watch.Row, Index: int32(k)})
	}
	var spent [3]time.Duration
	for b.Loop() {
		for k, study := range []cases.Study{{}, under, watched} {
			started := time.Now()
			base, err := sensitivity.NewBase(b.Context(), model, sensitivity.BaseOptions{Threads: 1})
			must(b, err)
			run := cases.Run{
				Study: study, Base: base, Threads: 1, Candidates: stream(changes),
				Begin: func([]cases.Outcome) error { return nil },
				Emit:  func(*sensitivity.Result) error { return nil },
			}
			must(b, run.Do(b.Context()))
			spent[k] += time.Since(started)
		}
	}
	b.ReportMetric(spent[1].Seconds()/spent[0].Seconds(), "cases/plain")
	b.ReportMetric(spent[2].Seconds()/spent[0].Seconds(), "watched/plain")
}
