package candidates

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"lpscreen/internal/input/text"
)

// csvReader splits lines into cells. Unlike encoding/csv it allocates nothing for
// a line, takes blanks around quotes, and can try a line with several separators.
type csvReader struct {
	lines     *text.LineReader
	separator byte
	buffer    cellBuffer
}

func readCSV(lines *text.LineReader, c *collector) error {
	r := csvReader{lines: lines}
	t, err := r.readHeader(c)
	if errors.Is(err, errFencedJSON) {
		return readJSON(lines, c)
	}
	for err == nil {
		line, ok := lines.Next()
		if !ok {
			return lines.Err
		}
		number := lines.Number
		if (line[0] == '`' || line[0] == '~') && isFence(line) {
			continue
		}
		var cells [][]byte
		if cells, err = r.split(line, true); err != nil {
			break
		}
		if r.separator == '|' && isRule(cells) {
			continue
		}
		if len(cells) < len(t.uses) && len(cells) > 1 && slices.ContainsFunc(t.header[len(cells):], func(name string) bool { return name != "" }) {
			c.found.Warn("line %d has fewer cells than the header; those missing at its end were read as blank", number)
		}
		if len(cells) > len(t.uses) && r.separator == ',' && t.layout[fieldValue] != len(t.uses)-1 {
			checkSplitNumber(c, cells, number)
		}
		err = t.readRow(cells, number)
	}
	return err
}

// checkSplitNumber looks at a line with more cells than its header. If an unquoted
// comma has split a number, the cells after it have moved, and where the last ones
// are blank nothing else would show that.
func checkSplitNumber(c *collector, cells [][]byte, line int) {
	for k := 1; k < len(cells) && len(cells[len(cells)-1]) == 0; k++ {
		if whole, _ := text.CutSign(cells[k-1]); len(whole) > 0 && allDigits(whole) && len(cells[k]) > 0 && text.IsDigit(cells[k][0]) {
			c.fault(line, fmt.Sprintf("the line has more cells than the header: if %s is one number it needs quotes, and otherwise remove the commas at the end",
				text.Quote(fmt.Sprintf("%s,%s", cells[k-1], cells[k]))))
			return
		}
	}
}

// errFencedJSON says that the lines taken for a title were prose above a Markdown fence with JSON in it.
var errFencedJSON = errors.New("JSON follows")

// readHeader takes the first line that some separator makes a header of.
func (r *csvReader) readHeader(c *collector) (*table, error) {
	var search headerSearch
	for fenced := false; ; {
		line, ok := r.lines.Next()
		if r.lines.Err != nil {
			return nil, r.lines.Err
		}
		if !ok || !search.goOn() {
			return nil, search.failure()
		}
		if start := skipJSONFiller(line); fenced && len(start) > 0 && startsJSON(start) {
			r.lines.Unread()
			return nil, errFencedJSON
		}
		fenced = fenced || isFence(line)
		number := r.lines.Number
		for _, r.separator = range []byte(",;\t|") {
			cells, err := r.split(line, false)
			if _, isHeader := search.try(c, cells, number); err != nil || !isHeader {
				continue
			}
			if cells, err = r.split(line, true); err != nil {
				return nil, err
			}
			c.numbers.semicolons = r.separator == ';'
			return c.newTable(c.matchHeader(cells), cells, number), nil
		}
	}
}

// split returns the trimmed cells of a record, which are valid until the next call.
// With whole, a quoted cell may go on in the lines that follow.
func (r *csvReader) split(line []byte, whole bool) ([][]byte, error) {
	if bytes.IndexByte(line, '"') >= 0 || len(line) > maxFields {
		return r.splitQuoted(line, whole)
	}
	cells, start, padded := r.buffer.cells[:0], 0, false
	for k, c := range line {
		if c == r.separator {
			cells, start = append(cells, line[start:k]), k+1
		} else if !text.IsVisible(c) {
			padded = true
		}
	}
	cells = append(cells, line[start:])
	for k := 0; padded && k < len(cells); k++ {
		cells[k] = text.TrimCell(cells[k])
	}
	r.buffer.cells = cells
	return cells, nil
}

func (r *csvReader) splitQuoted(line []byte, whole bool) ([][]byte, error) {
	b, first := &r.buffer, r.lines.Number
	b.reset()
	for more := true; more; {
		if len(b.ends) == maxFields {
			return nil, text.Refuse(first, "the line has more cells than the limit of %d", maxFields)
		}
		rest, quoted := bytes.CutPrefix(bytes.TrimLeft(line, " "), []byte{'"'})
		if quoted {
			var err error
			if line, err = r.readQuoted(rest, whole); err != nil {
				return nil, err
			}
		}
		var tail []byte
		tail, line, more = bytes.Cut(line, []byte{r.separator})
		// Without this, a stray quote would swallow every line up to the next one.
		if quoted && r.lines.Number > first && len(text.TrimBlanks(tail)) > 0 {
			return nil, unclosedQuote(first)
		}
		b.text = append(b.text, tail...)
		b.endCell()
	}
	return b.trimmed(), nil
}

// readQuoted copies a cell up to its closing quote, and returns what follows that.
func (r *csvReader) readQuoted(line []byte, whole bool) ([]byte, error) {
	b, first := &r.buffer, r.lines.Number
	for {
		raw, rest, closed := bytes.Cut(line, []byte{'"'})
		b.text = append(b.text, raw...)
		switch {
		case closed && bytes.HasPrefix(rest, []byte{'"'}):
			b.text, line = append(b.text, '"'), rest[1:]
		case closed || !whole:
			return rest, nil
		default:
			var ok bool
			if line, ok = r.lines.Next(); r.lines.Err != nil {
				return nil, r.lines.Err
			}
			if !ok || len(b.text) > text.MaxLineBytes {
				return nil, unclosedQuote(first)
			}
			b.text = append(b.text, '\n')
		}
	}
}

func unclosedQuote(line int) error {
	return text.Refuse(line, "a quote opens a cell here, and is not closed")
}
