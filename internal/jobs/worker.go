package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"
	"golang.org/x/sync/semaphore"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

// The lease sets the pace of all that a worker does on its own. A dead worker's tasks wait
// for the lease, a sweep, and a slice of the tasks that the others are running.
const (
	DefaultLease = 20 * time.Second
	MinLease     = time.Second
	// beatsPerLease sets the interval of heartbeats, sweeps and looks at the schedules.
	beatsPerLease = 10
	// slicesPerLease sets how long a task runs before it hands the rest back.
	slicesPerLease = 4
)

const (
	// shutdownGrace bounds the wait for Postgres at the end. It is below the 10 s of Docker.
	shutdownGrace = 8 * time.Second
	// callTimeout bounds one call to a server that has stopped answering.
	callTimeout = 5 * time.Minute
	// Failed calls are repeated after pauses that grow from the first to the last.
	firstPause, lastPause = 50 * time.Millisecond, 2 * time.Second
	// upkeepConnections serve the loops of a worker and its ticks.
	upkeepConnections = 5 + tickSlots
)

// Config sets up a worker.
type Config struct {
	DatabaseURL, RedisURL string
	// Concurrency is the number of candidates that are screened at once.
	Concurrency int
	Lease       time.Duration
	CacheBytes  int64
	Log         *slog.Logger
	// BeforeScreen, if not nil, sees each candidate on the goroutine that then screens it.
	// Tests inject faults with it; the programs do not set it.
	BeforeScreen func(*lp.Change)
}

// Worker pulls tasks, screens their candidates and stores the results. It also keeps up the
// whole installation, as every other worker does: there is no leader.
type Worker struct {
	config Config
	log    *slog.Logger
	self   store.Worker
	store  *store.Store
	redis  *redis.Client
	queue  *Queue
	watch  redisWatch
	cache  baseCache
	leases leases
	stats  liveStats

	// slots bounds the tasks that are claimed. asynq's own bound fails when Redis does.
	slots *semaphore.Weighted
	// room is shared by the tasks that run, and taken whole by one that runs alone.
	room      *semaphore.Weighted
	tickSlots *semaphore.Weighted
	sweepNow  chan struct{}
	// contact is when the present run of good heartbeats began, or nil.
	contact atomic.Pointer[time.Time]

	// working ends when the worker is to stop; finishing when it may save nothing more.
	working, finishing context.Context
	abort              context.CancelCauseFunc
	background         sync.WaitGroup
}

// NewWorker checks the addresses, and does not connect.
func NewWorker(config Config) (*Worker, error) {
	client, err := NewRedis(config.RedisURL)
	if err != nil {
		return nil, err
	}
	s, err := store.New(config.DatabaseURL, config.Concurrency+upkeepConnections)
	if err != nil {
		return nil, errors.Join(err, client.Close())
	}
	host, _ := os.Hostname() // only for people to read
	w := &Worker{
		config: config, log: config.Log, store: s, redis: client,
		self:      store.Worker{ID: rand.Int64(), Host: cmp.Or(host, "unknown"), PID: os.Getpid(), Concurrency: config.Concurrency},
		slots:     semaphore.NewWeighted(int64(config.Concurrency)),
		room:      semaphore.NewWeighted(int64(config.Concurrency)),
		tickSlots: semaphore.NewWeighted(tickSlots),
		sweepNow:  make(chan struct{}, 1),
	}
	w.stats.stats.Results = map[Outcome]int{}
	w.cache.limit, w.cache.slots, w.cache.load = config.CacheBytes, config.Concurrency, w.loadBase
	client.AddHook(afterScript(w.watch.note))
	return w, nil
}

