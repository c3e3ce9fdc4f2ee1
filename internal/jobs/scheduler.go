package jobs

import (
	"context"
	"errors"
	"fmt"

	"lpscreen/internal/input/text"
	"lpscreen/internal/store"
)

const (
	// tickSlots bounds the ticks that one worker reads at once.
	tickSlots = 2
	// tickAttempts bounds the tries of a tick that loses its worker or its connection.
	tickAttempts = 3
)

// fireSchedules records the ticks that have come, and starts those that nobody runs.
// Every worker does so: the store lets one of them succeed.
func (w *Worker) fireSchedules(ctx context.Context) error {
	due, err := w.store.DueSchedules(ctx)
	if err != nil {
		return err
	}
	for _, schedule := range due {
		err = errors.Join(err, w.fire(ctx, schedule))
	}
	for w.tickSlots.TryAcquire(1) {
		tick, claimErr := w.store.ClaimTick(ctx, w.newLease())
		if tick == nil {
			w.tickSlots.Release(1)
			return errors.Join(err, claimErr)
		}
		w.background.Go(func() {
			defer w.tickSlots.Release(1)
			w.runTick(tick)
		})
	}
	return err
}

func (w *Worker) fire(ctx context.Context, schedule store.Schedule) error {
	timetable, err := ParseTimetable(schedule.Cron, schedule.TimeZone)
	if err != nil {
		return fmt.Errorf("schedule %q: %w", schedule.Name, err)
	}
	now, err := w.store.Now(ctx)
	if err != nil {
		return err
	}
	return w.store.Fire(ctx, schedule, timetable.firing(*schedule.NextAt, now))
}

func (w *Worker) runTick(tick *store.Tick) {
	log := w.log.With("schedule", tick.Schedule.Name, "due", tick.DueAt)
	ctx, done := w.leases.hold(w.working, tick.Token)
	defer done()
	var batch store.Batch
	err := fmt.Errorf("%d workers died or stalled while they read the candidates", tickAttempts)
	if tick.Attempts <= tickAttempts {
		batch, err = submitTick(ctx, w.store, tick)
	}
	_, badInput := errors.AsType[*text.Error](err)
	switch {
	case err == nil:
		log.Info("the schedule made a batch", "batch", batch.Name, "candidates", batch.Candidates)
		w.stats.update(func(s *Stats) { s.Ticks++ })
		nudge(w.sweepNow)
		return
	case ctx.Err() != nil || errors.Is(err, store.ErrLeaseLost):
		log.Debug("left a tick", "reason", err)
		err = w.persist(w.finishing, func(ctx context.Context) error { return w.store.ReleaseTick(ctx, tick) })
	case badInput || store.Lasting(err) || tick.Attempts >= tickAttempts:
		log.Error("the tick failed", "error", err)
		w.stats.update(func(s *Stats) { s.FailedTicks++ })
		cause := err
		err = w.persist(w.finishing, func(ctx context.Context) error { return w.store.FailTick(ctx, tick, cause) })
	}
	if err != nil {
		log.Warn("the tick will be tried again when its lease ends", "error", err)
	}
}

func (w *Worker) pruneHistory(ctx context.Context) error {
	deleted, err := w.store.PruneHistory(ctx)
	for _, name := range deleted {
		w.log.Info("deleted a batch beyond the history of its schedule", "batch", name)
	}
	return err
}
