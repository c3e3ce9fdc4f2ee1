package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/hibiken/asynq"

	"lpscreen/internal/store"
)

func (w *Worker) startServer() (*asynq.Server, error) {
	lanes, queues := store.Lanes(), map[string]int{}
	for k, lane := range lanes {
		queues[w.queue.name(lane)] = len(lanes) - k
	}
	server := asynq.NewServerFromRedisClient(w.redis, asynq.Config{
		Concurrency: w.config.Concurrency, Queues: queues, StrictPriority: true,
		TaskCheckInterval: asynqPause,
		IsFailure:         func(err error) bool { return !errors.Is(err, errNewerPayload) },
		Logger:            asynqLog{w.log},
	})
	return server, server.Start(asynq.HandlerFunc(w.handle))
}

// handle runs the task that a message names. Whatever happens then is recorded in Postgres,
// so asynq hears of no failure, and its context, which ends when Redis fails, is not used.
func (w *Worker) handle(_ context.Context, message *asynq.Task) error {
	r, _, err := decodePayload(message.Payload())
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
	w.claimAndRun(func(ctx context.Context, lease store.Lease) (*store.Task, error) { return w.store.Claim(ctx, lease, r) })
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

// bypassRedis takes tasks straight from Postgres for as long as Redis is down or full.
func (w *Worker) bypassRedis() {
	for sleep(w.working, w.beat()) {
		for ran := true; ran && w.redisFailure() != nil; {
			ran = w.claimAndRun(w.store.ClaimNext)
		}
	}
}

// redisFailure returns the error of Redis, if it has failed lately. The age leaves room for
// the client's own retries between two failures.
func (w *Worker) redisFailure() error { return w.watch.failure(w.beat() + 2*time.Second) }

// asynqLog passes on what asynq says, for debugging. The worker reports outages itself.
type asynqLog struct{ log *slog.Logger }

func (asynqLog) Debug(...any)        {}
func (l asynqLog) Info(args ...any)  { l.log.Debug(fmt.Sprint(args...), "from", "asynq") }
func (l asynqLog) Warn(args ...any)  { l.Info(args...) }
func (l asynqLog) Error(args ...any) { l.Info(args...) }
func (l asynqLog) Fatal(args ...any) { l.log.Error(fmt.Sprint(args...), "from", "asynq") }
