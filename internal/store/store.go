// Package store keeps bases, batches, tasks, results and schedules in Postgres, and
// holds all SQL. Postgres is the record: whatever Redis carries can be rebuilt from it.
//
// A worker may freeze at any moment, and must not hold a lock when it does. So each of its
// writes to a task is one message to the server. All times are the server's. No state
// outlives a transaction, so a pooler in transaction mode works.
package store

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

const connectTimeout = 10 * time.Second

// Store is a pool of connections to one database. Goroutines may share it.
type Store struct {
	pool *pgxpool.Pool
	// holds maps a rune to whether the encoding of the database has it.
	holds sync.Map
}

// New prepares a pool of at most so many connections, unless the URL sets
// pool_max_conns. It does not connect: call Migrate next.
func New(url string, connections int) (*Store, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, Refuse("the database URL is not valid: %s", withoutURL(err))
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = int32(min(connections, math.MaxInt32))
	}
	conn := config.ConnConfig
	if !strings.Contains(url, "default_query_exec_mode") {
		// Named statements fail behind a pooler, and keep plans made for empty tables.
		conn.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	if conn.ConnectTimeout == 0 {
		conn.ConnectTimeout = connectTimeout
	}
	if conn.RuntimeParams["application_name"] == "" {
		conn.RuntimeParams["application_name"] = "lpscreen"
	}
	conn.RuntimeParams["client_encoding"] = "UTF8"
	s, keepsConnection := &Store{}, conn.OnPgError
	conn.OnPgError = func(c *pgconn.PgConn, failure *pgconn.PgError) bool {
		// After a failover the open connections still lead to the old primary, now a standby.
		if failure.Code == codeReadOnly {
			s.pool.Reset()
		}
		return keepsConnection(c, failure)
	}
	if s.pool, err = pgxpool.NewWithConfig(context.Background(), config); err != nil {
		return nil, fmt.Errorf("preparing connections to Postgres: %w", err)
	}
	return s, nil
}

// Open connects for a short-lived command, and brings the schema up to date.
func Open(ctx context.Context, url string) (*Store, error) {
	s, err := New(url, 4)
	if err != nil {
		return nil, err
	}
	if err := s.Migrate(ctx); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close closes all connections.
func (s *Store) Close() { s.pool.Close() }

// withoutURL gives the cause of a parse error without any part of the URL, whose
// password cannot be told from the rest once the syntax is wrong.
func withoutURL(err error) string {
	if parse, ok := errors.AsType[*pgconn.ParseConfigError](err); ok {
		blank := *parse
		blank.ConnString = ""
		_, cause, _ := strings.Cut(blank.Error(), ": ")
		if !strings.HasPrefix(cause, "failed to parse as") {
			return cause
		}
	}
	return "write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE, with special characters percent-encoded"
}

// Installation returns an id that tells this database from others.
func (s *Store) Installation(ctx context.Context) (string, error) {
	return one(ctx, s.pool, pgx.RowTo[string], `SELECT id::text FROM lpscreen.installation`)
}

type querier interface {
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
}

// all returns the rows of a query.
func all[T any](ctx context.Context, q querier, scan pgx.RowToFunc[T], sql string, args ...any) ([]T, error) {
	rows, err := q.Query(ctx, sql, args...)
	if err != nil {
		return nil, explain(err)
	}
	values, err := pgx.CollectRows(rows, scan)
	return values, explain(err)
}

// one returns the first row of a query, or pgx.ErrNoRows.
func one[T any](ctx context.Context, q querier, scan pgx.RowToFunc[T], sql string, args ...any) (T, error) {
	return firstOf(all(ctx, q, scan, sql, args...))
}

func firstOf[T any](values []T, err error) (first T, _ error) {
	switch {
	case err != nil:
		return first, err
	case len(values) == 0:
		return first, pgx.ErrNoRows
	default:
		return values[0], nil
	}
}

// write runs one statement, unless the schema is newer than this program, and returns
// its rows. The check travels in the same message and transaction.
func write[T any](ctx context.Context, s *Store, scan pgx.RowToFunc[T], sql string, args ...any) (values []T, err error) {
	var batch pgx.Batch
	batch.Queue(requireSchema)
	batch.Queue(sql, args...).Query(func(rows pgx.Rows) (err error) {
		values, err = pgx.CollectRows(rows, scan)
		return err
	})
	if err := s.pool.SendBatch(ctx, &batch).Close(); err != nil {
		return nil, explain(err)
	}
	return values, nil
}

// exec is write for a statement that returns nothing.
func (s *Store) exec(ctx context.Context, sql string, args ...any) error {
	_, err := write(ctx, s, pgx.RowTo[bool], sql, args...)
	return err
}

// beginWrite has the server drop a client that falls silent in mid-transaction, which frees its locks.
const beginWrite = `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '1min'`

// transact runs several statements as one, unless the schema is newer than this program.
func (s *Store) transact(ctx context.Context, steps func(pgx.Tx) error) error {
	return explain(pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{BeginQuery: beginWrite + "; " + requireSchema}, steps))
}
