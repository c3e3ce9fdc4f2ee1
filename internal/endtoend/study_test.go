package endtoend

import (
	"archive/zip"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	// The case "impossible" has no optimum, and under "short" the candidate "contract" has none.
	studyCases = `{"name": "as planned", "weight": 2}
{"name": "impossible", "rhs": {"LABOUR": -1}}
{"name": "short", "rhs": {"LABOUR": {"times": 0.5}}, "bounds": {"croiss*": {"upper": 10}}}
{"name": "new line", "weight": 0.5, "add_columns": [{"name": "pretzel", "cost": 30, "upper": 5, "coefficients": {"OVEN": 0.3}}]}
`
	studyCandidates = `{"name": "focaccia", "cost": 24, "upper": 15, "coefficients": {"OVEN": 0.4, "PROOFER": 0.8, "LABOUR": 0.4, "FLOUR": 5}}
{"name": "dud", "cost": 1, "coefficients": {"LABOUR": 1}}
{"name": "overtime", "rhs": {"LABOUR": {"times": 1.1}}}
{"name": "dearer", "costs": {"b*": {"plus": 2}}}
{"name": "twin", "cost": 1, "coefficients": {"LABOUR": 1}}
{"name": "contract", "add_columns": [{"name": "order", "cost": 1, "lower": 1, "upper": 1, "coefficients": {"LABOUR": 30}}]}
{"name": "bundle", "main": "buy", "add_columns": [{"name": "buy", "cost": -5, "upper": 4, "coefficients": {"LABOUR": -1}}, {"name": "spare", "cost": -1}]}
`
	studyMeasures = `{"name": "output", "coefficients": {"*": 1}}` + "\n"
)

// study writes the files of a study, and returns the candidates and the flags.
func (s *site) study() (file string, flags []string) {
	return s.file("study.jsonl", studyCandidates), []string{
		"--cases", s.file("cases.jsonl", studyCases), "--measures", s.file("measures.jsonl", studyMeasures),
		"--watch", "column:b*", "--watch", "price:LABOUR", "--watch", "OVEN", "--break-even",
	}
}

func (s *site) runSchedule(name string, status int) (batch string) {
	s.t.Helper()
	return strings.TrimSpace(s.enqueue("schedule", "run", name, "--wait").exits(status).stdout.String())
}

func TestAStudyGivesTheSameRowsThroughScreenSubmitAndASchedule(t *testing.T) {
	s := newSite(t)
	s.worker()
	s.worker()
	file, flags := s.study()
	s.submit("whole", file, flags...).says("7 under 3 cases", "impossible")
	s.submit("tiny", file, append(flags, "--chunk", "1")...)
	s.enqueue(slices.Concat([]string{"schedule", "add", "nightly", file, "--base", "bakery", "--cron", farOff}, flags)...).exits(0)
	s.makeDue("1 second")
	s.await(`SELECT last_state FROM lpscreen.schedules`, "submitted")
	for _, batch := range []string{"whole", "tiny", s.value(`SELECT last_batch FROM lpscreen.schedules`), s.runSchedule("nightly", 0)} {
		s.finishes(batch, file, flags...)
	}

	for name, flags := range map[string][]string{"cases": flags[:2], "watched": flags[2:], "interior": append(flags, "--method", "interior")} {
		s.submit(name, file, flags...)
		s.finishes(name, file, flags...)
	}
	for _, order := range [][]string{{"--top", "3"}, {"--top", "3", "--worst"}} {
		order = append(order, "--format", "csv")
		for batch, flags := range map[string][]string{"whole": flags, "watched": flags[2:]} {
			want := s.enqueue(slices.Concat([]string{"screen", bakery, file}, flags, order)...).exits(0).rows()
			if got := s.enqueue(append([]string{"results", batch}, order...)...).exits(0).rows(); !slices.EqualFunc(got, want, slices.Equal) {
				t.Errorf("%s %v: the store ranks\n%q\nand screen\n%q", batch, order, got, want)
			}
		}
	}
	if said := s.enqueue("results", "whole", "--format", "csv").exits(0).stderr.String(); strings.Count(said, "impossible") != 1 {
		t.Errorf("the case without an optimum is not reported once:\n%s", said)
	}
	s.enqueue("explain", "whole", "overtime", "--case", "short").exits(0).says("short", "price:LABOUR")
	s.submit("whole", file, flags...).says("submitted before")
	s.enqueue(slices.Concat([]string{"submit", "bakery", file, "--name", "whole"}, flags[2:])...).exits(2).says("other watched values or cases")
}

