package jobs

import (
	"context"
	"fmt"
	"time"

	"lpscreen/internal/store"
)

const (
	// Polls come at a fixed fraction of the time waited, which bounds both their number and
	// the delay that they add. LISTEN would not pass through a pooler.
	pollFraction = 64
	minPoll      = 4 * time.Millisecond
	maxPoll      = 250 * time.Millisecond
	crewPoll     = 2 * time.Second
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
		if !sleep(ctx, min(max(time.Since(started)/pollFraction, minPoll), maxPoll)) {
			return w.batch, ctx.Err()
		}
		switch err := w.poll(ctx); {
		case err == nil:
			answered, silent = time.Now(), false
		case store.Lasting(err) || ctx.Err() != nil || silent && time.Since(answered) > outagePatience:
			return w.batch, err
		case !silent:
			answered, silent = time.Now(), true
			observer.Warn(fmt.Sprintf("waiting for Postgres: %v", err))
		}
	}
	return w.batch, nil
}

type waiter struct {
	store    *store.Store
	batch    store.Batch
	observer Observer
	crewSeen time.Time
	noWorker bool
}

func (w *waiter) poll(ctx context.Context) error {
	done, open, err := w.store.Poll(ctx, w.batch)
	if err != nil {
		return err
	}
	w.observer.Progress(done)
	if !open {
		batch, err := w.store.Batch(ctx, w.batch.Name)
		if err == nil {
			w.batch = batch
		}
		return err
	}
	if time.Since(w.crewSeen) < crewPoll {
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
