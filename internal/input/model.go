package input

import (
	"bytes"
	"context"
	"io"
	"slices"

	"lpscreen/internal/lp"
)

// ReadModel reads a model in MPS or CPLEX LP format. The format and the
// compression are told from the content; name is only for messages.
func ReadModel(name string, r io.Reader) (*lp.Model, error) {
	b := &modelBuilder{found: &findings{file: name}}
	if err := b.found.verdict(b.read(r)); err != nil {
		return nil, err
	}
	b.model.Warnings = b.found.warnings
	model := b.model // a copy, so that the builder's tables can be freed
	return &model, nil
}

func (b *modelBuilder) read(r io.Reader) error {
	stream, err := openStream(context.Background(), r)
	if err != nil {
		return err
	}
	if isZip(stream) {
		return refuse(0, "this is a workbook or a zip archive, but a model must be an MPS or LP file, plain or packed with gzip or bzip2")
	}
	var legacy legacyText
	if err = b.readText(newLineReader(stream, nil, &legacy)); err != nil || !legacy.settled {
		return err
	}
	for _, name := range slices.Concat(b.model.RowNames, b.model.ColNames) {
		if !isASCII([]byte(name)) {
			b.found.warn("the file is not UTF-8, so names such as %s were read as Windows-1252", quote(name))
			break
		}
	}
	return nil
}

func (b *modelBuilder) readText(lines *lineReader) error {
	for {
		line, ok := lines.next()
		if !ok {
			return endedEarly(lines, "the file holds no model: it is empty, or has only comments")
		}
		if line = trimBlanks(line); len(line) == 0 {
			continue
		}
		if line[0] == '*' || line[0] == '\\' {
			b.readHeading(line)
			continue
		}
		lines.unread()
		if word, _ := cutWord(line); mpsSectionNamed(word) != mpsNone {
			return readMPS(lines, b)
		}
		return readLP(lines, b)
	}
}

// readHeading takes what writers put in the comments above a model: its name, or in PuLP's MPS its sense.
func (b *modelBuilder) readHeading(comment []byte) {
	text := bytes.Trim(comment, "\\* \t")
	if label, sense, ok := bytes.Cut(text, []byte(":")); ok && comment[0] == '*' && isWord(trimBlanks(label), "sense") {
		b.model.Maximize, _ = senseNamed(trimBlanks(sense))
	}
	for _, label := range []string{"Problem name:", "Problem:", "Model ", "Source Pyomo model name="} {
		if name, ok := bytes.CutPrefix(text, []byte(label)); ok && b.model.Name == "" {
			b.setName(name)
		}
	}
}

func senseNamed(word []byte) (maximize, ok bool) {
	var k keyword
	switch string(k.fold(word)) {
	case "max", "maximize", "maximise", "maximum":
		return true, true
	case "min", "minimize", "minimise", "minimum":
		return false, true
	default:
		return false, false
	}
}

// endedEarly explains why there was no further line.
func endedEarly(lines *lineReader, cause string) error {
	if lines.err != nil {
		return lines.err
	}
	return &refusal{lines.number, cause}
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
	return refuse(line, "the model has %s, and only linear programs are supported", feature)
}
