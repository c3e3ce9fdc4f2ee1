package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
)

// readOnly keeps a view from writing, prints floats in full, and makes a table that has
// not changed give its rows in the same order.
const readOnly = `BEGIN READ ONLY; SET LOCAL extra_float_digits = 3;
	SET LOCAL synchronize_seqscans = off; SET LOCAL max_parallel_workers_per_gather = 0`

// TableName returns the name of a table or view, written as in SQL, with its schema. The
// server looks the name up and quotes it, so it can be nothing but a name.
func (s *Store) TableName(ctx context.Context, name string) (string, error) {
	full, err := one(ctx, s.pool, pgx.RowTo[string], `SELECT format('%I.%I', n.nspname, c.relname)
		FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE c.oid = to_regclass($1)`, clean(name))
	return full, missing(tableFault(err, name), "table or view", name)
}

// ReadTable reads candidates from a table or view, in a read-only transaction.
func (s *Store) ReadTable(ctx context.Context, name string, model *lp.Model, options candidates.Options) (*candidates.List, error) {
	full, err := s.TableName(ctx, name)
	if err != nil {
		return nil, err
	}
	tx, err := s.pool.BeginTx(ctx, pgx.TxOptions{BeginQuery: readOnly})
	if err != nil {
		return nil, err
	}
	defer func() { _ = tx.Rollback(ctx) }() // there is nothing to commit
	// Cancelling spares reading the rest of a table that is refused.
	reading, stop := context.WithCancel(ctx)
	rows := tx.Conn().PgConn().ExecParams(reading, `SELECT * FROM `+full, nil, nil, nil, nil)
	defer func() {
		stop()
		_, _ = rows.Close() // an error has been reported by now, or is that of stop
	}()
	var header []string
	for _, field := range rows.FieldDescriptions() {
		header = append(header, field.Name)
	}
	if header == nil {
		if _, err := rows.Close(); err != nil {
			return nil, tableFault(err, name)
		}
	}
	return candidates.ReadTable(ctx, name, header, func(yield func([]string, error) bool) {
		for rows.NextRow() {
			record := make([]string, len(header))
			for k, value := range rows.Values() {
				record[k] = string(value)
			}
			if !yield(record, nil) {
				return
			}
		}
		if _, err := rows.Close(); err != nil {
			yield(nil, tableFault(err, name))
		}
	}, model, options)
}

// tableFault makes a refusal of an error that lies in the user's table or view.
func tableFault(err error, name string) error {
	if server, ok := errors.AsType[*pgconn.PgError](err); ok && (Lasting(err) || server.Code == codeReadOnly) {
		return Refuse("cannot read the table or view %q: %s", name, server.Message)
	}
	return err
}
