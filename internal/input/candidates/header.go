package candidates

import (
	"strings"

	"lpscreen/internal/input/names"
)

// field is a column of a table, or a key in JSON, that is not the name of a row.
type field uint8

const (
	fieldCandidate field = iota
	fieldCost
	fieldProfit
	fieldLower
	fieldUpper
	fieldRow
	fieldValue
	fieldChange
	fieldColumn
	fieldTimes
	fieldPlus
	fieldInvestment // this and the next two are the terms, in the order of their edits
	fieldFixedCost
	fieldWeight
	fieldCount
	fieldUnknown
)

func fieldNames() [fieldCount]string {
	return [...]string{"candidate", "cost", "profit", "lower", "upper", "row", "value", "change", "column", "times", "plus", "investment", "fixed_cost", "weight"}
}

func fieldForm(cell []byte) string { return names.HeaderForm(names.WithoutUnit(string(cell))) }

// fieldNamed takes a name in names.HeaderForm.
func fieldNamed(name string) field {
	switch name {
	case "candidate", "candidates", "candidate_name", "name", "scenario":
		return fieldCandidate
	case "cost":
		return fieldCost
	case "profit":
		return fieldProfit
	case "lower", "lower_bound", "lb", "min", "minimum":
		return fieldLower
	case "upper", "upper_bound", "ub", "max", "maximum":
		return fieldUpper
	case "row", "row_name", "constraint":
		return fieldRow
	case "value", "coefficient":
		return fieldValue
	case "change":
		return fieldChange
	case "column", "column_name":
		return fieldColumn
	default:
		return fieldUnknown
	}
}

// fieldNamed also knows the fields that depend on what the file holds.
func (c *collector) fieldNamed(name string) field {
	if f := fieldNamed(name); f != fieldUnknown {
		return f
	}
	switch {
	case name == string(c.content):
		return fieldCandidate
	case c.content == measures && (name == "weight" || name == "factor"):
		return fieldValue
	case c.content == cases && (name == "weight" || name == "probability"):
		return fieldWeight
	case name == "investment":
		return fieldInvestment
	case name == "fixed_cost":
		return fieldFixedCost
	case name == "times":
		return fieldTimes
	case name == "plus":
		return fieldPlus
	default:
		return fieldUnknown
	}
}

// misspeltField returns the field that an unknown header is a slip away from, if any.
// Times and plus are left out, since their neighbours (time, plug) are ordinary words.
func (c *collector) misspeltField(name string) string {
	all := fieldNames()
	return names.Misspelt(name, append(all[:fieldTimes:fieldTimes], c.termNames()...))
}

// isPrice holds for the headers that stand for the cost where a table has no other.
func isPrice(name string) bool { return name == "price" || name == "unit_price" || name == "unit_cost" }

// isRemark holds for the usual names of what is meant for people only. A name is that beside a candidate.
func isRemark(name string) bool {
	switch strings.TrimSuffix(name, "s") {
	case "note", "comment", "remark", "description", "id", "tag", "meta", "metadata", "name":
		return true
	default:
		return false
	}
}

// layout gives the place of each field in a header, or −1.
type layout [fieldCount]int

func emptyLayout() (l layout) {
	for f := range l {
		l[f] = -1
	}
	return l
}

func (l *layout) has(f field) bool { return l[f] >= 0 }

func (l *layout) long() bool { return l.has(fieldChange) || l.has(fieldRow) && l.has(fieldValue) }

func (l *layout) size() (n int) {
	for f := range fieldCount {
		if l.has(f) {
			n++
		}
	}
	return n
}
