package store

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// Submission is a batch to be stored.
type Submission struct {
	// Name may be empty, and is then made from the base or schedule, the time and a number.
	Name       string
	Base       BaseInfo
	Options    sensitivity.Options
	Priority   Priority
	Candidates iter.Seq2[candidates.Encoded, error]
	// TaskEnds is called after the last candidate. It returns the position of the last
	// candidate of each task, ascending and counted from 1.
	TaskEnds func() []int32
	// Tick, if not nil, is ended by the same transaction.
	Tick *Tick
}

var errNameTaken = errors.New("the name is taken")

// AddBatch stores a batch with its candidates and tasks, whole or not at all. If the name is
// taken by a batch with the same base version, options and candidates, it returns that
// batch and stores nothing; if by any other, it refuses.
func (s *Store) AddBatch(ctx context.Context, sub Submission) (batch Batch, added bool, err error) {
	var fingerprint []byte
	err = s.transact(ctx, func(tx pgx.Tx) error {
		id, err := one(ctx, tx, pgx.RowTo[int64], `SELECT nextval('lpscreen.batch_id_seq')`)
		if err != nil {
			return err
		}
		var count int
		if count, fingerprint, err = copyCandidates(ctx, tx, id, sub.Candidates); err != nil {
			return err
		}
		if err := copyTasks(ctx, tx, id, sub.TaskEnds()); err != nil {
			return err
		}
		// The name is taken last, so that a client that stalls in a COPY blocks nobody.
		if batch, err = insertBatch(ctx, tx, id, sub, count, fingerprint); err != nil || sub.Tick == nil {
			return err
		}
		return endTick(ctx, tx, sub.Tick, id)
	})
	switch {
	case errors.Is(err, errNameTaken):
		batch, err = s.sameBatch(ctx, sub, fingerprint)
		return batch, false, err
	case sqlState(err) == codeForeignKey:
		return batch, false, Refuse("the base or schedule of the batch has just been removed")
	default:
		return batch, err == nil, err
	}
}

func copyTasks(ctx context.Context, tx pgx.Tx, batch int64, ends []int32) error {
	_, err := tx.CopyFrom(ctx, pgx.Identifier{"lpscreen", "task"}, []string{"batch_id", "first", "last"},
		pgx.CopyFromSlice(len(ends), func(k int) ([]any, error) {
			if k == 0 {
				return []any{batch, 1, ends[k]}, nil
			}
			return []any{batch, ends[k-1] + 1, ends[k]}, nil
		}))
	return err
}

func insertBatch(ctx context.Context, tx pgx.Tx, id int64, sub Submission, count int, fingerprint []byte) (Batch, error) {
	name := sub.Name
	var schedule *int64
	if sub.Tick != nil {
		name, schedule = madeName(sub.Tick.Schedule.Name, sub.Tick.DueAt, id), &sub.Tick.Schedule.ID
	} else if name == "" {
		name = madeName(sub.Base.Name, time.Now(), id)
	}
	values := []any{id, name, sub.Base.ID, schedule, lp.ChangeFormat, fingerprint, string(sub.Priority), count}
	batch := Batch{ID: id, Name: name, Base: sub.Base, Options: sub.Options, Priority: sub.Priority}
	err := tx.QueryRow(ctx, `INSERT INTO lpscreen.batch (id, name, base_id, schedule_id, format, fingerprint, priority,
			candidates, `+optionColumns+`, finished_at)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, CASE WHEN $8 = 0 THEN now() END)
		ON CONFLICT (name) DO NOTHING RETURNING submitted_at, `+progressColumns,
		append(values, optionValues(sub.Options)...)...).Scan(append([]any{&batch.SubmittedAt}, batch.fields()...)...)
	switch {
	case !errors.Is(err, pgx.ErrNoRows):
		return batch, err
	case sub.Name == "":
		return Batch{}, Refuse("there already is a batch named %q", name)
	default:
		return Batch{}, errNameTaken
	}
}

func madeName(stem string, at time.Time, id int64) string {
	return fmt.Sprintf("%s-%s-%d", stem, at.Format("20060102-1504"), id)
}

// sameBatch returns the batch that holds the name, if the submission repeats it.
// Priority, task size and time limit change no answer, and are not compared.
func (s *Store) sameBatch(ctx context.Context, sub Submission, fingerprint []byte) (Batch, error) {
	o := optionValues(sub.Options)
	difference, err := one(ctx, s.pool, pgx.RowTo[string], `SELECT CASE
			WHEN base_id <> $2 THEN 'another base, or another version of it'
			WHEN fingerprint <> $3 THEN 'other candidates'
			WHEN (method::text, delta, compare_cold, break_even) <> ($4, $5, $6, $7) THEN 'another method or other options'
			ELSE '' END
		FROM lpscreen.batch WHERE name = $1`, sub.Name, sub.Base.ID, fingerprint, o[0], o[1], o[2], o[3])
	if err != nil {
		return Batch{}, missing(err, "batch", sub.Name)
	}
	if difference != "" {
		return Batch{}, Refuse("there already is a batch named %q, with %s: choose another name, or delete it", sub.Name, difference)
	}
	return s.Batch(ctx, sub.Name)
}
