package candidates

import (
	"bufio"
	"context"
	"errors"
	"io"
	"iter"

	"golang.org/x/text/encoding"

	"lpscreen/internal/input/extsort"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// List is a list of changes that have been checked against a model. A long
// list lives in a temporary file until Close. Goroutines may go through it together.
type List struct {
	changes  extsort.Spool
	count    int
	warnings []string
}

// Encoded is the name of a change, and what lp.Change.Append makes of it.
type Encoded struct{ Name, Data []byte }

// Read reads and checks all candidates and scenarios of a file, whose
// layout is told from its content; name is only for messages.
func Read(ctx context.Context, name string, r io.Reader, model *lp.Model, o Options) (*List, error) {
	return readFile(ctx, name, r, changes, model, o)
}

func readFile(ctx context.Context, name string, r io.Reader, what content, model *lp.Model, o Options) (*List, error) {
	return collect(ctx, name, what, model, o, func(c *collector) error {
		stream, err := text.Open(ctx, r)
		switch {
		case err != nil:
			return err
		case text.IsZip(stream):
			return readWorkbook(stream, c)
		case string(text.Peek(stream, 4)) == "\xd0\xcf\x11\xe0":
			return text.Refuse(0, "this is an .xls workbook, or one with a password: save it as .xlsx without a password, or as CSV")
		case o.Sheet != "":
			c.found.Warn("--sheet has no effect, since the candidates are not in a workbook")
		}
		return readText(stream, c)
	})
}

func readText(stream *bufio.Reader, c *collector) error {
	var stated encoding.Encoding
	if c.options.Encoding != "" {
		stated, _ = text.EncodingNamed(c.options.Encoding)
	}
	lines := text.NewLineReader(stream, stated, &text.Legacy{Found: c.found, Known: c.isBaseName})
	for {
		line, ok := lines.Next()
		if !ok {
			return lines.Err
		}
		if line = skipJSONFiller(line); len(line) == 0 || isFence(line) {
			continue
		}
		if lines.Unread(); startsJSON(line) {
			return readJSON(lines, c)
		}
		return readCSV(lines, c)
	}
}

// ReadTable is Read for the rows of a database table, in any layout
// that a CSV file may have. NULL is the empty string. Messages count rows from 1.
func ReadTable(ctx context.Context, name string, header []string, rows iter.Seq2[[]string, error], model *lp.Model, o Options) (*List, error) {
	return collect(ctx, name, changes, model, o, func(c *collector) error {
		c.numbers.native, c.found.InTable = true, true
		var buffer cellBuffer
		cells := buffer.fromStrings(header)
		layout := c.matchHeader(cells)
		if !c.complete(&layout, cells) {
			return text.Refuse(0, "%s", c.lacking(&layout))
		}
		table, line := c.newTable(layout, cells, 0), 0
		for row, err := range rows {
			if line++; err == nil {
				err = table.readRow(buffer.fromStrings(row), line)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// Len returns the number of candidates, the invalid ones included.
func (c *List) Len() int { return c.count }

// Warnings tell how the input was read, such as columns that were left out.
func (c *List) Warnings() []string { return c.warnings }

// Close frees the temporary file, if there is one.
func (c *List) Close() error { return c.changes.Close() }

// Encoded yields the candidates in the order of their first lines. Each is valid until the next.
func (c *List) Encoded() iter.Seq2[Encoded, error] {
	return func(yield func(Encoded, error) bool) {
		cursor := c.changes.Cursor(0, c.changes.Size())
		for range c.count {
			if ok, err := cursor.Next(); !ok {
				yield(Encoded{}, errors.Join(errors.New("the candidates can no longer be read"), err))
				return
			}
			if !yield(Encoded{cursor.Key[:len(cursor.Key):len(cursor.Key)], cursor.Data}, nil) {
				return
			}
		}
	}
}

// All yields the candidates in the same order as Encoded. The caller may keep them.
func (c *List) All() iter.Seq2[*lp.Change, error] {
	return func(yield func(*lp.Change, error) bool) {
		for encoded, err := range c.Encoded() {
			// One allocation holds the change and the column of a plain candidate.
			held := new(struct {
				change lp.Change
				column [1]lp.Column
			})
			held.change.Columns = held.column[:0]
			if err == nil {
				err = held.change.Decode(string(encoded.Name), encoded.Data)
			}
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(&held.change, nil) {
				return
			}
		}
	}
}
