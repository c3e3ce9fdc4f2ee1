package lp

import "slices"

// Entry is one number at a row or column index.
type Entry struct {
	Index int32
	Value float64
}

// Column is a new activity. Its entries are indexed by row.
type Column struct {
	Name               string
	Cost, Lower, Upper float64
	Entries            []Entry
}

// Row is a new constraint. Its entries are indexed by column.
type Row struct {
	Name         string
	Lower, Upper float64
	Entries      []Entry
}

// Bounds replaces both bounds of a column.
type Bounds struct {
	Column       int32
	Lower, Upper float64
}

// Coefficient replaces one element of the matrix; zero removes it.
type Coefficient struct {
	Row, Column int32
	Value       float64
}

// Change is a candidate: a set of edits that are applied to a base together.
// A plain candidate column is a change with one element in Columns, of the same
// name, and nothing else.
//
// Indices refer to the changed model, in which the added columns and rows follow
// those of the base, in order. Costs, RHS and Bounds name only columns and rows
// of the base. Nothing is set twice.
type Change struct {
	Name         string
	Columns      []Column
	Rows         []Row
	Costs        []Entry // by column
	RHS          []Entry // by row; a ranged row keeps its width
	Bounds       []Bounds
	Coefficients []Coefficient

	// Relatives says which of the values above were derived from the base's own,
	// and how. Only Rebase needs it: the values themselves are always absolute.
	Relatives []Relative

	// Main names the added column whose level and break-even cost are reported.
	// A plain candidate needs none.
	Main string
	// Investment counts against the budget when a set of candidates is chosen, and
	// FixedCost then worsens the objective, in either sense. Screening ignores both.
	Investment, FixedCost float64
	// Weight is the weight of a case in a mean over cases. It is zero in a candidate.
	Weight float64

	// Invalid, when not empty, says why the candidate could not be read. Such a
	// change holds no edits, and its result has the status "invalid".
	Invalid string
}

// OnlyColumns reports whether the change does nothing but add columns.
func (c *Change) OnlyColumns() bool {
	return len(c.Rows)+len(c.Costs)+len(c.RHS)+len(c.Bounds)+len(c.Coefficients) == 0
}

// Plain returns the column of a plain candidate, and nil for any other change.
func (c *Change) Plain() *Column {
	if len(c.Columns) == 1 && c.OnlyColumns() {
		return &c.Columns[0]
	}
	return nil
}

// MainColumn returns the index in Columns of the column that results speak of: the
// one that Main names, or that of a plain candidate. It is −1 if there is none.
func (c *Change) MainColumn() int {
	if c.Plain() != nil {
		return 0
	}
	if c.Main == "" {
		return -1
	}
	return slices.IndexFunc(c.Columns, func(column Column) bool { return column.Name == c.Main })
}

// Reset empties the change, and keeps its storage.
func (c *Change) Reset() {
	*c = Change{
		Columns: c.Columns[:0], Rows: c.Rows[:0], Costs: c.Costs[:0], RHS: c.RHS[:0],
		Bounds: c.Bounds[:0], Coefficients: c.Coefficients[:0], Relatives: c.Relatives[:0],
	}
}
