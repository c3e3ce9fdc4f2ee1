package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// Cancel stops a batch and keeps its results. Workers notice at their next heartbeat.
// A batch that is done stays done.
func (s *Store) Cancel(ctx context.Context, batch int64) error {
	return s.exec(ctx, `UPDATE lpscreen.batch b SET cancelled_at = now() WHERE id = $1 AND `+openBatch, batch)
}

// retryRun bounds the tasks of a retry, whose candidates tend to be slow.
const retryRun = 16

// Retry opens a batch again for its failed candidates and for those that a cancellation
// left, under the time limit in batch.Options. Workers find the tasks within a beat.
func (s *Store) Retry(ctx context.Context, batch Batch) (Batch, error) {
	err := s.transact(ctx, func(tx pgx.Tx) error {
		// With the row of the batch locked, no result can be committed.
		if _, err := one(ctx, tx, pgx.RowTo[int64], `SELECT id FROM lpscreen.batch WHERE id = $1 FOR NO KEY UPDATE`, batch.ID); err != nil {
			return missing(err, "batch", batch.Name)
		}
		// Positions in results become those in tasks; see Layout. Consecutive ones differ from their rank by a constant.
		_, err := tx.Exec(ctx, `
			WITH undone AS (
				DELETE FROM lpscreen.result WHERE batch_id = $1 AND gain IS NULL AND status = 'failed'
				RETURNING (position - 1) % $4 * $5 + (position - 1) / $4 + 1 AS position
			), tasks AS (
				INSERT INTO lpscreen.task (batch_id, first, last)
				SELECT $1, min(position), max(position)
				FROM (SELECT position, position - row_number() OVER (ORDER BY position) AS run FROM undone) u
				GROUP BY run, position / $2
			)
			UPDATE lpscreen.batch
			SET done = done - n, failed = failed - n, cancelled_at = NULL, time_limit = $3,
				finished_at = CASE WHEN n = 0 THEN finished_at END
			FROM (SELECT count(*) AS n FROM undone) u WHERE id = $1`,
			batch.ID, retryRun, storedLimit(batch.Options.TimeLimit), batch.stride(), batch.PerCase)
		if err == nil {
			batch, err = one(ctx, tx, scanBatch, selectBatches+`WHERE b.id = $1`, batch.ID)
		}
		return err
	})
	return batch, err
}

// Delete removes a batch with its candidates and results, also while it runs.
func (s *Store) Delete(ctx context.Context, batch int64) error {
	if err := s.Cancel(ctx, batch); err != nil {
		return err
	}
	for {
		// Tasks are locked before their batch, as in Save. Results go last, when no more can come.
		err := s.transact(ctx, func(tx pgx.Tx) error {
			var steps pgx.Batch
			steps.Queue(`DELETE FROM lpscreen.task WHERE batch_id = $1`, batch)
			steps.Queue(`DELETE FROM lpscreen.batch WHERE id = $1`, batch)
			steps.Queue(`DELETE FROM lpscreen.result WHERE batch_id = $1`, batch)
			return tx.SendBatch(ctx, &steps).Close()
		})
		if sqlState(err) != codeDeadlock {
			return err
		}
	}
}
