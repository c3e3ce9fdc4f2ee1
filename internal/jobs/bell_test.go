package jobs

import (
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"lpscreen/internal/store"
	"lpscreen/internal/testserver"
)

func newClient(tb testing.TB, server *testserver.Redis) *redis.Client {
	tb.Helper()
	client, err := NewRedis(server.URL())
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { client.Close() })
	return client
}

// fetch starts asynq on a queue, and returns a channel with a value for each message.
func fetch(tb testing.TB, q *Queue, pause time.Duration) <-chan struct{} {
	tb.Helper()
	fetched, server := make(chan struct{}, 1), q.newServer(1, pause, slog.New(slog.DiscardHandler))
	err := server.Start(asynq.HandlerFunc(func(context.Context, *asynq.Task) error {
		nudge(fetched)
		return nil
	}))
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(server.Shutdown)
	return fetched
}

// The bell matches the commands of asynq, which are private. If they change, workers poll each millisecond.
func TestTheBellSeesEachIdleRoundOfAsynq(t *testing.T) {
	server := testserver.NewRedis(t)
	q := &Queue{redis: newClient(t, server), installation: "id"}
	bell, empty := q.newBell(t.Context(), newClient(t, server)), make(chan struct{}, 1000)
	q.redis.AddHook(afterCommand(func(_ context.Context, cmd redis.Cmder, err error) {
		if isScript(cmd) && errors.Is(err, redis.Nil) {
			nudge(empty)
		}
	}))
	fetch(t, q, asynqPause)
	const rounds = 3
	for range rounds*len(store.Lanes()) + 1 {
		select {
		case <-empty:
		case <-time.After(time.Minute):
			t.Fatal("asynq no longer finds a queue empty by a script that returns nil")
		}
	}
	if seen := bell.idleRounds.Load(); seen < rounds {
		t.Errorf("the bell saw %d of %d rounds", seen, rounds)
	}
}

func TestARingIsHeard(t *testing.T) {
	server := testserver.NewRedis(t)
	q := &Queue{redis: newClient(t, server), installation: "id"}
	bell := q.newBell(t.Context(), newClient(t, server))
	for range 2 {
		must(t, q.ring(t.Context()))
		select {
		case <-bell.rung:
		case <-time.After(time.Minute):
			t.Fatal("the bell did not ring")
		}
	}
}

// BenchmarkPickup measures how long a task waits for an idle worker, and how many commands that
// worker sends meanwhile: with the bell, and with asynq's own polling.
func BenchmarkPickup(b *testing.B) {
	for _, c := range []struct {
		name  string
		pause time.Duration
	}{{"bell", asynqPause}, {"poll=5ms", 5 * time.Millisecond}, {"poll=50ms", 50 * time.Millisecond}, {"poll=250ms", idlePoll}} {
		b.Run(c.name, func(b *testing.B) {
			server := testserver.NewRedis(b)
			worker, sender := &Queue{redis: newClient(b, server)}, &Queue{redis: newClient(b, server)}
			if c.pause == asynqPause {
				worker.newBell(b.Context(), newClient(b, server))
			}
			var commands atomic.Int64
			worker.redis.AddHook(afterCommand(func(context.Context, redis.Cmder, error) { commands.Add(1) }))
			fetched, started := fetch(b, worker, c.pause), time.Now()
			for b.Loop() {
				b.StopTimer()
				time.Sleep(idlePoll + rand.N(idlePoll))
				b.StartTimer()
				if err := sender.probe(b.Context()); err != nil {
					b.Fatal(err)
				}
				<-fetched
			}
			b.ReportMetric(float64(commands.Load())/time.Since(started).Seconds(), "commands/s")
		})
	}
}
