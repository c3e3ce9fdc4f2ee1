package store

import (
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/cases"
	"lpscreen/internal/sensitivity"
)

// Priority orders batches: no task starts while one of a higher priority waits.
type Priority string

// The priorities, from the highest.
const (
	High   Priority = "high"
	Normal Priority = "normal"
	Low    Priority = "low"
)

// ParsePriority returns the priority of that name.
func ParsePriority(name string) (Priority, error) {
	switch priority := Priority(name); priority {
	case High, Normal, Low:
		return priority, nil
	default:
		return "", Refuse("unknown priority %q: use high, normal or low", name)
	}
}

// State tells where a batch stands.
type State string

// A cancelled batch has candidates without a result; a batch that is done has none.
const (
	Queued    State = "queued"
	Running   State = "running"
	Cancelled State = "cancelled"
	Done      State = "done"
)

// Open reports whether workers still have to work on the batch.
func (s State) Open() bool { return s == Queued || s == Running }

// Batch describes a batch and its progress.
type Batch struct {
	ID          int64
	Name        string
	Base        BaseInfo
	Options     sensitivity.Options
	Priority    Priority
	SubmittedAt time.Time
	// Warnings tell how its files were read. Those of the model are in Base.
	Warnings []string
	Layout
	FailedCases int
	Progress

	// Watched holds the keys of the watched values, and Outcomes the solve of each case or, with
	// only watched values, of the base. Batches leaves both empty.
	Watched  []string
	Outcomes []cases.Outcome
	hasStudy bool
}

// Progress is the part of a batch that changes. Candidates counts each once for every case.
// Done counts all results, the failed and invalid ones too.
type Progress struct {
	State                             State
	Candidates, Done, Failed, Invalid int
	StartedAt, FinishedAt             *time.Time
}

func (p *Progress) fields() []any {
	return []any{&p.State, &p.Candidates, &p.Done, &p.Failed, &p.Invalid, &p.StartedAt, &p.FinishedAt}
}

// optionColumns lists the options, which batches and schedules both hold.
const optionColumns = `method, delta, compare_cold, break_even, time_limit`

func optionFields(o *sensitivity.Options) []any {
	return []any{&o.Method, &o.Delta, &o.CompareCold, &o.BreakEven, &o.TimeLimit}
}

// optionValues spells out the defaults, so that equal options are stored alike.
func optionValues(o sensitivity.Options) []any {
	if o.Method == "" {
		o.Method = sensitivity.Auto
	}
	if o.Delta == 0 {
		o.Delta = sensitivity.DefaultDelta
	}
	return []any{string(o.Method), o.Delta, o.CompareCold, o.BreakEven, storedLimit(o.TimeLimit)}
}

// storedLimit keeps a tiny time limit from being rounded to zero, which means none.
func storedLimit(limit time.Duration) time.Duration {
	if limit > 0 {
		return max(limit, time.Microsecond)
	}
	return 0
}

const selectBatches = `SELECT b.id, b.name, priority, submitted_at, b.warnings, study_fingerprint IS NOT NULL, ` + layoutColumns + `,
		(SELECT count(*) FROM lpscreen.batch_case WHERE batch_id = b.id AND status = 'failed'), ` + optionColumns + `,
		(SELECT state FROM lpscreen.batches WHERE batch = b.name), candidates, done, failed, invalid, started_at, finished_at,
		` + baseColumns + `
	FROM lpscreen.batch b JOIN lpscreen.base m ON m.id = b.base_id `

func scanBatch(row pgx.CollectableRow) (b Batch, err error) {
	own := []any{&b.ID, &b.Name, &b.Priority, &b.SubmittedAt, &b.Warnings, &b.hasStudy, &b.PerCase, &b.Cases, &b.FailedCases}
	err = row.Scan(slices.Concat(own, optionFields(&b.Options), b.fields(), b.Base.fields())...)
	b.Options.BatchSize = b.PerCase
	return b, err
}

// Batch describes the batch of that name.
func (s *Store) Batch(ctx context.Context, name string) (Batch, error) {
	batch, err := one(ctx, s.pool, scanBatch, selectBatches+`WHERE b.name = $1`, clean(name))
	if err != nil {
		return batch, missing(err, "batch", name)
	}
	err = s.readStudy(ctx, &batch)
	return batch, err
}

// Batches lists all batches, the oldest first.
func (s *Store) Batches(ctx context.Context) ([]Batch, error) {
	return all(ctx, s.pool, scanBatch, selectBatches+`ORDER BY b.id`)
}

// progressColumns lists the fields of Progress from the row of a batch alone, which is
// quicker than the view: a batch counts as queued until its first result.
const progressColumns = `CASE WHEN finished_at IS NOT NULL THEN 'done' WHEN cancelled_at IS NOT NULL THEN 'cancelled'
	WHEN done > 0 THEN 'running' ELSE 'queued' END, candidates, done, failed, invalid, started_at, finished_at`

// Poll returns the progress of a batch. It reads one row, and can be called often.
func (s *Store) Poll(ctx context.Context, batch Batch) (progress Progress, err error) {
	err = s.pool.QueryRow(ctx, `SELECT `+progressColumns+` FROM lpscreen.batch WHERE id = $1`, batch.ID).Scan(progress.fields()...)
	return progress, missing(err, "batch", batch.Name)
}

// BranchCounts counts the results of a batch by the branch that settled them.
func (s *Store) BranchCounts(ctx context.Context, batch int64) (map[sensitivity.Branch]int, error) {
	rows, err := s.pool.Query(ctx, `SELECT branch, count(*) FROM lpscreen.result WHERE batch_id = $1 AND branch IS NOT NULL GROUP BY branch`, batch)
	if err != nil {
		return nil, err
	}
	var branch sensitivity.Branch
	var count int
	counts := map[sensitivity.Branch]int{}
	_, err = pgx.ForEachRow(rows, []any{&branch, &count}, func() error {
		counts[branch] = count
		return nil
	})
	return counts, err
}

// Rate returns the results per second of a batch: over the last minute while it is open,
// so that an outage does not spoil the estimate for good, and over its whole run once done.
func (s *Store) Rate(ctx context.Context, batch Batch) (float64, error) {
	switch {
	case batch.StartedAt == nil || batch.State == Cancelled:
		return 0, nil
	case batch.FinishedAt != nil:
		return float64(batch.Done) / max(batch.FinishedAt.Sub(*batch.StartedAt), time.Millisecond).Seconds(), nil
	}
	return one(ctx, s.pool, pgx.RowTo[float64], `
		SELECT (SELECT count(*) FROM lpscreen.result WHERE batch_id = $1 AND finished_at >= since)
			/ greatest(extract(epoch FROM now() - since), 0.001)::float8
		FROM greatest($2::timestamptz, now() - interval '1 minute') since`, batch.ID, batch.StartedAt)
}
