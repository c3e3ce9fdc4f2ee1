package store

import (
	"cmp"
	"context"
	"encoding/hex"
	"fmt"
	"io"
	"time"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/watch"
)

// SolvedCase is a case of a submission, or the base itself in a study without cases.
type SolvedCase struct {
	cases.Outcome
	// Outline and Starts are the pieces of basefile.Encode. They are nil if the case has no
	// optimum, or changes nothing in the base.
	Outline, Starts io.Reader
}

// copyCases stores the solved cases of a batch. Their messages must be storable.
func copyCases(ctx context.Context, tx pgx.Tx, batch int64, study cases.Study, solved []SolvedCase) error {
	shares, optimal := cases.Shares(outcomesOf(solved)), 0
	for k, c := range solved {
		var (
			number           *int
			share, objective *float64
			change           []byte
		)
		if len(study.Cases) > 0 {
			change = cases.Study{Cases: study.Cases[k : k+1]}.Encode()
		}
		if c.Status == lp.Optimal {
			share, objective = &shares[optimal], &c.Objective
			optimal++
			number = new(min(optimal, len(study.Cases)))
		}
		id, err := one(ctx, tx, pgx.RowTo[int64], `
			INSERT INTO lpscreen.batch_case (batch_id, position, number, name, change, weight, share, status, message, objective, watched)
			VALUES ($1, $2, $3, nullif($4, ''), $5, $6, $7, $8, nullif($9, ''), $10, $11) RETURNING id`,
			batch, k+1, number, clean(c.Name), change, c.Weight, share, string(c.Status), c.Message, objective, c.Watched)
		if err == nil && c.Outline != nil {
			if err = caseOutlineParts.write(ctx, tx, id, c.Outline); err == nil {
				err = caseStartParts.write(ctx, tx, id, c.Starts)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func outcomesOf(solved []SolvedCase) []cases.Outcome {
	outcomes := make([]cases.Outcome, len(solved))
	for k := range solved {
		outcomes[k] = solved[k].Outcome
	}
	return outcomes
}

// readStudy fills the fields of a batch that only a study has.
func (s *Store) readStudy(ctx context.Context, batch *Batch) (err error) {
	if !batch.hasStudy {
		return nil
	}
	batch.Watched, err = one(ctx, s.pool, pgx.RowTo[[]string], `SELECT watched_keys FROM lpscreen.batch WHERE id = $1`, batch.ID)
	if err == nil {
		batch.Outcomes, err = all(ctx, s.pool, pgx.RowToStructByPos[cases.Outcome], `
			SELECT coalesce(name, ''), weight, status, coalesce(message, ''), coalesce(objective, 0), watched
			FROM lpscreen.batch_case WHERE batch_id = $1 ORDER BY position`, batch.ID)
	}
	return missing(err, "batch", batch.Name)
}

// outcomesByNumber returns the outcomes in the places of result.case_number.
func (b *Batch) outcomesByNumber() []cases.Outcome {
	if b.Cases == 0 && len(b.Outcomes) > 0 {
		return b.Outcomes
	}
	numbered := []cases.Outcome{{}}
	for _, outcome := range b.Outcomes {
		if outcome.Status == lp.Optimal {
			numbered = append(numbered, outcome)
		}
	}
	return numbered
}

// SolveKey identifies what candidates are screened against: a base, or a base under a case
// and with watched values. No key means two things, even across a restore of the database.
type SolveKey struct {
	Base        int64
	Fingerprint string
	// The rest is zero in a batch without a study, so that such batches share their base.
	Batch     int64
	Submitted time.Time
	Case      int // counts the cases that have an optimum, from 1; 0 without cases
}

// OfBase returns the key of the base alone.
func (k SolveKey) OfBase() SolveKey { return SolveKey{Base: k.Base, Fingerprint: k.Fingerprint} }

// SolveKey returns the key for the case of that name, which is empty in a batch without cases.
func (b *Batch) SolveKey(name string) (SolveKey, error) {
	key := SolveKey{Base: b.Base.ID, Fingerprint: hex.EncodeToString(b.Base.Fingerprint)}
	if b.hasStudy {
		key.Batch, key.Submitted = b.ID, b.SubmittedAt.UTC()
	}
	if b.Cases == 0 && name == "" {
		return key, nil
	}
	for _, outcome := range b.Outcomes {
		if outcome.Status == lp.Optimal {
			key.Case++
		}
		switch {
		case outcome.Name != name:
		case outcome.Status != lp.Optimal:
			return key, Refuse("the case %q is %s, and has no results: %s", name, outcome.Status, outcome.Message)
		default:
			return key, nil
		}
	}
	return key, Refuse("batch %q has no case named %q", b.Name, name)
}

// StoredCase is all that screening under one case needs, for cases.Restore.
type StoredCase struct {
	Case  *cases.Case // nil in a study without cases
	Watch watch.List
	// Base is the solved case. It is nil where the base of the batch serves as it is.
	Base *sensitivity.Base
}

// LoadCase fetches a case of a batch that has a study. The number is that of SolveKey.Case.
func (s *Store) LoadCase(ctx context.Context, batch int64, number int) (stored StoredCase, err error) {
	type row struct {
		ID            int64
		Watch, Change []byte
		OwnBase       bool
	}
	r, err := one(ctx, s.pool, pgx.RowToStructByPos[row], `
		SELECT c.id, b.watch_list, c.change, EXISTS (SELECT FROM lpscreen.case_outline_part WHERE case_id = c.id)
		FROM lpscreen.batch b JOIN lpscreen.batch_case c ON c.batch_id = b.id WHERE b.id = $1 AND c.number = $2`, batch, number)
	if err != nil {
		return stored, missing(err, "case", fmt.Sprint(number))
	}
	watched, watchErr := cases.DecodeStudy(r.Watch)
	changed, changeErr := cases.DecodeStudy(r.Change)
	if err := cmp.Or(watchErr, changeErr); err != nil {
		return stored, unreadable(err)
	}
	if stored.Watch = watched.Watch; len(changed.Cases) > 0 {
		stored.Case = &changed.Cases[0]
	}
	if r.OwnBase {
		stored.Base, err = s.loadPieces(ctx, caseOutlineParts, caseStartParts, r.ID)
	}
	return stored, err
}
