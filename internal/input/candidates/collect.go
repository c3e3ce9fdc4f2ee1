package candidates

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"lpscreen/internal/input/extsort"
	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// collector takes the edits of each line from the reader of a layout.
type collector struct {
	stopped func() error // the context's error
	model   *lp.Model
	options Options
	found   *text.Findings

	rows, columns *names.Index
	numbers       decimals

	pending []edit // of the line being read
	faults  int    // among them
	encoded []byte // the same, for groups
	groups  extsort.Sorter
	steps   int
}

// errEnough ends the reading once the list of problems is full.
var errEnough = errors.New("enough problems")

// collect runs the reader of a layout, and then makes changes of what it has found.
func collect(ctx context.Context, name string, model *lp.Model, o Options, read func(*collector) error) (*List, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	c := &collector{
		stopped: ctx.Err, model: model, options: o, found: &text.Findings{File: name},
		rows: names.NewIndex("row", model.RowNames), columns: names.NewIndex("column", model.ColNames),
	}
	switch o.Decimal {
	case "point":
		c.numbers.stated = '.'
	case "comma":
		c.numbers.stated = ','
	}
	candidates := &List{}
	err := read(c)
	if err == nil {
		err = c.assembleAll(candidates)
	}
	if errors.Is(err, errEnough) {
		err = nil
	}
	_ = c.groups.Close() // all of it has been read, or is not wanted
	if err = c.found.Verdict(err); err != nil {
		_ = candidates.Close()
		return nil, err
	}
	candidates.warnings = c.found.Warnings
	return candidates, nil
}

func (c *collector) assembleAll(candidates *List) error {
	a := assembler{collector: c}
	var (
		data    []byte
		invalid int
	)
	err := c.eachCandidate(func(name []byte, edits []edit) error {
		candidates.count++
		change := a.assemble(name, edits)
		if change.Invalid != "" {
			invalid++
		}
		data = change.Append(data[:0])
		if err := candidates.changes.Put(name, data); err != nil {
			return err
		}
		return c.step()
	})
	if err != nil {
		return err
	}
	if candidates.count == 0 && len(c.found.Problems) == 0 {
		return text.Refuse(0, "there are no candidates")
	}
	if invalid > 0 {
		c.found.Warn("%d of %s could not be read, and will have the status invalid", invalid, text.Count(candidates.count, "candidate"))
	}
	return candidates.changes.Seal()
}

// eachCandidate visits the candidates in the order of their first lines, and their edits in the order of the input.
func (c *collector) eachCandidate(visit func(name []byte, edits []edit) error) error {
	if err := c.checkCount(); err != nil {
		return err
	}
	var edits []edit
	return c.groups.Each(func(name, piece []byte, last bool) error {
		for len(piece) > 0 {
			edits = append(edits, edit{})
			if piece = edits[len(edits)-1].decode(piece); len(edits) > maxEdits {
				return tooManyEdits(edits[maxEdits].line)
			}
		}
		if !last {
			return nil
		}
		whole := edits
		edits = edits[:0]
		return visit(name, whole)
	})
}

func (c *collector) checkCount() error {
	if c.groups.Groups() > maxCandidates {
		return text.Refuse(0, "there are more candidates than the limit of %d", maxCandidates)
	}
	return nil
}

// step says whether to go on.
func (c *collector) step() error {
	const between = 1024
	if c.found.Full() {
		return errEnough
	}
	if c.steps++; c.steps%between == 1 {
		return cmp.Or(c.stopped(), c.checkCount())
	}
	return nil
}

func (c *collector) isBaseName(name []byte) bool {
	_, isRow := c.rows.FindHeader(name)
	_, isColumn := c.columns.Find(name)
	return isRow || isColumn
}

func (c *collector) add(e edit) { c.pending = append(c.pending, e) }

