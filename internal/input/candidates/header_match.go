package candidates

import (
	"fmt"
	"slices"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

// matchHeader finds the fields among the cells of a line. In the wide layout a row
// of the model may be called Cost or UPPER too, and then a cell is that row if the
// field has another cell, or can be done without.
func (c *collector) matchHeader(cells [][]byte) layout {
	if c.content == measures {
		return c.matchMeasureHeader(cells)
	}
	l, rowLike := emptyLayout(), emptyLayout()
	var terms []int
	price := -1
	objective, objectiveName := -1, names.HeaderForm(c.model.ObjectiveName)
	for k, cell := range cells {
		if len(cell) == 0 || len(cell) > text.MaxNameBytes || text.IsDigit(cell[0]) || text.IsSign(cell[0]) {
			continue
		}
		name := fieldForm(cell)
		if objective < 0 && name == objectiveName {
			objective = k
		}
		f := c.fieldNamed(name)
		if price < 0 && isPrice(name) && !c.isRow(cell) {
			price = k
		}
		if f >= fieldTimes {
			if f != fieldUnknown {
				terms = append(terms, k)
			}
			continue
		}
		place, usual := &l[f], fieldNames()[f]
		if c.mayBeRow(cell, name, usual) {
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
	// A list of names and prices, as a title or another sheet may be, is no table of candidates.
	if price >= 0 && !l.has(fieldCost) && !l.has(fieldProfit) && (l.long() || slices.ContainsFunc(cells, c.isRow)) {
		l[fieldCost] = price
	}
	c.placeTerms(&l, cells, terms)
	return l
}

func (c *collector) isRow(cell []byte) bool {
	_, ok := c.rows.FindHeader(cell)
	return ok
}

// mayBeRow reports whether a cell that names a field names a row too. The usual name of a field must be spelt exactly like the row.
func (c *collector) mayBeRow(cell []byte, name, usual string) bool {
	if name != usual {
		return c.isRow(cell)
	}
	if string(cell) == usual {
		return false
	}
	_, exact := c.rows.Find(cell)
	_, indexed := c.rows.FindIndexed(cell)
	return exact || indexed
}

// placeTerms takes the cells that name times, plus or a term. In the wide layout a row
// of that name comes first, unless another cell has the row's exact spelling.
func (c *collector) placeTerms(l *layout, cells [][]byte, places []int) {
	var spelt [fieldCount]bool
	isExact := func(k int) bool {
		_, ok := c.rows.Find(cells[k])
		return ok
	}
	for _, k := range places {
		f := c.fieldNamed(fieldForm(cells[k]))
		spelt[f] = spelt[f] || isExact(k)
	}
	for _, k := range places {
		switch f := c.fieldNamed(fieldForm(cells[k])); {
		case l.has(f) || f < fieldInvestment && !l.has(fieldChange):
		case l.long() || !c.isRow(cells[k]) || spelt[f] && !isExact(k):
			l[f] = k
		}
	}
}

// complete reports whether a line with that layout is a whole header.
func (c *collector) complete(l *layout, cells [][]byte) bool {
	switch {
	case !l.has(fieldCandidate):
		return false
	case c.content == measures:
		return l.has(fieldColumn) || slices.ContainsFunc(cells, func(cell []byte) bool {
			_, isColumn := c.columns.FindHeader(cell)
			return isColumn || names.IsPattern(string(cell))
		})
	default:
		return l.has(fieldCost) || l.has(fieldProfit) || l.has(fieldChange)
	}
}

// lacking says why a layout is not complete.
func (c *collector) lacking(l *layout) string {
	switch {
	case !l.has(fieldCandidate):
		return fmt.Sprintf("the header has no column %q", c.content)
	case c.content == measures:
		return `the header has neither "column" and "value" nor a column of the model`
	case c.content == cases:
		return `the header has no column "change"`
	default:
		return `the header has no column "cost" (or "profit")`
	}
}

func (c content) exampleHeader() string {
	switch c {
	case cases:
		return "case,weight,change,column,row,value"
	case measures:
		return "measure,column,value"
	default:
		return "candidate,cost,lower,upper,row,value or candidate,cost,upper,ROW1,ROW2"
	}
}

// headerSearch looks for the header among the first lines, past any title.
type headerSearch struct {
	*collector
	tried   int
	nearest layout // the line that came closest
	line    int
}

// try returns the layout of a line, and whether that is a whole header.
func (h *headerSearch) try(c *collector, cells [][]byte, line int) (layout, bool) {
	h.collector = c
	l := c.matchHeader(cells)
	if l.size() > 0 && (h.line == 0 || l.size() > h.nearest.size()) {
		h.nearest, h.line = l, line
	}
	return l, c.complete(&l, cells)
}

// goOn counts a line, and reports whether it may still be a title or the header.
func (h *headerSearch) goOn() bool {
	h.tried++
	return h.tried <= maxTitleLines+1
}

func (h *headerSearch) failure() error {
	if h.collector == nil { // no line was tried
		return text.Refuse(0, "the sheet is empty, so there are no candidates")
	}
	example := "a header is like " + h.content.exampleHeader()
	if h.line > 0 {
		return text.Refuse(h.line, "%s; %s", h.lacking(&h.nearest), example)
	}
	return text.Refuse(1, "no header was found in the first %s; %s", text.Count(min(h.tried, maxTitleLines), "line"), example)
}
