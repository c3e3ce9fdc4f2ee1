package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/hibiken/asynq"

	"lpscreen/internal/store"
)

// newServer prepares asynq to fetch from the lanes in their order. It looks again after a pause if all are empty.
func (q *Queue) newServer(concurrency int, pause time.Duration, log *slog.Logger) *asynq.Server {
	lanes, queues := store.Lanes(), map[string]int{}
	for k, lane := range lanes {
		queues[q.name(lane)] = len(lanes) - k
	}
	return asynq.NewServerFromRedisClient(withoutChannels{q.redis}, asynq.Config{
		Concurrency: concurrency, Queues: queues, StrictPriority: true, TaskCheckInterval: pause,
		IsFailure: func(err error) bool { return !errors.Is(err, errNewerPayload) },
		Logger:    asynqLog{log},
	})
}

// handle runs the task that a message names. Whatever happens then is recorded in Postgres,
// so asynq hears of no failure, and its context, which ends when Redis fails, is not used.
func (w *Worker) handle(_ context.Context, message *asynq.Task) error {
	r, sentAt, err := decodePayload(message.Payload())
	if message.Type() != taskType {
		err = fmt.Errorf("%w (type %q)", errNewerPayload, message.Type())
	}
	if err != nil {
		w.log.Error("cannot read a task", "error", err)
		if errors.Is(err, errNewerPayload) {
			return err
		}
		return nil
	}
	if r.Batch == noBatch || w.merger.isStale(r, sentAt) {
		return nil
	}
	w.claimAndRun(func(ctx context.Context, lease store.Lease) (*store.Task, error) {
		task, err := w.store.Claim(ctx, lease, r, w.merger.ahead(r))
		if task != nil || err != nil {
			return task, err
		}
		gap, err := w.store.GapFrom(ctx, r)
		if err == nil {
			w.merger.noteGap(gap)
		}
		return nil, err
	})
	return nil
}

// claimAndRun reports whether there was a task to run.
func (w *Worker) claimAndRun(claim func(context.Context, store.Lease) (*store.Task, error)) bool {
	if w.slots.Acquire(w.working, 1) != nil {
		return false
	}
	defer w.slots.Release(1)
	var task *store.Task
	lease := w.newLease()
	// A claim that is under way is heard out even at a stop, so that it can be handed back.
	err := w.persist(w.working, func(context.Context) error {
		return w.try(w.finishing, w.config.Lease, func(ctx context.Context) (err error) {
			task, err = claim(ctx, lease)
			return err
		})
	})
	if err != nil && w.working.Err() == nil {
		w.log.Error("cannot claim a task", "error", err)
	}
	if task == nil {
		return false
	}
	w.runTask(task)
	return true
}

// bypassRedis takes tasks straight from Postgres for as long as Redis cannot serve as a queue.
func (w *Worker) bypassRedis() {
	for sleep(w.working, w.beat()) {
		for ran := true; ran && w.redisHealth.trouble() != nil; {
			ran = w.claimAndRun(w.store.ClaimNext)
		}
	}
}

// asynqLog passes on what asynq says, for debugging. The worker reports outages itself.
type asynqLog struct{ log *slog.Logger }

func (asynqLog) Debug(...any)        {}
func (l asynqLog) Info(args ...any)  { l.log.Debug(fmt.Sprint(args...), "from", "asynq") }
func (l asynqLog) Warn(args ...any)  { l.Info(args...) }
func (l asynqLog) Fatal(args ...any) { l.log.Error(fmt.Sprint(args...), "from", "asynq") }

func (l asynqLog) Error(args ...any) {
	if !strings.HasPrefix(fmt.Sprint(args...), "cannot subscribe") { // as withoutChannels intends
		l.Info(args...)
	}
}
