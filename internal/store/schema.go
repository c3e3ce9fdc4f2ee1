package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"lpscreen/migrations"
)

// migrationLock is the key of the advisory lock: "lpscreen" in ASCII.
const migrationLock = 0x6c7073637265656e

var requireSchema = fmt.Sprintf("SELECT lpscreen.require_schema(%d)", migrations.Latest)

// Migrate brings the schema up to date. Any number of processes may call it at once.
func (s *Store) Migrate(ctx context.Context) error {
	version, err := one(ctx, s.pool, pgx.RowTo[int64], `SELECT coalesce(max(version_id), 0) FROM lpscreen.schema_version`)
	if state := sqlState(err); err != nil && state != codeUndefinedTable && state != codeUndefinedSchema {
		return fmt.Errorf("reaching Postgres: %w", err)
	}
	switch {
	case version == migrations.Latest:
		return nil
	case version > migrations.Latest:
		_, err := s.pool.Exec(ctx, requireSchema)
		return explain(err)
	}
	// The lock of a transaction, unlike that of a session, also holds through a pooler.
	err = pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock($1)`, int64(migrationLock)); err != nil {
			return err
		}
		return s.applyMigrations(ctx)
	})
	if err != nil {
		return fmt.Errorf("bringing the schema up to date: %w", err)
	}
	return nil
}

func (s *Store) applyMigrations(ctx context.Context) error {
	db := stdlib.OpenDB(*s.pool.Config().ConnConfig)
	defer db.Close()
	// IF NOT EXISTS would need the right to create schemas, even when given one.
	if _, err := db.ExecContext(ctx, `DO $$ BEGIN
		IF to_regnamespace('lpscreen') IS NULL THEN CREATE SCHEMA lpscreen; END IF; END $$`); err != nil {
		return err
	}
	provider, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files, goose.WithTableName("lpscreen.schema_version"))
	if err != nil {
		return err
	}
	_, err = provider.Up(ctx)
	return err
}