// Run works until the context ends, then saves what is finished and hands the rest back.
// It waits for servers that are not up, and outlasts their outages. It returns an error
// only for what no wait can mend, such as a wrong password or a newer schema. Call it once.
func (w *Worker) Run(ctx context.Context) error {
	defer w.redis.Close()
	ctx, w.abort = context.WithCancelCause(ctx)
	defer w.abort(nil)
	var stopWorking, stopFinishing context.CancelFunc
	w.finishing, stopFinishing = context.WithCancel(context.WithoutCancel(ctx))
	w.working, stopWorking = context.WithCancel(w.finishing)
	defer func() {
		stopWorking()
		stopFinishing()
		// Closing waits for each connection, which a server that is gone would drag out.
		within(time.Second, w.store.Close)
	}()
	if err := w.connect(ctx); err != nil {
		if ctx.Err() != nil {
			return fatal(ctx)
		}
		return err
	}
	w.queue.listen(ctx)
	server, err := w.startServer()
	if err != nil {
		return err
	}
	w.startUpkeep()
	w.log.Info("ready", "concurrency", w.config.Concurrency, "lease", w.config.Lease.String())

	<-ctx.Done()
	w.log.Info("stopping")
	defer time.AfterFunc(shutdownGrace, stopFinishing).Stop()
	within(time.Second, server.Stop)
	stopWorking()
	w.background.Wait()
	if w.slots.Acquire(w.finishing, int64(w.config.Concurrency)) == nil {
		w.leave()
	}
	within(time.Second, server.Shutdown)
	w.log.Info("stopped")
	return fatal(ctx)
}

// fatal returns the error that stopped the worker, if it was not just asked to stop.
func fatal(ctx context.Context) error {
	if cause := context.Cause(ctx); errors.Is(cause, store.ErrNewerSchema) {
		return cause
	}
	return nil
}

func (w *Worker) connect(ctx context.Context) error {
	err := w.persist(ctx, func(ctx context.Context) (err error) {
		if err = w.store.Migrate(ctx); err == nil {
			w.queue, err = NewQueue(ctx, w.store, w.redis)
		}
		return err
	})
	if err != nil {
		return err
	}
	lasting := func(err error) bool {
		return redis.IsAuthError(err) || redis.IsPermissionError(err) || isBadDatabase(err)
	}
	if err := w.repeat(ctx, "Redis", lasting, func(ctx context.Context) error { return w.redis.Ping(ctx).Err() }); err != nil {
		return fmt.Errorf("reaching Redis: %w", err)
	}
	return w.persist(ctx, w.heartbeat)
}

func isBadDatabase(err error) bool { return redis.HasErrorPrefix(err, "DB index is out of range") }

// leave takes the worker off the list, and offers what it handed back to the others at once.
func (w *Worker) leave() {
	w.contact.Store(nil)
	ctx, cancel := context.WithTimeout(w.finishing, time.Second)
	defer cancel()
	err := w.store.RemoveWorker(ctx, w.self.ID)
	if err == nil {
		err = w.queue.Send(ctx, store.AnyBatch)
	}
	if err != nil && !errors.Is(err, store.ErrNewerSchema) {
		w.log.Warn("could not tell the servers; other workers will notice by themselves", "error", err)
	}
}

// persist repeats a call to Postgres until it succeeds, fails for good, or the context ends.
func (w *Worker) persist(ctx context.Context, call func(context.Context) error) error {
	return w.repeat(ctx, "Postgres", store.Lasting, call)
}

func (w *Worker) repeat(ctx context.Context, server string, lasting func(error) bool, call func(context.Context) error) error {
	for pause := firstPause; ; pause = min(2*pause, lastPause) {
		err := w.try(ctx, callTimeout, call)
		if err == nil || lasting(err) {
			return err
		}
		if pause == firstPause && ctx.Err() == nil {
			w.log.Warn("waiting for "+server, "error", err)
		}
		if !sleep(ctx, pause) {
			return context.Cause(ctx)
		}
	}
}

// try makes one call, and stops the worker if that meets a newer schema.
func (w *Worker) try(ctx context.Context, timeout time.Duration, call func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	err := call(ctx)
	if errors.Is(err, store.ErrNewerSchema) {
		w.abort(err)
	}
	return err
}

func (w *Worker) loadBase(key store.BaseKey) (base *sensitivity.Base, err error) {
	err = w.persist(w.working, func(ctx context.Context) (err error) {
		base, err = w.store.LoadBase(ctx, key.ID)
		return err
	})
	if err == nil {
		w.log.Info("loaded a base", "id", key.ID, "bytes", base.Bytes())
		w.stats.update(func(s *Stats) { s.BaseLoads++ })
	}
	return base, err
}

func (w *Worker) newLease() store.Lease {
	return store.Lease{Token: rand.Int64(), Duration: w.config.Lease}
}

func (w *Worker) beat() time.Duration { return w.config.Lease / beatsPerLease }

// within waits for a function that takes no context, but not beyond a limit.
func within(limit time.Duration, f func()) {
	ctx, done := context.WithCancel(context.Background())
	go func() {
		defer done()
		f()
	}()
	sleep(ctx, limit)
}
