package jobs

import (
	"context"
	"maps"
	"slices"
	"sync"

	"lpscreen/internal/store"
)

// leases lists the tasks and ticks that a worker holds, by token.
type leases struct {
	mutex sync.Mutex
	held  map[int64]context.CancelCauseFunc
}

// hold has a lease renewed until done is called. The context ends if the lease is lost.
func (l *leases) hold(parent context.Context, token int64) (ctx context.Context, done func()) {
	ctx, cancel := context.WithCancelCause(parent)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.held == nil {
		l.held = map[int64]context.CancelCauseFunc{}
	}
	l.held[token] = cancel
	return ctx, func() { l.drop(token, nil) }
}

func (l *leases) drop(token int64, cause error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if cancel, ok := l.held[token]; ok {
		cancel(cause)
		delete(l.held, token)
	}
}

// renew passes the tokens to a function that returns those that still hold, and drops the others.
func (l *leases) renew(renew func(tokens []int64) ([]int64, error)) error {
	l.mutex.Lock()
	tokens := slices.Collect(maps.Keys(l.held))
	l.mutex.Unlock()
	kept, err := renew(tokens)
	if err != nil {
		return err
	}
	for _, token := range tokens {
		if !slices.Contains(kept, token) {
			l.drop(token, store.ErrLeaseLost)
		}
	}
	return nil
}
