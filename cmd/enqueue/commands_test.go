package main

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/cobra"
	"github.com/xuri/excelize/v2"

	"lpscreen/internal/cli"
	"lpscreen/internal/testserver"
)

const (
	bakery    = "../../examples/bakery.mps"
	products  = "../../examples/candidates.csv"
	scenarios = "../../examples/scenarios.jsonl"

	infeasibleModel = "min\n obj: x\nst\n c: x <= -1\nend\n"
	faultyProducts  = "candidate,profit,row,value\n=1+1,11,OVEN,1\n<script>,1,OVNE,1\n"
)

// transcript is what a command line did.
type transcript struct {
	t              *testing.T
	stdout, stderr string
}

// invoke runs a command line in this process, and requires its exit status.
func invoke(t *testing.T, stdin io.Reader, status int, arguments ...string) transcript {
	t.Helper()
	var stdout, stderr strings.Builder
	root := rootCommand()
	root.SetIn(stdin)
	root.SetOut(&stdout)
	root.SetErr(&stderr)
	if got := cli.Run(root, arguments); got != status {
		t.Fatalf("%q: exit status %d, want %d\n%s", arguments, got, status, &stderr)
	}
	return transcript{t, stdout.String(), stderr.String()}
}

func succeed(t *testing.T, arguments ...string) transcript {
	t.Helper()
	return invoke(t, strings.NewReader(""), cli.ExitDone, arguments...)
}

