package store

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

// partBytes is the size of the rows that a large value is cut into. One row could hold
// 1 GB at most, and would be copied whole several times on its way.
const partBytes = 1 << 20

// partTable is a table of (owner, part, data).
type partTable struct{ name, owner string }

var (
	outlineParts     = partTable{"outline_part", "base_id"}
	startParts       = partTable{"start_part", "base_id"}
	caseOutlineParts = partTable{"case_outline_part", "case_id"}
	caseStartParts   = partTable{"case_start_part", "case_id"}
	scheduleParts    = partTable{"schedule_part", "schedule_id"}
)

func (p partTable) write(ctx context.Context, tx pgx.Tx, owner int64, content io.Reader) error {
	buffer, part := make([]byte, partBytes), -1
	return copyRows(ctx, tx, p.name, []string{p.owner, "part", "data"}, func() ([]any, error) {
		n, err := io.ReadFull(content, buffer)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			err = nil
		}
		if n == 0 || err != nil {
			return nil, err
		}
		part++
		return []any{owner, part, buffer[:n]}, nil
	})
}

// read copies the parts to w. Being one query, it sees all of them or none.
func (p partTable) read(ctx context.Context, s *Store, owner int64, w io.Writer) error {
	rows, err := s.pool.Query(ctx, `SELECT data`+p.of()+` ORDER BY part`, owner)
	if err != nil {
		return err
	}
	var data pgtype.DriverBytes // not copied
	_, err = pgx.ForEachRow(rows, []any{&data}, func() error {
		_, err := w.Write(data)
		return err
	})
	return err
}

// readAll returns the parts in one slice, which it sizes beforehand.
func (p partTable) readAll(ctx context.Context, s *Store, owner int64) ([]byte, error) {
	size, err := one(ctx, s.pool, pgx.RowTo[int], `SELECT coalesce(sum(length(data)), 0)`+p.of(), owner)
	if err != nil {
		return nil, err
	}
	data := bytes.NewBuffer(make([]byte, 0, size))
	err = p.read(ctx, s, owner, data)
	return data.Bytes(), err
}

func (p partTable) of() string { return ` FROM lpscreen.` + p.name + ` WHERE ` + p.owner + ` = $1` }

// copyRows fills a table by COPY until next returns no row. An error of next is
// returned as it is, and not as the server's echo of it.
func copyRows(ctx context.Context, tx pgx.Tx, table string, columns []string, next func() ([]any, error)) error {
	var cause error
	_, err := tx.CopyFrom(ctx, pgx.Identifier{"lpscreen", table}, columns, pgx.CopyFromFunc(func() (row []any, _ error) {
		row, cause = next()
		return row, cause
	}))
	if cause != nil {
		return cause
	}
	return err
}
