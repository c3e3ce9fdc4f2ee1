package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"syscall"
	"time"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/solve"
	"lpscreen/internal/study"
)

const (
	bestCount, chooseCount = 10, 5
	chooseOffers           = 1000
	chooseLimit            = time.Minute
	// rangesLimit is the most rows and columns that are ranged. A larger model gets a sample, and its time is scaled up.
	rangesLimit = 2500
	// chooseNonzeros is the size of the largest model on which choose is timed.
	chooseNonzeros = 50_000
)

// questionSuite times ranges, screen --best and choose, in this process and on one thread.
type questionSuite struct {
	*session
	rows [][]string
}

func (s *questionSuite) measure(ctx context.Context, w *workload) error {
	row := []string{w.name}
	if _, err := w.base.Plan(ctx); err != nil { // the crossover counts with the base
		return err
	}
	for _, part := range []func(context.Context, *workload) ([]string, error){s.ranges, s.best, s.choose} {
		cells, err := part(ctx, w)
		if err != nil {
			return err
		}
		row = append(row, cells...)
	}
	s.rows = append(s.rows, row)
	return nil
}

// quickest runs the jobs in turn, round after round, and returns the least seconds of each.
func (s *questionSuite) quickest(jobs ...func() error) ([]float64, error) {
	seconds := slices.Repeat([]float64{math.Inf(1)}, len(jobs))
	for range s.runs {
		for k, job := range jobs {
			spent, err := processorTime(job)
			if err != nil {
				return nil, err
			}
			seconds[k] = min(seconds[k], spent)
		}
	}
	return seconds, nil
}

// processorTime returns the CPU seconds of this process during a job, after it has collected earlier garbage.
func processorTime(job func() error) (float64, error) {
	var before, after syscall.Rusage
	runtime.GC()
	err := errors.Join(syscall.Getrusage(syscall.RUSAGE_SELF, &before), job(), syscall.Getrusage(syscall.RUSAGE_SELF, &after))
	return time.Duration(after.Utime.Nano() + after.Stime.Nano() - before.Utime.Nano() - before.Stime.Nano()).Seconds(), err
}

func (s *questionSuite) ranges(ctx context.Context, w *workload) ([]string, error) {
	model := w.base.Model
	stride := 1 + (model.Rows()+model.Cols()-1)/rangesLimit
	sample := func(n int) (indices []int32) {
		for k := 0; k < n; k += stride {
			indices = append(indices, int32(k))
		}
		return indices
	}
	seconds, err := s.quickest(
		func() error { _, err := solve.Solve(ctx, model, 1); return err },
		func() error {
			_, err := study.Ranges(ctx, w.base, study.RangeOptions{Rows: sample(model.Rows()), Columns: sample(model.Cols())})
			return err
		})
	if err != nil {
		return nil, err
	}
	all, mark := seconds[1]*float64(stride), ""
	if stride > 1 {
		mark = "≈"
	}
	return []string{figure(seconds[0]), mark + figure(all), mark + figure(all/seconds[0])}, nil
}

func (s *questionSuite) best(ctx context.Context, w *workload) ([]string, error) {
	full := cases.Run{
		Base: w.base, Options: sensitivity.Options{BatchSize: len(w.changes)}, Threads: 1,
		Candidates: func(yield func(*lp.Change, error) bool) {
			for _, change := range w.changes {
				if !yield(change, nil) {
					return
				}
			}
		},
		Begin: func([]cases.Outcome) error { return nil },
		Emit:  func(*sensitivity.Result) error { return nil },
	}
	best := full
	best.Screen = study.Best{Count: bestCount}.ScreenAll
	seconds, err := s.quickest(func() error { return full.Do(ctx) }, func() error { return best.Do(ctx) })
	if err != nil {
		return nil, err
	}
	return []string{figure(seconds[0]), figure(seconds[1]), figure(seconds[1] / seconds[0])}, nil
}

func (s *questionSuite) choose(ctx context.Context, w *workload) ([]string, error) {
	if len(w.base.Model.A.Index) > chooseNonzeros {
		return []string{dash, dash, dash}, nil
	}
	ctx, cancel := context.WithTimeout(ctx, chooseLimit)
	defer cancel()
	var choice *study.Choice
	offers := cappedVariants(w.base, s.random(w.name+" offers"))
	seconds, err := processorTime(func() (err error) {
		choice, err = study.Choose(ctx, w.base, offers, study.ChooseOptions{Limits: study.Limits{Count: chooseCount, Budget: math.Inf(1)}})
		return err
	})
	if err != nil {
		return nil, err
	}
	proven := "no"
	if choice.Proven {
		proven = "yes"
	}
	return []string{figure(seconds), strconv.Itoa(choice.Nodes), proven}, nil
}

// cappedVariants makes variants of the activities in use, each capped near the level of its original. Two in three price in.
func cappedVariants(base *sensitivity.Base, random *rand.Rand) (changes []*lp.Change) {
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	var used []int
	for j, level := range base.Solution.X {
		if level > 0 {
			used = append(used, j)
		}
	}
	for len(used) > 0 && len(changes) < chooseOffers {
		j := used[random.IntN(len(used))]
		rows, values := base.Model.A.Column(j)
		entries, charges := make([]lp.Entry, len(rows)), 0.0
		for k, i := range rows {
			entries[k] = lp.Entry{Index: i, Value: values[k] * between(1-variantSpread, 1+variantSpread)}
			charges += math.Abs(entries[k].Value * base.Solution.Y[i])
		}
		change := priced(base, fmt.Sprintf("offer-%d", len(changes)), entries, charges*between(-2*variantMargin, variantMargin))
		change.Columns[0].Upper = base.Solution.X[j] * between(0.3, 1.5)
		changes = append(changes, change)
	}
	return changes
}

func (s *questionSuite) print() error {
	s.paragraph("## Further questions")
	s.paragraph("CPU seconds on one thread, without reading, writing and the solve of the base; the fastest of %d runs. "+
		"`choose` runs once, for the best %d of %d capped variants, and stops after %v.", s.runs, chooseCount, chooseOffers, chooseLimit)
	s.table(append([][]string{{
		"Model", "One solve", "`ranges`", "In solves", "Full screen", fmt.Sprintf("`--best %d`", bestCount), "Ratio", "`choose`", "Nodes", "Proven",
	}}, s.rows...))
	return nil
}
