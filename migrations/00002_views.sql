-- +goose Up

COMMENT ON SCHEMA lpscreen IS 'Screening of changes to linear programs. Query the views; the tables are private to the programs.';

CREATE VIEW lpscreen.results AS
SELECT b.name AS batch, m.name AS base, m.version AS base_version,
       r.candidate, r.status, r.branch, r.objective, r.objective_change, r.activity, r.reduced_cost,
       r.break_even_cost, r.iterations, r.pivots, r.cold_iterations, r.start_feasible,
       r.primal_residual, r.dual_residual, r.gap, r.seconds, r.message
FROM lpscreen.result r
JOIN lpscreen.batch b ON b.id = r.batch_id
JOIN lpscreen.base m ON m.id = b.base_id;
COMMENT ON VIEW lpscreen.results IS 'One row for each screened candidate, in the units and sense of the model.';
COMMENT ON COLUMN lpscreen.results.status IS 'optimal, unbounded, infeasible, failed or invalid.';
COMMENT ON COLUMN lpscreen.results.branch IS 'The step that settled the candidate; NULL if it failed or is invalid.';
COMMENT ON COLUMN lpscreen.results.objective IS 'The new optimum; NULL unless the status is optimal.';
COMMENT ON COLUMN lpscreen.results.objective_change IS 'The new optimum minus that of the base.';
COMMENT ON COLUMN lpscreen.results.activity IS 'The level of the new column.';
COMMENT ON COLUMN lpscreen.results.reduced_cost IS 'The price of the new column under the duals of the base.';
COMMENT ON COLUMN lpscreen.results.break_even_cost IS 'With --break-even: the cost at which the column starts to pay; infinite if none does.';
COMMENT ON COLUMN lpscreen.results.iterations IS 'All interior-point iterations, abandoned attempts included.';
COMMENT ON COLUMN lpscreen.results.pivots IS 'Simplex pivots, if the simplex method ran.';
COMMENT ON COLUMN lpscreen.results.cold_iterations IS 'With --compare-cold: the iterations of a solve from scratch.';
COMMENT ON COLUMN lpscreen.results.start_feasible IS 'Whether the warm start was a feasible point.';
COMMENT ON COLUMN lpscreen.results.primal_residual IS 'Relative, measured on the unscaled model.';
COMMENT ON COLUMN lpscreen.results.dual_residual IS 'Relative, measured on the unscaled model.';
COMMENT ON COLUMN lpscreen.results.gap IS 'Relative, measured on the unscaled model.';
COMMENT ON COLUMN lpscreen.results.message IS 'Why the candidate failed or is invalid, infeasible or unbounded.';

-- The planner does not know that a condition on rank ends the scan, and would sort the
-- batch. The LIMIT cuts nothing, but makes it prefer the index, which starts at once.
CREATE VIEW lpscreen.ranking AS
SELECT b.name AS batch, m.name AS base, m.version AS base_version, r.*
FROM lpscreen.batch b
JOIN lpscreen.base m ON m.id = b.base_id
CROSS JOIN LATERAL (
    SELECT row_number() OVER (ORDER BY gain DESC NULLS LAST, fault, position ROWS UNBOUNDED PRECEDING) AS rank,
           candidate, gain, status, branch, objective, objective_change, activity, reduced_cost,
           break_even_cost, message
    FROM (SELECT * FROM lpscreen.result WHERE batch_id = b.id
          ORDER BY gain DESC NULLS LAST, fault, position LIMIT b.candidates) best_first
) r;
COMMENT ON VIEW lpscreen.ranking IS 'The results of each batch, best first in either sense. WHERE batch = ... AND rank <= n reads only n rows.';
COMMENT ON COLUMN lpscreen.ranking.rank IS '1 is best. Ties keep the order of the input. Infeasible, failed and invalid candidates come last.';
COMMENT ON COLUMN lpscreen.ranking.gain IS 'The improvement of the objective: positive is better in either sense, Infinity is unbounded.';

