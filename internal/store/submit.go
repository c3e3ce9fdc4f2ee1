package store

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/cases"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// Submission is a batch to be stored.
type Submission struct {
	// Name may be empty, and is then made from the base or schedule, the time and a number.
	Name    string
	Base    BaseInfo
	Options sensitivity.Options
	// DefaultMethod tells that the user chose no method. The submission then also repeats
	// a batch with the method interior, which was the default of the first release.
	DefaultMethod bool
	Priority      Priority
	Warnings      []string
	Study         cases.Study
	// Cases has an element for each case of the study. With only watched values it has one.
	Cases      []SolvedCase
	Candidates iter.Seq2[candidates.Encoded, error]
	// TaskEnds is called after the last candidate. It returns the position of the last
	// candidate of each task, ascending and counted from 1. Every case is cut alike.
	TaskEnds func() []int32
	// Tick, if not nil, is ended by the same transaction.
	Tick *Tick
}

var errNameTaken = errors.New("the name is taken")

// newBatch is a submission on its way into the database.
type newBatch struct {
	Submission
	id     int64
	layout Layout
	keys   []string
	// fingerprint is of the candidates. That of the study is nil if there is none.
	fingerprint, studyFingerprint []byte
}

// AddBatch stores a batch with its candidates, cases and tasks, whole or not at all. If the name
// is taken by a batch with the same base version, options, study and candidates, it returns that
// batch and stores nothing; if by any other, it refuses.
func (s *Store) AddBatch(ctx context.Context, sub Submission) (batch Batch, added bool, err error) {
	b, err := s.prepareBatch(ctx, sub)
	if err != nil {
		return batch, false, err
	}
	err = s.transact(ctx, func(tx pgx.Tx) error {
		if err := b.copyParts(ctx, tx); err != nil {
			return err
		}
		// The name is taken last, so that a client that stalls in a COPY blocks nobody.
		if batch, err = b.insert(ctx, tx); err != nil || sub.Tick == nil {
			return err
		}
		return endTick(ctx, tx, sub.Tick, b.id)
	})
	switch {
	case errors.Is(err, errNameTaken):
		batch, err = s.sameBatch(ctx, b)
		return batch, false, err
	case sqlState(err) == codeForeignKey:
		return batch, false, Refuse("the base or schedule of the batch has just been removed")
	default:
		return batch, err == nil, err
	}
}

func (s *Store) prepareBatch(ctx context.Context, sub Submission) (b *newBatch, err error) {
	b = &newBatch{Submission: sub}
	if b.Warnings, err = s.allStorable(ctx, sub.Warnings); err != nil {
		return nil, err
	}
	if b.keys, err = s.allStorable(ctx, sub.Study.Watch.Keys()); err != nil {
		return nil, err
	}
	b.Cases = slices.Clone(sub.Cases)
	for k := range b.Cases {
		if b.Cases[k].Message, err = s.storable(ctx, b.Cases[k].Message); err != nil {
			return nil, err
		}
		if b.Cases[k].Status == lp.Optimal && len(sub.Study.Cases) > 0 {
			b.layout.Cases++
		}
	}
	if !sub.Study.IsZero() {
		sum := sha256.Sum256(sub.Study.Encode())
		b.studyFingerprint = sum[:]
	}
	return b, nil
}

// copyParts stores all but the row of the batch.
func (b *newBatch) copyParts(ctx context.Context, tx pgx.Tx) (err error) {
	if b.id, err = one(ctx, tx, pgx.RowTo[int64], `SELECT nextval('lpscreen.batch_id_seq')`); err != nil {
		return err
	}
	if b.layout.PerCase, b.fingerprint, err = copyCandidates(ctx, tx, b.id, b.Candidates); err != nil {
		return err
	}
	if err := copyCases(ctx, tx, b.id, b.Study, b.Cases); err != nil {
		return err
	}
	ends, first := b.TaskEnds(), 1
	_, err = tx.CopyFrom(ctx, pgx.Identifier{"lpscreen", "task"}, []string{"batch_id", "first", "last"},
		pgx.CopyFromSlice(len(ends)*b.layout.stride(), func(k int) ([]any, error) {
			last := k/len(ends)*b.layout.PerCase + int(ends[k%len(ends)])
			row := []any{b.id, first, last}
			first = last + 1
			return row, nil
		}))
	return err
}

func (b *newBatch) insert(ctx context.Context, tx pgx.Tx) (Batch, error) {
	name := b.Name
	var schedule *int64
	if b.Tick != nil {
		name, schedule = madeName(b.Tick.Schedule.Name, b.Tick.DueAt, b.id), &b.Tick.Schedule.ID
	} else if name == "" {
		name = madeName(b.Base.Name, time.Now(), b.id)
	}
	var watchList []byte
	if len(b.Study.Watch) > 0 {
		watchList = cases.Study{Watch: b.Study.Watch}.Encode()
	}
	batch := Batch{
		ID: b.id, Name: name, Base: b.Base, Options: b.Options, Priority: b.Priority, Warnings: b.Warnings,
		Layout: b.layout, Watched: b.keys, Outcomes: outcomesOf(b.Cases), hasStudy: !b.Study.IsZero(),
	}
	for _, outcome := range batch.Outcomes {
		if outcome.Status == lp.Failed {
			batch.FailedCases++
		}
	}
	values := []any{
		b.id, name, b.Base.ID, schedule, lp.ChangeFormat, b.fingerprint, string(b.Priority), b.layout.Results(),
		b.Warnings, b.layout.Cases, b.studyFingerprint, watchList, b.keys,
	}
	err := tx.QueryRow(ctx, `INSERT INTO lpscreen.batch (id, name, base_id, schedule_id, format, fingerprint, priority, candidates,
			warnings, cases, study_fingerprint, watch_list, watched_keys, `+optionColumns+`, finished_at)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, CASE WHEN $8 = 0 THEN now() END)
		ON CONFLICT (name) DO NOTHING RETURNING submitted_at, `+progressColumns,
		append(values, optionValues(b.Options)...)...).Scan(append([]any{&batch.SubmittedAt}, batch.fields()...)...)
	switch {
	case !errors.Is(err, pgx.ErrNoRows):
		return batch, err
	case b.Name == "":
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
func (s *Store) sameBatch(ctx context.Context, sub *newBatch) (Batch, error) {
	o := optionValues(sub.Options)
	difference, err := one(ctx, s.pool, pgx.RowTo[string], `SELECT CASE
			WHEN base_id <> $2 THEN 'another base, or another version of it'
			WHEN study_fingerprint IS DISTINCT FROM $8 THEN 'other watched values or cases'
			WHEN fingerprint <> $3 THEN 'other candidates'
			WHEN method::text <> $4 AND NOT ($9 AND method = 'interior') OR (delta, compare_cold, break_even) <> ($5, $6, $7)
				THEN 'another method or other options'
			ELSE '' END
		FROM lpscreen.batch WHERE name = $1`,
		sub.Name, sub.Base.ID, sub.fingerprint, o[0], o[1], o[2], o[3], sub.studyFingerprint, sub.DefaultMethod)
	if err != nil {
		return Batch{}, missing(err, "batch", sub.Name)
	}
	if difference != "" {
		return Batch{}, Refuse("there already is a batch named %q, with %s: choose another name, or delete it", sub.Name, difference)
	}
	return s.Batch(ctx, sub.Name)
}
