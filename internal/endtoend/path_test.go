package endtoend

import (
	"os"
	"slices"
	"strings"
	"testing"

	"lpscreen/internal/testserver"
)

func TestTwoWorkersShareABatch(t *testing.T) {
	t.Parallel()
	s := emptySite(t, testserver.Database(t))
	// All three find the database empty, and migrate it.
	workers := []*process{s.faultyWorker(1), s.faultyWorker(1)}
	s.withBase()
	file := s.candidates(1000, map[int]string{1: "gate", 1000: "gate"})
	if name := s.submit("many", file, "--chunk", "37").stdout.String(); name != "many\n" {
		t.Errorf("submit printed %q", name)
	}
	for _, worker := range workers {
		worker.says("reached gate")
	}
	s.enqueue("status", "many").exits(0).says("running", "dual_feasible", "warm_start", "/s", "time left")
	s.openGates()
	s.finishes("many", file)
	for _, worker := range workers {
		worker.stop()
		if loads := strings.Count(worker.stderr.String(), "loaded a base"); loads != 1 {
			t.Errorf("a worker loaded the base %d times", loads)
		}
	}
	s.enqueue("status").exits(0).says("many", "1,000 of 1,000", "no worker is alive")
}

func TestEveryMethodAndLayoutGivesWhatScreenGives(t *testing.T) {
	s := newSite(t)
	s.worker()
	invalid := s.file("invalid.csv", "candidate,cost,row,value\ngood,20,OVEN,1\n=1+1,20,OVN,1\n<b>'\";--,x,OVEN,1\n")
	for batch, arguments := range map[string][]string{
		"interior":  {exampleCandidates, "--method", "interior", "--break-even", "--compare-cold"},
		"auto":      {"../../examples/scenarios.csv"},
		"paper":     {"../../examples/candidates.xlsx", "--method", "paper", "--delta", "0.1"},
		"cold":      {"../../examples/candidates.jsonl", "--method", "cold"},
		"hybrid":    {exampleCandidates, "--method", "hybrid", "--break-even"},
		"scenarios": {"../../examples/scenarios.jsonl", "--method", "hybrid"},
		"invalid":   {invalid, "--skip-invalid"},
	} {
		s.submit(batch, arguments[0], arguments[1:]...)
		s.finishes(batch, arguments[0], arguments[1:]...)
	}
	s.want(`SELECT count(*) > 0 FROM lpscreen.results WHERE batch = 'hybrid' AND branch = 'pivot' AND pivots > 0`, "true")

	const scenarios = "../../examples/scenarios.jsonl"
	best := s.enqueue("screen", bakery, scenarios, "--method", "hybrid", "--top", "10", "--format", "csv").exits(0).rows()
	if got := s.enqueue("results", "scenarios", "--top", "10", "--format", "csv").exits(0).rows(); !slices.EqualFunc(got, best, slices.Equal) {
		t.Errorf("the store ranks\n%q\nand screen\n%q", got, best)
	}
	s.enqueue("results", "invalid", "--top", "1", "--format", "jsonl").exits(3).says(`"good"`)
	s.enqueue("explain", "interior", "focaccia").exits(0).says("focaccia", "LABOUR")
	s.enqueue("report", "interior", "-o", s.file("report.html", "")).exits(0)
}

func TestATableGivesWhatItsFileGives(t *testing.T) {
	s := newSite(t)
	s.worker()
	s.exec(`CREATE SCHEMA sales;
		CREATE TABLE sales."New Offers" (candidate varchar(40), cost numeric, lower integer, upper float8, "row" text, value real);
		CREATE TABLE what_if (candidate text, change text, "column" text, cost float8, lower float8, upper float8, "row" text, value float8)`)
	for table, path := range map[string]string{`sales."New Offers"`: exampleCandidates, "what_if": "../../examples/scenarios.csv"} {
		file, err := os.Open(path)
		must(t, err)
		conn, err := s.db.Acquire(t.Context())
		must(t, err)
		_, err = conn.Conn().PgConn().CopyFrom(t.Context(), file, `COPY `+table+` FROM STDIN CSV HEADER`)
		conn.Release()
		must(t, err)
		must(t, file.Close())
		name := s.enqueue("submit", "bakery", "--from-table", table, "--wait").exits(0).stdout.String()
		s.finishes(strings.TrimSpace(name), path)
	}

	s.exec(`CREATE SEQUENCE counter;
		CREATE VIEW writing AS SELECT 'c' || nextval('counter') AS candidate, 1 AS cost, 'OVEN' AS "row", 1 AS value`)
	s.enqueue("submit", "bakery", "--from-table", "writing").exits(2).says("read-only transaction")
	s.enqueue("submit", "bakery", "--from-table", "what_if; DROP TABLE what_if").exits(2)
	s.exec(`CREATE VIEW misspelt AS SELECT * FROM (VALUES ('a', 1, 'OVEN', 1), ('b', 1, 'OVN', 1)) v (candidate, cost, "row", value)`)
	s.enqueue("submit", "bakery", "--from-table", "misspelt").exits(2).says("row 2")
	s.enqueue("submit", "bakery", "--from-table", "absent").exits(2).says(`no table or view named "absent"`)
	s.want(`SELECT (count(*), to_regclass('what_if')) FROM lpscreen.batches`, "(2,what_if)")
}

