package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"lpscreen/internal/sensitivity"
)

const (
	// rankingRows is how many candidates the sheet "ranking" shows at most, unless Options.Top says otherwise.
	rankingRows = 1000
	// rankingTies is how many of each tie it then shows, if there are more candidates than that.
	rankingTies = 20
	// noteWidth is the number of characters at which a long note goes on in the next row.
	noteWidth = 120
)

// Check tells whether the results of a batch fit the format.
func (f Format) Check(heading *Heading) error {
	if room := (sheetColumns - len(fieldNames) - 1) / len(watchedParts); f == Workbook && len(heading.Watched) > room {
		return fmt.Errorf("a workbook has room for %s watched values, not %s: use csv or jsonl", Count(room), Count(len(heading.Watched)))
	}
	return nil
}

// workbook has all fields in the sheet "results", which stays the first for the programs that
// read it. It opens at a last sheet, "ranking", which is for people.
type workbook struct {
	*digest
	results *resultSheets
	rows    Writer // the way to results
}

type resultSheets struct {
	*dataSheets
	fields *layout
}

func (r *resultSheets) Write(result *sensitivity.Result) error { return r.add(r.fields.row(result)) }

func (r *resultSheets) Close() error {
	r.book.endSheet(r.book.row)
	return r.book.err
}

func newWorkbook(w io.Writer, heading *Heading, options Options) *workbook {
	fields := newLayout(heading)
	results := &resultSheets{newDataSheets(newSpreadsheet(w), "results", fields.header()), fields}
	return &workbook{newDigest(heading, options.Worst, min(options.Top, maxTableRows), rankingRows, rankingTies), results, topOf(results, heading, options)}
}

func (b *workbook) Write(result *sensitivity.Result) error {
	b.add(result)
	return b.rows.Write(result)
}

func (b *workbook) Close() error {
	if err := b.rows.Close(); err != nil {
		return err
	}
	book, h := b.results.book, b.heading
	rows := b.digest.rows()
	columns := b.rankingColumns(rows)
	view := sheetView{name: "ranking", report: true}
	for _, column := range columns {
		view.widths = append(view.widths, column.width())
	}
	book.startSheet(view)
	book.addNote(cmp.Or(h.Batch, "Results"), titleStyle)
	book.addNote(fmt.Sprintf("Screened against %s, which %ss to %s. %s.", h.Base, senseName(h.Maximize), Number(h.BaseObjective), h.date()), noteStyle)
	book.addNote(b.sentence(), noteStyle)
	book.addNote("A gain is positive when it is good. Each candidate is judged alone, so gains do not add up.", noteStyle)
	if hidden := b.candidates - len(rows); hidden > 0 && h.Best == 0 {
		book.addNote("Left out here: "+counted(hidden, "candidate")+".", noteStyle)
	}
	for _, warning := range h.allWarnings() {
		book.addNote("Warning: "+warning, warningStyle)
	}
	if bases := b.baseColumns(); bases != nil {
		book.addTable(bases, 1)
	}
	book.addTable(columns, 0)
	book.endSheet(book.row)
	return book.close(len(book.sheets) - 1)
}

func (s *spreadsheet) addNote(text string, look style) {
	for _, line := range wrap(Printable(text), noteWidth) {
		s.addRow([]cell{words(line)}, func(int) style { return look })
	}
}

// sheetColumn is a column of a table for people.
type sheetColumn struct {
	title   string
	tone    tone
	percent bool
	cells   []cell
	largest float64
}

func (c *sheetColumn) add(value cell) {
	c.cells, c.largest = append(c.cells, value), max(c.largest, math.Abs(value.number))
}

func (c *sheetColumn) width() int {
	const margin, filterButton, widest = 5, 7, 90
	width := columnsOf(c.title) + filterButton
	for _, value := range c.cells {
		width = max(width, columnsOf(value.text)+margin)
	}
	return min(widest, max(width, len(Count(int(min(c.largest, largestPlain))))+len(".00")+margin))
}

func (c *sheetColumn) styleOf(row int) style {
	switch value := c.cells[row]; {
	case value.kind == kindText:
		return textStyle
	case c.percent:
		return shareStyle
	case c.title == "Rank":
		return rankStyle
	default:
		return numberStyle(value.number, c.largest, c.tone)
	}
}

