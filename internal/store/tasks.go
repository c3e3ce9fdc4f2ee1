package store

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/basefile"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// Range is a run of candidates of a batch, by their positions in its Layout. Batch and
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
	Layout
	Watched  int // how many values
	Maximize bool
	Options  sensitivity.Options
	// Losses counts the leases on the task that ran out.
	Losses int
	// Strikes counts how often its first candidate was started alone. Save stores it.
	Strikes int
	// Piece is the size of the tasks that Claim merged into this one, or zero if it merged none.
	Piece int

	key SolveKey
}

// SolveKey tells what the first candidate of the task is screened against.
func (t *Task) SolveKey() SolveKey {
	key := t.key
	if _, key.Case = t.locate(t.First); t.Cases == 0 && t.Watched == 0 {
		return key.OfBase()
	}
	return key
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
//
// The waiting tasks that follow it without a gap are merged into it, up to ahead more
// candidates, so that tiny tasks share the cost of the claim and the save. A task that has
// lost a worker is never merged.
func (s *Store) Claim(ctx context.Context, lease Lease, r Range, ahead int) (*Task, error) {
	if ahead <= 0 {
		return s.claim(ctx, lease, `chosen AS (SELECT $3::bigint AS batch_id, NULL::integer AS first, $4::bigint AS last, 0 AS piece)`, r.Batch, r.Last)
	}
	// Claims lock in ascending order, so they wait for each other without a deadlock.
	return s.claim(ctx, lease, `near AS (
			SELECT first, last, losses FROM lpscreen.task
			WHERE batch_id = $3 AND last BETWEEN $4::integer AND $4 + $5::bigint AND (token IS NULL OR token = $1)
				AND (SELECT first <= $4 AND (token IS NULL OR token = $1) FROM lpscreen.task WHERE batch_id = $3 AND last >= $4 ORDER BY last LIMIT 1)
				AND EXISTS (SELECT FROM lpscreen.batch b, lpscreen.base m WHERE b.id = $3 AND `+runnableBatch+`)
			ORDER BY last FOR UPDATE
		), runs AS (
			SELECT min(first) OVER w AS first, last, count(*) OVER w AS tasks,
				sum(last - first + 1) OVER w AS candidates, sum(losses) OVER w AS losses
			FROM near WINDOW w AS (ORDER BY last)
		), chosen AS (
			SELECT $3::bigint AS batch_id, first, last, CASE WHEN tasks > 1 THEN candidates / tasks ELSE 0 END AS piece FROM runs
			WHERE first <= $4 AND candidates = last - first + 1 AND (tasks = 1 OR losses = 0) ORDER BY last DESC LIMIT 1
		), merged AS (
			DELETE FROM lpscreen.task WHERE batch_id = $3 AND last >= $4 AND last < (SELECT last FROM chosen)
		)`, r.Batch, r.Last, ahead)
}

// ClaimNext leases the waiting task that is next in turn, if there is one.
func (s *Store) ClaimNext(ctx context.Context, lease Lease) (*Task, error) {
	return s.claim(ctx, lease, `chosen AS (
		SELECT b.id AS batch_id, NULL::integer AS first, next.last, 0 AS piece FROM lpscreen.batch b, lpscreen.base m, LATERAL (
			SELECT last, token FROM lpscreen.task
			WHERE batch_id = b.id AND (token IS NULL OR token = $1) ORDER BY token IS NULL, last LIMIT 1) next
		WHERE `+runnableBatch+`
		ORDER BY next.token IS NULL, array_position('{high,normal,low}', b.priority::text), b.id LIMIT 1)`)
}

// claim leases the task that the query "chosen" names by batch_id and last. If its column first
// is not NULL, the task starts there from now on.
func (s *Store) claim(ctx context.Context, lease Lease, queries string, args ...any) (*Task, error) {
	scan := func(row pgx.CollectableRow) (*Task, error) {
		t := &Task{Token: lease.Token}
		err := row.Scan(append([]any{
			&t.Batch, &t.First, &t.Last, &t.Losses, &t.Strikes, &t.Piece, &t.BatchName, &t.PerCase, &t.Cases, &t.Watched,
			&t.key.Base, &t.key.Fingerprint, &t.key.Submitted, &t.Maximize,
		}, optionFields(&t.Options)...)...)
		t.key.Batch, t.key.Submitted, t.Options.BatchSize = t.Batch, t.key.Submitted.UTC(), t.PerCase
		return t, err
	}
	// A claim need not wait for the disk: if a crash undoes it, its token is simply refused.
	task, err := firstOf(write(ctx, s, scan, `WITH `+queries+`
		UPDATE lpscreen.task t SET first = coalesce(c.first, t.first), token = $1, claimed_at = now(), lease_until = now() + $2::interval
		FROM chosen c, lpscreen.batch b, lpscreen.base m, set_config('synchronous_commit', 'off', true)
		WHERE t.batch_id = c.batch_id AND t.last = c.last AND (t.token IS NULL OR t.token = $1) AND b.id = t.batch_id AND `+runnableBatch+`
		RETURNING t.batch_id, t.first, t.last, t.losses, t.strikes, c.piece, b.name, `+layoutColumns+`, cardinality(b.watched_keys),
			m.id, encode(m.fingerprint, 'hex'), b.submitted_at, m.maximize, `+optionColumns,
		append([]any{lease.Token, lease.Duration}, args...)...))
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, nil
	}
	return task, err
}

