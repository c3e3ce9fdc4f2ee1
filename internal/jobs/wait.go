package jobs

import (
	"context"
	"fmt"
	"time"

	"lpscreen/internal/store"
)

const (
	minPoll, maxPoll = 2 * time.Millisecond, 250 * time.Millisecond
	crewPoll         = 2 * time.Second
	// outagePatience is how long Wait goes on without an answer from Postgres.
	outagePatience = 10 * time.Minute
)

// NoWorker is what a user is told when a batch waits in vain.
const NoWorker = "no worker is alive; batches wait until one starts"

// Observer hears from Wait.
type Observer struct {
	Progress func(done int)
	// Warn is called once at the start of each spell without a worker or without Postgres.
	Warn func(string)
}

// Wait returns a batch once it is done or cancelled. It outlasts a restart of Postgres.
func Wait(ctx context.Context, s *store.Store, batch store.Batch, observer Observer) (store.Batch, error) {
	w := waiter{store: s, batch: batch, observer: observer}
	started := time.Now()
	for answered, silent := started, false; w.batch.State.Open(); {
		if !sleep(ctx, pollPause(time.Since(started), w.batch.Progress)) {
			return w.batch, ctx.Err()
		}
		switch err := w.poll(ctx); {
		case err == nil:
			answered, silent = time.Now(), false
		case store.Lasting(err) || ctx.Err() != nil || silent && time.Since(answered) > outagePatience:
			return w.batch, err
		case !silent:
			answered, silent = time.Now(), true
			observer.Warn(fmt.Sprintf("waiting for Postgres: %v", store.Diagnose(err)))
		}
	}
	return w.batch, nil
}

// pollPause is a share of the time waited, which bounds both the number of polls and the delay
// that they add. The share shrinks as the end nears. LISTEN would not pass through a pooler.
func pollPause(waited time.Duration, progress store.Progress) time.Duration {
	const headStart, leastShare, mostShare = 100 * time.Millisecond, 1.0 / 128, 1.0 / 8
	left := 1 - float64(progress.Done)/float64(progress.Candidates)
	pause := time.Duration(float64(waited+headStart) * min(max(left/4, leastShare), mostShare))
	return min(max(pause, minPoll), maxPoll)
}

type waiter struct {
	store    *store.Store
	batch    store.Batch
	observer Observer
	crewSeen time.Time
	noWorker bool
}

func (w *waiter) poll(ctx context.Context) error {
	progress, err := w.store.Poll(ctx, w.batch)
	if err != nil {
		return err
	}
	w.batch.Progress = progress
	w.observer.Progress(progress.Done)
	if !progress.State.Open() || time.Since(w.crewSeen) < crewPoll {
		return nil
	}
	crew, err := w.store.Crew(ctx)
	if err != nil {
		return err
	}
	if crew.Workers == 0 && !w.noWorker {
		w.observer.Warn(NoWorker)
	}
	w.crewSeen, w.noWorker = time.Now(), crew.Workers == 0
	return nil
}
