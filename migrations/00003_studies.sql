-- The method auto, studies (watched values and cases), and the warnings of a batch.

ALTER DOMAIN lpscreen.method DROP CONSTRAINT method_check;
ALTER DOMAIN lpscreen.method ADD CONSTRAINT method_check CHECK (VALUE IN ('auto', 'interior', 'paper', 'cold', 'hybrid'));

ALTER TABLE lpscreen.worker ADD redis_trouble text; -- why it works without Redis

ALTER TABLE lpscreen.schedule
    ADD cost  text NOT NULL DEFAULT '',
    ADD study bytea; -- as the user wrote it: each tick resolves it against the newest base

-- A batch with n candidates under k cases expects n * k results, and its column candidates
-- holds that product. Tasks number them case by case, so that a task needs one solved case.
-- result.position numbers them candidate by candidate, which is the order of the output.
ALTER TABLE lpscreen.batch
    ADD warnings          text[] NOT NULL DEFAULT '{}', -- of its files; those of the model are in base
    ADD cases             integer NOT NULL DEFAULT 0,   -- those with an optimum
    ADD study_fingerprint bytea,                        -- NULL without watched values and cases
    ADD watch_list        bytea,
    ADD watched_keys      text[] NOT NULL DEFAULT '{}';

-- The solve of each case without any candidate. A batch that has watched values and no
-- cases has one row, with the number 0 and no name.
CREATE TABLE lpscreen.batch_case (
    id        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    batch_id  bigint NOT NULL REFERENCES lpscreen.batch ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    position  integer NOT NULL, -- in the file of cases
    number    smallint,         -- counts the cases that have an optimum, from 1
    name      text,
    change    bytea,
    weight    float8 NOT NULL,
    share     float8,           -- the weight, scaled to a sum of 1 over the cases that have an optimum
    status    text NOT NULL,
    message   text,
    objective float8,
    watched   float8[],
    UNIQUE (batch_id, number)
);

-- The solved case, in the two pieces of a base. A case that changes nothing has none.
CREATE TABLE lpscreen.case_outline_part (
    case_id bigint NOT NULL REFERENCES lpscreen.batch_case ON DELETE CASCADE,
    part    integer NOT NULL,
    data    bytea NOT NULL,
    PRIMARY KEY (case_id, part)
);
ALTER TABLE lpscreen.case_outline_part ALTER data SET STORAGE EXTERNAL;

CREATE TABLE lpscreen.case_start_part (
    LIKE lpscreen.case_outline_part INCLUDING ALL,
    FOREIGN KEY (case_id) REFERENCES lpscreen.batch_case ON DELETE CASCADE
);

ALTER TABLE lpscreen.result
    ADD case_number smallint NOT NULL DEFAULT 0,
    ADD watched     float8[], -- in the order of batch.watched_keys
    DROP CONSTRAINT result_pkey,
    ADD PRIMARY KEY (batch_id, candidate, case_number);

-- Gains are ranked at single precision, as in the table and the page. Beyond it, equal results
-- differ by rounding, which must not decide their order.
DROP INDEX lpscreen.result_rank;
CREATE INDEX result_rank ON lpscreen.result
    (batch_id, (CASE WHEN abs(gain) BETWEEN 1e-37 AND 1e38 THEN gain::real::float8 ELSE gain END) DESC NULLS LAST, fault, position);

CREATE OR REPLACE VIEW lpscreen.results AS
SELECT b.name AS batch, m.name AS base, m.version AS base_version,
       r.candidate, r.status, r.branch, r.objective, r.objective_change, r.activity, r.reduced_cost,
       r.break_even_cost, r.iterations, r.pivots, r.cold_iterations, r.start_feasible,
       r.primal_residual, r.dual_residual, r.gap, r.seconds, r.message, c.name AS "case"
FROM lpscreen.result r
JOIN lpscreen.batch b ON b.id = r.batch_id
JOIN lpscreen.base m ON m.id = b.base_id
LEFT JOIN lpscreen.batch_case c ON c.batch_id = r.batch_id AND c.number = r.case_number;
COMMENT ON VIEW lpscreen.results IS 'One row for each screened candidate and case, in the units and sense of the model.';
COMMENT ON COLUMN lpscreen.results.objective_change IS 'The new optimum minus that of the base, or of the case.';
COMMENT ON COLUMN lpscreen.results."case" IS 'The case that the candidate was judged under; NULL in a batch without cases.';

