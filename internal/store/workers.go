package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// Worker describes a worker process.
type Worker struct {
	ID          int64
	Host        string
	PID         int
	Concurrency int
	// RedisTrouble says why it works without Redis, and is empty while Redis works.
	RedisTrouble string
}

// Heartbeat records that a worker is alive, and renews its leases on tasks and ticks. It
// returns the tokens that still hold: not those of cancelled, deleted or reclaimed work.
func (s *Store) Heartbeat(ctx context.Context, w Worker, lease time.Duration, tokens []int64) ([]int64, error) {
	trouble, err := s.storable(ctx, w.RedisTrouble)
	if err != nil {
		return nil, err
	}
	// A row that is locked is being written by its holder, or deleted. Waiting for it would
	// put the other leases at risk, so it counts as held and is renewed next time.
	return write(ctx, s, pgx.RowTo[int64], `
		WITH alive AS (
			INSERT INTO lpscreen.worker (id, host, pid, concurrency, seen_at, alive_until, redis_trouble)
			VALUES ($3, $4, $5, $6, now(), now() + $1::interval, nullif($7, ''))
			ON CONFLICT (id) DO UPDATE SET seen_at = excluded.seen_at, alive_until = excluded.alive_until, redis_trouble = excluded.redis_trouble
		), tasks AS (
			UPDATE lpscreen.task SET lease_until = now() + $1
			WHERE token = ANY(ARRAY(SELECT token FROM lpscreen.task WHERE token = ANY($2::bigint[]) FOR UPDATE SKIP LOCKED))
		), ticks AS (
			UPDATE lpscreen.tick SET lease_until = now() + $1
			WHERE id IN (SELECT id FROM lpscreen.tick WHERE finished_at IS NULL AND token = ANY($2) FOR UPDATE SKIP LOCKED)
		)
		SELECT token FROM lpscreen.task t JOIN lpscreen.batch b ON b.id = t.batch_id WHERE token = ANY($2) AND b.cancelled_at IS NULL
		UNION ALL
		SELECT token FROM lpscreen.tick WHERE finished_at IS NULL AND token = ANY($2)`,
		lease, tokens, w.ID, clean(w.Host), w.PID, w.Concurrency, trouble)
}

// NoWorker makes RemoveWorker forget only the dead.
const NoWorker = -1

// RemoveWorker forgets a worker that ends, and those that died.
func (s *Store) RemoveWorker(ctx context.Context, id int64) error {
	return s.exec(ctx, `DELETE FROM lpscreen.worker
		WHERE id IN (SELECT id FROM lpscreen.worker WHERE id = $1 OR alive_until < now() FOR UPDATE SKIP LOCKED)`, id)
}

// Crew counts the workers that are alive, and the tasks that they can run at once.
type Crew struct {
	Workers, Slots int
	// RedisTrouble is that of one of the workers that have any.
	RedisTrouble string
}

// Crew counts the workers that have reported within their lease.
func (s *Store) Crew(ctx context.Context) (Crew, error) {
	return one(ctx, s.pool, pgx.RowToStructByPos[Crew], `
		SELECT count(*), coalesce(sum(concurrency), 0), coalesce(min(redis_trouble), '') FROM lpscreen.workers`)
}
