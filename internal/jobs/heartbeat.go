package jobs

import (
	"context"
	"errors"
	"sync"
	"time"

	"lpscreen/internal/store"
)

var errNotConnected = errors.New("not connected to Postgres")

// heartbeat renews the leases of a worker, and knows whether it is in touch with Postgres.
type heartbeat struct {
	store  *store.Store
	self   store.Worker
	lease  time.Duration
	leases *leases
	redis  *redisHealth

	mutex   sync.Mutex
	since   time.Time // when the present run of good heartbeats began, or zero
	failure error     // what ended the last run
}

func (h *heartbeat) run(ctx context.Context) error {
	self := h.self
	if err := h.redis.trouble(); err != nil {
		self.RedisTrouble = err.Error()
	}
	err := h.leases.renew(func(tokens []int64) ([]int64, error) { return h.store.Heartbeat(ctx, self, h.lease, tokens) })
	if regained := h.note(err); regained {
		return h.store.RemoveWorker(ctx, store.NoWorker)
	}
	return err
}

// note records the outcome of a call to Postgres, and reports whether it is the first of a good run.
func (h *heartbeat) note(err error) (regained bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if err != nil {
		h.since, h.failure = time.Time{}, store.Diagnose(err)
	} else if regained = h.since.IsZero(); regained {
		h.since = time.Now()
	}
	return regained
}

// contact returns how long the worker has been in touch with Postgres, or why it is not.
func (h *heartbeat) contact() (time.Duration, error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.since.IsZero() {
		return 0, h.failure
	}
	return time.Since(h.since), nil
}
