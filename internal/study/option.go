package study

import (
	"fmt"
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// option is a candidate that can be chosen. Left out, with its columns at zero, it leaves the base as it is.
type option struct {
	name                  string
	investment, fixedCost float64
	main                  int         // among the columns, or -1
	columns               []lp.Column // with entries in the base's rows only
	rows                  []lp.Row    // with all their entries
	minimum               bool        // its own bounds or rows do not allow all zeros
	alone                 float64     // its gain when it is the only one
}

// CheckOption returns a *RefusedError if a candidate is not one that Choose can leave unused.
// With minimums, the bounds and rows of a candidate's own columns hold only if it is chosen.
func CheckOption(model *lp.Model, change *lp.Change, minimums bool) error {
	_, err := newOption(model, change, minimums)
	return err
}

func newOption(model *lp.Model, change *lp.Change, minimums bool) (*option, error) {
	refuse := func(format string, arguments ...any) (*option, error) {
		return nil, &RefusedError{change.Name, fmt.Sprintf(format, arguments...)}
	}
	inBase := func(c lp.Coefficient) bool { return int(c.Row) < model.Rows() && int(c.Column) < model.Cols() }
	switch {
	case change.Invalid != "":
		return refuse("is invalid: %s", change.Invalid)
	case len(change.Costs)+len(change.RHS)+len(change.Bounds) > 0 || slices.ContainsFunc(change.Coefficients, inBase):
		return refuse("changes numbers of the base")
	case len(change.Columns) == 0:
		return refuse("adds no column")
	}
	o := &option{name: change.Name, investment: change.Investment, fixedCost: change.FixedCost, main: change.MainColumn()}
	o.gather(model, change)
	for _, column := range o.columns {
		if column.Lower > 0 || column.Upper < 0 {
			if o.minimum = true; !minimums {
				return refuse("cannot stay unused: the bounds of the column %q do not allow 0", column.Name)
			}
		}
	}
	for _, row := range o.rows {
		switch {
		case idle(model, row):
		case reachesBase(row, int32(model.Cols())):
			return refuse("cannot stay unused: its row %q would still restrict the base", row.Name)
		case !minimums:
			return refuse("cannot stay unused: its row %q does not allow 0", row.Name)
		default:
			o.minimum = true
		}
	}
	return o, nil
}

// gather copies the columns and rows of a change, and puts each coefficient in the one place that it has in an option.
func (o *option) gather(model *lp.Model, change *lp.Change) {
	o.columns, o.rows = slices.Clone(change.Columns), slices.Clone(change.Rows)
	for i := range o.rows {
		o.rows[i].Entries = slices.Clone(o.rows[i].Entries)
	}
	put := func(row, column int32, value float64) {
		switch i, j := int(row)-model.Rows(), int(column)-model.Cols(); {
		case value == 0:
		case i >= 0:
			o.rows[i].Entries = append(o.rows[i].Entries, lp.Entry{Index: column, Value: value})
		default:
			o.columns[j].Entries = append(o.columns[j].Entries, lp.Entry{Index: row, Value: value})
		}
	}
	for j, column := range change.Columns {
		o.columns[j].Entries = nil
		for _, entry := range column.Entries {
			put(entry.Index, int32(model.Cols()+j), entry.Value)
		}
	}
	for _, c := range change.Coefficients {
		put(c.Row, c.Column, c.Value)
	}
}

// reachesBase reports whether an added row has an entry before the option's first column.
func reachesBase(row lp.Row, first int32) bool {
	return slices.ContainsFunc(row.Entries, func(e lp.Entry) bool { return e.Index < first })
}

// idle reports whether an added row holds for all levels within the base's bounds, when the added columns are zero.
func idle(model *lp.Model, row lp.Row) bool {
	least, most := 0.0, 0.0
	for _, entry := range row.Entries {
		if int(entry.Index) < model.Cols() && entry.Value != 0 {
			lower, upper := model.Bounds(int(entry.Index))
			least += entry.Value * lp.Weighed(entry.Value, lower, upper)
			most += entry.Value * lp.Weighed(-entry.Value, lower, upper)
		}
	}
	return least >= row.Lower && most <= row.Upper
}

// addTo appends the option's columns and rows to a change of the model.
func (o *option) addTo(change *lp.Change, model *lp.Model) {
	shift := int32(len(change.Columns))
	change.Columns = append(change.Columns, o.columns...)
	for _, row := range o.rows {
		row.Entries = slices.Clone(row.Entries)
		for k, entry := range row.Entries {
			if int(entry.Index) >= model.Cols() {
				row.Entries[k].Index += shift
			}
		}
		change.Rows = append(change.Rows, row)
	}
}

// promise bounds what the option can add to the gain of any set, given that set's duals.
func (o *option) promise(model *lp.Model, y []float64) float64 {
	gain := -o.fixedCost
	for k := range o.columns {
		column := &o.columns[k]
		gain += mostGain(model.Sense()*reducedCost(column.Cost, column.Entries, y), column.Lower, column.Upper)
	}
	return gain
}

// reducedCost returns cost − aᵀy, without rounding. Rows past the end of y have the dual zero.
func reducedCost(cost float64, entries []lp.Entry, y []float64) float64 {
	terms := math.Abs(cost)
	for _, entry := range entries {
		if int(entry.Index) < len(y) {
			term := entry.Value * y[entry.Index]
			cost, terms = cost-term, terms+math.Abs(term)
		}
	}
	return withoutRounding(cost, terms)
}

// mostGain returns the largest −d x within the bounds.
func mostGain(d, lower, upper float64) float64 {
	if d == 0 {
		return 0
	}
	return -d * lp.Weighed(d, lower, upper)
}