-- The planner does not know that a condition on rank ends the scan, and would sort the
-- batch. The LIMIT cuts nothing, but makes it prefer the index, which starts at once.
CREATE OR REPLACE VIEW lpscreen.ranking AS
SELECT b.name AS batch, m.name AS base, m.version AS base_version,
       r.rank, r.candidate, r.gain, r.status, r.branch, r.objective, r.objective_change, r.activity, r.reduced_cost,
       r.break_even_cost, r.message,
       CASE WHEN r.case_number > 0 THEN (SELECT name FROM lpscreen.batch_case WHERE batch_id = b.id AND number = r.case_number) END AS "case"
FROM lpscreen.batch b
JOIN lpscreen.base m ON m.id = b.base_id
CROSS JOIN LATERAL (
    SELECT row_number() OVER (ORDER BY rounded DESC NULLS LAST, fault, position ROWS UNBOUNDED PRECEDING) AS rank,
           candidate, gain, status, branch, objective, objective_change, activity, reduced_cost,
           break_even_cost, message, case_number
    FROM (SELECT *, CASE WHEN abs(gain) BETWEEN 1e-37 AND 1e38 THEN gain::real::float8 ELSE gain END AS rounded
          FROM lpscreen.result WHERE batch_id = b.id
          ORDER BY rounded DESC NULLS LAST, fault, position LIMIT b.candidates) best_first
) r;
COMMENT ON COLUMN lpscreen.ranking."case" IS 'With cases, each result is ranked apart. lpscreen.case_ranking ranks the candidates.';

-- The method cold prices nothing out, so the sign of the reduced cost is looked at too.
CREATE OR REPLACE VIEW lpscreen.false_alarms AS
SELECT b.name AS batch, m.name AS base, m.version AS base_version,
       r.candidate, r.branch, r.reduced_cost, r.break_even_cost, r.iterations, c.name AS "case"
FROM lpscreen.result r
JOIN lpscreen.batch b ON b.id = r.batch_id
JOIN lpscreen.base m ON m.id = b.base_id
LEFT JOIN lpscreen.batch_case c ON c.batch_id = r.batch_id AND c.number = r.case_number
WHERE r.gain = 0 AND r.branch <> 'dual_feasible'
  AND CASE WHEN m.maximize THEN r.reduced_cost > 0 ELSE r.reduced_cost < 0 END;

CREATE OR REPLACE VIEW lpscreen.candidate_history AS
SELECT r.candidate, b.name AS batch, m.name AS base, m.version AS base_version, b.submitted_at,
       coalesce(c.objective, m.objective) AS base_objective, r.status, r.branch, r.gain, r.objective, r.objective_change,
       r.activity, r.reduced_cost, r.break_even_cost, c.name AS "case"
FROM lpscreen.batch b
JOIN lpscreen.base m ON m.id = b.base_id
JOIN lpscreen.result r ON r.batch_id = b.id
LEFT JOIN lpscreen.batch_case c ON c.batch_id = r.batch_id AND c.number = r.case_number;
COMMENT ON COLUMN lpscreen.candidate_history.base_objective IS 'The optimum without the candidate: of the base, or of the case.';

CREATE OR REPLACE VIEW lpscreen.batches AS
SELECT b.name AS batch, m.name AS base, m.version AS base_version, s.name AS schedule,
       CASE WHEN b.finished_at IS NOT NULL THEN 'done'
            WHEN b.cancelled_at IS NOT NULL THEN 'cancelled'
            WHEN b.done > 0 OR EXISTS (SELECT FROM lpscreen.task t WHERE t.batch_id = b.id AND t.token IS NOT NULL)
                THEN 'running'
            ELSE 'queued' END AS state,
       b.candidates, b.done, b.failed, b.invalid, b.method::text, b.priority::text,
       b.submitted_at, b.started_at, b.finished_at, b.cases, m.warnings || b.warnings AS warnings
FROM lpscreen.batch b
JOIN lpscreen.base m ON m.id = b.base_id
LEFT JOIN lpscreen.schedule s ON s.id = b.schedule_id;
COMMENT ON COLUMN lpscreen.batches.candidates IS 'The results to expect: each candidate counts once for each of the cases.';
COMMENT ON COLUMN lpscreen.batches.cases IS 'The cases that have an optimum; 0 in a batch without cases.';
COMMENT ON COLUMN lpscreen.batches.warnings IS 'How the model and the files of the batch were read.';

CREATE OR REPLACE VIEW lpscreen.workers AS
SELECT host, pid, concurrency, started_at, seen_at, redis_trouble
FROM lpscreen.worker
WHERE alive_until > now();
COMMENT ON COLUMN lpscreen.workers.redis_trouble IS 'Why the worker takes its tasks straight from Postgres; NULL while Redis works.';

