package jobs

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"lpscreen/internal/store"
)

// asynq polls, so it is either slow to notice a task or busy while idle. So its own pause is
// made short, and each look that finds all lanes empty is held up until a sender rings a bell
// through publish and subscribe. A ring that is lost costs one idlePoll.
const (
	asynqPause = time.Millisecond
	idlePoll   = 250 * time.Millisecond
)

func (q *Queue) bellName() string { return q.name("bell") }

func (q *Queue) ring(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	q.redis.Publish(ctx, q.bellName(), "")
}

// listen makes the client of the queue wait for the bell, until the context ends.
func (q *Queue) listen(ctx context.Context) {
	rung := make(chan struct{}, 1)
	subscription := q.redis.Subscribe(ctx, q.bellName())
	context.AfterFunc(ctx, func() { subscription.Close() })
	go func() {
		for range subscription.Channel() {
			nudge(rung)
		}
	}()
	lanes := store.Lanes()
	lastLane := q.name(lanes[len(lanes)-1])
	ofLastLane := func(argument any) bool {
		key, _ := argument.(string)
		return strings.Contains(key, lastLane)
	}
	q.redis.AddHook(afterScript(func(_ context.Context, cmd redis.Cmder, err error) {
		if errors.Is(err, redis.Nil) && slices.ContainsFunc(cmd.Args(), ofLastLane) {
			select {
			case <-rung:
			case <-time.After(idlePoll):
			case <-ctx.Done():
			}
		}
	}))
}

// nudge wakes whoever waits on a channel of capacity one, now or next.
func nudge(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}