// contain ignores the spacing of the text.
func contain(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func (o transcript) prints(parts ...string) {
	o.t.Helper()
	contain(o.t, o.stdout, parts...)
}

func (o transcript) complains(parts ...string) {
	o.t.Helper()
	contain(o.t, o.stderr, parts...)
}

// names returns the candidates in CSV output.
func (o transcript) names() string {
	o.t.Helper()
	records, err := csv.NewReader(strings.NewReader(o.stdout)).ReadAll()
	require(o.t, err)
	var names []string
	for _, record := range records[1:] {
		names = append(names, record[0])
	}
	return strings.Join(names, " ")
}

func require(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	require(t, err)
	return string(content)
}

func TestSolvePrintsTheAnswer(t *testing.T) {
	succeed(t, "solve", bakery, "--values").prints("maximise", "status optimal objective 2280", "croissant", "OVEN")

	var answer struct {
		Status    string
		Objective *float64
		Rows      []struct{ Dual float64 } `json:"row_values"`
	}
	require(t, json.Unmarshal([]byte(succeed(t, "solve", bakery, "--format", "json", "--values").stdout), &answer))
	if answer.Status != "optimal" || int(*answer.Objective+0.5) != 2280 || len(answer.Rows) == 0 {
		t.Errorf("got %+v", answer)
	}
	invoke(t, strings.NewReader(infeasibleModel), cli.ExitDone, "solve", "-", "--format", "json").prints(`"status":"infeasible","objective":null`)
}

func TestScreenRanksByEveryMethod(t *testing.T) {
	for _, method := range []string{"interior", "hybrid", "paper", "cold"} {
		succeed(t, "screen", bakery, products, "--method", method).prints(
			"1 bought_in_rolls unbounded", "2 focaccia optimal +96 2,376", "10 hotel_contract optimal -15",
			"10 candidates: 3 better, 5 unchanged (2 false alarms), 1 worse, 1 unbounded.")
	}
	succeed(t, "screen", bakery, scenarios).prints("1 pastry_counter", "festival_order (infeasible): ", "CAFE_ORDER")
}

func TestTopChangesTheOrder(t *testing.T) {
	if got := succeed(t, "screen", bakery, products, "--format", "csv").names(); !strings.HasPrefix(got, "focaccia cinnamon_buns bagels ") {
		t.Errorf("not in file order: %s", got)
	}
	if got := succeed(t, "screen", bakery, products, "--format", "csv", "--top", "2").names(); got != "bought_in_rolls focaccia" {
		t.Errorf("the top two are %s", got)
	}
}

func TestFlagsFallBackOnTheEnvironment(t *testing.T) {
	t.Setenv("LPSCREEN_METHOD", "cold")
	succeed(t, "screen", bakery, products).prints("cold_start 10 100.0%")
	succeed(t, "screen", bakery, products, "--method", "interior").prints("dual_feasible 3")
	t.Setenv("LPSCREEN_THREADS", "many")
	invoke(t, nil, cli.ExitBadInput, "solve", bakery).complains("LPSCREEN_THREADS")
	t.Setenv("DATABASE_URL", "postgres://planner:secret@127.0.0.1/plans")
	if help := succeed(t, "explain", "--help").stdout; strings.Contains(help, "secret") {
		t.Errorf("the help shows the password:\n%s", help)
	}
}

func TestBadUsageIsRefused(t *testing.T) {
	t.Setenv("DATABASE_URL", "")
	files := " " + bakery + " " + products
	for line, cause := range map[string]string{
		"scren":                                `did you mean "screen"`,
		"base lsit":                            `unknown command "lsit"`,
		"solve":                                "solve takes MODEL",
		"solve no\x1b[2Jfile":                  `no\x1b[2Jfile`,
		"solve .":                              "is a folder",
		"solve " + products:                    "candidates.csv",
		"solve --format csv " + bakery:         "table or json",
		"screen - -":                           "both come from standard input",
		"screen --colour" + files:              "unknown flag",
		"screen --method best" + files:         "unknown method",
		"screen --delta NaN" + files:           "--delta",
		"screen --threads -1" + files:          "--threads",
		"screen --time-limit -1s" + files:      "--time-limit",
		"screen --top -1" + files:              "--top",
		"screen --format pdf" + files:          "unknown format",
		"screen --decimal dot" + files:         "--decimal",
		"screen --report -" + files:            "both go to standard output",
		"screen -o no/such/folder.csv" + files: "cannot write no/such/folder.csv",
		"explain" + files + " Focaccia":        `did you mean "focaccia"`,
		"explain focaccia":                     "explain takes",
		"explain spring focaccia":              "DATABASE_URL",
	} {
		got := invoke(t, nil, cli.ExitBadInput, strings.Fields(line)...)
		if got.complains(cause); got.stdout != "" {
			t.Errorf("%s printed %q", line, got.stdout)
		}
	}
}

func TestABaseNeedsAnOptimum(t *testing.T) {
	candidates := filepath.Join(t.TempDir(), "new.csv")
	require(t, os.WriteFile(candidates, []byte("candidate,cost,row,value\ny,1,c,1\n"), 0o600))
	invoke(t, strings.NewReader(infeasibleModel), cli.ExitBadInput, "screen", "-", candidates).complains("infeasible")
}

func TestOutputsAreWholeOrUntouched(t *testing.T) {
	folder := t.TempDir()
	workbook, page := filepath.Join(folder, "results.xlsx"), filepath.Join(folder, "report.html")
	require(t, os.WriteFile(workbook, []byte("old"), 0o600))
	line := []string{"screen", bakery, "-", "-o", workbook, "--report", page}

	invoke(t, strings.NewReader(faultyProducts), cli.ExitBadInput, line...).complains("OVNE")
	invoke(t, nil, cli.ExitBadInput, "screen", bakery, workbook, "-o", workbook).complains("named twice")
	invoke(t, nil, cli.ExitBadInput, "screen", bakery, products, "-o", page, "--report", page).complains("named twice")
	if left, _ := os.ReadDir(folder); len(left) != 1 || contentOf(t, workbook) != "old" {
		t.Fatalf("refused runs left %v", left)
	}

	invoke(t, strings.NewReader(faultyProducts), cli.ExitUnanswered, append(line, "--skip-invalid")...).complains("1 candidate is failed or invalid")
	contain(t, contentOf(t, page), "&lt;script&gt;", "OVNE")
	book, err := excelize.OpenFile(workbook)
	require(t, err)
	defer book.Close()
	if name, err := book.GetCellValue("results", "A2"); name != "=1+1" {
		t.Errorf("the first name is %q (%v)", name, err)
	}
}

func TestExplainFromFiles(t *testing.T) {
	succeed(t, "explain", bakery, products, "focaccia", "--break-even").prints(
		"improves the plan by 96", "breaks even at a profit of 17.6", "LABOUR 0.4 24 -9.6 against", "displaces")
	succeed(t, "explain", bakery, products, "flatbread").prints("false alarm", "dual_shift")
	succeed(t, "explain", bakery, products, "bought_in_rolls").prints("unbounded", "bought_in_rolls (new) +")
	succeed(t, "explain", bakery, scenarios, "festival_order").prints("infeasible", "CAFE_ORDER row lower 150")
	succeed(t, "explain", bakery, scenarios, "rent_next_door", "--format", "json").prints(`"column":"rented_oven"`)
	invoke(t, strings.NewReader(faultyProducts), cli.ExitUnanswered, "explain", bakery, "-", "<script>", "--skip-invalid").prints("invalid", "OVNE")
}

func TestExplainAndReportBeforeAWorkerHasRun(t *testing.T) {
	t.Setenv("DATABASE_URL", testserver.Database(t))
	t.Setenv("REDIS_URL", testserver.NewRedis(t).URL())
	succeed(t, "base", "add", "bakery", bakery)
	succeed(t, "submit", "bakery", products, "--name", "spring", "--method", "hybrid")

	stored := succeed(t, "explain", "spring", "focaccia", "--break-even").stdout
	if local := succeed(t, "explain", bakery, products, "focaccia", "--break-even", "--method", "hybrid").stdout; stored != local {
		t.Errorf("from the batch:\n%s\nfrom the files:\n%s", stored, local)
	}
	succeed(t, "report", "spring").prints("<h1>spring</h1>", "bakery version 1", "10 of 10 candidates have no result")
	invoke(t, nil, cli.ExitBadInput, "explain", "spring", "pretzel").complains(`no candidate named "pretzel"`)
	invoke(t, nil, cli.ExitBadInput, "report", "autumn").complains(`no batch named "autumn"`)
}

// interrupter is a standard input that sends this process a signal, and then stays silent.
type interrupter struct{ until <-chan struct{} }

func (i interrupter) Read([]byte) (int, error) {
	err := syscall.Kill(os.Getpid(), syscall.SIGTERM)
	<-i.until
	return 0, cmp.Or(err, io.EOF)
}

func TestASignalEndsTheWaitForInput(t *testing.T) {
	folder := t.TempDir()
	invoke(t, interrupter{t.Context().Done()}, cli.ExitFailure, "screen", bakery, "-", "-o", filepath.Join(folder, "results.csv")).complains("interrupted")
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestEveryCommandAndFlagIsDocumented(t *testing.T) {
	manual := contentOf(t, "../../docs/commands.md")
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		if cmd.Example == "" || !strings.Contains(manual, cmd.CommandPath()) {
			t.Errorf("%s lacks an example, or is not in the manual", cmd.CommandPath())
		}
		for word := range strings.FieldsSeq(cmd.Flags().FlagUsages()) {
			if flag := strings.Trim(word, ",.:;)"); strings.HasPrefix(flag, "--") && !strings.Contains(manual, flag) {
				t.Errorf("%s %s is not in the manual", cmd.CommandPath(), flag)
			}
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(rootCommand())
	succeed(t, "--version").prints("enqueue version " + cli.Version())
}

func TestProgressLine(t *testing.T) {
	want := "screening ██████░░░░░░░░░░░░░░░░░░  25%  1,000 of 4,000  1m0s left"
	if got := progressLine("screening", 1000, 4000, 500, 10*time.Second); got != want {
		t.Errorf("%s, want %s", got, want)
	}
}
