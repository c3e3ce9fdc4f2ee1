package model

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"slices"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

const (
	arraysFormat = 1
	// arraysKey comes first in the object, within arraysHead bytes.
	arraysKey  = `"lpscreen_model"`
	arraysHead = 64
)

// arraysFile is a model as JSON arrays (docs/python-format.md). The Python package writes
// it, because MPS and LP can hold neither every name nor both sides of a row exactly.
type arraysFile struct {
	Format   int     `json:"lpscreen_model"`
	Name     string  `json:"name"`
	Maximize bool    `json:"maximize"`
	Constant float64 `json:"constant"`
	Columns  struct {
		Name    []string  `json:"name"`
		Cost    []float64 `json:"cost"`
		Lower   []float64 `json:"lower"`
		Upper   []float64 `json:"upper"`
		Integer []int32   `json:"integer"`
	} `json:"columns"`
	Rows struct {
		Name  []string  `json:"name"`
		Lower []float64 `json:"lower"`
		Upper []float64 `json:"upper"`
		RHS   []string  `json:"rhs"`
	} `json:"rows"`
	Entries struct {
		Row    []int32   `json:"row"`
		Column []int32   `json:"column"`
		Value  []float64 `json:"value"`
	} `json:"entries"`
}

func isArrays(stream *bufio.Reader) bool {
	rest, isObject := bytes.CutPrefix(text.SkipBlanks(text.Peek(stream, arraysHead)), []byte("{"))
	return isObject && bytes.HasPrefix(text.SkipBlanks(rest), []byte(arraysKey))
}

func readArrays(stream io.Reader, b *modelBuilder) error {
	data, err := io.ReadAll(stream)
	if err != nil {
		return err
	}
	var f arraysFile
	if err := f.decode(data); err != nil {
		return err
	}
	b.setName([]byte(f.Name))
	b.model.Maximize, b.model.Offset = f.Maximize, f.Constant
	for _, add := range []func(*modelBuilder) error{f.addColumns, f.addRows, f.addEntries} {
		if err := add(b); err != nil {
			return err
		}
	}
	b.finish(nil)
	return nil
}

func (f *arraysFile) decode(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(f)
	switch {
	case f.Format > arraysFormat:
		return text.Refuse(0, "the model is in format %d, which needs a newer lpscreen", f.Format)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return text.Refuse(0, "the JSON ends early, so the file may be cut short")
	case err != nil:
		return text.Refuse(0, "the model cannot be read: %v", err)
	case len(text.TrimBlanks(data[decoder.InputOffset():])) > 0:
		return text.Refuse(0, "more text follows the model")
	default:
		return f.checkShape()
	}
}

func (f *arraysFile) checkShape() error {
	c, r, e := &f.Columns, &f.Rows, &f.Entries
	differ := func(lengths ...int) bool { return slices.Min(lengths) != slices.Max(lengths) }
	outside := func(indices []int32, count int) bool {
		return len(indices) > 0 && (slices.Min(indices) < 0 || int(slices.Max(indices)) >= count)
	}
	switch {
	case differ(len(c.Name), len(c.Cost), len(c.Lower), len(c.Upper)):
		return text.Refuse(0, "the lists of the columns differ in length")
	case differ(len(r.Name), len(r.Lower), len(r.Upper), len(r.RHS)):
		return text.Refuse(0, "the lists of the rows differ in length")
	case differ(len(e.Row), len(e.Column), len(e.Value)):
		return text.Refuse(0, "the lists of the entries differ in length")
	case outside(e.Row, len(r.Name)) || outside(e.Column, len(c.Name)) || outside(c.Integer, len(c.Name)):
		return text.Refuse(0, "an index is out of range for %s and %s", text.Count(len(r.Name), "row"), text.Count(len(c.Name), "column"))
	case len(c.Name) == 0 && len(r.Name) == 0:
		return text.Refuse(0, "the model has no rows and no columns")
	case slices.Contains(c.Name, "") || slices.Contains(r.Name, ""):
		return text.Refuse(0, "a row or column has no name")
	case text.IsHuge(f.Constant):
		return text.RefuseFor(0, text.NotFinite("the objective constant", f.Constant))
	default:
		return nil
	}
}

func (f *arraysFile) addColumns(b *modelBuilder) error {
	c := &f.Columns
	for k, name := range c.Name {
		j, isNew, err := b.column([]byte(name), 0)
		switch {
		case err != nil:
			return err
		case !isNew:
			return text.Refuse(0, "column %s is declared twice", text.Quote(name))
		case text.IsHuge(c.Cost[k]):
			return text.RefuseFor(0, text.NotFinite("the cost of column "+text.Quote(name), c.Cost[k]))
		}
		b.model.Cost[j] = c.Cost[k]
		if fault := cmp.Or(b.setBound(j, lp.LowerSide, c.Lower[k]), b.setBound(j, lp.UpperSide, c.Upper[k])); fault != "" {
			return text.RefuseFor(0, fault)
		}
	}
	for _, j := range c.Integer {
		b.flags[j] |= integral
	}
	return nil
}

func (f *arraysFile) addRows(b *modelBuilder) error {
	r, m := &f.Rows, &b.model
	sides := map[string]lp.Side{"lower": lp.LowerSide, "upper": lp.UpperSide, "both": lp.BothSides}
	var seen names.Table
	for i, name := range r.Name {
		lower, upper := text.AsBound(r.Lower[i]), text.AsBound(r.Upper[i])
		side, known := sides[r.RHS[i]]
		_, isNew := seen.Add([]byte(name))
		switch fault := names.Fault([]byte(name)); {
		case fault != "":
			return text.RefuseFor(0, fault)
		case !isNew:
			return text.Refuse(0, "row %s is declared twice", text.Quote(name))
		case !text.Reachable(lower, upper) || lower > upper:
			return text.Refuse(0, "row %s can never lie between %s and %s", text.Quote(name), text.FormatNumber(lower), text.FormatNumber(upper))
		case !known || !isRHS(side, lower, upper):
			return text.Refuse(0, "%s is not the right-hand side of row %s", text.Quote(r.RHS[i]), text.Quote(name))
		}
		b.addRow(side)
		m.RowLower[i], m.RowUpper[i] = lower, upper
	}
	m.RowNames = r.Name
	return nil
}

// isRHS holds for both sides of an equation, for a finite side, and for either side of a free row.
func isRHS(side lp.Side, lower, upper float64) bool {
	switch side {
	case lp.LowerSide:
		return lp.Finite(lower) || !lp.Finite(upper)
	case lp.UpperSide:
		return lp.Finite(upper) || !lp.Finite(lower)
	default:
		return lower == upper
	}
}

func (f *arraysFile) addEntries(b *modelBuilder) error {
	e := &f.Entries
	for k, value := range e.Value {
		if text.IsHuge(value) {
			what := "the coefficient of " + text.Quote(f.Columns.Name[e.Column[k]]) + " in row " + text.Quote(f.Rows.Name[e.Row[k]])
			return text.RefuseFor(0, text.NotFinite(what, value))
		}
		b.addEntry(e.Row[k], e.Column[k], value)
	}
	return nil
}