func TestBadRequestsStoreNothing(t *testing.T) {
	s := newSite(t)
	unknownRow := s.file("bad.csv", "candidate,cost,row,value\ngood,20,OVEN,1\nbad,20,OVN,1\n")
	infeasible := s.file("infeasible.lp", "min\n x\nst\n a: x >= 2\n b: x <= 1\nend\n")
	for words, arguments := range map[string][]string{
		"OVN":                  {"submit", "bakery", unknownRow},
		`no base named "cafe"`: {"submit", "cafe", exampleCandidates},
		"either a file":        {"submit", "bakery"},
		"unknown priority":     {"submit", "bakery", exampleCandidates, "--priority", "9"},
		"cannot be empty":      {"submit", "bakery", exampleCandidates, "--name", ""},
		"Redis URL":            {"submit", "bakery", exampleCandidates, "--redis-url", "localhost:6379"},
		"infeasible":           {"base", "add", "broken", infeasible},
		"no batch named":       {"results", "absent"},
		"never comes":          {"schedule", "add", "s", exampleCandidates, "--base", "bakery", "--cron", "0 0 30 2 *"},
		"did you mean":         {"schedule", "add", "s", unknownRow, "--base", "bakery", "--cron", "@daily"},
	} {
		s.enqueue(arguments...).exits(2).says(words)
	}
	s.want(`SELECT ((SELECT count(*) FROM lpscreen.candidate_block), (SELECT count(*) FROM lpscreen.schedules), count(*))
		FROM lpscreen.bases`, "(0,0,1)")
}

func TestBasesHaveVersionsAndKeepTheirWarnings(t *testing.T) {
	s := newSite(t)
	s.enqueue("base", "add", "bakery", bakery).exits(0).says("version 1 unchanged")
	s.submit("old", exampleCandidates).says("no worker is alive")
	integer := s.file("integer.lp", "max\n 3 x\nst\n OVEN: 2 x <= 5\ngeneral\n x\nend\n")
	s.enqueue("base", "add", "bakery", integer).exits(0).says("version 2 stored", "integer")
	s.enqueue("base", "show", "bakery").exits(0).says("7.5", "integer")
	s.enqueue("base", "list", "--format", "json").exits(0).says(`"base_version": 1`, `"base_version": 2`)
	s.want(`SELECT warnings[1] LIKE '%integer%' FROM lpscreen.bases WHERE base_version = 2`, "true")

	// A batch keeps the version that it was submitted against.
	s.worker()
	s.finishes("old", exampleCandidates)
	s.enqueue("base", "remove", "bakery").exits(2).says("in use by batch old")
	s.enqueue("base", "remove", "bakery", "--version", "2").exits(0)
	s.enqueue("delete", "old").exits(0)
	s.enqueue("base", "remove", "bakery").exits(0)
	s.want(`SELECT (SELECT count(*) FROM lpscreen.outline_part) + (SELECT count(*) FROM lpscreen.start_part) + (SELECT count(*) FROM lpscreen.result)`, "0")
}

func TestMetricsAndHealth(t *testing.T) {
	s := newSite(t)
	s.redis.Stop()
	worker := s.monitoredWorker()
	worker.awaitHealth("check that Redis is running")
	s.submit("spring", exampleCandidates, "--wait")
	must(t, s.redis.Start())
	worker.awaitHealth("ok")
	worker.awaitMetric(`lpscreen_results_total{branch="dual_feasible",status="optimal"} 3`)
}
