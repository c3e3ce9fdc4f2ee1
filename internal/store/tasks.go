package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/basefile"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// Range is a run of candidates of a batch, by positions that count from 1. Batch and
// Last identify a task: First advances as results are stored.
type Range struct {
	Batch       int64
	First, Last int
}

// Lease is a claim that lasts while it is renewed. The claimant draws the token at
// random, so it can repeat a claim whose answer it did not hear.
type Lease struct {
	Token    int64
	Duration time.Duration
}

// Task is a range of candidates under a lease.
type Task struct {
	Range
	Token     int64
	BatchName string
	Base      BaseKey
	Maximize  bool
	Options   sensitivity.Options
	// Losses counts the leases on the task that ran out.
	Losses int
	// Strikes counts how often its first candidate was started alone. Save stores it.
	Strikes int
}

// BaseKey identifies a stored solve, even across a restore of the database.
type BaseKey struct {
	ID          int64
	Fingerprint string
}

// Conditions on a batch b and its base m.
const openBatch = `b.finished_at IS NULL AND b.cancelled_at IS NULL`

var (
	knownFormats  = fmt.Sprintf(`b.format <= %d AND m.format <= %d`, lp.ChangeFormat, basefile.Version)
	runnableBatch = openBatch + ` AND m.id = b.base_id AND ` + knownFormats
)

// newerSchedule holds for a schedule s whose base was last stored by a later release.
var newerSchedule = fmt.Sprintf(`(SELECT format FROM lpscreen.base WHERE name = s.base_name ORDER BY version DESC LIMIT 1) > %d`,
	basefile.Version)

// Claim leases the task that ends where the range does. It returns nil if the task is
// finished, leased or cancelled, or in a newer format.
func (s *Store) Claim(ctx context.Context, lease Lease, r Range) (*Task, error) {
	return s.claim(ctx, lease, `t.batch_id = $3 AND t.last = $4::bigint`, r.Batch, r.Last)
}

// ClaimNext leases the waiting task that is next in turn, if there is one.
func (s *Store) ClaimNext(ctx context.Context, lease Lease) (*Task, error) {
	return s.claim(ctx, lease, `(t.batch_id, t.last) = (
		SELECT b.id, next.last FROM lpscreen.batch b, lpscreen.base m, LATERAL (
			SELECT last, token FROM lpscreen.task
			WHERE batch_id = b.id AND (token IS NULL OR token = $1) ORDER BY token IS NULL, last LIMIT 1) next
		WHERE `+runnableBatch+`
		ORDER BY next.token IS NULL, array_position('{high,normal,low}', b.priority::text), b.id LIMIT 1)`)
}

func (s *Store) claim(ctx context.Context, lease Lease, which string, args ...any) (*Task, error) {
	scan := func(row pgx.CollectableRow) (*Task, error) {
		t := &Task{Token: lease.Token}
		fields := []any{&t.Batch, &t.First, &t.Last, &t.Losses, &t.Strikes, &t.BatchName, &t.Base.ID, &t.Base.Fingerprint, &t.Maximize}
		return t, row.Scan(append(fields, optionFields(&t.Options)...)...)
	}
	// A claim need not wait for the disk: if a crash undoes it, its token is simply refused.
	task, err := firstOf(write(ctx, s, scan, `
		UPDATE lpscreen.task t SET token = $1, claimed_at = now(), lease_until = now() + $2::interval
		FROM lpscreen.batch b, lpscreen.base m, set_config('synchronous_commit', 'off', true)
		WHERE `+which+` AND (t.token IS NULL OR t.token = $1) AND b.id = t.batch_id AND `+runnableBatch+`
		RETURNING t.batch_id, t.first, t.last, t.losses, t.strikes, b.name, m.id, encode(m.fingerprint, 'hex'), m.maximize, `+optionColumns,
		append([]any{lease.Token, lease.Duration}, args...)...))
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, nil
	}
	return task, err
}

// Release hands back what is left of a task, if the lease still holds. With split, it
// comes back as two halves.
func (s *Store) Release(ctx context.Context, task *Task, split bool) error {
	return s.exec(ctx, `
		WITH old AS (
			SELECT batch_id, first, last, CASE WHEN $2 THEN first + (last - first + 1) / 2 ELSE first END AS middle
			FROM lpscreen.task WHERE token = $1 FOR UPDATE
		), kept AS (
			UPDATE lpscreen.task t SET first = old.middle, token = NULL, sent_at = NULL, strikes = 0
			FROM old WHERE t.batch_id = old.batch_id AND t.last = old.last
		)
		INSERT INTO lpscreen.task (batch_id, first, last) SELECT batch_id, first, middle - 1 FROM old WHERE middle > first`,
		task.Token, split)
}

// ReclaimTasks makes the tasks whose leases have run out wait again, and returns them.
func (s *Store) ReclaimTasks(ctx context.Context) ([]Range, error) {
	return write(ctx, s, pgx.RowToStructByPos[Range], `
		UPDATE lpscreen.task SET token = NULL, sent_at = NULL, losses = losses + 1
		WHERE token = ANY(ARRAY(SELECT token FROM lpscreen.task WHERE token IS NOT NULL AND lease_until < now() FOR UPDATE SKIP LOCKED))
		RETURNING batch_id, first, last`)
}

// Lane names a queue: one of the priorities, or Recovered.
type Lane string

// Recovered is the lane of tasks that lost their worker. They have waited their turn once.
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

// NewerWork names the open batches and the schedules that this program leaves to a later release.
func (s *Store) NewerWork(ctx context.Context) ([]string, error) {
	return all(ctx, s.pool, pgx.RowTo[string], `
		SELECT 'batch ' || b.name FROM lpscreen.batch b JOIN lpscreen.base m ON m.id = b.base_id
		WHERE `+openBatch+` AND NOT (`+knownFormats+`)
		UNION ALL
		SELECT 'schedule ' || s.name FROM lpscreen.schedule s WHERE `+newerSchedule)
}
