package main

import (
	"context"
	"strconv"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

type iterationRow struct {
	name                                         string
	candidates, kept, shifted, fallbacks, failed int
	warm, cold                                   average
}

// iterationSuite compares warm starts with cold solves of the same candidates.
type iterationSuite struct {
	*session
	rows []iterationRow
}

func (s *iterationSuite) measure(ctx context.Context, w *workload) error {
	results, err := w.screen(ctx, sensitivity.Options{Method: sensitivity.Interior}, w.changes)
	if err != nil {
		return err
	}
	row := iterationRow{name: w.name, candidates: len(results)}
	var started []*lp.Change
	for k, r := range results {
		switch r.Branch {
		case sensitivity.DualFeasible, sensitivity.PrimalFeasible:
			row.kept++
		case sensitivity.DualShift, sensitivity.PrimalShift:
			row.shifted++
		case sensitivity.ColdStart:
			row.fallbacks++
		case "":
			row.failed++
		}
		if iterated(r) {
			row.warm.add(r.Iterations)
			started = append(started, w.changes[k])
		}
	}
	cold, err := w.screen(ctx, sensitivity.Options{Method: sensitivity.Cold}, started)
	for _, r := range cold {
		row.cold.add(r.Iterations)
	}
	s.rows = append(s.rows, row)
	return err
}

func (s *iterationSuite) print() error {
	s.paragraph("## Warm against cold iterations")
	s.paragraph("The method `interior`. Means are over the candidates that it iterated on, fallbacks to a cold start included.")
	all := iterationRow{name: "**All**"}
	for _, r := range s.rows {
		all.candidates, all.kept, all.shifted = all.candidates+r.candidates, all.kept+r.kept, all.shifted+r.shifted
		all.fallbacks, all.failed = all.fallbacks+r.fallbacks, all.failed+r.failed
		all.warm.merge(r.warm)
		all.cold.merge(r.cold)
	}
	rows := [][]string{{"Model", "Candidates", "Settled at once", "Shifted", "Iterated", "Fallbacks", "Failed", "Warm", "Cold", "Warm / cold"}}
	for _, r := range append(s.rows, all) {
		rows = append(rows, []string{
			r.name, strconv.Itoa(r.candidates), strconv.Itoa(r.kept), strconv.Itoa(r.shifted), strconv.Itoa(r.warm.count),
			strconv.Itoa(r.fallbacks), strconv.Itoa(r.failed), r.warm.mean(), r.cold.mean(), figure(float64(r.warm.sum) / float64(r.cold.sum)),
		})
	}
	s.table(rows)
	return nil
}
