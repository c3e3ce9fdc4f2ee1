package candidates

import (
	"context"
	"io"
	"slices"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

// Measure is a named weighted sum of the levels of the base's columns.
type Measure struct {
	Name    string
	Entries []lp.Entry // by column, in ascending order
}

// ReadMeasures reads a file of measures. The options that concern only the file of
// candidates are ignored, and any faulty measure refuses the file.
func ReadMeasures(ctx context.Context, name string, r io.Reader, model *lp.Model, o Options) (all []Measure, warnings []string, err error) {
	// Like a scenario's costs, a measure gives numbers to columns, so it is read as such a scenario.
	scenarios, warnings, err := readAll(ctx, name, r, measures, model, o)
	for _, scenario := range scenarios {
		all = append(all, Measure{scenario.Name, scenario.Costs})
	}
	return all, warnings, err
}

func (a *assembler) checkMeasure(edits []edit) {
	if a.content == measures && !a.spoilt && !slices.ContainsFunc(edits, func(e edit) bool { return e.kind == setCost }) {
		a.reject(edits[0].line, "it has no coefficients")
	}
}

func (r *jsonReader) readMeasure() {
	r.eachMember(func(key string) bool {
		switch {
		case r.fieldNamed(key) == fieldCandidate:
			r.name = r.readName(r.name)
		case key == "coefficients":
			r.eachName(key, r.columns, func(column ref) { r.readNumber(setCost, ref{}, column, 1) })
		default:
			return false
		}
		return true
	}, "name", "coefficients")
}

// matchMeasureHeader finds measure, column and value, or for the wide layout the measure alone.
func (c *collector) matchMeasureHeader(cells [][]byte) layout {
	l := emptyLayout()
	for k, cell := range cells {
		if len(cell) > text.MaxNameBytes {
			continue
		}
		if f := c.fieldNamed(fieldForm(cell)); (f == fieldCandidate || f == fieldColumn || f == fieldValue) && !l.has(f) {
			l[f] = k
		}
	}
	if !l.has(fieldColumn) || !l.has(fieldValue) {
		l[fieldColumn], l[fieldValue] = -1, -1
	}
	return l
}

// measureColumn judges a cell in the header of a table of measures.
func (t *table) measureColumn(cell []byte, line int) int32 {
	_, isColumn := t.columns.FindHeader(cell)
	switch {
	case t.layout.has(fieldColumn):
		t.warnOfExtra(cell)
	case isColumn || names.IsPattern(string(cell)):
		return useMeasured
	case !isRemark(fieldForm(cell)):
		t.found.Problem(line, t.columns.Unknown(cell))
	}
	return useIgnored
}

// readMeasured reads a cell in the wide layout of measures.
func (t *table) readMeasured(k int, cell []byte) {
	column := ref{byName, t.header[k]}
	if j, ok := t.columns.FindHeader([]byte(column.name)); ok {
		column = ref{index: j}
	}
	if !isDash(cell) {
		t.addNumber(&edit{kind: setCost, line: t.line, column: column}, cell, 1)
	}
}

func (t *table) readMeasure() error {
	name := t.cells[fieldCandidate]
	if !t.layout.has(fieldColumn) {
		return t.commitWhole(name, t.line)
	}
	if len(name) == 0 {
		return t.nameless()
	}
	if fault := t.lacks(fieldColumn, fieldValue, fieldValue); fault != "" {
		t.fault(t.line, fault)
	} else {
		t.take(fieldValue, setCost, ref{}, t.takeName(fieldColumn, t.columns))
	}
	return t.commit(name, t.line)
}
