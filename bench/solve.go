package main

import (
	"context"
	"os/exec"
	"strings"
)

type solveRow struct {
	name              string
	cpu, clp, speedUp float64
}

// solveSuite times one solve of each model, beside the dual simplex method of the clp program.
type solveSuite struct {
	*session
	rows []solveRow
}

func (s *solveSuite) measure(ctx context.Context, w *workload) error {
	commands := [][]string{{s.enqueue, "solve", w.modelFile, "--threads", "1"}, {s.enqueue, "solve", w.modelFile, "--threads", "2"}}
	if clp, err := exec.LookPath("clp"); err == nil && !w.base.Model.Maximize && strings.Contains(strings.ToLower(w.modelFile), ".mps") {
		commands = append(commands, []string{clp, w.modelFile, "-dualS"})
	}
	runs, err := s.fastest(ctx, func(r run) float64 { return r.wall }, commands...)
	if err != nil {
		return err
	}
	row := solveRow{w.name, runs[0].cpu, absent, runs[0].wall / runs[1].wall}
	if len(runs) > 2 {
		row.clp = runs[2].cpu
	}
	s.rows = append(s.rows, row)
	return nil
}

func (s *solveSuite) print() error {
	if len(s.rows) == 0 {
		return nil
	}
	s.paragraph("## One solve")
	s.paragraph("CPU seconds of the whole process on one thread, and the wall-clock speed-up of two; the fastest of %d runs.", s.runs)
	rows := [][]string{{"Model", "`enqueue solve`", "`clp -dualS`", "Ratio", "Speed-up"}}
	var ours, theirs float64
	for _, r := range s.rows {
		ours, theirs = ours+r.cpu, theirs+r.clp
		rows = append(rows, []string{r.name, figure(r.cpu), figure(r.clp), figure(r.cpu / r.clp), figure(r.speedUp)})
	}
	s.table(append(rows, []string{"**All**", figure(ours), figure(theirs), figure(ours / theirs), ""}))
	return nil
}
