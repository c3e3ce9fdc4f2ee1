package main

import (
	"context"

	"lpscreen/internal/sensitivity"
)

const megabyte = 1e6

type threadRow struct {
	name                     string
	one, two, peak, autoPeak float64
}

// threadSuite compares one thread with two, and measures peak memory.
type threadSuite struct {
	*session
	rows []threadRow
}

func (s *threadSuite) measure(ctx context.Context, w *workload) error {
	runs, err := s.fastest(ctx, func(r run) float64 { return r.wall },
		s.screenCommand(w, w.candidateFile, sensitivity.Interior, 1), s.screenCommand(w, w.candidateFile, sensitivity.Interior, 2))
	if err != nil {
		return err
	}
	pivoting, err := measureProcess(ctx, s.screenCommand(w, w.candidateFile, sensitivity.Auto, 2)...)
	s.rows = append(s.rows, threadRow{w.name, runs[0].wall, runs[1].wall, runs[1].peakBytes, pivoting.peakBytes})
	return err
}

func (s *threadSuite) print() error {
	if len(s.rows) == 0 {
		return nil
	}
	s.paragraph("## Threads and memory")
	s.paragraph("Wall-clock seconds of the whole process with `interior`, the fastest of %d runs, and peak resident memory on two threads.", s.runs)
	rows := [][]string{{"Model", "1 thread", "2 threads", "Speed-up", "`interior`, MB", "`auto`, MB"}}
	var one, two float64
	for _, r := range s.rows {
		one, two = one+r.one, two+r.two
		rows = append(rows, []string{r.name, figure(r.one), figure(r.two), figure(r.one / r.two), figure(r.peak / megabyte), figure(r.autoPeak / megabyte)})
	}
	s.table(append(rows, []string{"**All**", figure(one), figure(two), figure(one / two), "", ""}))
	return nil
}
