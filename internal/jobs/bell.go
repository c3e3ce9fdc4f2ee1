package jobs

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"

	"lpscreen/internal/store"
)

const (
	// asynqPause is asynq's own pause after a round in which all lanes were empty.
	asynqPause = time.Millisecond
	// idlePoll is the wait for the bell that is added to it, and so the cost of a lost ring.
	idlePoll = 250 * time.Millisecond
	// bellWait bounds one blocking read of the bell.
	bellWait = 10 * time.Second
)

// bell wakes an idle worker when tasks arrive. asynq only polls, so by itself it is either
// slow to notice a task or busy while idle; BenchmarkPickup shows by how much.
//
// A ring is an entry in a Redis stream, which needs no permission for channels. The wait is
// a hook on asynq's client that delays the reply "empty" for the last lane.
type bell struct {
	lastLane string
	rung     chan struct{}
	stopped  <-chan struct{}
	// idleRounds counts the times that asynq found all lanes empty.
	idleRounds atomic.Int64
}

func (q *Queue) bellKey() string { return q.name("bell") }

func (q *Queue) ring(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	return q.redis.XAdd(ctx, &redis.XAddArgs{Stream: q.bellKey(), MaxLen: 1, Values: []string{"ring", ""}}).Err()
}

// newBell makes the client of the queue wait for rings, until the context ends. It hears
// them on a client of its own, which the caller closes.
func (q *Queue) newBell(ctx context.Context, listener *redis.Client) *bell {
	lanes := store.Lanes()
	b := &bell{lastLane: q.name(lanes[len(lanes)-1]), rung: make(chan struct{}, 1), stopped: ctx.Done()}
	q.redis.AddHook(afterCommand(b.waitIfIdle))
	go b.listen(ctx, listener, q.bellKey())
	return b
}

func (b *bell) listen(ctx context.Context, listener *redis.Client, key string) {
	for last := "0"; ctx.Err() == nil; {
		streams, err := listener.XRead(ctx, &redis.XReadArgs{Streams: []string{key, last}, Block: bellWait}).Result()
		if err == nil {
			rings := streams[0].Messages
			last = rings[len(rings)-1].ID
			nudge(b.rung)
		} else if !errors.Is(err, redis.Nil) {
			sleep(ctx, lastPause) // the worker polls meanwhile
		}
	}
}

// waitIfIdle relies on asynq fetching with a script that names the queue and returns nil.
func (b *bell) waitIfIdle(_ context.Context, cmd redis.Cmder, err error) {
	namesLastLane := func(argument any) bool {
		key, _ := argument.(string)
		return strings.Contains(key, b.lastLane)
	}
	if errors.Is(err, redis.Nil) && isScript(cmd) && slices.ContainsFunc(cmd.Args(), namesLastLane) {
		b.idleRounds.Add(1)
		select {
		case <-b.rung:
		case <-time.After(idlePoll):
		case <-b.stopped:
		}
	}
}
