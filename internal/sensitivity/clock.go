package sensitivity

import (
	"context"
	"time"
)

// clock times one candidate, and cancels its context at the time limit.
type clock struct {
	started time.Time
	limit   time.Duration
	timer   *time.Timer
}

// arm returns a context that ends at the limit, and the function that releases it.
func (c *clock) arm(ctx context.Context, limit time.Duration) (context.Context, func()) {
	if limit <= 0 {
		return ctx, func() {}
	}
	ctx, cancel := context.WithCancel(ctx)
	c.limit, c.timer = limit, time.AfterFunc(limit, cancel)
	return ctx, func() {
		c.timer.Stop()
		cancel()
	}
}

// pause stops the clock until the returned function is called.
func (c *clock) pause() (resume func()) {
	spent := time.Since(c.started)
	running := c.timer != nil && c.timer.Stop()
	return func() {
		c.started = time.Now().Add(-spent)
		if running {
			c.timer.Reset(c.limit - spent)
		}
	}
}
