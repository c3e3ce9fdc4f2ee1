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
// COPY would be a little quicker, but a client that freezes in a COPY keeps its locks,
// and no time-out ends that. The batch is updated last, as all its tasks queue for that row.
// Only its last save waits for the disk, and with it all before: what a crash undoes
// earlier is undone together with the advance, and so is screened again.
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
		INSERT INTO lpscreen.result (batch_id, gain, fault, position, ` + resultColumns + `)
		SELECT (SELECT batch_id FROM task),
			CASE r.status WHEN 'optimal' THEN $5::float8 * r.objective_change + 0 WHEN 'unbounded' THEN 'Infinity' END,
			CASE r.status WHEN 'failed' THEN 1 WHEN 'invalid' THEN 2 ELSE 0 END, r.*
		FROM (SELECT generate_series($2, $2 + $3 - 1),
			unnest($8::text[]), unnest($9::text[]) AS status, unnest($10::text[]),
			unnest($11::float8[]), unnest($12::float8[]) AS objective_change, unnest($13::float8[]),
			unnest($14::float8[]), unnest($15::float8[]),
			unnest($16::integer[]), unnest($17::integer[]), unnest($18::integer[]), unnest($19::boolean[]),
			unnest($20::float8[]), unnest($21::float8[]), unnest($22::float8[]), unnest($23::float8[]), unnest($24::text[])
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

// Save stores the results of the first candidates of a task, and task.Strikes, and
// advances task.First. The last result ends the task. If it returns ErrLeaseLost,
// this call has stored nothing. It changes the messages to what the database can hold.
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
	values, formats := [][]byte{strconv.AppendInt(nil, task.Token, 10)}, []int16{pgx.TextFormatCode}
	for _, n := range []int{task.First, len(results), task.Strikes, gainSign, failed, invalid} {
		values, formats = append(values, []byte(strconv.Itoa(n))), append(formats, pgx.TextFormatCode)
	}
	for _, encode := range resultArrays {
		values, formats = append(values, encode(results)), append(formats, pgx.BinaryFormatCode)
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
