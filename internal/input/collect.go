package input

import (
	"context"
	"errors"
	"fmt"

	"lpscreen/internal/lp"
)

// collector takes the edits of each line from the reader of a layout.
type collector struct {
	stopped func() error // the context's error
	model   *lp.Model
	options Options
	found   *findings

	rows, columns baseNames
	numbers       decimals

	pending []edit // of the line being read
	faults  int    // among them
	groups  grouper
	steps   int
}

// errEnough ends the reading once the list of problems is full.
var errEnough = errors.New("enough problems")

// collect runs the reader of a layout, and then makes changes of what it has found.
func collect(ctx context.Context, name string, model *lp.Model, o Options, read func(*collector) error) (*Candidates, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	c := &collector{
		stopped: ctx.Err, model: model, options: o, found: &findings{file: name},
		rows: baseNames{noun: "row", names: model.RowNames}, columns: baseNames{noun: "column", names: model.ColNames},
	}
	switch o.Decimal {
	case "point":
		c.numbers.stated = '.'
	case "comma":
		c.numbers.stated = ','
	}
	candidates := &Candidates{}
	err := read(c)
	if err == nil {
		err = c.assembleAll(candidates)
	}
	if errors.Is(err, errEnough) {
		err = nil
	}
	_ = c.groups.runs.close() // all of it has been read, or is not wanted
	if err = c.found.verdict(err); err != nil {
		_ = candidates.Close()
		return nil, err
	}
	candidates.warnings = c.found.warnings
	return candidates, nil
}

func (c *collector) assembleAll(candidates *Candidates) error {
	a := assembler{collector: c}
	var (
		data    []byte
		invalid int
	)
	err := c.groups.each(func(name []byte, edits []edit) error {
		candidates.count++
		change := a.assemble(name, edits)
		if change.Invalid != "" {
			invalid++
		}
		data = change.Append(data[:0])
		if err := candidates.changes.put(name, data); err != nil {
			return err
		}
		return c.step()
	})
	if err != nil {
		return err
	}
	if candidates.count == 0 && len(c.found.problems) == 0 {
		return refuse(0, "there are no candidates")
	}
	if invalid > 0 {
		c.found.warn("%d of %s could not be read, and will have the status invalid", invalid, count(candidates.count, "candidate"))
	}
	return candidates.changes.seal()
}

// step says whether to go on.
func (c *collector) step() error {
	const between = 1024
	if c.found.full() {
		return errEnough
	}
	if c.steps++; c.steps%between == 1 {
		return c.stopped()
	}
	return nil
}

func (c *collector) isBaseName(name []byte) bool {
	_, isRow := c.rows.findHeader(name)
	_, isColumn := c.columns.find(name)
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
	if c.faults <= maxProblems {
		c.faults++
		c.add(edit{kind: markFault, line: line, column: ref{byName, cause}})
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
	return "candidate " + quote(candidate) + ": " + cause
}

// commit gives the pending edits to the candidate of that name.
func (c *collector) commit(name []byte, line int) error {
	edits := c.pending
	if c.faults > 0 && !c.options.SkipInvalid {
		for _, e := range edits {
			if e.kind == markFault {
				c.found.problem(e.line, about(name, e.column.name))
			}
		}
	}
	c.rewind(0)
	if !c.groups.isLast(name) {
		name = composed(name)
		if fault := nameFault(name); fault != "" {
			c.found.problem(line, fault)
			return c.step()
		}
	}
	if err := c.groups.add(name, edits); err != nil {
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
		return 0, refuse(line, `"profit" is ambiguous, since the model is a minimisation: `+
			"give --profit negate to count a profit as a negative cost, or --profit as-cost to take the numbers as they stand")
	}
}

// subject names what an edit sets.
func (c *collector) subject(e *edit) string {
	of := func(names *baseNames, preposition string, r ref) string {
		if r.index >= 0 {
			r.name = names.names[r.index]
		}
		if r.name == "" {
			return ""
		}
		return " " + preposition + " " + names.noun + " " + quote(r.name)
	}
	switch e.kind {
	case setCost:
		return "the cost" + of(&c.columns, "of", e.column)
	case setLower:
		return "the lower bound" + of(&c.columns, "of", e.column)
	case setUpper:
		return "the upper bound" + of(&c.columns, "of", e.column)
	case setRowLower:
		return "the lower side" + of(&c.rows, "of", e.row)
	case setRowUpper:
		return "the upper side" + of(&c.rows, "of", e.row)
	case setRHS:
		return "the right-hand side" + of(&c.rows, "of", e.row)
	default:
		return "the coefficient" + of(&c.columns, "of", e.column) + of(&c.rows, "in", e.row)
	}
}

func (c *collector) unknownRow(name []byte) string {
	if string(name) == c.model.ObjectiveName {
		return quote(name) + " is the objective, not a row: give that value as a cost"
	}
	return c.rows.unknown(name)
}
