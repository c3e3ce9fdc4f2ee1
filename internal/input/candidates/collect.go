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

// content is what a file holds, as messages call one of them.
type content string

const (
	changes  content = "candidate"
	cases    content = "case"
	measures content = "measure"
)

// collector takes the edits of each line from the reader of a layout.
type collector struct {
	stopped func() error // the context's error
	model   *lp.Model
	options Options
	content content
	found   *text.Findings

	rows, columns *names.Index
	numbers       decimals

	pending []edit // of the line being read
	faults  int    // among them
	encoded []byte // the same, for groups
	groups  extsort.Sorter
	steps   int

	patterns  patterns
	scattered bool   // the layout has many lines for one candidate
	finish    func() // if not nil, is called after the last line
}

// errEnough ends the reading once the list of problems is full.
var errEnough = errors.New("enough problems")

// collect runs the reader of a layout, and then makes changes of what it has found.
func collect(ctx context.Context, name string, what content, model *lp.Model, o Options, read func(*collector) error) (*List, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	c := &collector{
		stopped: ctx.Err, model: model, options: o, content: what, found: &text.Findings{File: name},
		rows: names.NewIndex("row", model.RowNames), columns: names.NewIndex("column", model.ColNames),
	}
	switch o.Decimal {
	case "point":
		c.numbers.stated = '.'
	case "comma":
		c.numbers.stated = ','
	}
	if o.Cost == "negate" && !model.Maximize && what == changes {
		c.found.Warn("--cost negate has no effect, since the model is a minimisation")
	}
	list := &List{}
	err := read(c)
	if c.finish != nil {
		c.finish()
	}
	if err == nil {
		err = c.assembleAll(list)
	}
	if errors.Is(err, errEnough) {
		err = nil
	}
	_ = c.groups.Close() // all of it has been read, or is not wanted
	if err = c.found.Verdict(err); err != nil {
		_ = list.Close()
		return nil, err
	}
	list.warnings = c.found.Warnings
	return list, nil
}

func (c *collector) assembleAll(list *List) error {
	a := assembler{collector: c}
	var (
		data    []byte
		invalid int
		twins   = twinFinder{collector: c}
	)
	err := c.eachCandidate(func(name []byte, edits []edit) error {
		list.count++
		twins.add(name, edits)
		change, err := a.assemble(name, edits)
		if err != nil {
			return err
		}
		if change.Invalid != "" {
			invalid++
		}
		data = change.Append(data[:0])
		if err = list.changes.Put(name, data); err != nil {
			return err
		}
		return c.step()
	})
	if err != nil {
		return err
	}
	if list.count == 0 && len(c.found.Problems) == 0 {
		return c.nothingFound()
	}
	twins.warn()
	a.warnOfWeights(list.count)
	if invalid > 0 {
		c.found.Warn("%d of %s could not be read, and will have the status invalid", invalid, text.Count(list.count, "candidate"))
	}
	return list.changes.Seal()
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
	limit := maxCandidates
	switch c.content {
	case cases:
		limit = maxCases
	case measures:
		limit = maxMeasures
	}
	if c.groups.Groups() > limit {
		return text.Refuse(0, "there are more %ss than the limit of %d", c.content, limit)
	}
	return nil
}

func (c *collector) nothingFound() error { return text.Refuse(0, "there are no %ss", c.content) }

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

// commit gives the pending edits to the candidate of that name.
func (c *collector) commit(name []byte, line int) error {
	edits := c.pending
	if c.faults > 0 && !c.options.SkipInvalid {
		for _, e := range edits {
			if e.kind == markFault {
				c.found.Problem(e.line, c.about(name, e.cause))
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
		e := &edits[k]
		if e.row.index == byName || e.column.index == byName {
			if err := c.countExpansion(e); err != nil {
				return err
			}
		}
		c.encoded = e.append(c.encoded)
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
