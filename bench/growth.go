package main

import (
	"context"
	"os"
	"path/filepath"
)

const growthFactor = 10

// growthSuite makes a grid ten times as long, and measures the whole job for one local scenario.
type growthSuite struct {
	*session
	rows [][]string
}

// measure has nothing to do: the suite makes its own models.
func (s *growthSuite) measure(context.Context, *workload) error { return nil }

func (s *growthSuite) measureOwn(ctx context.Context) error {
	folder := filepath.Join(s.scratch, "growth")
	if err := os.Mkdir(folder, 0o700); err != nil {
		return err
	}
	study := gridStudies()[:1]
	var sizes [2]workload
	for k, g := range [...]grid{{s.buses, 2}, {s.buses, 2 * growthFactor}} {
		if err := g.write(folder, s.random, study, 1); err != nil {
			return err
		}
		stem := filepath.Join(folder, g.name())
		sizes[k] = workload{name: g.name(), modelFile: stem + ".lp", candidateFile: stem + "." + study[0].name + ".jsonl"}
	}
	s.rows = [][]string{{"Method", sizes[0].name + ", s", sizes[1].name + ", s", "Growth", sizes[0].name + ", MB", sizes[1].name + ", MB", "Growth"}}
	for _, method := range studyMethods {
		runs, err := s.fastest(ctx, func(r run) float64 { return r.cpu },
			s.screenCommand(&sizes[0], sizes[0].candidateFile, method, 1), s.screenCommand(&sizes[1], sizes[1].candidateFile, method, 1))
		if err != nil {
			return err
		}
		short, long := runs[0], runs[1]
		s.rows = append(s.rows, []string{
			"`" + string(method) + "`", figure(short.cpu), figure(long.cpu), figure(long.cpu / short.cpu),
			figure(short.peakBytes / megabyte), figure(long.peakBytes / megabyte), figure(long.peakBytes / short.peakBytes),
		})
	}
	return nil
}

func (s *growthSuite) print() error {
	s.paragraph("## A model %d times as long", growthFactor)
	s.paragraph("CPU time and peak resident memory of the whole process on one thread, for one new plant in the first hours; the fastest of %d runs.", s.runs)
	s.table(s.rows)
	return nil
}
