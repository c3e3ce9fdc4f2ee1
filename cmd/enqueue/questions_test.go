package main

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lpscreen/internal/cli"
	"lpscreen/internal/testserver"
)

const (
	millModel  = "../../examples/feedmill/mill.lp"
	millOffers = "../../examples/feedmill/offers.jsonl"

	// The oven and the proofer bind together, so neither is worth renting alone.
	projects = `candidate,cost,upper,investment,fixed_cost,OVEN,PROOFER,LABOUR,FLOUR
focaccia,24,15,300,10,0.4,0.8,0.4,5
overtime,-19,8,100,0,,,-1,
oven,-6,8,200,5,-1,,,
proofer,-2,16,150,5,,-1,,
`
)

func refused(t *testing.T, stdin string, arguments ...string) transcript {
	t.Helper()
	return invoke(t, strings.NewReader(stdin), cli.ExitBadInput, arguments...)
}

func TestRangesCommand(t *testing.T) {
	succeed(t, "ranges", bakery).prints("row OVEN 23.5 20 48 0 Infinity *", "row LABOUR 41.25 24 50 24 99 row", "differ (5 of 11)")
	if got := succeed(t, "ranges", bakery, "--column", "b*", "--row", "OVEN", "--column", "brioche", "--format", "csv").names(); got != "row column column" {
		t.Errorf("got %q", got)
	}
	succeed(t, "ranges", bakery, "--row", "OVEN", "--format", "jsonl").prints(`"slope_up":0,`, `"until_up":"Infinity","sides_differ":true`)
	refused(t, "", "ranges", bakery, "--row", "OVNE").complains(`did you mean "OVEN"?`)
	refused(t, "", "ranges", bakery, "-o", filepath.Join(t.TempDir(), "ranges.svg")).complains("names no format")
	refused(t, "", "ranges", bakery, "-o", bakery, "--format", "csv").complains("would destroy")
	refused(t, infeasibleModel, "ranges", "-").complains("infeasible")
}

func TestCurveCommand(t *testing.T) {
	succeed(t, "curve", bakery, products, "extra_butter", "--over", "level").prints("0 2,280 0 -1.5 4 23.333333 2,245 -35 -4.16667 1.33333")
	succeed(t, "curve", bakery, products, "focaccia", "--over", "cost").prints("17.6 2,280 0 15")
	succeed(t, "curve", bakery, "--rhs", "LABOUR").prints("Below 7.5 the model is infeasible.")
	succeed(t, "curve", bakery, "--rhs", "LABOUR", "--to", "5").prints("no optimum in this range: the model is infeasible")
	var curve struct {
		Points []struct{ At, Objective float64 }
	}
	require(t, json.Unmarshal([]byte(succeed(t, "curve", bakery, "--cost", "brioche", "--from=-4", "--to=29", "--format", "json").stdout), &curve))
	if len(curve.Points) != 2 || curve.Points[0].At != -4 || curve.Points[1].At != 29 {
		t.Errorf("got %+v", curve)
	}
	refused(t, "", "curve", bakery).complains("one of --over level")
	refused(t, "", "curve", bakery, "--rhs", "OVEN", "--from", "2", "--to", "1").complains("lies above")
	refused(t, "", "curve", bakery, "--rhs", "OVEN", "--from", "NaN").complains("must be numbers")
	refused(t, "", "curve", bakery, "--cost", "b*").complains("matches 2 columns")
	refused(t, "", "curve", bakery, scenarios, "rent_next_door", "--over", "level").complains(`"rent_next_door" adds several columns`)
}