// Gap is a range in which no task was waiting to end, at a moment.
type Gap struct {
	Range
	At time.Time
}

// GapFrom returns the gap from the end of a range up to the next task that can be claimed.
func (s *Store) GapFrom(ctx context.Context, r Range) (Gap, error) {
	gap := Gap{Range: Range{Batch: r.Batch, First: r.Last}}
	err := s.pool.QueryRow(ctx, `SELECT now(), coalesce((
		SELECT last - 1 FROM lpscreen.task WHERE batch_id = $1 AND last >= $2::bigint AND token IS NULL
			AND EXISTS (SELECT FROM lpscreen.batch b WHERE id = $1 AND `+openBatch+`)
		ORDER BY last LIMIT 1), $3)`, r.Batch, r.Last, math.MaxInt32).Scan(&gap.At, &gap.Last)
	return gap, err
}

// Release hands back what is left of a task, if the lease still holds. Merged tasks come
// back in their pieces. Any other comes back whole, or with split as two halves.
func (s *Store) Release(ctx context.Context, task *Task, split bool) error {
	return s.exec(ctx, `
		WITH old AS (
			SELECT batch_id, first, last,
				CASE WHEN $3::integer > 0 THEN $3 WHEN $2 THEN (last - first) / 2 + 1 ELSE last - first + 1 END AS size
			FROM lpscreen.task WHERE token = $1 FOR UPDATE
		), kept AS (
			UPDATE lpscreen.task t SET first = greatest(old.first, old.last - size + 1), token = NULL, sent_at = NULL, strikes = 0
			FROM old WHERE t.batch_id = old.batch_id AND t.last = old.last
		)
		INSERT INTO lpscreen.task (batch_id, first, last)
		SELECT batch_id, greatest(first, piece_end - size + 1), piece_end FROM old, generate_series(last - size, first, -size) piece_end`,
		task.Token, split, task.Piece)
}

// ReclaimTasks makes the tasks whose leases have run out wait again, and returns them.
func (s *Store) ReclaimTasks(ctx context.Context) ([]Range, error) {
	return write(ctx, s, pgx.RowToStructByPos[Range], `
		UPDATE lpscreen.task SET token = NULL, sent_at = NULL, losses = losses + 1
		WHERE token = ANY(ARRAY(SELECT token FROM lpscreen.task WHERE token IS NOT NULL AND lease_until < now() FOR UPDATE SKIP LOCKED))
		RETURNING batch_id, first, last`)
}

// NewerWork names the open batches and the schedules that this program leaves to a later release.
func (s *Store) NewerWork(ctx context.Context) ([]string, error) {
	return all(ctx, s.pool, pgx.RowTo[string], `
		SELECT 'batch ' || b.name FROM lpscreen.batch b JOIN lpscreen.base m ON m.id = b.base_id
		WHERE `+openBatch+` AND NOT (`+knownFormats+`)
		UNION ALL
		SELECT 'schedule ' || s.name FROM lpscreen.schedule s WHERE `+newerSchedule)
}
