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
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
	"golang.org/x/sync/semaphore"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

// The lease sets the pace of all that a worker does on its own. A dead worker's tasks wait
// for the lease, a beat, and a slice of the tasks that the others are running.
const (
	DefaultLease = 20 * time.Second
	MinLease     = time.Second
	// beatsPerLease sets the beat: the interval of the heartbeat and the other duties.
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
	// upkeepConnections serve the duties of a worker and its ticks.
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

// Worker pulls tasks, screens their candidates and stores the results. Beside that it runs
// the duties that keep the whole installation going.
type Worker struct {
	config Config
	log    *slog.Logger
	store  *store.Store
	// redis serves the queue, and listener waits for the bell.
	redis, listener *redis.Client
	queue           *Queue
	bell            *bell
	heartbeat       *heartbeat
	redisHealth     redisHealth
	merger          merger
	cache           baseCache
	leases          leases
	stats           liveStats

	// slots bounds the tasks that are claimed. asynq's own bound fails when Redis does.
	slots *semaphore.Weighted
	// running has one unit for each running task. A task that must run alone takes them all.
	running     *semaphore.Weighted
	dispatchNow chan struct{}

	// working ends when the worker is to stop; finishing when it may save nothing more.
	working, finishing context.Context
	abort              context.CancelCauseFunc
	background         sync.WaitGroup
}

// NewWorker checks the addresses, and does not connect.
func NewWorker(config Config) (*Worker, error) {
	w := &Worker{
		config: config, log: config.Log,
		slots:       semaphore.NewWeighted(int64(config.Concurrency)),
		running:     semaphore.NewWeighted(int64(config.Concurrency)),
		dispatchNow: make(chan struct{}, 1),
	}
	var err error
	if w.redis, err = NewRedis(config.RedisURL); err != nil {
		return nil, err
	}
	w.listener, _ = NewRedis(config.RedisURL) // the same URL
	if w.store, err = store.New(config.DatabaseURL, config.Concurrency+upkeepConnections); err != nil {
		return nil, errors.Join(err, w.redis.Close(), w.listener.Close())
	}
	host, _ := os.Hostname() // only for people to read
	w.heartbeat = &heartbeat{
		store: w.store, lease: config.Lease, leases: &w.leases, redis: &w.redisHealth, failure: errNotConnected,
		self: store.Worker{ID: rand.Int64(), Host: cmp.Or(host, "unknown"), PID: os.Getpid(), Concurrency: config.Concurrency},
	}
	w.redisHealth.memory = w.beat() + lastPause
	w.stats.stats.Results = map[Outcome]int{}
	w.cache.limit, w.cache.slots, w.cache.load = config.CacheBytes, config.Concurrency, w.loadBase
	w.redis.AddHook(afterCommand(w.noteRedis))
	return w, nil
}

// Run works until the context ends, then saves what is finished and hands the rest back.
// It waits for Postgres, works without Redis, and outlasts outages of both. It returns an
// error only for what no wait can mend, such as a wrong password or a newer schema. Call it once.
func (w *Worker) Run(ctx context.Context) error {
	defer w.redis.Close()
	defer w.listener.Close()
	ctx, w.abort = context.WithCancelCause(ctx)
	defer w.abort(nil)
	var stopWorking, stopFinishing context.CancelFunc
	w.finishing, stopFinishing = context.WithCancel(context.WithoutCancel(ctx))
	w.working, stopWorking = context.WithCancel(w.finishing)
	defer func() {
		stopWorking()
		stopFinishing()
		briefly(w.store.Close)
	}()
	if err := w.connect(ctx); ctx.Err() != nil {
		return fatal(ctx)
	} else if err != nil {
		return err
	}
	w.bell = w.queue.newBell(ctx, w.listener)
	server := w.queue.newServer(w.config.Concurrency, asynqPause, w.log)
	if err := server.Start(asynq.HandlerFunc(w.handle)); err != nil {
		return err
	}
	w.startDuties()
	for range w.config.Concurrency {
		w.background.Go(w.bypassRedis)
	}
	w.log.Info("ready", "concurrency", w.config.Concurrency, "lease", w.config.Lease.String())

	<-ctx.Done()
	w.log.Info("stopping")
	defer time.AfterFunc(shutdownGrace, stopFinishing).Stop()
	briefly(server.Stop)
	stopWorking()
	w.background.Wait()
	if w.slots.Acquire(w.finishing, int64(w.config.Concurrency)) == nil {
		w.leave()
	}
	briefly(server.Shutdown)
	w.log.Info("stopped")
	return fatal(ctx)
}

// fatalError is the cause with which a worker stops itself.
type fatalError struct{ error }

// fatal returns the error that stopped the worker, if it was not just asked to stop.
func fatal(ctx context.Context) error {
	cause, _ := errors.AsType[fatalError](context.Cause(ctx))
	return cause.error
}

func (w *Worker) connect(ctx context.Context) error {
	err := w.persist(ctx, func(ctx context.Context) (err error) {
		if err = w.store.Migrate(ctx); err == nil {
			w.queue, err = NewQueue(ctx, w.store, w.redis)
		}
		if err != nil {
			w.heartbeat.note(err)
		}
		return err
	})
	if err != nil {
		return err
	}
	err = within(ctx, sendTimeout, func() error { return w.redis.Ping(ctx).Err() })
	if err != nil && ctx.Err() == nil {
		w.redisHealth.judge(err)
		w.log.Warn("waiting for Redis", "error", w.redisHealth.trouble())
	}
	return w.persist(ctx, w.heartbeat.run)
}

// noteRedis sees the outcome of every command that is sent to Redis.
func (w *Worker) noteRedis(ctx context.Context, cmd redis.Cmder, err error) {
	if refusesClient(err) {
		w.abort(fatalError{fmt.Errorf("reaching Redis: %w", DiagnoseRedis(err))})
	}
	w.redisHealth.noteScript(ctx, cmd, err)
}

// leave takes the worker off the list, and offers what it handed back to the others at once.
func (w *Worker) leave() {
	w.heartbeat.note(errNotConnected)
	ctx, cancel := context.WithTimeout(w.finishing, time.Second)
	defer cancel()
	err := w.store.RemoveWorker(ctx, w.heartbeat.self.ID)
	if err == nil {
		err = w.queue.Send(ctx, store.AnyBatch)
	}
	if err != nil && !store.Fatal(err) {
		w.log.Warn("could not tell the servers; other workers will notice by themselves", "error", err)
	}
}

// persist repeats a call to Postgres until it succeeds, fails for good, or the context ends.
func (w *Worker) persist(ctx context.Context, call func(context.Context) error) error {
	for pause := firstPause; ; pause = min(2*pause, lastPause) {
		err := w.try(ctx, callTimeout, call)
		if err == nil || store.Lasting(err) {
			return err
		}
		if pause == firstPause && ctx.Err() == nil {
			w.log.Warn("waiting for Postgres", "error", err)
		}
		if !sleep(ctx, pause) {
			return context.Cause(ctx)
		}
	}
}

// try makes one call, and stops the worker if Postgres will never take any.
func (w *Worker) try(ctx context.Context, timeout time.Duration, call func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	err := store.Diagnose(call(ctx))
	if store.Fatal(err) {
		w.abort(fatalError{err})
	}
	return err
}

// loadBase fills the cache. A study that screens against the base itself shares the cached one.
func (w *Worker) loadBase(key store.SolveKey) (solved *cases.Solved, err error) {
	fetched := true
	err = w.persist(w.working, func(ctx context.Context) (err error) {
		solved, err = loadSolve(ctx, w.store, key, func() (*sensitivity.Base, error) {
			if fetched = key == key.OfBase(); fetched {
				return w.store.LoadBase(ctx, key.Base)
			}
			plain, err := w.cache.get(ctx, key.OfBase())
			if err != nil {
				return nil, err
			}
			return plain.solved.Base, nil
		})
		return err
	})
	if err == nil && fetched {
		w.log.Info("loaded a base", "id", key.Base, "case", solved.Name, "bytes", solved.Base.Bytes())
		w.stats.update(func(s *Stats) { s.BaseLoads++ })
	}
	return solved, err
}

func (w *Worker) newLease() store.Lease {
	return store.Lease{Token: rand.Int64(), Duration: w.config.Lease}
}

func (w *Worker) beat() time.Duration { return w.config.Lease / beatsPerLease }