func TestDrawnCurveKeepsNamesAsText(t *testing.T) {
	const offer = `{"name": "<script>&", "cost": 24, "coefficients": {"OVEN": 0.4}}`
	for _, name := range []string{"curve.svg", "curve.html"} {
		path := filepath.Join(t.TempDir(), name)
		invoke(t, strings.NewReader(offer), cli.ExitDone, "curve", bakery, "-", "<script>&", "--over", "level", "-o", path)
		content, err := os.ReadFile(path)
		require(t, err)
		text := string(content)
		contain(t, text, `&lt;script&gt;&amp;`, "<polyline", "infeasible →")
		decoder := xml.NewDecoder(strings.NewReader(text[strings.Index(text, "<svg") : strings.Index(text, "</svg>")+len("</svg>")]))
		for err == nil {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) || strings.Contains(text, "<script") || strings.Contains(text, "NaN") {
			t.Errorf("%v in:\n%s", err, text)
		}
	}
}

func TestChooseCommand(t *testing.T) {
	choose := func(flags ...string) transcript {
		return invoke(t, strings.NewReader(projects), cli.ExitDone, append([]string{"choose", bakery, "-"}, flags...)...)
	}
	choose("--budget", "400").prints("Chosen: 2 of 4 candidates, for an investment of 400.", "Proven")
	choose("--budget", "400", "--format", "json").prints(`"proven":true`, `"chosen":["focaccia","overtime"]`)
	choose("--at-most", "0", "--format", "json").prints(`"proven":true`, `"gain":0,`, `"chosen":[]`)
	choose("--time-limit", "1ns", "--format", "json").prints(`"proven":false`)
	choose("--time-limit", "1ns").prints("Not proven: the search was stopped. No set gains more than")
	succeed(t, "choose", millModel, millOffers, "--at-most", "5", "--minimums").prints("Together they gain 39,484")
	succeed(t, "choose", bakery, products, "--minimums").prints("bought_in_rolls", "the model is unbounded")
	refused(t, "", "choose", bakery, products).complains(`"hotel_contract" cannot stay unused`, "--minimums")
	refused(t, "", "choose", bakery, scenarios).complains(`"baker_off_sick" changes numbers of the base`)
	refused(t, "", "choose", bakery, products, "--budget", "-1").complains("zero or more")
	invoke(t, nil, cli.ExitUnanswered, "choose", bakery, scenarios, "--skip-invalid").prints("of 1 candidate")
}

func TestBestIsTheTopOfTheRanking(t *testing.T) {
	for _, study := range [][]string{nil, {"--cases", "../../examples/feedmill/prices.csv", "--watch", "row:CO2"}} {
		screen := func(flag string) transcript {
			return succeed(t, append([]string{"screen", millModel, millOffers, flag, "7", "--format", "csv"}, study...)...)
		}
		if best, top := screen("--best").names(), screen("--top").names(); best != top {
			t.Errorf("--best gives %s, and --top %s", best, top)
		}
	}
	succeed(t, "screen", bakery, products, "--best", "2").prints("1 bought_in_rolls", "2 focaccia", "The best 2 of 10 candidates")
	invoke(t, strings.NewReader(faultyProducts), cli.ExitUnanswered, "screen", bakery, "-", "--best", "1", "--skip-invalid")
	refused(t, "", "screen", bakery, products, "--best", "0").complains("1 or more")
	refused(t, "", "screen", bakery, products, "--best", "2", "--worst").complains("use --top")
}

func TestQuestionsOfSavedAndStoredBases(t *testing.T) {
	t.Setenv("DATABASE_URL", testserver.Database(t))
	saved := filepath.Join(t.TempDir(), "bakery.base")
	succeed(t, "solve", bakery, "--save", saved)
	succeed(t, "base", "add", "bakery", bakery)
	for _, model := range []string{saved, "--base=bakery"} {
		succeed(t, "ranges", model).prints("row OVEN 23.5 20 48 0 Infinity *")
		succeed(t, "curve", model, products, "overtime", "--over", "level").prints("49 2,525 +245")
		invoke(t, strings.NewReader(projects), cli.ExitDone, "choose", model, "-", "--at-most", "1").prints("focaccia")
	}
	refused(t, "", "ranges", "--base", "nowhere").complains("nowhere")
	refused(t, "", "ranges", "--base", "bakery", bakery).complains("takes no MODEL")
}
