package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

// These find a candidate that crashes its worker. One lost lease is most often a restart, and
// proves nothing. After the second, the task runs with no other on its worker and saves after
// each candidate, so that a further loss counts against one candidate, as a strike.
const (
	lossesBeforeAlone = 2
	strikesToFail     = 2
)

// errHandBack ends a run that has used up its time, so that other workers can share the rest.
var errHandBack = errors.New("the rest is handed back")

// taskRun is a task from its claim to its end or hand-back.
type taskRun struct {
	worker *Worker
	task   *store.Task
	log    *slog.Logger
	alone  bool
	// sliceEnd is when no more candidates are started. Estimates of work can be far off, and
	// a task that ran on would keep urgent work waiting while other workers are idle.
	sliceEnd time.Time
	// saved counts the results that this run stored, and seconds is the time spent on them.
	saved   int
	seconds float64
}

func (w *Worker) runTask(task *store.Task) {
	tasks := 1
	if task.Piece > 0 {
		tasks = (task.Last - task.First + 1) / task.Piece
	}
	w.stats.update(func(s *Stats) {
		// Tiny tasks would drain the window in Redis between two beats.
		const refill = sendWindow / 4
		if s.Tasks%refill+tasks >= refill {
			nudge(w.dispatchNow)
		}
		s.Tasks, s.ActiveTasks = s.Tasks+tasks, s.ActiveTasks+1
	})
	defer w.stats.update(func(s *Stats) { s.ActiveTasks-- })
	ctx, done := w.leases.hold(w.working, task.Token)
	defer done()
	run := taskRun{
		worker: w, task: task, alone: task.Losses >= lossesBeforeAlone,
		log: w.log.With("batch", task.BatchName, "first", task.First, "last", task.Last),
	}
	err := run.screenAll(ctx)
	w.merger.learn(task.Batch, run.saved, run.seconds)
	switch {
	case err == nil:
		run.log.Debug("finished a task")
		return
	case errors.Is(err, errHandBack) || errors.Is(err, store.ErrLeaseLost) || errors.Is(err, context.Canceled):
		// A save that is repeated after a lost reply also reports a lost lease. Then the lease still holds, and this frees it.
		run.log.Debug("left a task", "reason", err, "next", task.First)
		split := errors.Is(err, errHandBack) && !run.alone
		err = w.persist(w.finishing, func(ctx context.Context) error { return w.store.Release(ctx, task, split) })
		nudge(w.dispatchNow)
	}
	// Letting the lease run out counts against the task, so an error that keeps coming back
	// ends in one failed candidate, like a crash.
	if err != nil && !store.Fatal(err) {
		run.log.Error("gave up a task; it runs again when its lease ends", "error", err)
	}
}

func (r *taskRun) screenAll(ctx context.Context) error {
	w, share := r.worker, int64(1)
	if r.alone {
		share = int64(w.config.Concurrency)
		r.log.Warn("running a task alone, as it has lost its worker more than once", "losses", r.task.Losses)
	}
	if err := w.running.Acquire(ctx, share); err != nil {
		return context.Cause(ctx)
	}
	defer w.running.Release(share)
	for r.task.First <= r.task.Last {
		var candidates []store.Candidate
		err := w.persist(ctx, func(ctx context.Context) (err error) {
			candidates, err = w.store.NextCandidates(ctx, r.task)
			return err
		})
		if err == nil {
			err = r.screenRun(ctx, candidates)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// screenRun screens and saves the next candidates of the task, or some of them.
func (r *taskRun) screenRun(ctx context.Context, candidates []store.Candidate) error {
	first := r.sliceEnd.IsZero()
	if r.alone && first {
		if r.task.Strikes >= strikesToFail {
			return r.failAndLeave(candidates[0], fmt.Sprintf(
				"its worker died or stalled %d times while it ran this candidate alone; the worker's log may say why", strikesToFail))
		}
		r.task.Strikes++
		if err := r.save(nil); err != nil {
			return err
		}
	}
	base, err := r.worker.cache.get(ctx, r.task.SolveKey())
	if errors.Is(err, store.ErrUnreadableBase) {
		return r.fail(candidates, err.Error())
	} else if err != nil {
		return err
	}
	if first {
		r.sliceEnd = time.Now().Add(r.slice())
	}
	step := len(candidates)
	if r.alone {
		step = 1
	}
	for ; len(candidates) > 0; candidates = candidates[step:] {
		if err := r.supervise(ctx, base, candidates[:step]); err != nil {
			return err
		}
		if time.Now().After(r.sliceEnd) {
			return r.handBack()
		}
	}
	return nil
}

func (r *taskRun) slice() time.Duration {
	if r.task.Piece > 0 {
		return mergedSlice
	}
	return r.worker.config.Lease / slicesPerLease
}

// handBack ends the run, if any candidates are left.
func (r *taskRun) handBack() error {
	if r.task.First > r.task.Last {
		return nil
	}
	return errHandBack
}

func (r *taskRun) failAndLeave(next store.Candidate, message string) error {
	if err := r.fail([]store.Candidate{next}, message); err != nil {
		return err
	}
	return r.handBack()
}

func (r *taskRun) fail(candidates []store.Candidate, message string) error {
	results := make([]sensitivity.Result, len(candidates))
	for k, candidate := range candidates {
		results[k] = failure(candidate, message)
	}
	return r.save(results)
}

func failure(candidate store.Candidate, message string) sensitivity.Result {
	return sensitivity.Result{Candidate: candidate.Name, Status: lp.Failed, Message: message}
}

// save stores results even after a stop or a cancellation, and waits out an outage.
func (r *taskRun) save(results []sensitivity.Result) error {
	w := r.worker
	if r.alone && len(results) > 0 {
		r.task.Strikes = 1 // the next candidate starts now
	}
	save := func(ctx context.Context) error { return w.store.Save(ctx, r.task, results) }
	err := w.persist(w.finishing, save)
	if store.Rejected(err) {
		// Screening again would end the same way, and at last be blamed on a crash.
		for k := range results {
			results[k] = failure(store.Candidate{Name: results[k].Candidate}, "Postgres refused its result: "+err.Error())
		}
		err = w.persist(w.finishing, save)
	}
	if err != nil {
		return err
	}
	r.saved += len(results)
	w.stats.update(func(s *Stats) { s.count(results) })
	for k := range results {
		r.seconds += results[k].Seconds
		if results[k].Status == lp.Failed {
			r.log.Warn("a candidate failed", "candidate", results[k].Candidate, "reason", results[k].Message)
		}
	}
	return nil
}
