package store

import (
	"context"
	"encoding/json"
	"io"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/design"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/sensitivity"
)

// Settings say how the candidates of a batch are to be run.
type Settings struct {
	Options  sensitivity.Options
	Priority Priority
	// Chunk is the number of candidates in a task. Zero sizes tasks by expected work.
	Chunk int
}

// Schedule is a batch that is submitted again and again.
type Schedule struct {
	ID             int64
	Name           string
	Cron, TimeZone string
	Base           string
	// Source is the name of the table, if FromTable, or else of the stored file.
	Source    string
	FromTable bool
	Input     candidates.Options
	Settings
	// Keep bounds the finished batches that are kept. Zero keeps all.
	Keep int
	// NextAt is nil while the schedule is paused.
	NextAt *time.Time
}

const scheduleColumns = `name, cron, time_zone, base_name, source, from_table,
	sheet, skip_invalid, decimal_mark, encoding, profit, cost, priority, chunk, keep, next_at, ` + optionColumns

// ownFields follows scheduleColumns, up to the options.
func (s *Schedule) ownFields() []any {
	return []any{
		&s.Name, &s.Cron, &s.TimeZone, &s.Base, &s.Source, &s.FromTable,
		&s.Input.Sheet, &s.Input.SkipInvalid, &s.Input.Decimal, &s.Input.Encoding, &s.Input.Profit, &s.Input.Cost,
		&s.Priority, &s.Chunk, &s.Keep, &s.NextAt,
	}
}

// fields follows "s.id, " + scheduleColumns.
func (s *Schedule) fields() []any {
	return append(append([]any{&s.ID}, s.ownFields()...), optionFields(&s.Options)...)
}

const selectSchedules = `SELECT s.id, ` + scheduleColumns + ` FROM lpscreen.schedule s `

func scanSchedule(row pgx.CollectableRow) (s Schedule, err error) {
	err = row.Scan(s.fields()...)
	return s, err
}

// Now returns the server's time, which is the only clock that schedules go by.
func (s *Store) Now(ctx context.Context) (time.Time, error) {
	return one(ctx, s.pool, pgx.RowTo[time.Time], `SELECT now()`)
}

// studyRecord is the JSON that a schedule keeps its study in.
type studyRecord struct {
	Format int `json:"format"`
	design.Source
}

const studyRecordFormat = 1

// AddSchedule stores a schedule with its study, and with the content of its file unless it reads a table.
func (s *Store) AddSchedule(ctx context.Context, schedule Schedule, study design.Source, file io.Reader) (err error) {
	var record []byte
	if !study.IsZero() {
		if record, err = json.Marshal(studyRecord{studyRecordFormat, study}); err != nil {
			return err
		}
	}
	if schedule.Source, err = s.storable(ctx, schedule.Source); err != nil {
		return err
	}
	schedule.Input.Sheet = clean(schedule.Input.Sheet)
	err = s.transact(ctx, func(tx pgx.Tx) error {
		if err := lockBaseName(ctx, tx, schedule.Base); err != nil {
			return err
		}
		if _, err := findBase(ctx, tx, schedule.Base, Newest); err != nil {
			return err
		}
		id, err := one(ctx, tx, pgx.RowTo[int64], `INSERT INTO lpscreen.schedule (`+scheduleColumns+`, study)
			VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22) RETURNING id`,
			slices.Concat(schedule.ownFields(), optionValues(schedule.Options), []any{record})...)
		if err != nil || schedule.FromTable {
			return err
		}
		return scheduleParts.write(ctx, tx, id, file)
	})
	if sqlState(err) == codeUnique {
		return Refuse("there already is a schedule named %q: remove it first", schedule.Name)
	}
	return err
}

// Schedule returns the schedule of that name.
func (s *Store) Schedule(ctx context.Context, name string) (Schedule, error) {
	schedule, err := one(ctx, s.pool, scanSchedule, selectSchedules+`WHERE name = $1`, clean(name))
	return schedule, missing(err, "schedule", name)
}

// ScheduleFile copies the stored file of a schedule to w.
func (s *Store) ScheduleFile(ctx context.Context, schedule int64, w io.Writer) error {
	return scheduleParts.read(ctx, s, schedule, w)
}

// ScheduleStudy returns the study of a schedule, as the user wrote it.
func (s *Store) ScheduleStudy(ctx context.Context, schedule Schedule) (design.Source, error) {
	data, err := one(ctx, s.pool, pgx.RowTo[[]byte], `SELECT study FROM lpscreen.schedule WHERE id = $1`, schedule.ID)
	if data == nil {
		return design.Source{}, missing(err, "schedule", schedule.Name)
	}
	var record studyRecord
	if json.Unmarshal(data, &record) != nil || record.Format != studyRecordFormat {
		return design.Source{}, Refuse("the study of schedule %q is damaged, or in a newer format", schedule.Name)
	}
	return record.Source, nil
}

// ScheduleStatus is a row of the view lpscreen.schedules.
type ScheduleStatus struct {
	Name      string     `json:"schedule"`
	Cron      string     `json:"cron"`
	TimeZone  string     `json:"time_zone"`
	Base      string     `json:"base"`
	Source    string     `json:"source"`
	FromTable bool       `json:"from_table"`
	Paused    bool       `json:"paused"`
	NextAt    *time.Time `json:"next_at"`
	LastDueAt *time.Time `json:"last_due_at"`
	LastState *string    `json:"last_state"`
	LastBatch *string    `json:"last_batch"`
	LastError *string    `json:"last_error"`
}

// Schedules lists the schedules, each with the outcome of its last tick.
func (s *Store) Schedules(ctx context.Context) ([]ScheduleStatus, error) {
	return all(ctx, s.pool, pgx.RowToStructByPos[ScheduleStatus], `SELECT schedule, cron, time_zone, base, source, from_table,
		paused, next_at, last_due_at, last_state, last_batch, last_error FROM lpscreen.schedules ORDER BY schedule`)
}

// PauseSchedule stops a schedule from firing.
func (s *Store) PauseSchedule(ctx context.Context, schedule int64) error {
	return s.exec(ctx, `UPDATE lpscreen.schedule SET next_at = NULL WHERE id = $1`, schedule)
}

// ResumeSchedule gives a paused schedule its next tick, and leaves any other as it is.
func (s *Store) ResumeSchedule(ctx context.Context, schedule int64, next time.Time) error {
	return s.exec(ctx, `UPDATE lpscreen.schedule SET next_at = $2 WHERE id = $1 AND next_at IS NULL`, schedule, next)
}

// RemoveSchedule removes a schedule and its ticks. Its batches stay.
func (s *Store) RemoveSchedule(ctx context.Context, schedule int64) error {
	return s.exec(ctx, `DELETE FROM lpscreen.schedule WHERE id = $1`, schedule)
}
