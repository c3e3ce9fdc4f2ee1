package store

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/basefile"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// BaseInfo describes one version of a base.
type BaseInfo struct {
	ID                   int64
	Name                 string
	Version              int
	Fingerprint          []byte
	Maximize             bool
	Objective            float64
	Rows, Cols, Nonzeros int
	Iterations           int
	PartitionConfirmed   bool
	Warnings             []string
	CreatedAt            time.Time
}

// baseColumns lists the fields of BaseInfo, from the table base as m.
const baseColumns = `m.id, m.name, m.version, m.fingerprint, m.maximize, m.objective,
	m.row_count, m.column_count, m.nonzeros, m.iterations, m.partition_confirmed, m.warnings, m.created_at`

func (b *BaseInfo) fields() []any {
	return []any{
		&b.ID, &b.Name, &b.Version, &b.Fingerprint, &b.Maximize, &b.Objective,
		&b.Rows, &b.Cols, &b.Nonzeros, &b.Iterations, &b.PartitionConfirmed, &b.Warnings, &b.CreatedAt,
	}
}

func scanBase(row pgx.CollectableRow) (b BaseInfo, err error) {
	err = row.Scan(b.fields()...)
	return b, err
}

// Newest stands for the newest version of a base.
const Newest = 0

// Base describes a version of a base.
func (s *Store) Base(ctx context.Context, name string, version int) (BaseInfo, error) {
	return findBase(ctx, s.pool, name, version)
}

func findBase(ctx context.Context, q querier, name string, version int) (BaseInfo, error) {
	info, err := one(ctx, q, scanBase, `SELECT `+baseColumns+` FROM lpscreen.base m
		WHERE name = $1 AND $2::bigint IN (0, version) ORDER BY version DESC LIMIT 1`, clean(name), version)
	if version != Newest {
		return info, missing(err, fmt.Sprintf("version %d of a base", version), name)
	}
	return info, missing(err, "base", name)
}

// Bases lists all versions of all bases.
func (s *Store) Bases(ctx context.Context) ([]BaseInfo, error) {
	return all(ctx, s.pool, scanBase, `SELECT `+baseColumns+` FROM lpscreen.base m ORDER BY name, version`)
}

// FindCurrent returns the newest version of a base, if there is one, and whether it has this model.
func (s *Store) FindCurrent(ctx context.Context, name string, model *lp.Model) (newest BaseInfo, same bool, err error) {
	return findCurrent(ctx, s.pool, name, basefile.Fingerprint(model))
}

func findCurrent(ctx context.Context, q querier, name string, fingerprint [32]byte) (newest BaseInfo, same bool, err error) {
	if newest, err = findBase(ctx, q, name, Newest); errors.Is(err, ErrRefused) {
		return BaseInfo{}, false, nil
	}
	return newest, bytes.Equal(newest.Fingerprint, fingerprint[:]), err
}

// AddBase stores a solved model as the next version of a base. If the newest version has
// the same model, it returns that one and stores nothing.
func (s *Store) AddBase(ctx context.Context, name string, base *sensitivity.Base) (info BaseInfo, added bool, err error) {
	if err := CheckName("base", name); err != nil {
		return info, false, err
	}
	fingerprint := basefile.Fingerprint(base.Model)
	outline, starts, err := basefile.Encode(base)
	if err != nil {
		return info, false, err
	}
	warnings, warningsErr := s.allStorable(ctx, base.Model.Warnings)
	names, namesErr := s.allStorable(ctx, slices.Concat(base.Model.ColNames, base.Model.RowNames))
	if err := cmp.Or(warningsErr, namesErr); err != nil {
		return info, false, err
	}
	err = s.transact(ctx, func(tx pgx.Tx) error {
		if err := lockBaseName(ctx, tx, name); err != nil {
			return err
		}
		var same bool
		if info, same, err = findCurrent(ctx, tx, name, fingerprint); same || err != nil {
			return err
		}
		next := BaseInfo{Name: name, Version: info.Version + 1, Fingerprint: fingerprint[:], Warnings: warnings}
		if info, err = insertBase(ctx, tx, next, base); err != nil {
			return err
		}
		added = true
		if err := outlineParts.write(ctx, tx, info.ID, bytes.NewReader(outline)); err != nil {
			return err
		}
		if err := startParts.write(ctx, tx, info.ID, bytes.NewReader(starts)); err != nil {
			return err
		}
		return copyVariables(ctx, tx, info.ID, base, names)
	})
	return info, added, err
}