func TestTheViewsOfAStudy(t *testing.T) {
	s := newSite(t)
	s.worker()
	file, flags := s.study()
	s.submit("b", file, append(flags, "--wait")...)
	s.want(`SELECT string_agg("case" || ' ' || status || ' ' || coalesce(round(share * 7), 0), ', ' ORDER BY position) FROM lpscreen.cases`,
		"as planned optimal 4, impossible infeasible 0, short optimal 2, new line optimal 1")

	gains, values := map[string][]float64{}, 0
	for line := range strings.Lines(s.enqueue(slices.Concat([]string{"screen", bakery, file, "--format", "jsonl"}, flags)...).exits(0).stdout.String()) {
		var r struct {
			Candidate, Case, Status string
			Change                  float64 `json:"objective_change"`
			Watched                 map[string]float64
			Base                    map[string]float64 `json:"watched_base"`
		}
		must(t, json.Unmarshal([]byte(line), &r))
		if r.Status == "infeasible" {
			r.Change, r.Watched = math.Inf(-1), nil
		}
		gains[r.Candidate] = append(gains[r.Candidate], r.Change)
		for key, value := range r.Watched {
			values++
			s.want(fmt.Sprintf(`SELECT (value, base_value, change) = ('%v'::float8, '%v'::float8, '%v'::float8) FROM lpscreen.watched
				WHERE (candidate, "case", key) = ('%s', '%s', '%s')`, value, r.Base[key], value-r.Base[key], r.Candidate, r.Case, key), "true")
		}
	}
	s.want(`SELECT count(*) FROM lpscreen.watched WHERE batch = 'b'`, fmt.Sprint(values))
	for name, g := range gains {
		s.want(fmt.Sprintf(`SELECT worst_gain = '%v' AND best_gain = '%v' AND (mean_gain = '%[3]v' OR abs(mean_gain - '%[3]v') < 1e-9)
			FROM lpscreen.case_ranking WHERE candidate = '%s'`, slices.Min(g), slices.Max(g), (4*g[0]+2*g[1]+g[2])/7, name), "true")
	}
	s.want(`SELECT (status, worst_case) FROM lpscreen.case_ranking WHERE candidate = 'contract'`, "(infeasible,short)")
	var ranked []string
	for _, row := range s.enqueue("results", "b", "--top", "7", "--format", "csv").exits(0).rows()[1:] {
		ranked = append(ranked, row[0])
	}
	s.want(`SELECT string_agg(candidate, ' ' ORDER BY rank) FROM lpscreen.case_ranking`, strings.Join(slices.Compact(ranked), " "))

	s.enqueue("delete", "b").exits(0)
	s.want(`SELECT (SELECT count(*) FROM lpscreen.batch_case) + (SELECT count(*) FROM lpscreen.case_start_part)`, "0")
}

func TestARetryUnderCasesRunsOnlyWhatFailed(t *testing.T) {
	s := newSite(t)
	file, flags := s.candidates(12, map[int]string{5: "panic"}), []string{"--cases", s.file("cases.jsonl", studyCases)}
	s.submit("b", file, flags...)
	faulty := s.faultyWorker(1)
	s.enqueue("status", "b", "--wait").exits(3)
	s.want(`SELECT (rank, status, mean_gain) FROM lpscreen.case_ranking WHERE candidate = 'panic-5'`, "(12,failed,)")
	faulty.stop()
	s.worker()
	s.enqueue("retry", "b", "--wait").exits(0).says("3 left")
	s.finishes("b", file, flags...)
}

