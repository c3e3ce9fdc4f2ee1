package candidates

import (
	"fmt"
	"strings"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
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
	fieldCount
	fieldUnknown
)

func fieldNames() [fieldCount]string {
	return [...]string{"candidate", "cost", "profit", "lower", "upper", "row", "value", "change", "column"}
}

func fieldForm(cell []byte) string { return names.HeaderForm(names.WithoutUnit(string(cell))) }

// fieldNamed takes a name in headerForm.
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

func (l *layout) has(f field) bool { return l[f] >= 0 }

func (l *layout) long() bool { return l.has(fieldChange) || l.has(fieldRow) && l.has(fieldValue) }

func (l *layout) complete() bool {
	return l.has(fieldCandidate) && (l.has(fieldCost) || l.has(fieldProfit) || l.has(fieldChange))
}

func (l *layout) size() (n int) {
	for f := range fieldCount {
		if l.has(f) {
			n++
		}
	}
	return n
}

func (l *layout) lacking() string {
	if l.has(fieldCandidate) {
		return `the header has no column "cost" (or "profit")`
	}
	return `the header has no column "candidate"`
}

// matchHeader finds the fields among the cells of a line. In the wide layout a row
// of the model may be called Cost or UPPER too, and then a cell is that row if the
// field has another cell, or can be done without.
func (c *collector) matchHeader(cells [][]byte) layout {
	var l, rowLike layout
	for f := range fieldCount {
		l[f], rowLike[f] = -1, -1
	}
	objective, objectiveName := -1, names.HeaderForm(c.model.ObjectiveName)
	for k, cell := range cells {
		if len(cell) == 0 || len(cell) > text.MaxNameBytes || text.IsDigit(cell[0]) || text.IsSign(cell[0]) {
			continue
		}
		name := fieldForm(cell)
		if objective < 0 && name == objectiveName {
			objective = k
		}
		f := fieldNamed(name)
		if f == fieldUnknown {
			continue
		}
		place, usual := &l[f], fieldNames()[f]
		isRow := false
		if name != usual {
			_, isRow = c.rows.FindHeader(cell)
		} else if string(cell) != usual {
			_, isRow = c.rows.Find(cell)
		}
		if isRow {
			place = &rowLike[f]
		}
		if *place < 0 || name == usual && fieldForm(cells[*place]) != usual {
			*place = k
		}
	}
	long := max(l[fieldRow], rowLike[fieldRow]) >= 0 && max(l[fieldValue], rowLike[fieldValue]) >= 0
	for f := range fieldCount {
		priced := l.has(fieldCost) || l.has(fieldProfit)
		if !l.has(f) && (f == fieldCandidate || f <= fieldProfit && !priced || long && f > fieldProfit) {
			l[f] = rowLike[f]
		}
	}
	if !l.has(fieldCost) && !l.has(fieldProfit) {
		l[fieldCost] = objective
	}
	return l
}

// headerSearch looks for the header among the first lines, past any title.
type headerSearch struct {
	tried   int
	nearest layout // the line that came closest
	line    int
}

// try returns the layout of a line, and whether that is a whole header.
func (h *headerSearch) try(c *collector, cells [][]byte, line int) (layout, bool) {
	l := c.matchHeader(cells)
	if l.size() > 0 && (h.line == 0 || l.size() > h.nearest.size()) {
		h.nearest, h.line = l, line
	}
	return l, l.complete()
}

// goOn counts a line, and reports whether it may still be a title or the header.
func (h *headerSearch) goOn() bool {
	h.tried++
	return h.tried <= maxTitleLines+1
}

func (h *headerSearch) failure() error {
	const example = "a header is like candidate,cost,lower,upper,row,value or candidate,cost,upper,ROW1,ROW2"
	switch {
	case h.tried == 0:
		return text.Refuse(0, "there are no candidates")
	case h.line > 0:
		return text.Refuse(h.line, "%s; %s", h.nearest.lacking(), example)
	default:
		return text.RefuseFor(1, fmt.Sprintf("no header was found in the first %s; %s", text.Count(min(h.tried, maxTitleLines), "line"), example))
	}
}
