package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// The contestants of the speed suite.
const (
	interior = iota
	auto
	cold
	clp
	contestants
)

var contestantNames = [contestants]string{"interior", "auto", "cold", "Clp loop"}

type speedRow struct {
	name                       string
	rows, candidates, pricedIn int
	sampled                    bool                 // cold ran on a sample
	whole, each                [contestants]float64 // seconds for the process, and for a candidate that prices in
	disagreeing                [contestants]int     // with interior
}

// speedSuite times the methods and the Clp loop, each as a process on one thread.
type speedSuite struct {
	*session
	peer string
	rows []speedRow
}

func (s *speedSuite) measure(ctx context.Context, w *workload) error {
	if len(w.changes) == 0 || slices.ContainsFunc(w.changes, func(c *lp.Change) bool { return c.Plain() == nil }) {
		fmt.Fprintln(s.log, "The speed suite takes only plain columns, as the Clp loop does.")
		return nil
	}
	file := filepath.Join(s.scratch, "columns.csv")
	if err := writeColumns(file, w.base.Model, w.changes); err != nil {
		return err
	}
	commands := [][]string{s.screenCommand(w, file, sensitivity.Interior, 1), s.screenCommand(w, file, sensitivity.Auto, 1)}
	if s.peerTakes(ctx, w) {
		commands = append(commands, []string{s.peer, w.modelFile, file})
	}
	runs, err := s.fastest(ctx, func(r run) float64 { return r.cpu }, commands...)
	if err != nil {
		return err
	}
	reference := runs[0].answers
	row := speedRow{name: w.name, rows: w.base.Model.Rows(), candidates: len(reference)}
	row.whole[clp], row.each[clp] = absent, absent
	for _, a := range reference {
		if a.branch != sensitivity.DualFeasible {
			row.pricedIn++
		}
	}
	for k, r := range runs {
		who, spent := [...]int{interior, auto, clp}[k], candidateSeconds(r)
		if who == clp {
			if spent, err = peerCandidateSeconds(r); err != nil {
				return err
			}
		}
		row.whole[who], row.each[who], row.disagreeing[who] = r.cpu, spent/float64(row.pricedIn), disagreeing(reference, r.answers)
	}
	err = s.measureCold(ctx, w, reference, &row)
	s.rows = append(s.rows, row)
	return err
}

// peerTakes reports whether the Clp loop can screen on this model: it prices as in
// a minimisation, and reads only MPS.
func (s *speedSuite) peerTakes(ctx context.Context, w *workload) bool {
	if s.peer == "" || w.base.Model.Maximize {
		return false
	}
	file := filepath.Join(s.scratch, "probe.csv")
	err := writeColumns(file, w.base.Model, nil)
	if err == nil {
		_, err = measureProcess(ctx, s.peer, w.modelFile, file)
	}
	if err != nil {
		fmt.Fprintln(s.log, "The Clp loop is left out:", err)
	}
	return err == nil
}

// measureCold times one run on an evenly spaced sample, since all candidates could take hours.
func (s *speedSuite) measureCold(ctx context.Context, w *workload, reference []answer, row *speedRow) error {
	size := len(w.changes)
	if s.coldSample > 0 {
		size = min(size, s.coldSample)
	}
	sample, expected := make([]*lp.Change, size), make([]answer, size)
	for k := range sample {
		sample[k], expected[k] = w.changes[k*len(w.changes)/size], reference[k*len(w.changes)/size]
	}
	file := filepath.Join(s.scratch, "sample.csv")
	if err := writeColumns(file, w.base.Model, sample); err != nil {
		return err
	}
	r, err := measureProcess(ctx, s.screenCommand(w, file, sensitivity.Cold, 1)...)
	row.each[cold] = candidateSeconds(r) / float64(size)
	row.whole[cold] = r.cpu + row.each[cold]*float64(len(w.changes)-size)
	row.sampled, row.disagreeing[cold] = size < len(w.changes), disagreeing(expected, r.answers)
	return err
}

func candidateSeconds(r run) (seconds float64) {
	for _, a := range r.answers {
		seconds += a.seconds
	}
	return seconds
}

func disagreeing(reference, answers []answer) (count int) {
	for k, a := range reference {
		if k >= len(answers) || !a.agrees(answers[k].verdict) {
			count++
		}
	}
	return count
}

func (s *speedSuite) print() error {
	if len(s.rows) == 0 {
		return nil
	}
	s.paragraph("## Time beside the Clp loop")
	s.paragraph("One thread; the fastest of %d runs. ≈ marks a time scaled up from one run on %d candidates.", s.runs, s.coldSample)
	s.paragraph("### Whole process, CPU seconds")
	s.printTimes(1, func(r speedRow) [contestants]float64 { return r.whole })
	s.paragraph("### Milliseconds for each candidate that prices in, without the base solve")
	s.printTimes(1000, func(r speedRow) [contestants]float64 { return r.each })
	var differ [contestants]int
	for _, r := range s.rows {
		for who, count := range r.disagreeing {
			differ[who] += count
		}
	}
	s.paragraph("Answers that differ from those of `interior`, in status or by more than %g: `auto` %d, `cold` %d, Clp loop %d.",
		agreement, differ[auto], differ[cold], differ[clp])
	if s.plot == "" {
		return nil
	}
	fmt.Fprintln(s.log, "The plot is", s.plot)
	return drawSpeed(s.plot, s.rows)
}

func (s *speedSuite) printTimes(unit float64, times func(speedRow) [contestants]float64) {
	rows := [][]string{{"Model", "Rows", "Candidates", "Price in", "`interior`", "`auto`", "`cold`", "Clp loop", "`interior` / Clp", "`auto` / Clp"}}
	ratio := func(who int) func(speedRow) float64 {
		return func(r speedRow) float64 { return times(r)[who] / times(r)[clp] }
	}
	for _, r := range s.rows {
		t, mark := times(r), ""
		if r.sampled {
			mark = "≈ "
		}
		rows = append(rows, []string{
			r.name, strconv.Itoa(r.rows), strconv.Itoa(r.candidates), strconv.Itoa(r.pricedIn),
			figure(unit * t[interior]), figure(unit * t[auto]), mark + figure(unit*t[cold]), figure(unit * t[clp]),
			figure(ratio(interior)(r)), figure(ratio(auto)(r)),
		})
	}
	s.table(append(rows, []string{
		"**Geometric mean**", "", "", "", "", "", "", "", figure(geometricMean(s.rows, ratio(interior))), figure(geometricMean(s.rows, ratio(auto))),
	}))
}
