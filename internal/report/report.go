// Package report writes results for people and for other programs: tables, CSV,
// JSON Lines, workbooks, the HTML page and explanations. Writers take results one
// at a time, and their memory does not grow with the number of results.
package report

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"lpscreen/internal/sensitivity"
)

// Format is a layout of results.
type Format string

// The formats are described in docs/reports.md.
const (
	Table    Format = "table"
	CSV      Format = "csv"
	JSONL    Format = "jsonl"
	Workbook Format = "xlsx"
)

// ParseFormat returns the format of that name.
func ParseFormat(name string) (Format, error) {
	switch format := Format(strings.ToLower(name)); format {
	case Table, CSV, JSONL, Workbook:
		return format, nil
	default:
		return "", fmt.Errorf("unknown format %q: use table, csv, jsonl or xlsx", name)
	}
}

// FormatOf returns the format that a file's extension suggests, or else Table.
func FormatOf(path string) Format {
	if format, err := ParseFormat(strings.TrimPrefix(filepath.Ext(path), ".")); err == nil {
		return format
	}
	return Table
}

// Heading tells what the results belong to.
type Heading struct {
	Batch, Base   string // names, or the names of files
	Method        sensitivity.Method
	Maximize      bool
	BaseObjective float64
	Candidates    int // in the whole batch, with or without a result
	Warnings      []string
}

// Options steer a Writer.
type Options struct {
	Format Format
	// Top, if not zero, keeps only so many results, the best first. Otherwise a table
	// shows DefaultTableRows, and the other formats all results in the order given.
	Top int
	// Terminal escapes the control characters that CSV would otherwise pass on.
	Terminal bool
}

// Writer takes the results of one batch, in the order of its candidates.
type Writer interface {
	// Write does not retain the result.
	Write(result *sensitivity.Result) error
	// Close completes the output. It does not close the destination.
	Close() error
}

// NewWriter returns a writer of the chosen format.
func NewWriter(w io.Writer, heading Heading, options Options) Writer {
	var rows Writer
	switch options.Format {
	case CSV:
		rows = newCSV(w, options.Terminal)
	case JSONL:
		rows = newJSONL(w)
	case Workbook:
		rows = newWorkbook(w)
	default:
		return newTable(w, heading, options.Top)
	}
	if options.Top > 0 {
		return &topWriter{rows, ranking{limit: options.Top, maximize: heading.Maximize}}
	}
	return rows
}

// topWriter passes on the best results once it has seen all.
type topWriter struct {
	rows Writer
	best ranking
}

func (t *topWriter) Write(result *sensitivity.Result) error {
	t.best.offer(result)
	return nil
}

func (t *topWriter) Close() error {
	for _, result := range t.best.sorted() {
		if err := t.rows.Write(result); err != nil {
			return err
		}
	}
	return t.rows.Close()
}
