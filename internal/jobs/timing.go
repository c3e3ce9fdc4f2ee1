package jobs

import (
	"context"
	"time"
)

// sleep reports whether the whole time passed before the context ended.
func sleep(ctx context.Context, d time.Duration) bool {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return true
	case <-ctx.Done():
		return false
	}
}

// nudge wakes whoever waits on a channel of capacity one, now or next.
func nudge(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}

// within waits for a function that takes no context, but not beyond a limit or the end of
// the context. The function runs on if it is abandoned.
func within(ctx context.Context, limit time.Duration, f func() error) error {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	outcome := make(chan error, 1)
	go func() { outcome <- f() }()
	select {
	case err := <-outcome:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// briefly gives a step of the shutdown one second, as it may wait for a server that hangs.
func briefly(step func()) {
	_ = within(context.Background(), time.Second, func() error { // the next step follows either way
		step()
		return nil
	})
}
