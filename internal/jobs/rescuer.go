package jobs

import (
	"context"
	"log/slog"
	"time"

	"lpscreen/internal/store"
)

// settlingBeats is how long a worker must have been in touch with Postgres before it takes
// others' tasks. After an outage all leases have run out, and their holders get time to renew.
const settlingBeats = 3

// rescuer takes back the tasks whose leases have run out.
type rescuer struct {
	store     *store.Store
	heartbeat *heartbeat
	patience  time.Duration
	dispatch  chan<- struct{}
	stats     *liveStats
	log       *slog.Logger
}

func (r *rescuer) run(ctx context.Context) error {
	if contact, _ := r.heartbeat.contact(); contact < r.patience {
		return nil
	}
	reclaimed, err := r.store.ReclaimTasks(ctx)
	for _, task := range reclaimed {
		r.log.Warn("took back a task whose lease ran out", "batch_id", task.Batch, "first", task.First, "last", task.Last)
		nudge(r.dispatch)
	}
	r.stats.update(func(s *Stats) { s.Reclaimed += len(reclaimed) })
	return err
}