CREATE VIEW lpscreen.cases AS
SELECT b.name AS batch, c.position, c.name AS "case", c.weight, c.share, c.status, c.objective, c.message
FROM lpscreen.batch_case c
JOIN lpscreen.batch b ON b.id = c.batch_id
WHERE c.name IS NOT NULL;
COMMENT ON VIEW lpscreen.cases IS 'The solve of each case without any candidate. A case that is not optimal has no results.';
COMMENT ON COLUMN lpscreen.cases.share IS 'Its part in the mean: the weight, scaled to a sum of 1 over the optimal cases.';

CREATE VIEW lpscreen.watched AS
SELECT b.name AS batch, m.name AS base, m.version AS base_version, r.candidate, c.name AS "case",
       w.key, w.value, w.base_value, w.value - w.base_value AS change
FROM lpscreen.batch b
JOIN lpscreen.base m ON m.id = b.base_id
JOIN lpscreen.batch_case c ON c.batch_id = b.id
JOIN lpscreen.result r ON r.batch_id = c.batch_id AND r.case_number = c.number
CROSS JOIN unnest(b.watched_keys, r.watched, c.watched) w (key, value, base_value)
WHERE r.watched IS NOT NULL;
COMMENT ON VIEW lpscreen.watched IS 'One row for each watched value of each optimal result.';
COMMENT ON COLUMN lpscreen.watched.key IS 'column:NAME, row:NAME, price:NAME, or the name of a measure.';
COMMENT ON COLUMN lpscreen.watched.base_value IS 'The value without the candidate, under the same case.';

-- The same rules as cases.Summarize, which ranks the table and the page.
CREATE VIEW lpscreen.case_ranking AS
SELECT b.name AS batch, m.name AS base, m.version AS base_version,
       s.rank, s.candidate, s.status, s.worst_gain, s.mean_gain, s.best_gain, s.worst_case, s.best_case
FROM lpscreen.batch b
JOIN lpscreen.base m ON m.id = b.base_id
CROSS JOIN LATERAL (
    SELECT row_number() OVER (
        ORDER BY CASE WHEN abs(mean_gain) BETWEEN 1e-37 AND 1e38 THEN mean_gain::real::float8 ELSE mean_gain END DESC NULLS LAST,
                 status = 'invalid', position) AS rank, *
    FROM (
        SELECT candidate, position, worst_gain, best_gain, worst_case, best_case,
               coalesce(fault, CASE mean WHEN '-Infinity' THEN 'infeasible' WHEN 'Infinity' THEN 'unbounded' ELSE 'optimal' END) AS status,
               CASE WHEN fault IS NULL THEN least(greatest(
                   CASE WHEN abs(mean) <= 1e-12 * size THEN 0 ELSE mean END, worst_gain), best_gain) END AS mean_gain
        FROM (
            SELECT r.candidate, min(r.position) AS position,
                   (array_agg(r.status ORDER BY c.number) FILTER (WHERE r.fault > 0))[1] AS fault,
                   coalesce(min(g.gain) FILTER (WHERE c.share > 0 AND r.status <> 'optimal'),
                            sum(c.share * g.gain ORDER BY c.number) FILTER (WHERE r.status = 'optimal')) AS mean,
                   sum(c.share * abs(g.gain)) FILTER (WHERE r.status = 'optimal') AS size,
                   CASE WHEN max(r.fault) = 0 THEN min(g.gain) END AS worst_gain,
                   CASE WHEN max(r.fault) = 0 THEN max(g.gain) END AS best_gain,
                   CASE WHEN max(r.fault) = 0 THEN (array_agg(c.name ORDER BY g.gain, c.number))[1] END AS worst_case,
                   CASE WHEN max(r.fault) = 0 THEN (array_agg(c.name ORDER BY g.gain DESC, c.number))[1] END AS best_case
            FROM lpscreen.result r
            JOIN lpscreen.batch_case c ON c.batch_id = r.batch_id AND c.number = r.case_number
            CROSS JOIN LATERAL (SELECT coalesce(r.gain, '-Infinity') AS gain) g
            WHERE r.batch_id = b.id
            GROUP BY r.candidate
            HAVING count(*) = b.cases
        ) totals
    ) summaries
) s
WHERE b.cases > 0;
COMMENT ON VIEW lpscreen.case_ranking IS 'Each candidate that has a result under every case, ranked by its weighted mean gain.';
COMMENT ON COLUMN lpscreen.case_ranking.rank IS '1 is best. Ties keep the order of the input. Failed and invalid candidates come last, without gains.';
COMMENT ON COLUMN lpscreen.case_ranking.mean_gain IS 'Over the cases with a share: -Infinity if one of them is infeasible, else Infinity if one is unbounded.';
