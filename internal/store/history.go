package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// selectSuperseded finds the batches that have as many successors as their schedule keeps. A
// successor is a newer batch that is done and no less useful, on a scale of three: it answered
// most of its candidates, some, or none.
const selectSuperseded = `
	WITH history AS (
		SELECT b.id, b.name, b.schedule_id, s.keep, b.finished_at IS NOT NULL AS done,
			CASE WHEN answers > b.candidates / 2 THEN 'most' WHEN answers > 0 THEN 'some' ELSE 'none' END AS answered
		FROM lpscreen.schedule s JOIN lpscreen.batch b ON b.schedule_id = s.id,
			LATERAL (SELECT b.done - b.failed - b.invalid AS answers) a
		WHERE s.keep > 0 AND NOT (` + openBatch + `)
	), counted AS (
		SELECT id, name, keep, CASE answered
			WHEN 'most' THEN count(*) FILTER (WHERE done AND answered = 'most') OVER newer
			WHEN 'some' THEN count(*) FILTER (WHERE done AND answered <> 'none') OVER newer
			ELSE count(*) FILTER (WHERE done) OVER newer END AS successors
		FROM history
		WINDOW newer AS (PARTITION BY schedule_id ORDER BY id DESC ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
	)
	SELECT id, name FROM counted WHERE successors >= keep ORDER BY id`

// PruneHistory bounds the history of the schedules that ask for it, and returns the names of
// the batches that it deleted. Neither a run in progress, a failed tick nor a batch of invalid
// candidates pushes out the last good results.
func (s *Store) PruneHistory(ctx context.Context) (deleted []string, err error) {
	type named struct {
		ID   int64
		Name string
	}
	old, err := all(ctx, s.pool, pgx.RowToStructByPos[named], selectSuperseded)
	if err != nil {
		return nil, err
	}
	for _, batch := range old {
		if err := s.Delete(ctx, batch.ID); err != nil {
			return deleted, err
		}
		deleted = append(deleted, batch.Name)
	}
	return deleted, s.exec(ctx, `
		DELETE FROM lpscreen.tick t USING lpscreen.schedule s
		WHERE s.id = t.schedule_id AND s.keep > 0 AND t.batch_id IS NULL AND t.finished_at IS NOT NULL AND t.id < (
			SELECT id FROM lpscreen.tick WHERE schedule_id = s.id ORDER BY id DESC OFFSET greatest(s.keep - 1, 0) LIMIT 1)`)
}