CREATE VIEW lpscreen.batch_summary AS
SELECT b.name AS batch, r.branch,
       count(*) AS candidates,
       count(*) FILTER (WHERE r.status = 'optimal') AS optimal,
       count(*) FILTER (WHERE r.status = 'unbounded') AS unbounded,
       count(*) FILTER (WHERE r.status = 'infeasible') AS infeasible,
       count(*) FILTER (WHERE r.status = 'failed') AS failed,
       count(*) FILTER (WHERE r.status = 'invalid') AS invalid,
       count(*) FILTER (WHERE r.gain > 0) AS improving,
       avg(r.iterations) AS mean_iterations,
       avg(r.pivots) AS mean_pivots,
       avg(r.cold_iterations) AS mean_cold_iterations,
       sum(r.cold_iterations - r.iterations) AS iterations_saved,
       sum(r.seconds) AS seconds
FROM lpscreen.result r
JOIN lpscreen.batch b ON b.id = r.batch_id
GROUP BY b.name, r.branch;
COMMENT ON VIEW lpscreen.batch_summary IS 'Counts and mean iterations for each batch and branch. Failed and invalid candidates have the branch NULL.';
COMMENT ON COLUMN lpscreen.batch_summary.improving IS 'Candidates that improve the objective, unbounded ones included.';
COMMENT ON COLUMN lpscreen.batch_summary.iterations_saved IS 'Cold iterations minus those spent, over the candidates that have a cold count.';

-- The method cold prices nothing out, so the sign of the reduced cost is looked at too.
CREATE VIEW lpscreen.false_alarms AS
SELECT b.name AS batch, m.name AS base, m.version AS base_version,
       r.candidate, r.branch, r.reduced_cost, r.break_even_cost, r.iterations
FROM lpscreen.result r
JOIN lpscreen.batch b ON b.id = r.batch_id
JOIN lpscreen.base m ON m.id = b.base_id
WHERE r.gain = 0 AND r.branch <> 'dual_feasible'
  AND CASE WHEN m.maximize THEN r.reduced_cost > 0 ELSE r.reduced_cost < 0 END;
COMMENT ON VIEW lpscreen.false_alarms IS 'Columns whose reduced cost promised a gain, and which give none.';

CREATE VIEW lpscreen.candidate_history AS
SELECT r.candidate, b.name AS batch, m.name AS base, m.version AS base_version, b.submitted_at,
       m.objective AS base_objective, r.status, r.branch, r.gain, r.objective, r.objective_change,
       r.activity, r.reduced_cost, r.break_even_cost
FROM lpscreen.batch b
JOIN lpscreen.base m ON m.id = b.base_id
JOIN lpscreen.result r ON r.batch_id = b.id;
COMMENT ON VIEW lpscreen.candidate_history IS 'A candidate across batches and versions of bases. Filter by candidate, and order by submitted_at.';

CREATE VIEW lpscreen.candidates AS
SELECT b.name AS batch, k.first + c.n::integer - 1 AS position, c.name AS candidate
FROM lpscreen.batch b
JOIN lpscreen.candidate_block k ON k.batch_id = b.id
CROSS JOIN unnest(k.names) WITH ORDINALITY c (name, n);
COMMENT ON VIEW lpscreen.candidates IS 'Every submitted candidate, screened or not, with its position in the input.';

CREATE VIEW lpscreen.batches AS
SELECT b.name AS batch, m.name AS base, m.version AS base_version, s.name AS schedule,
       CASE WHEN b.finished_at IS NOT NULL THEN 'done'
            WHEN b.cancelled_at IS NOT NULL THEN 'cancelled'
            WHEN b.done > 0 OR EXISTS (SELECT FROM lpscreen.task t WHERE t.batch_id = b.id AND t.token IS NOT NULL)
                THEN 'running'
            ELSE 'queued' END AS state,
       b.candidates, b.done, b.failed, b.invalid, b.method::text, b.priority::text,
       b.submitted_at, b.started_at, b.finished_at
FROM lpscreen.batch b
JOIN lpscreen.base m ON m.id = b.base_id
LEFT JOIN lpscreen.schedule s ON s.id = b.schedule_id;
COMMENT ON VIEW lpscreen.batches IS 'Each batch with its progress.';
COMMENT ON COLUMN lpscreen.batches.state IS 'queued, running, cancelled or done.';
COMMENT ON COLUMN lpscreen.batches.done IS 'Candidates with a result, failed and invalid ones included.';

