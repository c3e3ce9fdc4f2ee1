package candidates

import (
	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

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
	case setInvestment:
		return "the investment"
	case setFixedCost:
		return "the fixed cost"
	case setWeight:
		return "the weight"
	case setCost:
		if c.content == measures {
			return "the coefficient" + of(c.columns, "of", e.column)
		}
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

// about says whose fault a cause is.
func (c *collector) about(name []byte, cause string) string {
	return string(c.content) + " " + text.Quote(name) + ": " + cause
}

// at names a line, or in a database table a row.
func (c *collector) at(line int) string { return c.found.Place(line) }
