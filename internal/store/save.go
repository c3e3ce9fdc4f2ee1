package store

import (
	"context"
	"strconv"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// saveResults stores results only together with the advance of their task, and only
// under its lease. So a candidate has one result, however often it is screened.
//
// COPY would be a little quicker, but a client that freezes in a COPY keeps its locks, and no
// time-out ends that. The row of the batch is updated last, since all its tasks compete for it.
// Only the batch's final save waits for the disk, which also flushes the earlier ones. If a crash
// undoes a save, it undoes the advance of the task too, and those candidates are screened again.
const saveResults = `
	WITH advanced AS (
		UPDATE lpscreen.task SET first = first + $3::integer, strikes = $4::integer
		WHERE token = $1::bigint AND first = $2::integer AND first + $3 <= last
		RETURNING batch_id, claimed_at
	), finished AS (
		DELETE FROM lpscreen.task WHERE token = $1 AND first = $2 AND first + $3 = last + 1
		RETURNING batch_id, claimed_at
	), task AS (
		SELECT * FROM advanced UNION ALL SELECT * FROM finished
	), saved AS (
		INSERT INTO lpscreen.result (batch_id, case_number, gain, fault, position, ` + resultColumns + `, watched)
		SELECT (SELECT batch_id FROM task), $10::smallint,
			CASE r.status WHEN 'optimal' THEN $5::float8 * r.objective_change + 0 WHEN 'unbounded' THEN 'Infinity' END,
			CASE r.status WHEN 'failed' THEN 1 WHEN 'invalid' THEN 2 ELSE 0 END, r.*
		FROM (SELECT generate_series($8::integer, $8 + ($3 - 1) * $9::integer, $9),
			unnest($11::text[]), unnest($12::text[]) AS status, unnest($13::text[]),
			unnest($14::float8[]), unnest($15::float8[]) AS objective_change, unnest($16::float8[]),
			unnest($17::float8[]), unnest($18::float8[]),
			unnest($19::integer[]), unnest($20::integer[]), unnest($21::integer[]), unnest($22::boolean[]),
			unnest($23::float8[]), unnest($24::float8[]), unnest($25::float8[]), unnest($26::float8[]), unnest($27::text[]),
			($28::float8[])[unnest($29::integer[]) : unnest($30::integer[])]
			WHERE EXISTS (SELECT FROM task)) r
		RETURNING 1
	)
	UPDATE lpscreen.batch b
	SET done = done + $3, failed = failed + $6::integer, invalid = invalid + $7::integer,
		started_at = least(started_at, task.claimed_at),
		finished_at = CASE WHEN done + $3 = candidates THEN clock_timestamp() END
	FROM task WHERE b.id = task.batch_id AND (SELECT count(*) FROM saved) = $3
	RETURNING CASE WHEN finished_at IS NULL THEN set_config('synchronous_commit', 'off', true) END`

type (
	result   = sensitivity.Result
	optFloat = sensitivity.Optional[float64]
	optInt   = sensitivity.Optional[int]
)

// resultArrays follows resultColumns.
var resultArrays = []column{
	textColumn(func(r *result) string { return r.Candidate }),
	textColumn(func(r *result) string { return string(r.Status) }),
	textColumn(func(r *result) string { return string(r.Branch) }),
	floatColumn(func(r *result) optFloat { return r.Objective }),
	floatColumn(func(r *result) optFloat { return r.ObjectiveChange }),
	floatColumn(func(r *result) optFloat { return r.Activity }),
	floatColumn(func(r *result) optFloat { return r.ReducedCost }),
	floatColumn(func(r *result) optFloat { return r.BreakEvenCost }),
	intColumn(func(r *result) optInt { return sensitivity.Some(r.Iterations) }),
	intColumn(func(r *result) optInt { return r.Pivots }),
	intColumn(func(r *result) optInt { return r.ColdIterations }),
	boolColumn(func(r *result) sensitivity.Optional[bool] { return r.StartFeasible }),
	floatColumn(func(r *result) optFloat { return r.PrimalResidual }),
	floatColumn(func(r *result) optFloat { return r.DualResidual }),
	floatColumn(func(r *result) optFloat { return r.Gap }),
	floatColumn(func(r *result) optFloat { return sensitivity.Some(r.Seconds) }),
	textColumn(func(r *result) string { return r.Message }),
}

// Save stores task.Strikes and the results of the first candidates of a task, which must be of
// one case, and advances task.First. The last result ends the task. If it returns ErrLeaseLost,
// it has stored nothing. It changes the messages to what the database can hold.
func (s *Store) Save(ctx context.Context, task *Task, results []sensitivity.Result) error {
	var failed, invalid int
	for k := range results {
		switch results[k].Status {
		case lp.Failed:
			failed++
		case lp.Invalid:
			invalid++
		}
		message, err := s.storable(ctx, results[k].Message)
		if err != nil {
			return err
		}
		results[k].Message = message
	}
	gainSign := -1
	if task.Maximize {
		gainSign = 1
	}
	_, caseNumber := task.locate(task.First)
	values, formats := [][]byte{strconv.AppendInt(nil, task.Token, 10)}, []int16{pgx.TextFormatCode}
	for _, n := range []int{task.First, len(results), task.Strikes, gainSign, failed, invalid, task.resultPosition(task.First), task.stride(), caseNumber} {
		values, formats = append(values, []byte(strconv.Itoa(n))), append(formats, pgx.TextFormatCode)
	}
	for _, encode := range resultArrays {
		values, formats = append(values, encode(results)), append(formats, pgx.BinaryFormatCode)
	}
	for _, watched := range watchedArrays(results) {
		values, formats = append(values, watched), append(formats, pgx.BinaryFormatCode)
	}
	var batch pgconn.Batch
	batch.ExecParams(requireSchema, nil, nil, nil, nil)
	batch.ExecParams(saveResults, values, nil, formats, nil)
	return s.pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
		answers, err := conn.Conn().PgConn().ExecBatch(ctx, &batch).ReadAll()
		if err != nil {
			return explain(err)
		}
		if answers[1].CommandTag.RowsAffected() == 0 {
			return ErrLeaseLost
		}
		task.First += len(results)
		return nil
	})
}
