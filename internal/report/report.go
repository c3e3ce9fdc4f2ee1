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

// Options steer a Writer.
type Options struct {
	Format Format
	// Top, if not zero, keeps only so many candidates, in the order of the ranking. Otherwise a
	// table shows up to DefaultTableRows, and the other formats all results in the order given.
	Top int
	// Worst turns the ranking round: infeasible candidates come first, then the largest loss.
	Worst bool
	// Terminal escapes the control characters that CSV would otherwise pass on. It also keeps
	// the warnings on the input out of a table, since standard error has just shown them.
	Terminal bool
}

// Writer takes the results of one batch, in the order of its candidates. With cases, the
// results of a candidate follow each other, in the order of the cases that have an optimum.
type Writer interface {
	// Write does not retain the result.
	Write(result *sensitivity.Result) error
	// Close completes the output. It does not close the destination.
	Close() error
}

// NewWriter returns a writer of the chosen format.
func NewWriter(w io.Writer, heading Heading, options Options) Writer {
	switch options.Format {
	case CSV:
		return topOf(newCSV(w, newLayout(&heading), options.Terminal), &heading, options)
	case JSONL:
		return topOf(newJSONL(w, newLayout(&heading)), &heading, options)
	case Workbook:
		return newWorkbook(w, &heading, options)
	default:
		return newTable(w, &heading, options)
	}
}

// topWriter passes on the results of the first candidates of the ranking, once it has seen all.
type topWriter struct {
	rows     Writer
	gatherer gatherer
	first    ranking
}

// topOf returns rows itself if the options keep all candidates.
func topOf(rows Writer, heading *Heading, options Options) Writer {
	if options.Top == 0 {
		return rows
	}
	return &topWriter{rows, newGatherer(heading), ranking{limit: options.Top, order: orderOf(options.Worst).compare, whole: true}}
}

func (t *topWriter) Write(result *sensitivity.Result) error {
	if v := t.gatherer.add(result); v != nil {
		t.first.offer(v)
	}
	return nil
}

func (t *topWriter) Close() error {
	for _, v := range t.first.sorted() {
		for k := range v.results {
			if err := t.rows.Write(&v.results[k]); err != nil {
				return err
			}
		}
	}
	return t.rows.Close()
}
