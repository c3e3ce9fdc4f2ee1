package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lpscreen/internal/cli"
)

// plant earns 60 from 10 units of x and the 10 of y that are left of the capacity.
const plant = "max\n margin: 4 x + 2 y\nst\n capacity: x + y <= 20\n contract: y >= 2\nbounds\n x <= 10\nend\n"

// studyFiles writes files in a new working directory.
func studyFiles(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		require(t, os.WriteFile(name, []byte(content), 0o600))
	}
}

func TestAScenarioIsRelativeToItsCase(t *testing.T) {
	studyFiles(t, map[string]string{
		"plant.lp": plant,
		"cases.jsonl": `{"name": "today"}
			{"name": "impossible", "rhs": {"contract": 21}}
			{"name": "large", "rhs": {"capacity": 40}, "bounds": {"x": {"upper": 30}}, "add_columns": [{"name": "idle", "cost": -1, "coefficients": {"capacity": 1}}]}`,
		"plans.jsonl": `{"name": "grow", "rhs": {"capacity": {"times": 1.5}}}
			{"name": "floor", "bounds": {"x": {"lower": 1}}}
			{"name": "hire", "add_columns": [{"name": "z", "cost": 3, "coefficients": {"capacity": 1}}], "add_rows": [{"name": "few", "upper": 5, "coefficients": {"z": 1}}]}`,
	})
	got := succeed(t, "screen", "plant.lp", "plans.jsonl", "--cases", "cases.jsonl", "--watch", "y", "--format", "jsonl")
	if strings.Count(got.stderr, "impossible") != 1 {
		t.Errorf("the infeasible case is not reported once:\n%s", got.stderr)
	}
	rows := json.NewDecoder(strings.NewReader(got.stdout))
	for _, want := range []struct {
		candidate, under string
		gain, y          float64
	}{
		{"grow", "today", 20, 20}, {"grow", "large", 40, 30},
		{"floor", "today", 0, 10}, {"floor", "large", 0, 10},
		{"hire", "today", 5, 5}, {"hire", "large", 5, 5},
	} {
		var row struct {
			Candidate, Case string
			Gain            float64 `json:"objective_change"`
			Watched         map[string]float64
		}
		require(t, rows.Decode(&row))
		if row.Candidate != want.candidate || row.Case != want.under || math.Abs(row.Gain-want.gain)+math.Abs(row.Watched["column:y"]-want.y) > 1e-6 {
			t.Errorf("got %+v, want %+v", row, want)
		}
	}
	if rows.More() {
		t.Errorf("too many rows:\n%s", got.stdout)
	}
}

func TestWhatToWatchMayComeFromAFile(t *testing.T) {
	got := invoke(t, strings.NewReader("price:LABOUR\ncroissant\n"), cli.ExitDone, "screen", bakery, products, "--watch", "@-", "--watch", "OVEN", "--format", "csv")
	got.prints(",price:LABOUR,column:croissant,row:OVEN focaccia,")
}

func TestBreakEvenSaysWhyItFillsNothing(t *testing.T) {
	invoke(t, strings.NewReader(`{"name": "sick", "rhs": {"LABOUR": 42}}`), cli.ExitDone, "screen", bakery, "-", "--break-even").complains("--break-even can fill nothing")
}

func TestABadStudyIsRefused(t *testing.T) {
	studyFiles(t, map[string]string{
		"plant.lp":   plant,
		"new.csv":    "candidate,profit,capacity\nz,3,1\n",
		"none.jsonl": `{"name": "impossible", "rhs": {"contract": 21}}`,
		"typo.csv":   "case,change,row,value\nlarge,rhs,capacty,40\n",
	})
	for flags, cause := range map[string]string{
		"--watch row:x":                       "write column:x",
		"--watch @":                           "needs the name of a file",
		"--watch @missing":                    "missing",
		"--cases=":                            "needs the name of a file",
		"--cases none.jsonl --cases typo.csv": "only once",
		"--cases typo.csv":                    `typo.csv, line 2: `,
		"--cases none.jsonl":                  `no case has an optimum`,
		"--cases - --measures -":              "both come from standard input",
		"--cases typo.csv -o typo.csv":        "named twice",
	} {
		got := invoke(t, nil, cli.ExitBadInput, strings.Fields("screen plant.lp new.csv "+flags)...)
		if got.complains(cause); got.stdout != "" {
			t.Errorf("%s printed %q", flags, got.stdout)
		}
	}
}

// The page shows commands after "$ ", and below each the start of some lines that it prints.
// It also quotes the example's small files after "$ cat".
func TestTheCommandsOfTheStudiesPageAreTrue(t *testing.T) {
	page, err := filepath.Abs("../../docs/studies.md")
	require(t, err)
	folder := t.TempDir()
	require(t, os.CopyFS(folder, os.DirFS("../../examples/feedmill")))
	t.Chdir(folder)
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	var (
		command  string
		printed  []string
		commands int
	)
	for line := range strings.Lines(contentOf(t, page)) {
		switch arguments := strings.Fields(strings.ReplaceAll(line, "'", "")); {
		case len(arguments) == 0:
		case !strings.HasPrefix(line, "    "):
			command = ""
		case arguments[0] == "$":
			command, commands = line, commands+1
			if arguments[1] == "cat" {
				printed = strings.Split(contentOf(t, arguments[2]), "\n")
			} else {
				printed = strings.Split(succeed(t, arguments[2:]...).stdout, "\n")
			}
		case command != "":
			shown := words(strings.TrimSuffix(strings.TrimSpace(line), "…"))
			for len(printed) > 0 && !strings.HasPrefix(words(printed[0]), shown) {
				printed = printed[1:]
			}
			if len(printed) == 0 {
				t.Fatalf("%sdoes not print\n%s", command, line)
			}
		}
	}
	if commands == 0 {
		t.Error("the page has no commands")
	}
}
