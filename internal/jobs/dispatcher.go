package jobs

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"time"

	"github.com/redis/go-redis/v9"

	"lpscreen/internal/store"
)

var errStuck = errors.New("Redis holds tasks and hands out none") //nolint:staticcheck // a proper name

// dispatcher sends Redis the tasks that it should hold and does not. It also decides whether
// Redis can serve as a queue: after any failure, only once it has taken a message again.
type dispatcher struct {
	queue  *Queue
	health *redisHealth
	bell   *bell
	grace  time.Duration // for messages that may be on their way
	log    *slog.Logger

	proven bool // Redis has taken a message since its last failure
	// heads were first seen in the lanes when the bell had counted so many idle rounds.
	heads      []string
	idleRounds int64
}

func (d *dispatcher) run(ctx context.Context) error {
	audit, err := d.inspect(ctx)
	if err == nil {
		d.health.judge(nil)
		var tasks []store.Dispatch
		if tasks, err = d.queue.store.Dispatch(ctx, store.AnyBatch, sendWindow, audit); err != nil || len(tasks) == 0 {
			return err
		}
		if err = d.queue.send(ctx, tasks); err == nil {
			d.log.Debug("sent tasks to Redis", "tasks", len(tasks))
			return nil
		}
	}
	d.proven = false
	d.health.judge(err)
	return d.health.trouble()
}

// inspect returns the heads of the lanes, or why Redis cannot be used.
func (d *dispatcher) inspect(ctx context.Context) (audit store.Audit, err error) {
	if err := d.health.scriptFailure(); err != nil {
		if redis.IsOOMError(err) {
			_ = d.queue.withdraw(ctx) // if this fails too, Redis is still reported as full
		}
		return audit, err
	}
	idleRounds := d.bell.idleRounds.Load()
	audit, heads, err := d.queue.audit(ctx, d.grace)
	if err != nil {
		return audit, err
	}
	// Of two rounds that found nothing, the second began after the head was seen.
	if len(heads) == 0 || !slices.Equal(heads, d.heads) {
		d.heads, d.idleRounds = heads, d.bell.idleRounds.Load()
	} else if idleRounds >= d.idleRounds+2 {
		return audit, errStuck
	}
	if !d.proven {
		err = d.queue.probe(ctx)
		d.proven = err == nil
	}
	return audit, err
}
