package report

import (
	"bytes"
	"html"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

func renderPage(t *testing.T, heading Heading, results ...result) string {
	t.Helper()
	var out bytes.Buffer
	feed(t, NewPage(&out, heading, 0), results)
	for _, fault := range []string{"NaN", "Inf\"", "%!", "<script", "src=", "href=", "url("} {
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

// pageText returns what a reader sees of a page, with single spaces.
func pageText(t *testing.T, heading Heading, results ...result) string {
	t.Helper()
	_, body, _ := strings.Cut(renderPage(t, heading, results...), "<body>")
	return squeezed(html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(body, " ")))
}

func priced(name string, reducedCost float64) result {
	r := changed(name, 0)
	r.ReducedCost = sensitivity.Some(reducedCost)
	return r
}

func everyOutcome() []result {
	compared := changed("rye", 8)
	compared.ColdIterations, compared.Activity, compared.BreakEvenCost = sensitivity.Some(20), sensitivity.Some(15.0), sensitivity.Some(17.6)
	return []result{
		compared, priced("spelt", 1), priced("far", -9), priced("near", -0.5), changed("overtime", 3), changed("quota", -4),
		{Candidate: "resale", Status: lp.Unbounded, Message: "resale grows"},
		{Candidate: "order", Status: lp.Infeasible, Message: "OVEN conflicts"},
		{Candidate: "oat", Status: lp.Failed, Message: "too slow"},
	}
}

func TestPageLeadsWithTheDecision(t *testing.T) {
	heading := Heading{
		Maximize: true, BaseObjective: 100, Candidates: 11, Date: time.Date(2026, 3, 4, 5, 6, 0, 0, time.UTC), Warnings: []string{"relaxed"},
		Costs: func([]string) (map[string]float64, error) {
			return map[string]float64{"near": 18, "far": 3, "spelt": 7}, nil
		},
	}
	wantInOrder(t, pageText(t, heading, everyOutcome()...),
		"4 March 2026", "2 of 11 candidates have no result", "Warning: relaxed", "rye gains the most: 8, or 8% of the objective", "2 improve the plan",
		"Largest gains", "1 rye 8 8% 108 15 17.6", "Largest losses", "quota 4", "resale grows", "OVEN conflicts",
		"Near misses", "Cannot pay below near 0.5 18 18.5 far 9 3 12", "False alarms", "spelt +1 7", "too slow",
		"gains: 2 false alarms: 1", "cold: mean 20.0", "Mix of branches")
}

func TestPageGivesTheExactPriceOfANearMiss(t *testing.T) {
	near, hopeless := priced("near", 2), priced("hopeless", 1)
	near.BreakEvenCost, hopeless.BreakEvenCost = sensitivity.Some(6.5), sensitivity.Some(math.Inf(-1))
	text := pageText(t, Heading{Costs: func([]string) (map[string]float64, error) { return map[string]float64{"near": 10}, nil }}, near, hopeless)
	wantParts(t, text, "Short by Its cost Pays from near 3.5 10 6.5")
	wantNone(t, text, "hopeless")
}

func TestPageLeavesOutEmptyCards(t *testing.T) {
	for _, results := range [][]result{nil, {changed("quota", 4)}} {
		text := pageText(t, Heading{}, results...)
		wantParts(t, text, "No candidate improves")
		wantNone(t, text, "Largest gains", "Near misses", "False alarms", "Failed", "by size", "Gain against", "Warm against", "Cases", "Watched")
	}
}

// knockouts returns a study of losses, many of which tie but for rounding.
func knockouts() (results []result) {
	for k := range 300 {
		r := changed("knockout-"+strconv.Itoa(k), 0)
		switch k % 3 {
		case 0:
			r = changed(r.Candidate, -100*(1+1e-11*float64(k)))
		case 1:
			r = changed(r.Candidate, -float64(k)/10)
		}
		r.Branch, r.Pivots, r.ReducedCost = sensitivity.Pivot, sensitivity.Some(3), sensitivity.Optional[float64]{}
		results = append(results, r)
	}
	return results
}

func TestPageGroupsTiesAndSpreadsLosses(t *testing.T) {
	wantInOrder(t, pageText(t, Heading{Maximize: true, BaseObjective: 100}, knockouts()...),
		"100 candidates lose the most: 100 each", "1 knockout-0 and 99 others knockout-0, knockout-3,", "101 knockout-298 29.8", "… and 81 more",
		"Losses by size", "100 to 200 100 50 to 100 0 20 to 50 33 10 to 20 34", "under 1 3", "pivots: mean 3.0")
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
	wantParts(t, page, "gains: 40,000", "… and 9,990 more", "<title>candidate-1</title>")
}
