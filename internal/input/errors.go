package input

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

// Error is bad input. Any other error from this package is a failure to read or
// to spool, or that of the context.
type Error struct {
	File     string
	Problems []Problem // at most 20, in the order of their lines
	More     bool      // there are further problems
}

// Error lists the problems, one on each line.
func (e *Error) Error() string {
	lines := make([]string, 0, len(e.Problems)+1)
	for _, p := range e.Problems {
		place := e.File
		if p.Line > 0 {
			place += ", line " + strconv.Itoa(p.Line)
		}
		if place != "" {
			place += ": "
		}
		lines = append(lines, place+p.Cause)
	}
	if e.More {
		lines = append(lines, fmt.Sprintf("%s: there are more problems than these %d", e.File, len(e.Problems)))
	}
	return strings.Join(lines, "\n")
}

// refusal is a problem that ends the reading. It becomes part of an Error in findings.verdict.
type refusal Problem

func (r *refusal) Error() string { return r.Cause }

func refuse(line int, format string, args ...any) error {
	return &refusal{line, fmt.Sprintf(format, args...)}
}

// findings collects what the user must hear about one file.
type findings struct {
	file     string
	problems []Problem
	warnings []string
	warned   map[string]bool
}

func (f *findings) problem(line int, cause string) {
	f.problems = append(f.problems, Problem{line, cause})
}

// full reports that further reading could not add to the list.
func (f *findings) full() bool { return len(f.problems) > maxProblems }

// warn records the first warning of each format, so that a long file cannot flood the terminal.
func (f *findings) warn(format string, args ...any) {
	if f.warned[format] {
		return
	}
	if f.warned == nil {
		f.warned = map[string]bool{}
	}
	f.warned[format] = true
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

// verdict joins the problems with the error, if any, that ended the reading.
func (f *findings) verdict(err error) error {
	if r, ok := errors.AsType[*refusal](err); ok {
		f.problem(r.Line, r.Cause)
	} else if err != nil {
		return err
	}
	if len(f.problems) == 0 {
		return nil
	}
	slices.SortStableFunc(f.problems, func(p, q Problem) int { return cmp.Compare(p.Line, q.Line) })
	return &Error{File: f.file, Problems: f.problems[:min(len(f.problems), maxProblems)], More: f.full()}
}

// quote shows users' text in a message: escaped, and clipped when long.
func quote[T string | []byte](text T) string {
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

// count writes "1 row" or "2 rows".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
