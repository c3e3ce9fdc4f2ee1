package jobs

import (
	"context"
	"errors"
	"fmt"

	"golang.org/x/sync/semaphore"

	"lpscreen/internal/input/text"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

const (
	// tickSlots bounds the ticks that one worker reads at once.
	tickSlots = 2
	// tickAttempts bounds the tries of a tick that loses its worker or its connection.
	tickAttempts = 3
)

// scheduler records the ticks that have come, and runs those that nobody holds. Every
// worker does so, and the store lets one of them succeed.
type scheduler struct {
	worker *Worker
	slots  *semaphore.Weighted
}

func newScheduler(w *Worker) *scheduler { return &scheduler{w, semaphore.NewWeighted(tickSlots)} }

func (s *scheduler) run(ctx context.Context) error {
	w := s.worker
	due, err := w.store.DueSchedules(ctx)
	if err != nil {
		return err
	}
	for _, schedule := range due {
		err = errors.Join(err, s.fire(ctx, schedule))
	}
	for s.slots.TryAcquire(1) {
		tick, claimErr := w.store.ClaimTick(ctx, w.newLease())
		if tick == nil {
			s.slots.Release(1)
			return errors.Join(err, claimErr)
		}
		w.background.Go(func() {
			defer s.slots.Release(1)
			s.runTick(tick)
		})
	}
	return err
}

func (s *scheduler) fire(ctx context.Context, schedule store.Schedule) error {
	w := s.worker
	timetable, err := ParseTimetable(schedule.Cron, schedule.TimeZone)
	if err != nil {
		return s.failFiring(ctx, schedule, err)
	}
	now, err := w.store.Now(ctx)
	if err != nil {
		return err
	}
	return w.store.Fire(ctx, schedule, timetable.firing(*schedule.NextAt, now))
}

// failFiring makes it visible that this worker cannot follow a timetable, as with a zone that
// only the machine which added the schedule knows.
func (s *scheduler) failFiring(ctx context.Context, schedule store.Schedule, cause error) error {
	w := s.worker
	cause = fmt.Errorf("the worker on %s cannot fire it: %w; add the schedule again, or upgrade the worker", w.heartbeat.self.Host, cause)
	first, err := w.store.FailFiring(ctx, schedule, cause)
	if first {
		w.log.Error("the tick failed", "schedule", schedule.Name, "error", cause)
		w.stats.update(func(s *Stats) { s.FailedTicks++ })
	}
	return err
}

func (s *scheduler) runTick(tick *store.Tick) {
	w := s.worker
	log := w.log.With("schedule", tick.Schedule.Name, "due", tick.DueAt)
	ctx, done := w.leases.hold(w.working, tick.Token)
	defer done()
	var batch store.Batch
	err := fmt.Errorf("%d workers died or stalled while they read the candidates", tickAttempts)
	if tick.Attempts <= tickAttempts {
		batch, err = submitTick(ctx, w.store, tick, 1)
	}
	_, badInput := errors.AsType[*text.Error](err)
	_, noOptimum := errors.AsType[*sensitivity.NoOptimumError](err)
	switch {
	case err == nil:
		log.Info("the schedule made a batch", "batch", batch.Name, "candidates", batch.Candidates)
		w.stats.update(func(s *Stats) { s.Ticks++ })
		nudge(w.dispatchNow)
		return
	case ctx.Err() != nil || errors.Is(err, store.ErrLeaseLost) || store.Fatal(err):
		log.Debug("left a tick", "reason", err)
		err = w.persist(w.finishing, func(ctx context.Context) error { return w.store.ReleaseTick(ctx, tick) })
	case badInput || noOptimum || store.Lasting(err) || tick.Attempts >= tickAttempts:
		log.Error("the tick failed", "error", err)
		w.stats.update(func(s *Stats) { s.FailedTicks++ })
		cause := err
		err = w.persist(w.finishing, func(ctx context.Context) error { return w.store.FailTick(ctx, tick, cause) })
	}
	if err != nil {
		log.Warn("the tick will be tried again when its lease ends", "error", err)
	}
}