// addNumber adds an edit whose value is in a cell. A sign of −1 makes a profit a cost.
func (c *collector) addNumber(e edit, cell []byte, sign float64) {
	var fault string
	if e.value, e.doubt, fault = c.numbers.read(cell); fault != "" {
		c.fault(e.line, c.subject(&e)+": "+fault)
		return
	}
	e.value = sign*e.value + 0
	c.add(e)
}

// fault spoils the candidate of the line being read.
func (c *collector) fault(line int, cause string) {
	if c.faults <= text.MaxProblems {
		c.faults++
		c.add(edit{kind: markFault, line: line, cause: cause})
	}
}

// rewind keeps only the first n of the pending edits.
func (c *collector) rewind(n int) {
	for k := n; c.faults > 0 && k < len(c.pending); k++ {
		if c.pending[k].kind == markFault {
			c.faults--
		}
	}
	c.pending = c.pending[:n]
}

func about(candidate []byte, cause string) string {
	return "candidate " + text.Quote(candidate) + ": " + cause
}

// commit gives the pending edits to the candidate of that name.
func (c *collector) commit(name []byte, line int) error {
	edits := c.pending
	if c.faults > 0 && !c.options.SkipInvalid {
		for _, e := range edits {
			if e.kind == markFault {
				c.found.Problem(e.line, about(name, e.cause))
			}
		}
	}
	c.rewind(0)
	if !c.groups.IsLast(name) {
		name = names.Composed(name)
		if fault := names.Fault(name); fault != "" {
			c.found.Problem(line, fault)
			return c.step()
		}
	}
	c.encoded = c.encoded[:0]
	for k := range edits {
		c.encoded = edits[k].append(c.encoded)
	}
	if err := c.groups.Add(name, c.encoded); err != nil {
		return err
	}
	return c.step()
}

// commitWhole is commit for a layout with one line for each candidate. A line
// without a name is reported under its number.
func (c *collector) commitWhole(name []byte, line int) error {
	if len(name) == 0 {
		c.fault(line, "the name is missing")
		name = lineName(line)
	}
	c.add(edit{kind: markWhole, line: line})
	return c.commit(name, line)
}

func lineName(line int) []byte { return fmt.Appendf(nil, "(line %d)", line) }

// profitSign returns the factor that makes a profit a coefficient of the objective.
func (c *collector) profitSign(line int) (float64, error) {
	switch {
	case c.model.Maximize || c.options.Profit == "as-cost":
		return 1, nil
	case c.options.Profit == "negate":
		return -1, nil
	default:
		return 0, text.Refuse(line, `"profit" is ambiguous, since the model is a minimisation: `+
			"give --profit negate to count a profit as a negative cost, or --profit as-cost to take the numbers as they stand")
	}
}

// subject names what an edit sets.
func (c *collector) subject(e *edit) string {
	of := func(index *names.Index, preposition string, r ref) string {
		if r.index >= 0 {
			r.name = index.Names[r.index]
		}
		if r.name == "" {
			return ""
		}
		return " " + preposition + " " + index.Noun + " " + text.Quote(r.name)
	}
	switch e.kind {
	case setCost:
		return "the cost" + of(c.columns, "of", e.column)
	case setLower:
		return "the lower bound" + of(c.columns, "of", e.column)
	case setUpper:
		return "the upper bound" + of(c.columns, "of", e.column)
	case setRowLower:
		return "the lower side" + of(c.rows, "of", e.row)
	case setRowUpper:
		return "the upper side" + of(c.rows, "of", e.row)
	case setRHS:
		return "the right-hand side" + of(c.rows, "of", e.row)
	default:
		return "the coefficient" + of(c.columns, "of", e.column) + of(c.rows, "in", e.row)
	}
}

func (c *collector) unknownRow(name []byte) string {
	if string(name) == c.model.ObjectiveName {
		return text.Quote(name) + " is the objective, not a row: give that value as a cost"
	}
	return c.rows.Unknown(name)
}
