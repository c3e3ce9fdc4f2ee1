package jobs

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

const (
	// savesPerLease sets how often a running task stores what it has finished.
	savesPerLease = 20
	// Screening stops by itself at the time limit. A candidate counts as hung after twice the
	// limit, plus hangGrace, plus the time of hangSolves solves of the base. The last allows for
	// building the factorisations that all candidates share, which the limit leaves out.
	hangGrace  = 2 * time.Second
	hangSolves = 20
)

// screening is the work of one goroutine. Its supervisor reads the finished results, and may abandon it.
type screening struct {
	candidates []store.Candidate
	results    []sensitivity.Result // the first finished of them may be read
	finished   atomic.Int64
	ended      chan struct{}
}

// supervise has candidates screened, and saves their results as they come. A goroutine cannot
// be killed, so the one that screens is never waited for: it might hang.
func (r *taskRun) supervise(ctx context.Context, base *cachedBase, candidates []store.Candidate) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s := &screening{candidates: candidates, results: make([]sensitivity.Result, len(candidates)), ended: make(chan struct{})}
	go s.run(ctx, base, r.task.Options, r.sliceEnd, r.worker.config.BeforeScreen)

	interval := r.worker.config.Lease / savesPerLease
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	grace := hangGrace + hangSolves*base.solved.Base.ExpectedWork(&lp.Change{}, sensitivity.Options{Method: sensitivity.Cold})
	// Time stuck is counted in ticks, so that a process that was frozen blames no candidate.
	var stuck time.Duration
	for saved, over := 0, false; ; {
		select {
		case <-ticker.C:
			stuck += interval
		case <-s.ended:
			over = true
		case <-ctx.Done():
			over = true
		}
		if finished := int(s.finished.Load()); finished > saved {
			if err := r.save(s.results[saved:finished]); err != nil {
				return err
			}
			saved, stuck = finished, 0
		}
		limit := r.task.Options.TimeLimit
		switch {
		case saved == len(candidates):
			return nil
		case over && ctx.Err() != nil:
			return context.Cause(ctx)
		case over:
			return errHandBack
		case limit > 0 && (stuck-grace)/2 > limit:
			return r.failAndLeave(candidates[saved], fmt.Sprintf("it hung: it did not stop at the time limit of %v, and was abandoned", limit))
		}
	}
}

// run screens at least one candidate, and starts none after the deadline.
func (s *screening) run(ctx context.Context, base *cachedBase, options sensitivity.Options, deadline time.Time, before func(*lp.Change)) {
	defer close(s.ended)
	var late atomic.Bool
	defer time.AfterFunc(time.Until(deadline), func() { late.Store(true) }).Stop()
	screener := base.screener(options)
	defer base.keep(screener)
	var change lp.Change
	for k, candidate := range s.candidates {
		if ctx.Err() != nil || k > 0 && late.Load() {
			return
		}
		if err := change.Decode(candidate.Name, candidate.Data); err != nil {
			s.results[k] = failure(candidate, err.Error())
		} else {
			if before != nil {
				before(&change)
			}
			if s.results[k], err = screener.Screen(ctx, &change); err != nil {
				return
			}
		}
		s.finished.Add(1)
	}
}
