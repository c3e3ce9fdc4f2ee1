package lp

import (
	"fmt"
	"math"
	"slices"
)

// Rule derives a new value from an old one, as Times·old + Plus.
type Rule struct{ Times, Plus float64 }

// Unchanged is the rule of the side of a bound that a change leaves out.
func Unchanged() Rule { return Rule{Times: 1} }

// Apply returns the new value. It is NaN for zero times infinity.
func (r Rule) Apply(old float64) float64 {
	return float64(r.Times*old) + r.Plus // the conversion forbids a fused multiply-add, so all machines agree
}

// Target is a kind of value that a change can derive from the base's own.
type Target uint8

// The targets are stored with candidates, so their numbers are fixed.
const (
	TargetCost        Target = iota // in Change.Costs
	TargetRHS                       // in Change.RHS
	TargetLower                     // in Change.Bounds
	TargetUpper                     // in Change.Bounds
	TargetCoefficient               // in Change.Coefficients
)

// Relative says that Count adjacent values of a change, from position First of the
// target's list, follow from the model's values by one rule.
type Relative struct {
	Target       Target
	First, Count int32
	Rule
}

// Value returns the model's own value of a target. The row or the column is
// ignored where the target has none.
func (m *Model) Value(target Target, row, column int32) float64 {
	switch target {
	case TargetCost:
		return m.Cost[column]
	case TargetLower:
		return m.ColLower[column]
	case TargetUpper:
		return m.ColUpper[column]
	case TargetRHS:
		if m.RHSSide[row] == UpperSide {
			return m.RowUpper[row]
		}
		return m.RowLower[row]
	default:
		rows, values := m.A.Column(int(column))
		k, found := slices.BinarySearch(rows, row) // most files list them in order, and a column may be dense
		if !found {
			k = slices.Index(rows, row)
		}
		if k >= 0 {
			return values[k]
		}
		return 0
	}
}

// Rebase takes a change that was read against the model from, and returns what it
// means for the model to, whose leading rows and columns are those of from: relative
// values and omitted sides of bounds follow the values of to, and the change's own
// rows and columns come after all of those of to.
//
// The result may be c itself or share storage with it, and c is not modified. If a
// relative value has no meaning in to, the result is an invalid change that says why.
func (c *Change) Rebase(from, to *Model) *Change {
	moved := c.shifted(from, to)
	if len(c.Relatives) == 0 {
		return moved
	}
	derived := *moved
	derived.Costs, derived.RHS = slices.Clone(moved.Costs), slices.Clone(moved.RHS)
	derived.Bounds, derived.Coefficients = slices.Clone(moved.Bounds), slices.Clone(moved.Coefficients)
	for _, r := range c.Relatives {
		for k := r.First; k < r.First+r.Count; k++ {
			value, row, column := derived.value(r.Target, k)
			old := to.Value(r.Target, row, column)
			var ok bool
			if *value, ok = to.Derive(r.Target, row, r.Rule, old); !ok {
				return &Change{Name: c.Name, Invalid: fmt.Sprintf("%s is %g here, so it cannot be changed to %g times that plus %g",
					to.describe(r.Target, row, column), old, r.Times, r.Plus)}
			}
		}
	}
	return &derived
}

// Derive applies a rule to the old value of a target, and reports whether the
// target can take the result. The row matters only for a right-hand side.
func (m *Model) Derive(target Target, row int32, rule Rule, old float64) (value float64, ok bool) {
	if value = rule.Apply(old); math.Abs(value) >= Infinity {
		value *= math.Inf(1)
	}
	switch target {
	case TargetLower:
		return value, value < math.Inf(1)
	case TargetUpper:
		return value, value > math.Inf(-1)
	case TargetRHS:
		lower, upper := m.MovedRow(int(row), value)
		return value, lower < math.Inf(1) && upper > math.Inf(-1)
	default:
		return value, Finite(value)
	}
}

func (m *Model) describe(target Target, row, column int32) string {
	switch target {
	case TargetCost:
		return fmt.Sprintf("the cost of column %q", m.ColNames[column])
	case TargetLower:
		return fmt.Sprintf("the lower bound of column %q", m.ColNames[column])
	case TargetUpper:
		return fmt.Sprintf("the upper bound of column %q", m.ColNames[column])
	case TargetRHS:
		return fmt.Sprintf("the right-hand side of row %q", m.RowNames[row])
	default:
		return fmt.Sprintf("the coefficient of column %q in row %q", m.ColNames[column], m.RowNames[row])
	}
}

// value returns the value at position k of a target's list, with its row and column.
func (c *Change) value(target Target, k int32) (value *float64, row, column int32) {
	switch target {
	case TargetCost:
		return &c.Costs[k].Value, 0, c.Costs[k].Index
	case TargetRHS:
		return &c.RHS[k].Value, c.RHS[k].Index, 0
	case TargetLower:
		return &c.Bounds[k].Lower, 0, c.Bounds[k].Column
	case TargetUpper:
		return &c.Bounds[k].Upper, 0, c.Bounds[k].Column
	default:
		e := &c.Coefficients[k]
		return &e.Value, e.Row, e.Column
	}
}

// relativesFit reports whether all Relatives point into their lists.
func (c *Change) relativesFit() bool {
	for _, r := range c.Relatives {
		lengths := [...]int{len(c.Costs), len(c.RHS), len(c.Bounds), len(c.Bounds), len(c.Coefficients)}
		if int(r.Target) >= len(lengths) || int(r.First)+int(r.Count) > lengths[r.Target] {
			return false
		}
	}
	return true
}

// shifted moves the indices of the change's own rows and columns past those that to has beyond from.
func (c *Change) shifted(from, to *Model) *Change {
	rows := shift{int32(from.Rows()), int32(to.Rows() - from.Rows())}
	columns := shift{int32(from.Cols()), int32(to.Cols() - from.Cols())}
	if (rows.by == 0 || len(c.Rows) == 0) && (columns.by == 0 || len(c.Columns) == 0 || len(c.Rows)+len(c.Coefficients) == 0) {
		return c
	}
	moved := *c
	moved.Columns, moved.Rows, moved.Coefficients = slices.Clone(c.Columns), slices.Clone(c.Rows), slices.Clone(c.Coefficients)
	for k := range moved.Columns {
		moved.Columns[k].Entries = rows.entries(c.Columns[k].Entries)
	}
	for k := range moved.Rows {
		moved.Rows[k].Entries = columns.entries(c.Rows[k].Entries)
	}
	for k, e := range c.Coefficients {
		moved.Coefficients[k] = Coefficient{rows.index(e.Row), columns.index(e.Column), e.Value}
	}
	return &moved
}

// shift moves the indices from first upwards.
type shift struct{ first, by int32 }

func (s shift) index(k int32) int32 {
	if k >= s.first {
		return k + s.by
	}
	return k
}

func (s shift) entries(entries []Entry) []Entry {
	entries = slices.Clone(entries)
	for k := range entries {
		entries[k].Index = s.index(entries[k].Index)
	}
	return entries
}
