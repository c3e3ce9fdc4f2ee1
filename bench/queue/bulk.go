package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"time"
)

// growth is the ratio of the two sizes that are timed.
const growth = 10

// bulk holds the best times and the worst memory of one size.
type bulk struct {
	seconds, keyedCopy, bareCopy, export float64
	submitMB, workerMB, resultsMB        float64
}

// againstCopy times candidates that price out, from their file to stored results.
func (b *bench) againstCopy(ctx context.Context) error {
	b.printf("| Candidates | Lines | File to results | COPY | Ratio | COPY, no key | Ratio | `results` | `submit` | `worker` | `results` |\n" +
		"| ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |\n")
	var seconds []float64
	for _, count := range []int{b.count / growth, b.count} {
		file, lines, err := b.writeCandidates(ctx, count)
		if err != nil {
			return err
		}
		never := math.Inf(1)
		m := bulk{seconds: never, keyedCopy: never, bareCopy: never, export: never}
		for range b.runs {
			workerMB, err := b.withSite(ctx, func(s *site) error { return m.measure(ctx, s, file, count) })
			if err != nil {
				return err
			}
			m.workerMB = max(m.workerMB, workerMB)
		}
		b.printf("| %d | %d | %.2f s | %.2f s | %.2f | %.2f s | %.2f | %.2f s | %.0f MB | %.0f MB | %.0f MB |\n", count, lines,
			m.seconds, m.keyedCopy, m.seconds/m.keyedCopy, m.bareCopy, m.seconds/m.bareCopy, m.export, m.submitMB, m.workerMB, m.resultsMB)
		seconds = append(seconds, m.seconds)
	}
	b.printf("\n%d times the candidates take %.1f times as long: %.0f a second. COPY loads one row for each candidate and one for each\n"+
		"result, from files that are already in its binary format, into tables with a primary key or with no index at all.\n",
		growth, seconds[1]/seconds[0], float64(b.count)/seconds[1])
	return nil
}

func (m *bulk) measure(ctx context.Context, s *site, file string, count int) error {
	submit, err := s.enqueue(ctx, "submit", "base", file, "--name", "bulk", "--wait")
	if err != nil {
		return err
	}
	var pricedOut int
	if err := s.conn.QueryRow(ctx, `SELECT count(*) FROM lpscreen.results WHERE branch = 'dual_feasible'`).Scan(&pricedOut); err != nil {
		return err
	}
	if pricedOut != count {
		return fmt.Errorf("%d of %d candidates priced out", pricedOut, count)
	}
	results, err := s.enqueue(ctx, "results", "bulk", "--format", "csv")
	if err != nil {
		return err
	}
	var keyed, bare float64
	for _, rows := range plainTables {
		withKey, without, err := s.timeCopy(ctx, rows)
		if err != nil {
			return err
		}
		keyed, bare = keyed+withKey, bare+without
	}
	m.seconds, m.export = min(m.seconds, submit.seconds), min(m.export, results.seconds)
	m.keyedCopy, m.bareCopy = min(m.keyedCopy, keyed), min(m.bareCopy, bare)
	m.submitMB, m.resultsMB = max(m.submitMB, submit.megabytes), max(m.resultsMB, results.megabytes)
	return nil
}

// plainTables select the same candidates and results, one to a row, in the order of the key.
var plainTables = []string{
	`SELECT batch_id, first + n::integer - 1 AS position, name, change
		FROM lpscreen.candidate_block, unnest(names, changes) WITH ORDINALITY c (name, change, n) ORDER BY 1, 2`,
	`SELECT * FROM lpscreen.result ORDER BY batch_id, position`,
}

// timeCopy writes the rows of a query to a file, and times loading them by COPY.
func (s *site) timeCopy(ctx context.Context, rows string) (withKey, without float64, err error) {
	file, err := os.Create(filepath.Join(s.scratch, "rows"))
	if err != nil {
		return 0, 0, err
	}
	defer file.Close()
	conn := s.conn.PgConn()
	if _, err := conn.CopyTo(ctx, file, `COPY (`+rows+`) TO STDOUT BINARY`); err != nil {
		return 0, 0, err
	}
	load := func(prepare string) (float64, error) {
		_, seekErr := file.Seek(0, io.SeekStart)
		_, err := s.conn.Exec(ctx, `CREATE TABLE plain AS `+rows+` WITH NO DATA; `+prepare+`; CHECKPOINT`)
		if err := errors.Join(seekErr, file.Sync(), err); err != nil {
			return 0, err
		}
		started := time.Now()
		if _, err := conn.CopyFrom(ctx, file, `COPY plain FROM STDIN BINARY`); err != nil {
			return 0, err
		}
		seconds := time.Since(started).Seconds()
		_, err = s.conn.Exec(ctx, `DROP TABLE plain`)
		return seconds, err
	}
	if withKey, err = load(`ALTER TABLE plain ADD PRIMARY KEY (batch_id, position)`); err != nil {
		return 0, 0, err
	}
	without, err = load("")
	return withKey, without, err
}
