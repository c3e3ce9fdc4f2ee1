// Package model reads linear programs in MPS and in the CPLEX LP format, as
// docs/input.md defines them. Both readers fill one builder (builder.go).
package model

import (
	"bytes"
	"context"
	"io"
	"slices"

	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// Read reads a model in MPS or CPLEX LP format. The format and the
// compression are told from the content; name is only for messages.
func Read(name string, r io.Reader) (*lp.Model, error) {
	return readWith(&modelBuilder{found: &text.Findings{File: name}}, r)
}

func readWith(b *modelBuilder, r io.Reader) (*lp.Model, error) {
	if err := b.found.Verdict(b.read(r)); err != nil {
		return nil, err
	}
	b.model.Warnings = b.found.Warnings
	model := b.model // a copy, so that the builder's tables can be freed
	return &model, nil
}

func (b *modelBuilder) read(r io.Reader) error {
	stream, err := text.Open(context.Background(), r)
	if err != nil {
		return err
	}
	if text.IsZip(stream) {
		return text.Refuse(0, "this is a workbook or a zip archive, but a model must be an MPS or LP file, plain or packed with gzip or bzip2")
	}
	if isArrays(stream) {
		return readArrays(stream, b)
	}
	var legacy text.Legacy
	if err = b.readText(text.NewLineReader(stream, nil, &legacy)); err != nil || !legacy.Settled {
		return err
	}
	for _, name := range slices.Concat(b.model.RowNames, b.model.ColNames) {
		if !text.IsASCII([]byte(name)) {
			b.found.Warn("the file is not UTF-8, so names such as %s were read as Windows-1252", text.Quote(name))
			break
		}
	}
	return nil
}

func (b *modelBuilder) readText(lines *text.LineReader) error {
	for {
		line, ok := lines.Next()
		if !ok {
			return endedEarly(lines, "the file holds no model: it is empty, or has only comments")
		}
		if line = text.TrimBlanks(line); len(line) == 0 {
			continue
		}
		if line[0] == '*' || line[0] == '\\' {
			b.readHeading(line)
			continue
		}
		lines.Unread()
		if word, _ := text.CutWord(line); mpsSectionNamed(word) != mpsNone {
			return readMPS(lines, b)
		}
		return readLP(lines, b)
	}
}

// readHeading takes what writers put in the comments above a model: its name, or in PuLP's MPS its sense.
func (b *modelBuilder) readHeading(comment []byte) {
	b.lpSolve.read(comment)
	raw := bytes.Trim(comment, "\\* \t")
	if label, sense, ok := bytes.Cut(raw, []byte(":")); ok && comment[0] == '*' && text.IsWord(text.TrimBlanks(label), "sense") {
		b.model.Maximize, _ = senseNamed(text.TrimBlanks(sense))
	}
	for _, label := range []string{"Problem name:", "Problem:", "Model ", "Source Pyomo model name="} {
		if name, ok := bytes.CutPrefix(raw, []byte(label)); ok && b.model.Name == "" {
			b.setName(name)
		}
	}
}

func senseNamed(word []byte) (maximize, ok bool) {
	var k text.Keyword
	switch string(k.Fold(word)) {
	case "max", "maximize", "maximise", "maximum":
		return true, true
	case "min", "minimize", "minimise", "minimum":
		return false, true
	default:
		return false, false
	}
}

// endedEarly explains why there was no further line.
func endedEarly(lines *text.LineReader, cause string) error {
	if lines.Err != nil {
		return lines.Err
	}
	return text.RefuseFor(lines.Number, cause)
}

// The kinds of model that are refused by name.
const (
	quadratic      = "quadratic terms"
	conic          = "conic (quadratic) constraints"
	orderedSets    = "special ordered sets (SOS)"
	semiContinuous = "semi-continuous or semi-integer columns"
	indicators     = "indicator constraints"
	general        = "general constraints (such as indicator, MIN, MAX or ABS)"
	piecewise      = "piecewise-linear functions"
	multiObjective = "multiple objectives (multi-objective)"
	multiScenario  = "scenarios of its own (multi-scenario)"
)

func unsupported(line int, feature string) error {
	return text.Refuse(line, "the model has %s, and only linear programs are supported", feature)
}
