package cases_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

func TestSummaries(t *testing.T) {
	for _, c := range []struct {
		results  string // objective changes or statuses, under the cases a, b and c
		shares   []float64
		maximize bool
		want     string
	}{
		{"-8 0 4", []float64{.5, .25, .25}, false, "{optimal -4 3 8 c a}"},
		{"-8 0 4", []float64{.5, .25, .25}, true, "{optimal -8 -3 4 a c}"},
		{"0 0 0", []float64{.5, .25, .25}, false, "{optimal 0 0 0 a a}"},
		{"7 7 7", []float64{.1, .2, .7}, true, "{optimal 7 7 7 a a}"},
		{"1 1 -1", []float64{.1, .2, .3}, true, "{optimal -1 0 1 c a}"},
		{"1 unbounded 2", []float64{.5, .25, .25}, true, "{unbounded 1 +Inf +Inf a b}"},
		{"unbounded infeasible unbounded", []float64{.5, .25, .25}, false, "{infeasible -Inf -Inf +Inf b a}"},
		{"2 4 infeasible", []float64{.5, .5, 0}, true, "{optimal -Inf 3 4 c b}"},
		{"2 infeasible failed", []float64{.5, .5, 0}, true, "{failed NaN NaN NaN  }"},
	} {
		var results []sensitivity.Result
		for k, word := range strings.Fields(c.results) {
			r := sensitivity.Result{Case: "abc"[k : k+1], Status: lp.Status(word)}
			if change, err := strconv.ParseFloat(word, 64); err == nil {
				r.Status, r.ObjectiveChange = lp.Optimal, sensitivity.Some(change)
			}
			results = append(results, r)
		}
		if got := fmt.Sprint(cases.Summarize(results, c.shares, c.maximize)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.results, got, c.want)
		}
	}
}

func TestOnlyCasesWithAnOptimumHaveShares(t *testing.T) {
	for _, c := range []struct{ weights, want []float64 }{
		{[]float64{1, 5, 3}, []float64{.25, .75}},
		{[]float64{0, 5, 0}, []float64{.5, .5}},
		{[]float64{1e308, 5, 1e308}, []float64{.5, .5}},
	} {
		got := cases.Shares([]cases.Outcome{
			{Weight: c.weights[0], Status: lp.Optimal}, {Weight: c.weights[1], Status: lp.Infeasible}, {Weight: c.weights[2], Status: lp.Optimal},
		})
		if !slices.EqualFunc(got, c.want, near) {
			t.Errorf("%v: got %v, want %v", c.weights, got, c.want)
		}
	}
}
