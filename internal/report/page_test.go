package report

import (
	"bytes"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

func renderPage(t *testing.T, heading Heading, results ...result) string {
	t.Helper()
	var out bytes.Buffer
	feed(t, NewPage(&out, heading, 0), results)
	for _, fault := range []string{"NaN", "Inf\"", "ZgotmplZ", "<script", "src=", "href=", "url("} {
		if strings.Contains(out.String(), fault) {
			t.Errorf("the page has %q", fault)
		}
	}
	return out.String()
}

func TestPageKeepsTextAsText(t *testing.T) {
	page := renderPage(t, Heading{Batch: "<script>", Base: "</title><script>", Warnings: awkwardNames}, awkwardResults()...)
	wantPrintable(t, page)
	wantParts(t, page, "<h1>&lt;script&gt;</h1>", "&amp;amp;", `\x1b[2J`)
}

func TestPageShowsEveryOutcome(t *testing.T) {
	compared, alarm, scenario := changed("rye", 8), changed("spelt", 0), changed("overtime", 3)
	compared.ColdIterations, alarm.ReducedCost, scenario.ReducedCost = sensitivity.Some(20), sensitivity.Some(1.0), sensitivity.Optional[float64]{}
	wantParts(t, renderPage(t, Heading{Maximize: true, BaseObjective: 100, Candidates: 9}, compared, alarm, scenario, changed("quota", -4),
		result{Candidate: "resale", Status: lp.Unbounded, Message: "resale grows"},
		result{Candidate: "order", Status: lp.Infeasible, Message: "OVEN conflicts"},
		result{Candidate: "oat", Status: lp.Failed, Message: "too slow"}),
		"2 of 9 candidates have no result", "<strong>2</strong>improve the plan", ">8%<", "overtime", "gains: 1", "false alarms: 1",
		"<b>25%</b>", "cold: mean 20.0", "Largest losses", "quota", "resale grows", "OVEN conflicts", "too slow")
}

func TestPageWithLittleToShow(t *testing.T) {
	wantParts(t, renderPage(t, Heading{}), "No candidate improves", "Nothing to plot", "no candidate is failed")
	alarm := changed("spelt", 0)
	alarm.ReducedCost = sensitivity.Some(-1.0)
	wantParts(t, renderPage(t, Heading{}, alarm), "gains: 0", "false alarms: 1")
	alarm.Branch, alarm.Pivots = sensitivity.Pivot, sensitivity.Some(3)
	wantParts(t, renderPage(t, Heading{}, alarm), "Simplex pivots settled 1", "pivots: mean 3.0")
}

func TestPageStaysSmall(t *testing.T) {
	const candidates, limit = 50_000, 200_000
	random, results := rand.New(rand.NewPCG(3, 4)), make([]result, candidates)
	for k := range results {
		r := changed("candidate-"+strconv.Itoa(k), -math.Exp(3*random.NormFloat64()))
		r.ReducedCost.Value, r.Iterations = -math.Exp(3*random.NormFloat64()), random.IntN(400)
		if k%5 == 0 {
			r = result{Candidate: r.Candidate, Status: lp.Failed, Message: strings.Repeat("long ", 200)}
		}
		results[k] = r
	}
	results[1].ReducedCost.Value = -1e-30
	page := renderPage(t, Heading{}, results...)
	if len(page) > limit {
		t.Errorf("%d bytes", len(page))
	}
	// The outlier keeps its own dot.
	wantParts(t, page, "gains: 40,000", "… and 9,985 more", "<title>candidate-1</title>")
}