CREATE VIEW lpscreen.bases AS
SELECT name AS base, version AS base_version, maximize, objective, row_count, column_count, nonzeros,
       iterations, partition_confirmed, warnings, created_at
FROM lpscreen.base;
COMMENT ON VIEW lpscreen.bases IS 'Each version of each base.';
COMMENT ON COLUMN lpscreen.bases.partition_confirmed IS 'Whether a strictly complementary solution proved the partition; if not, place is a best guess.';
COMMENT ON COLUMN lpscreen.bases.warnings IS 'How the model file was read, such as integer columns relaxed.';

CREATE VIEW lpscreen.base_columns AS
SELECT m.name AS base, m.version AS base_version, v.position, v.name, v.place, v.value,
       v.dual AS reduced_cost, v.cost, v.lower, v.upper
FROM lpscreen.base_variable v
JOIN lpscreen.base m ON m.id = v.base_id
WHERE NOT v.is_row;
COMMENT ON VIEW lpscreen.base_columns IS 'The columns of each base, with their optimal levels and reduced costs.';
COMMENT ON COLUMN lpscreen.base_columns.place IS 'The optimal partition: between its bounds in some optimum, at_lower or at_upper in all, or fixed.';

CREATE VIEW lpscreen.base_rows AS
SELECT m.name AS base, m.version AS base_version, v.position, v.name, v.place, v.value,
       v.dual, v.lower, v.upper
FROM lpscreen.base_variable v
JOIN lpscreen.base m ON m.id = v.base_id
WHERE v.is_row;
COMMENT ON VIEW lpscreen.base_rows IS 'The rows of each base, with their optimal activities and duals.';
COMMENT ON COLUMN lpscreen.base_rows.place IS 'The optimal partition: between its sides in some optimum, at_lower or at_upper in all, or fixed.';
COMMENT ON COLUMN lpscreen.base_rows.dual IS 'The rate at which the objective changes with the active side of the row.';

CREATE VIEW lpscreen.schedule_ticks AS
SELECT s.name AS schedule, t.id AS tick, t.due_at, t.manual, t.missed,
       CASE WHEN t.finished_at IS NULL THEN 'running' WHEN t.error IS NULL THEN 'submitted' ELSE 'failed' END AS state,
       b.name AS batch, t.error, t.finished_at
FROM lpscreen.tick t
JOIN lpscreen.schedule s ON s.id = t.schedule_id
LEFT JOIN lpscreen.batch b ON b.id = t.batch_id;
COMMENT ON VIEW lpscreen.schedule_ticks IS 'Each firing of a schedule, with its batch or its error.';
COMMENT ON COLUMN lpscreen.schedule_ticks.state IS 'running while the candidates are read, then submitted or failed.';
COMMENT ON COLUMN lpscreen.schedule_ticks.missed IS 'Earlier ticks that no worker was there to fire, and that this one stands for.';

CREATE VIEW lpscreen.schedules AS
SELECT s.name AS schedule, s.cron, s.time_zone, s.base_name AS base, s.source, s.from_table,
       s.method::text, s.priority::text, nullif(s.keep, 0) AS keep, s.next_at IS NULL AS paused, s.next_at,
       t.due_at AS last_due_at, t.state AS last_state, t.batch AS last_batch, t.error AS last_error
FROM lpscreen.schedule s
LEFT JOIN LATERAL (SELECT * FROM lpscreen.schedule_ticks WHERE schedule = s.name ORDER BY tick DESC LIMIT 1) t ON true;
COMMENT ON VIEW lpscreen.schedules IS 'Each schedule, with its next tick and the outcome of its last.';

CREATE VIEW lpscreen.workers AS
SELECT host, pid, concurrency, started_at, seen_at
FROM lpscreen.worker
WHERE alive_until > now();
COMMENT ON VIEW lpscreen.workers IS 'The workers that have reported within their lease.';
