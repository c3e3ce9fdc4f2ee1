package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
)

// Tick is one firing of a schedule, under a lease.
type Tick struct {
	ID       int64
	Token    int64
	DueAt    time.Time
	Attempts int // this one included
	Schedule Schedule
}

// DueSchedules returns the schedules whose next tick has come.
func (s *Store) DueSchedules(ctx context.Context) ([]Schedule, error) {
	return all(ctx, s.pool, scanSchedule, selectSchedules+`WHERE next_at <= now() AND NOT `+newerSchedule+` ORDER BY next_at`)
}

// Firing moves a schedule on.
type Firing struct {
	// Due is the latest tick that has come, and Missed counts those before it.
	Due    time.Time
	Missed int
	Next   time.Time
}

// Fire records a tick and sets the next, unless someone has done so since the schedule was
// read. A tick that FailFiring recorded is opened again.
func (s *Store) Fire(ctx context.Context, schedule Schedule, firing Firing) error {
	return s.exec(ctx, `
		WITH moved AS (UPDATE lpscreen.schedule SET next_at = $3 WHERE id = $1 AND next_at = $2 RETURNING id)
		INSERT INTO lpscreen.tick AS t (schedule_id, due_at, missed) SELECT id, $4, $5 FROM moved
		ON CONFLICT (schedule_id, due_at) WHERE NOT manual DO UPDATE SET finished_at = NULL, error = NULL WHERE t.attempts = 0`,
		schedule.ID, schedule.NextAt, firing.Next, firing.Due, firing.Missed)
}

// FailFiring records a failed tick for a schedule whose timetable this worker cannot follow,
// and reports whether it is the first to do so. The schedule stays due for a worker that can.
func (s *Store) FailFiring(ctx context.Context, schedule Schedule, cause error) (first bool, err error) {
	message, err := s.storable(ctx, cause.Error())
	if err != nil {
		return false, err
	}
	recorded, err := write(ctx, s, pgx.RowTo[bool], `
		INSERT INTO lpscreen.tick (schedule_id, due_at, finished_at, error)
		SELECT id, next_at, now(), $3 FROM lpscreen.schedule WHERE id = $1 AND next_at = $2
		ON CONFLICT DO NOTHING RETURNING true`, schedule.ID, schedule.NextAt, message)
	return len(recorded) > 0, err
}

// ClaimTick leases the oldest tick that nobody holds, or returns nil. The ticks of one
// schedule run one after the other.
func (s *Store) ClaimTick(ctx context.Context, lease Lease) (*Tick, error) {
	scan := func(row pgx.CollectableRow) (*Tick, error) {
		t := &Tick{Token: lease.Token}
		return t, row.Scan(append([]any{&t.ID, &t.DueAt, &t.Attempts}, t.Schedule.fields()...)...)
	}
	tick, err := firstOf(write(ctx, s, scan, `
		UPDATE lpscreen.tick t SET token = $1, lease_until = now() + $2::interval, attempts = attempts + 1
		FROM lpscreen.schedule s
		WHERE s.id = t.schedule_id AND t.id = (
			SELECT id FROM lpscreen.tick k
			WHERE finished_at IS NULL AND (token IS NULL OR lease_until < now()) AND NOT EXISTS (
				SELECT FROM lpscreen.tick WHERE schedule_id = k.schedule_id AND finished_at IS NULL AND id < k.id)
				AND NOT EXISTS (SELECT FROM lpscreen.schedule s WHERE s.id = k.schedule_id AND `+newerSchedule+`)
			ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED)
		RETURNING t.id, t.due_at, t.attempts, s.id, `+scheduleColumns, lease.Token, lease.Duration))
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, nil
	}
	return tick, err
}

// ReleaseTick hands a tick back, and does not count the attempt.
func (s *Store) ReleaseTick(ctx context.Context, tick *Tick) error {
	return s.exec(ctx, `UPDATE lpscreen.tick SET token = NULL, attempts = attempts - 1 WHERE id = $1 AND token = $2`, tick.ID, tick.Token)
}

// ManualTick returns a tick for this moment that is recorded only when it ends, so
// that nothing is left behind if the caller is killed.
func (s *Store) ManualTick(ctx context.Context, schedule Schedule) (*Tick, error) {
	now, err := s.Now(ctx)
	return &Tick{DueAt: now, Schedule: schedule}, err
}

// FailTick ends a tick without a batch.
func (s *Store) FailTick(ctx context.Context, tick *Tick, cause error) error {
	message, err := s.storable(ctx, cause.Error())
	if err != nil {
		return err
	}
	sql, args := tick.ending(nil, &message)
	return s.exec(ctx, sql, args...)
}

func endTick(ctx context.Context, tx pgx.Tx, tick *Tick, batch int64) error {
	sql, args := tick.ending(&batch, nil)
	tag, err := tx.Exec(ctx, sql, args...)
	if err == nil && tag.RowsAffected() == 0 {
		return ErrLeaseLost
	}
	return err
}

func (t *Tick) ending(batch *int64, cause *string) (sql string, args []any) {
	if t.ID == 0 {
		return `INSERT INTO lpscreen.tick (batch_id, error, schedule_id, due_at, manual, finished_at)
			VALUES ($1, $2, $3, $4, true, now())`, []any{batch, cause, t.Schedule.ID, t.DueAt}
	}
	return `UPDATE lpscreen.tick SET batch_id = $1, error = $2, finished_at = now()
		WHERE id = $3 AND token = $4 AND finished_at IS NULL`, []any{batch, cause, t.ID, t.Token}
}