// lockBaseName orders the transactions that add to, remove or schedule one base.
func lockBaseName(ctx context.Context, tx pgx.Tx, name string) error {
	_, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock(hashtextextended('lpscreen.base ' || $1, 0))`, clean(name))
	return err
}

func insertBase(ctx context.Context, tx pgx.Tx, info BaseInfo, base *sensitivity.Base) (BaseInfo, error) {
	model, solution := base.Model, base.Solution
	return one(ctx, tx, scanBase, `INSERT INTO lpscreen.base AS m (name, version, fingerprint, format, maximize,
			objective, row_count, column_count, nonzeros, iterations, partition_confirmed, warnings)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12) RETURNING `+baseColumns,
		info.Name, info.Version, info.Fingerprint, basefile.Version, model.Maximize, solution.Objective,
		model.Rows(), model.Cols(), len(model.A.Value), solution.Iterations, solution.Partition.Confirmed, info.Warnings)
}

// copyVariables takes the names of the columns followed by those of the rows.
func copyVariables(ctx context.Context, tx pgx.Tx, id int64, base *sensitivity.Base, names []string) error {
	model, solution := base.Model, base.Solution
	activities, reducedCosts := model.Activities(solution.X), model.ReducedCosts(solution.Y)
	columns := []string{"base_id", "is_row", "position", "name", "place", "value", "dual", "cost", "lower", "upper"}
	_, err := tx.CopyFrom(ctx, pgx.Identifier{"lpscreen", "base_variable"}, columns,
		pgx.CopyFromSlice(model.Cols()+model.Rows(), func(v int) ([]any, error) {
			lower, upper := model.Bounds(v)
			if i := v - model.Cols(); i >= 0 {
				place := solution.Partition.Rows[i].String()
				return []any{id, true, i + 1, names[v], place, activities[i], solution.Y[i], nil, lower, upper}, nil
			}
			place := solution.Partition.Cols[v].String()
			return []any{id, false, v + 1, names[v], place, solution.X[v], reducedCosts[v], model.Cost[v], lower, upper}, nil
		}))
	return err
}

// LoadBase fetches a stored solve.
func (s *Store) LoadBase(ctx context.Context, id int64) (*sensitivity.Base, error) {
	return s.loadPieces(ctx, outlineParts, startParts, id)
}

func (s *Store) loadPieces(ctx context.Context, outlines, starts partTable, id int64) (*sensitivity.Base, error) {
	first, err := s.basePiece(ctx, outlines, id)
	if err != nil {
		return nil, err
	}
	second, err := s.basePiece(ctx, starts, id)
	if err != nil {
		return nil, err
	}
	base, err := basefile.Decode(first, second)
	return base, unreadable(err)
}

// NewestOutline fetches the outline of the newest version of a base.
func (s *Store) NewestOutline(ctx context.Context, name string) (BaseInfo, *sensitivity.Outline, error) {
	info, err := s.Base(ctx, name, Newest)
	if err != nil {
		return info, nil, err
	}
	data, err := s.basePiece(ctx, outlineParts, info.ID)
	if err != nil {
		return info, nil, err
	}
	outline, err := basefile.DecodeOutline(data)
	return info, outline, unreadable(err)
}

func (s *Store) basePiece(ctx context.Context, table partTable, id int64) ([]byte, error) {
	data, err := table.readAll(ctx, s, id)
	if err == nil && len(data) == 0 {
		return nil, Refuse("the base has just been removed")
	}
	return data, err
}

func unreadable(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", ErrUnreadableBase, err)
}

// AllVersions makes RemoveBase remove the whole base.
const AllVersions = 0

// RemoveBase removes one version of a base, or all, and returns how many. It refuses
// while a batch uses one of them, and leaves no schedule without a base.
func (s *Store) RemoveBase(ctx context.Context, name string, version int) (removed int, err error) {
	err = s.transact(ctx, func(tx pgx.Tx) error {
		if err := lockBaseName(ctx, tx, name); err != nil {
			return err
		}
		if _, err := findBase(ctx, tx, name, version); err != nil {
			return err
		}
		// Locking the rows waits for a batch that is being committed.
		ids, err := all(ctx, tx, pgx.RowTo[int64], `SELECT id FROM lpscreen.base WHERE name = $1 AND $2::bigint IN (0, version) FOR UPDATE`, name, version)
		if err != nil {
			return err
		}
		users, err := all(ctx, tx, pgx.RowTo[string], `
			SELECT 'batch ' || name FROM lpscreen.batch WHERE base_id = ANY($2)
			UNION ALL
			SELECT 'schedule ' || name FROM lpscreen.schedule
			WHERE base_name = $1 AND NOT EXISTS (SELECT FROM lpscreen.base WHERE name = $1 AND id <> ALL($2))`, name, ids)
		if err != nil {
			return err
		}
		if len(users) > 0 {
			return Refuse("base %q is in use by %s", name, someOf(users))
		}
		removed = len(ids)
		_, err = tx.Exec(ctx, `DELETE FROM lpscreen.base WHERE id = ANY($1)`, ids)
		return err
	})
	return removed, err
}

func someOf(names []string) string {
	const shown = 5
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}
