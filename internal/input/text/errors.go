package text

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Problem is one fault in the input. Line is 0 when the fault has no line.
type Problem struct {
	Line  int
	Cause string
}

// Error is bad input. Any other error from a reader is a failure to read or
// to spool, or that of the context.
type Error struct {
	File     string
	Problems []Problem // at most 20, in the order of their lines
	InTable  bool      // the lines are the rows of a database table
	More     bool      // there are further problems
}

// Error lists the problems, one on each line.
func (e *Error) Error() string {
	lines := make([]string, 0, len(e.Problems)+1)
	for _, p := range e.Problems {
		where := e.File
		if p.Line > 0 {
			where += ", " + place(p.Line, e.InTable)
		}
		if where != "" {
			where += ": "
		}
		lines = append(lines, where+p.Cause)
	}
	if e.More {
		lines = append(lines, fmt.Sprintf("%s: there are more problems than these %d", e.File, len(e.Problems)))
	}
	return strings.Join(lines, "\n")
}

// refusalError is a problem that ends the reading.
type refusalError Problem

func (r *refusalError) Error() string { return r.Cause }

// Refuse returns an error that ends the reading. Findings.Verdict makes it part of an Error.
func Refuse(line int, format string, args ...any) error {
	return &refusalError{line, fmt.Sprintf(format, args...)}
}

// RefuseFor is Refuse for a cause that is already written.
func RefuseFor(line int, cause string) error { return &refusalError{line, cause} }

// Findings collects what the user must hear about one file.
type Findings struct {
	File     string
	InTable  bool // the lines are the rows of a database table
	Problems []Problem
	Warnings []string
	warned   map[string]bool
}

// Place names a line in a message.
func (f *Findings) Place(line int) string { return place(line, f.InTable) }

func place(line int, inTable bool) string {
	if inTable {
		return "row " + strconv.Itoa(line)
	}
	return "line " + strconv.Itoa(line)
}

// Problem records a fault, after which the reading may go on.
func (f *Findings) Problem(line int, cause string) {
	f.Problems = append(f.Problems, Problem{line, cause})
}

// Full reports that further reading could not add to the list.
func (f *Findings) Full() bool { return len(f.Problems) > MaxProblems }

// Warn records the first warning of each format, so that a long file cannot flood the terminal.
func (f *Findings) Warn(format string, args ...any) {
	if f.warned[format] {
		return
	}
	if f.warned == nil {
		f.warned = map[string]bool{}
	}
	f.warned[format] = true
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// Verdict joins the problems with the error, if any, that ended the reading.
func (f *Findings) Verdict(err error) error {
	if r, ok := errors.AsType[*refusalError](err); ok {
		f.Problem(r.Line, r.Cause)
	} else if err != nil {
		return err
	}
	if len(f.Problems) == 0 {
		return nil
	}
	slices.SortStableFunc(f.Problems, func(p, q Problem) int { return cmp.Compare(p.Line, q.Line) })
	return &Error{File: f.File, InTable: f.InTable, Problems: f.Problems[:min(len(f.Problems), MaxProblems)], More: f.Full()}
}

// Quote shows users' text in a message: escaped, and clipped when long.
func Quote[T string | []byte](text T) string {
	const shown = 80
	if len(text) <= shown {
		return strconv.Quote(string(text))
	}
	end := shown
	for end > shown-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(string(text[:end]) + "…")
}

// Count writes "1 row" or "2 rows".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
