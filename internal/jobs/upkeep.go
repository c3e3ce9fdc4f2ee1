package jobs

import (
	"context"
	"errors"
	"time"

	"github.com/redis/go-redis/v9"

	"lpscreen/internal/store"
)

// settlingBeats is how long a worker must have been in touch with Postgres before it takes
// others' tasks. After an outage all leases have run out, and their holders get time to renew.
const settlingBeats = 3

// noTimeout is for work that grows with the data, such as deleting a batch.
const noTimeout = 24 * time.Hour

// startUpkeep gives each duty its own loop, so that a slow one does not hold up the others.
func (w *Worker) startUpkeep() {
	w.every("heartbeat", w.config.Lease, nil, w.heartbeat)
	w.every("sweep", callTimeout, w.sweepNow, w.sweep)
	w.every("firing of schedules", callTimeout, nil, w.fireSchedules)
	w.every("pruning of history", noTimeout, nil, w.pruneHistory)
	w.every("look for newer formats", callTimeout, nil, w.newerWorkReporter())
	for range w.config.Concurrency {
		w.background.Go(w.bypassRedis)
	}
}

// every repeats a duty each beat, or when woken. It logs when failures begin and end.
func (w *Worker) every(name string, timeout time.Duration, wake <-chan struct{}, duty func(context.Context) error) {
	w.background.Go(func() {
		ticker := time.NewTicker(w.beat())
		defer ticker.Stop()
		for failing := false; ; {
			err := w.try(w.working, timeout, duty)
			switch {
			case w.working.Err() != nil || errors.Is(err, store.ErrNewerSchema):
				return
			case err != nil && !failing:
				w.log.Warn("the "+name+" fails, and is tried again", "error", err)
			case err == nil && failing:
				w.log.Info("the " + name + " works again")
			}
			failing = err != nil
			select {
			case <-ticker.C:
			case <-wake:
			case <-w.working.Done():
				return
			}
		}
	})
}

func (w *Worker) heartbeat(ctx context.Context) error {
	err := w.leases.renew(func(tokens []int64) ([]int64, error) {
		return w.store.Heartbeat(ctx, w.self, w.config.Lease, tokens)
	})
	if err != nil {
		w.contact.Store(nil)
		return err
	}
	if w.contact.CompareAndSwap(nil, new(time.Now())) {
		return w.store.RemoveWorker(ctx, store.NoWorker)
	}
	return nil
}

// sweep takes back the tasks of dead workers, and sends Redis all that it should hold and does not.
func (w *Worker) sweep(ctx context.Context) error {
	if since := w.contact.Load(); since != nil && time.Since(*since) >= settlingBeats*w.beat() {
		reclaimed, err := w.store.ReclaimTasks(ctx)
		if err != nil {
			return err
		}
		for _, r := range reclaimed {
			w.log.Warn("took back a task whose lease ran out", "batch_id", r.Batch, "first", r.First, "last", r.Last)
		}
		w.stats.update(func(s *Stats) { s.Reclaimed += len(reclaimed) })
	}
	if err := w.redisFailure(); err != nil {
		if redis.IsOOMError(err) {
			err = errors.Join(err, w.queue.withdraw())
		}
		return errors.Join(errors.New("taking tasks straight from Postgres while Redis fails"), err)
	}
	audit, err := w.queue.audit(w.beat())
	if err != nil {
		return err
	}
	sent, err := w.queue.dispatch(ctx, store.AnyBatch, audit)
	if sent > 0 {
		w.log.Debug("sent tasks to Redis", "tasks", sent)
	}
	return err
}

func (w *Worker) newerWorkReporter() func(context.Context) error {
	reported := map[string]bool{}
	return func(ctx context.Context) error {
		names, err := w.store.NewerWork(ctx)
		for _, name := range names {
			if !reported[name] {
				reported[name] = true
				w.log.Error("this is stored in a newer format, and is left to a newer worker", "work", name)
			}
		}
		return err
	}
}
