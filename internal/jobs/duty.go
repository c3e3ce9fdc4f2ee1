package jobs

import (
	"context"
	"time"

	"lpscreen/internal/store"
)

// noTimeout is for work that grows with the data, such as deleting a batch.
const noTimeout = 24 * time.Hour

// duty is upkeep that every worker does once each beat. Duties are safe to run on many
// workers at once, so there is no leader.
type duty interface {
	run(context.Context) error
}

// startDuties gives each duty its own loop, so that a slow one does not hold up the others.
func (w *Worker) startDuties() {
	w.every("heartbeat", w.heartbeat, w.config.Lease, nil)
	w.every("rescue of tasks", &rescuer{
		store: w.store, heartbeat: w.heartbeat, patience: settlingBeats * w.beat(), dispatch: w.dispatchNow, stats: &w.stats, log: w.log,
	}, callTimeout, nil)
	w.every("dispatch of tasks", &dispatcher{
		queue: w.queue, health: &w.redisHealth, bell: w.bell, grace: w.beat(), log: w.log,
	}, callTimeout, w.dispatchNow)
	w.every("firing of schedules", newScheduler(w), callTimeout, nil)
	w.every("pruning of history", &pruner{w.store, w.log}, noTimeout, nil)
	w.every("check for newer formats", &formatChecker{w.store, w.log, map[string]bool{}}, callTimeout, nil)
}

// every repeats a duty each beat, or when woken. It logs when failures begin and end.
func (w *Worker) every(name string, d duty, timeout time.Duration, wake <-chan struct{}) {
	w.background.Go(func() {
		ticker := time.NewTicker(w.beat())
		defer ticker.Stop()
		for failing := false; ; {
			err := w.try(w.working, timeout, d.run)
			switch {
			case w.working.Err() != nil || store.Fatal(err):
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
