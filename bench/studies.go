package main

import (
	"compress/gzip"
	"context"
	_ "embed" // for the source of the HiGHS loop
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"lpscreen/internal/sensitivity"
)

//go:embed peer/highs_loop.py
var highsLoopSource string

// trialSeconds is how long each way of the HiGHS loop is tried, to pick the quickest for a study.
const trialSeconds = 1.0

var (
	studyMethods = [...]sensitivity.Method{sensitivity.Auto, sensitivity.Interior, sensitivity.Hybrid}
	highsWays    = [...]string{"dual", "primal", "dual-chain", "primal-chain"}
)

type studyRow struct {
	name, way       string
	rows, scenarios int
	ours            [len(studyMethods)]float64
	highs           float64
	scaled          bool // the loop was stopped early
	disagreeing     int
}

// studySuite times the methods and the HiGHS loop on studies, each as a process on one thread.
type studySuite struct {
	*session
	haveHighs bool
	rows      []studyRow
}

func (s *session) newStudySuite(ctx context.Context) *studySuite {
	err := exec.CommandContext(ctx, s.python, "-c", "import highspy").Run()
	if err != nil {
		fmt.Fprintf(s.log, "The HiGHS loop is left out: --python must name a Python that has highspy (%v)\n", err)
	}
	return &studySuite{session: s, haveHighs: err == nil}
}

func (s *studySuite) measure(ctx context.Context, w *workload) error {
	var commands [][]string
	for _, method := range studyMethods {
		commands = append(commands, s.screenCommand(w, w.candidateFile, method, 1))
	}
	runs, err := s.fastest(ctx, func(r run) float64 { return r.cpu }, commands...)
	if err != nil {
		return err
	}
	row := studyRow{name: w.name, way: dash, rows: w.base.Model.Rows(), scenarios: len(w.changes), highs: absent}
	for k, r := range runs {
		row.ours[k] = r.cpu
		row.disagreeing += disagreeing(runs[0].answers, r.answers)
	}
	if s.haveHighs {
		if err := s.measureHighs(ctx, w, runs[0].answers, &row); err != nil {
			if ctx.Err() != nil {
				return err
			}
			fmt.Fprintln(s.log, "The HiGHS loop is left out:", err)
		}
	}
	s.rows = append(s.rows, row)
	return nil
}

// measureHighs tries each way briefly, and then runs the quickest for longer.
func (s *studySuite) measureHighs(ctx context.Context, w *workload, reference []answer, row *studyRow) error {
	model, err := s.unpacked(w.modelFile)
	if err != nil {
		return err
	}
	scenarios, err := s.unpacked(w.candidateFile)
	if err != nil {
		return err
	}
	best, bestWay := math.Inf(1), ""
	var answers []answer
	try := func(way string, limit float64) error {
		r, err := measureProcess(ctx, s.python, "-c", highsLoopSource, model, scenarios, way, fmt.Sprint(limit))
		if err != nil {
			return fmt.Errorf("%s: %s", way, lastLines(err.Error()))
		}
		var base, loop float64
		_, times, _ := strings.Cut(r.messages, "base_seconds=")
		if _, err = fmt.Sscanf(times, "%g candidate_seconds=%g", &base, &loop); err == nil && base+loop < best {
			best, bestWay, answers = base+loop, way, r.answers
		}
		return err
	}
	for _, way := range highsWays {
		if err := try(way, min(trialSeconds, s.highsSeconds)); err != nil {
			return err
		}
	}
	if len(answers) < len(reference) && s.highsSeconds > trialSeconds {
		best = math.Inf(1)
		if err := try(bestWay, s.highsSeconds); err != nil {
			return err
		}
	}
	row.highs, row.way, row.scaled = best, bestWay, len(answers) < len(reference)
	row.disagreeing += disagreeing(answers, reference)
	return nil
}

// lastLines drops the command, which holds the whole script, from an error of the loop.
func lastLines(message string) string {
	_, rest, _ := strings.Cut(message, highsLoopSource)
	return strings.TrimSpace(rest)
}

// unpacked returns the path of a file without gzip, which not every HiGHS can read.
func (s *session) unpacked(path string) (string, error) {
	name, packed := strings.CutSuffix(filepath.Base(path), ".gz")
	if !packed {
		return path, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	reader, err := gzip.NewReader(file)
	if err != nil {
		return "", err
	}
	data, err := io.ReadAll(reader)
	if err != nil {
		return "", err
	}
	path = filepath.Join(s.scratch, "unpacked-"+name)
	return path, os.WriteFile(path, data, 0o600)
}

func (s *studySuite) print() error {
	if len(s.rows) == 0 {
		return nil
	}
	s.paragraph("## Studies beside the HiGHS loop")
	s.paragraph("CPU seconds of the whole process on one thread; the fastest of %d runs. ≈ marks a time scaled up from the first %g seconds.", s.runs, s.highsSeconds)
	rows := [][]string{{"Study", "Rows", "Scenarios", "`auto`", "`interior`", "`hybrid`", "HiGHS loop", "Its way", "`auto` / HiGHS", "`interior` / HiGHS", "`hybrid` / HiGHS"}}
	differ := 0
	for _, r := range s.rows {
		cells, mark := []string{r.name, strconv.Itoa(r.rows), strconv.Itoa(r.scenarios)}, ""
		for _, seconds := range r.ours {
			cells = append(cells, figure(seconds))
		}
		if r.scaled {
			mark = "≈ "
		}
		cells = append(cells, mark+figure(r.highs), r.way)
		for _, seconds := range r.ours {
			cells = append(cells, figure(seconds/r.highs))
		}
		rows, differ = append(rows, cells), differ+r.disagreeing
	}
	means := []string{"**Geometric mean**", "", "", "", "", "", "", ""}
	for k := range studyMethods {
		means = append(means, figure(geometricMean(s.rows, func(r studyRow) float64 { return r.ours[k] / r.highs })))
	}
	s.table(append(rows, means))
	s.paragraph("Answers that differ from those of `auto`, in status or by more than %g: %d.", agreement, differ)
	return nil
}
