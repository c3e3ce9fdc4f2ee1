package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"lpscreen/internal/cli"
	"lpscreen/internal/testserver"
)

const (
	overbookedModel = "max\n 3 table + 2 chair\nst\n LABOUR: 2 table + chair <= 50\n WOOD: table + chair <= 90\n TABLES: table >= 20\n CHAIRS: chair >= 16\nend\n"
	integerModel    = "max\n 3 table\nst\n WOOD: 2 table <= 5\ngeneral\n table\nend\n"
	twoCases        = `{"name": "usual", "weight": 3}` + "\n" + `{"name": "closed", "rhs": {"OVEN": -1}}` + "\n" + `{"name": "short", "rhs": {"LABOUR": 30}}`
)

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func withServers(t *testing.T) {
	t.Setenv("DATABASE_URL", testserver.Database(t))
	t.Setenv("REDIS_URL", testserver.NewRedis(t).URL())
}

func TestAnInfeasibleScenarioNamesItsOwnChangeFirst(t *testing.T) {
	succeed(t, "screen", bakery, scenarios).prints("these cannot all hold: row CAFE_ORDER >= 150 (changed), row ")
	succeed(t, "explain", bakery, scenarios, "festival_order").prints(
		"CAFE_ORDER right-hand side 30 150", "without any one of them the others can", "in this scenario CAFE_ORDER row lower 150", "LABOUR needs 7.5 more")
}

func TestAnInfeasibleBaseGetsItsConflictAndARelaxation(t *testing.T) {
	model := tempFile(t, "overbooked.lp", overbookedModel)
	const message = "row LABOUR <= 50, row TABLES >= 20, row CHAIRS >= 16; the least relaxation that mends it: LABOUR needs 6 more; or else TABLES needs 3 less"
	invoke(t, nil, cli.ExitBadInput, "screen", model, tempFile(t, "shelf.csv", "candidate,profit,WOOD\nshelf,1,1\n")).complains(message)
	invoke(t, nil, cli.ExitBadInput, "base", "add", "overbooked", model, "--database-url", testserver.Database(t)).complains(message)
	succeed(t, "solve", model).prints("3 limits that cannot all hold", "LABOUR needs 6 more: its upper limit goes from 50 to 56")

	var got struct {
		Message              string
		Irreducible          bool
		Conflict, Relaxation []struct {
			Name   string
			Amount float64
		}
	}
	require(t, json.Unmarshal([]byte(succeed(t, "solve", model, "--format", "json").stdout), &got))
	if !strings.Contains(got.Message, message) || !got.Irreducible || len(got.Conflict) != 3 || len(got.Relaxation) != 1 ||
		got.Relaxation[0].Name != "LABOUR" || math.Abs(got.Relaxation[0].Amount-6) > 1e-9 {
		t.Errorf("%+v", got)
	}
}

func TestExplainPricesAddedRows(t *testing.T) {
	succeed(t, "explain", bakery, scenarios, "pastry_counter").prints("COUNTER (new) 1", "The rows that it adds", "COUNTER 29.6296 30")
}

func TestExplainUnderCases(t *testing.T) {
	study := []string{"--cases", tempFile(t, "cases.jsonl", twoCases), "--watch", "price:LABOUR"}
	fromFiles := append([]string{"explain", bakery, products, "overtime", "--case", "short"}, study...)
	text := succeed(t, fromFiles...)
	text.prints("over 2 cases: worst +40", "usual 75% +40", "Under the case short", "Watched values")
	if count := strings.Count(text.stdout+text.stderr, "closed"); count != 1 {
		t.Errorf("the case without an optimum is named %d times", count)
	}
	invoke(t, nil, cli.ExitBadInput, append(fromFiles, "--case", "closed")...).complains("has no optimum")
	invoke(t, nil, cli.ExitBadInput, append(fromFiles, "--case", "other")...).complains("no such case")

	withServers(t)
	succeed(t, "base", "add", "bakery", bakery)
	succeed(t, append([]string{"submit", "bakery", products, "--name", "study"}, study...)...)
	if stored := succeed(t, "explain", "study", "overtime", "--case", "short"); stored.stdout != text.stdout {
		t.Errorf("from the store:\n%s\nfrom files:\n%s", stored.stdout, text.stdout)
	}
	succeed(t, "submit", "bakery", products, "--name", "plain")
	succeed(t, "explain", "plain", "overtime", "--watch", "price:LABOUR").prints("price:LABOUR 24")
	invoke(t, nil, cli.ExitBadInput, "explain", "study", "overtime", "--watch", "OVEN").complains("keeps its own cases")
}

func TestWarningsTravelWithTheResults(t *testing.T) {
	const warning = "integer"
	model, shelf := tempFile(t, "whole.lp", integerModel), tempFile(t, "shelf.csv", "candidate,profit,WOOD\nshelf,2,1\n")
	withServers(t)
	succeed(t, "base", "add", "whole", model)
	succeed(t, "submit", "whole", shelf, "--name", "shelves")
	for _, command := range [][]string{
		{"screen", model, shelf}, {"results", "shelves"}, {"report", "shelves"},
		{"explain", model, shelf, "shelf"}, {"explain", "shelves", "shelf"}, {"explain", "shelves", "shelf", "--format", "json"},
	} {
		succeed(t, command...).prints(warning)
	}
	succeed(t, "results", "shelves", "--format", "csv").complains(warning)
	for _, command := range [][]string{{"screen", model, shelf}, {"results", "shelves"}} {
		book, err := excelize.OpenReader(strings.NewReader(succeed(t, append(command, "--format", "xlsx")...).stdout))
		require(t, err)
		cells, err := book.SearchSheet("ranking", "^Warning: .*"+warning, true)
		if require(t, err); len(cells) != 1 {
			t.Errorf("%s: the workbook has the warning in %v", command[0], cells)
		}
	}
}

func TestThePageGivesANearMissItsPrice(t *testing.T) {
	page := succeed(t, "screen", bakery, products, "-o", os.DevNull, "--report", "-").stdout
	contain(t, page, `"Cannot pay below">20.4<`)
}

func TestWorstTurnsTheRankingRound(t *testing.T) {
	if got := succeed(t, "screen", bakery, scenarios, "--worst", "--format", "csv").names(); !strings.HasPrefix(got, "festival_order baker_off_sick tiny_fridge") {
		t.Errorf("the order is %s", got)
	}
}

func TestValuesShowNoRounding(t *testing.T) {
	if _, text, found := strings.Cut(succeed(t, "solve", bakery, "--values").stdout, "baguette"); !found || strings.Contains(text, "e-") {
		t.Error(text)
	}
}