func TestATickResolvesItsStudyAgainstTheNewestBase(t *testing.T) {
	s := newSite(t)
	s.worker()
	model := func(text string) { s.enqueue("base", "add", "small", s.file("small.lp", text)).exits(0) }
	model("max\n x1\nst\n cap: x1 <= 10\nend\n")
	s.enqueue("schedule", "add", "nightly", s.file("more.jsonl", `{"name": "more", "rhs": {"ca*": {"plus": 1}}}`), "--base", "small", "--cron", farOff,
		"--watch", "column:x*", "--cases", s.file("double.jsonl", `{"name": "double", "rhs": {"cap": {"times": 2}}}`)).exits(0)
	watched := func() string {
		return `SELECT string_agg(key || ' ' || round(base_value) || ' ' || round(value), ', ' ORDER BY key) FROM lpscreen.watched
			WHERE batch = '` + s.runSchedule("nightly", 0) + `'`
	}
	s.want(watched(), "column:x1 20 21")
	model("max\n x1 + 2 x2\nst\n cap: x1 + x2 <= 50\nend\n")
	s.want(watched(), "column:x1 0 0, column:x2 100 101")

	model("max\n x1\nst\n cap: x1 >= 3\n top: x1 <= 5\nend\n")
	s.makeDue("1 second")
	s.await(`SELECT last_error LIKE 'no case has an optimum%' FROM lpscreen.schedules`, "true")
	s.want(`SELECT max(attempts) FROM lpscreen.tick`, "1")
}

func TestWarningsAndInputFlagsTravelWithABatch(t *testing.T) {
	s := newSite(t)
	s.worker()
	saved := filepath.Join(s.folder, "integer.base")
	integer := s.file("integer.lp", "max\n 3 x\nst\n LABOUR: 2 x <= 5\ngeneral\n x\nend\n")
	s.enqueue("solve", integer, "--save", saved).exits(0)
	s.enqueue("base", "add", "bakery", saved).exits(0).says("version 2 stored")
	for _, again := range []string{saved, integer} {
		s.enqueue("base", "add", "bakery", again).exits(0).says("version 2 unchanged")
	}
	file := s.file("overtime.csv", "candidate,cost,upper,LABOUR\novertime,1,8,-1\n")
	s.submit("b", file, "--wait")
	s.want(`SELECT cardinality(warnings) FROM lpscreen.batches`, "2")
	for _, command := range [][]string{{"results", "b"}, {"results", "b", "--format", "csv"}, {"report", "b"}, {"explain", "b", "overtime"}} {
		s.enqueue(command...).exits(0).says("integer", "--cost negate")
	}
	if text := unzipped(t, s.enqueue("results", "b", "--format", "xlsx").exits(0).stdout.String()); !strings.Contains(text, "integer") || !strings.Contains(text, "--cost negate") {
		t.Error("the workbook lacks a warning")
	}

	s.enqueue("schedule", "add", "nightly", file, "--base", "bakery", "--cron", farOff, "--cost", "negate").exits(0)
	s.want(`SELECT round(objective_change) FROM lpscreen.results WHERE batch = '`+s.runSchedule("nightly", 0)+`'`, "4")
}

// unzipped returns all files of an archive, one after the other.
func unzipped(t *testing.T, archive string) string {
	t.Helper()
	files, err := zip.NewReader(strings.NewReader(archive), int64(len(archive)))
	must(t, err)
	var text strings.Builder
	for _, file := range files.File {
		content, err := fs.ReadFile(files, file.Name)
		must(t, err)
		text.Write(content)
	}
	return text.String()
}