// addTable writes columns under a blank row, after so many blank columns.
func (s *spreadsheet) addTable(columns []*sheetColumn, indent int) {
	cells := make([]cell, indent+len(columns))
	s.addRow(nil, nil)
	for k, column := range columns {
		cells[indent+k] = words(column.title)
	}
	s.addHeader(cells, func(k int) style {
		if slices.ContainsFunc(columns[k-indent].cells, func(c cell) bool { return c.kind == kindNumber }) {
			return numberHeaderStyle
		}
		return textHeaderStyle
	})
	for row := range columns[0].cells {
		for k, column := range columns {
			cells[indent+k] = column.cells[row]
		}
		s.addRow(cells, func(k int) style { return columns[k-indent].styleOf(row) })
	}
}

// baseColumns tabulates the cases, or else the base's watched values.
func (b *workbook) baseColumns() []*sheetColumn {
	h := b.heading
	if !h.hasCases() {
		if len(h.Watched) == 0 || len(h.Cases) == 0 {
			return nil
		}
		keys, values := &sheetColumn{title: "Watched"}, &sheetColumn{title: "In the base"}
		for k, key := range h.shownWatched() {
			keys.add(words(key))
			values.add(number(h.Cases[0].Watched[k]))
		}
		return []*sheetColumn{keys, values}
	}
	names, weights, objectives := &sheetColumn{title: "Case"}, &sheetColumn{title: "Weight", percent: true}, &sheetColumn{title: "Objective"}
	for k, c := range h.solvedCases() {
		names.add(words(c.Name))
		weights.add(number(b.gatherer.shares[k]))
		objectives.add(number(c.Objective))
	}
	return []*sheetColumn{names, weights, objectives}
}

// rankingColumns leaves out a column whose cells are all empty.
func (b *workbook) rankingColumns(rows []digestRow) (columns []*sheetColumn) {
	add := func(title string, t tone, of func(digestRow) cell) {
		column := &sheetColumn{title: title, tone: t}
		for _, row := range rows {
			column.add(of(row))
		}
		if len(rows) == 0 || slices.ContainsFunc(column.cells, func(c cell) bool { return c.kind != kindEmpty }) {
			columns = append(columns, column)
		}
	}
	add("Rank", levelTone, func(r digestRow) cell { return whole(r.rank) })
	add("Candidate", levelTone, func(r digestRow) cell { return words(shorten(r.lead.Candidate, nameLimit)) })
	add("Outcome", levelTone, func(r digestRow) cell {
		if b.isFalseAlarm(r.verdict) {
			return words("false alarm")
		}
		return words(r.outcome.String())
	})
	if b.heading.hasCases() {
		add("Worst gain", gainTone, func(r digestRow) cell { return gainCell(r.Worst) })
		add("Mean gain", gainTone, func(r digestRow) cell { return gainCell(r.Mean) })
		add("Best gain", gainTone, func(r digestRow) cell { return gainCell(r.Best) })
		add("Worst case", levelTone, func(r digestRow) cell { name, _ := r.extremeCases(); return words(name) })
		add("Best case", levelTone, func(r digestRow) cell { _, name := r.extremeCases(); return words(name) })
	} else {
		add("Gain", gainTone, func(r digestRow) cell { return number(r.Mean).when(r.lead.ObjectiveChange.Valid) })
		add("New objective", levelTone, func(r digestRow) cell { return optional(r.lead.Objective) })
		add("Level", levelTone, func(r digestRow) cell { return optional(r.lead.Activity) })
		add("Reduced cost", levelTone, func(r digestRow) cell { return optional(r.lead.ReducedCost) })
		add("Break-even "+costName(b.heading.Maximize), levelTone, func(r digestRow) cell { return optional(r.lead.BreakEvenCost) })
	}
	for k, key := range b.heading.meanWatched() {
		change, value := watchedParts[1], watchedParts[2]
		add(key, levelTone, func(r digestRow) cell { return value.cell(r.lead.Watched, k) })
		add("change of "+key, changeTone, func(r digestRow) cell { return change.cell(r.lead.Watched, k) })
	}
	add("Why", levelTone, func(r digestRow) cell { return words(r.lead.Message) })
	return columns
}

// gainCell holds a word in place of an infinite gain.
func gainCell(gained float64) cell {
	c := number(gained)
	if c.kind == kindInfinite {
		c.text = gainText(gained)
	}
	return c
}
