package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

// Lane names a queue in Redis: one of the priorities, or Recovered.
type Lane string

// Recovered is the lane of tasks that lost their worker. It is served first, as they have queued once already.
const Recovered Lane = "recovered"

// Lanes lists the lanes in the order in which they are served.
func Lanes() []Lane { return []Lane{Recovered, Lane(High), Lane(Normal), Lane(Low)} }

// Dispatch is a task to be given to Redis.
type Dispatch struct {
	Range
	Lane   Lane
	SentAt time.Time
}

// Audit tells which tasks Redis has lost. A queue is served in order, so a task that still
// waits is lost if it was sent before the one at the head, or if the queue is empty.
type Audit struct {
	// Heads holds, for each of the Lanes, when its head was sent; nil for an empty one.
	Heads []*time.Time
	// Grace spares tasks that were sent so lately that they may be on their way.
	Grace time.Duration
}

// AnyBatch makes Dispatch look at all open batches.
const AnyBatch = 0

// Dispatch marks as sent, and returns, the tasks that Redis should hold and does not:
// among the first window waiting tasks of a batch, those never sent and those that the
// audit finds lost. The zero Audit finds none.
func (s *Store) Dispatch(ctx context.Context, batch int64, window int, audit Audit) ([]Dispatch, error) {
	var lanes []string
	for _, lane := range Lanes()[:len(audit.Heads)] {
		lanes = append(lanes, string(lane))
	}
	return write(ctx, s, pgx.RowToStructByPos[Dispatch], `
		WITH due AS MATERIALIZED (
			SELECT t.batch_id, t.last, t.sent_at, lane.name AS lane
			FROM lpscreen.batch b, lpscreen.base m,
				LATERAL (SELECT * FROM lpscreen.task WHERE batch_id = b.id AND token IS NULL ORDER BY last LIMIT $2) t,
				LATERAL (SELECT CASE WHEN t.losses > 0 THEN 'recovered' ELSE b.priority::text END AS name) lane
			WHERE $1::bigint IN (0, b.id) AND `+runnableBatch+` AND (t.sent_at IS NULL OR lane.name = ANY($3::text[])
				AND t.sent_at < least(($4::timestamptz[])[array_position($3, lane.name)], now() - $5::interval))
		), locked AS MATERIALIZED (
			SELECT due.*, t.row FROM due, LATERAL (
				SELECT ctid AS row FROM lpscreen.task
				WHERE batch_id = due.batch_id AND last = due.last AND token IS NULL AND sent_at IS NOT DISTINCT FROM due.sent_at
				FOR UPDATE SKIP LOCKED) t
		), sent AS (
			UPDATE lpscreen.task t SET sent_at = now()
			FROM locked, set_config('synchronous_commit', 'off', true) WHERE t.ctid = locked.row
			RETURNING t.batch_id, t.first, t.last, locked.lane, t.sent_at
		)
		SELECT * FROM sent ORDER BY batch_id, last`, batch, window, lanes, audit.Heads, audit.Grace)
}
