package xlsx

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
)

// The size of a sheet in Excel.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// Row is one row of a sheet.
type Row struct {
	Number  int      // counted from 1
	Cells   []string // from column A to the last that has a value
	Percent []bool   // for each of these, whether the sheet shows it as a percentage
	// Unsaved names the first cell that has a formula but no saved result, as some libraries
	// write them. Such a cell reads as a blank.
	Unsaved string
}

// EachRow visits the rows that are not empty, until visit returns an error, which it
// passes on. The row is overwritten by the next. A chart sheet has no rows.
func (b *Book) EachRow(sheet Sheet, visit func(*Row) error) error {
	return b.scan(sheet, visit, func(string) {})
}

// MergedDown returns, by row, the text of the merged cells that start in a column,
// which is counted from 0. It reads the whole sheet, since they are listed at its end.
func (b *Book) MergedDown(sheet Sheet, column int) (map[int]string, error) {
	texts, merged := map[int]string{}, map[int]string{}
	err := b.scan(sheet, func(row *Row) error {
		if column < len(row.Cells) && row.Cells[column] != "" {
			texts[row.Number] = row.Cells[column]
		}
		return nil
	}, func(area string) {
		first, last, _ := strings.Cut(area, ":")
		left, top, firstErr := parseAddress(first)
		right, bottom, lastErr := parseAddress(last)
		if firstErr != nil || lastErr != nil || min(left, right) != column {
			return
		}
		top, bottom = min(top, bottom), max(top, bottom)
		// Ending at a row that is taken keeps overlapping areas from costing time.
		for row := top; row <= bottom && texts[top] != "" && merged[row] == ""; row++ {
			merged[row] = texts[top]
		}
	})
	return merged, err
}

func (b *Book) scan(sheet Sheet, visitRow func(*Row) error, visitMerged func(area string)) error {
	var row Row
	return b.walk(sheet.part, func(decoder *xml.Decoder, element *xml.StartElement) error {
		switch element.Name.Local {
		case "row":
			if err := b.readRow(decoder, element, &row); err != nil || len(row.Cells) == 0 && row.Unsaved == "" {
				return err
			}
			return visitRow(&row)
		case "mergeCell":
			visitMerged(attribute(element, "ref"))
		case "extLst", "AlternateContent": // drawings are anchored by elements named "row" too
			return decoder.Skip()
		}
		return nil
	})
}

// readRow overwrites the row before. Rows and cells without an address follow their predecessors.
func (b *Book) readRow(decoder *xml.Decoder, start *xml.StartElement, row *Row) error {
	number, _ := strconv.Atoi(attribute(start, "r"))
	*row = Row{Number: cmp.Or(number, row.Number+1), Cells: row.Cells[:0], Percent: row.Percent[:0]}
	if row.Number < 1 || row.Number > maxRows {
		return fmt.Errorf("there is no row %d in a sheet", row.Number)
	}
	column := -1
	return eachChild(decoder, func(element *xml.StartElement) (err error) {
		if element.Name.Local != "c" {
			return decoder.Skip()
		}
		column++
		if address := attribute(element, "r"); address != "" {
			if column, _, err = parseAddress(address); err != nil {
				return err
			}
		}
		if column >= maxColumns {
			return fmt.Errorf("row %d has too many cells", row.Number)
		}
		value, unsaved, err := b.readCell(decoder, attribute(element, "t"))
		if unsaved && row.Unsaved == "" {
			row.Unsaved = ColumnName(column) + strconv.Itoa(row.Number)
		}
		if value != "" {
			missing := max(0, column+1-len(row.Cells))
			row.Cells, row.Percent = append(row.Cells, make([]string, missing)...), append(row.Percent, make([]bool, missing)...)
			row.Cells[column], row.Percent[column] = value, b.isPercent(element)
		}
		return err
	})
}

func (b *Book) isPercent(cell *xml.StartElement) bool {
	format, _ := strconv.Atoi(cmp.Or(attribute(cell, "s"), "0"))
	isNumber := cmp.Or(attribute(cell, "t"), "n") == "n"
	return isNumber && format >= 0 && format < len(b.percent) && b.percent[format]
}

// readCell reads the inside of <c t="kind"><f>formula</f><v>value</v></c>.
func (b *Book) readCell(decoder *xml.Decoder, kind string) (value string, unsaved bool, err error) {
	hasFormula, hasValue := false, false
	err = eachChild(decoder, func(element *xml.StartElement) error {
		name := element.Name.Local
		text, err := readText(decoder, name != "is")
		switch name {
		case "f":
			hasFormula = text != "" || attribute(element, "t") == "shared"
		case "v", "is":
			value, hasValue = cmp.Or(text, value), true
		}
		return err
	})
	if err == nil && kind == "s" && value != "" {
		k, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || k < 0 || k >= len(b.shared) {
			return "", false, fmt.Errorf("there is no shared string %.20q", value)
		}
		return b.shared[k], false, nil
	}
	emptyText := hasValue && kind == "str" // a result like that of =""
	return value, hasFormula && value == "" && !emptyText, err
}

// eachChild reads to the end of the element that has just started. Visit must read each child whole.
func eachChild(decoder *xml.Decoder, visit func(*xml.StartElement) error) error {
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = visit(&token)
		case xml.EndElement:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// parseAddress reads B3 or $B$3 as column 1 and row 3.
func parseAddress(address string) (column, row int, err error) {
	rest := strings.ToUpper(strings.ReplaceAll(address, "$", ""))
	for ; rest != "" && rest[0] >= 'A' && rest[0] <= 'Z' && column <= maxColumns; rest = rest[1:] {
		column = 26*column + int(rest[0]-'A') + 1
	}
	if row, err = strconv.Atoi(rest); err != nil || row < 1 || row > maxRows || column < 1 || column > maxColumns {
		return 0, 0, fmt.Errorf("%.20q is not the address of a cell", address)
	}
	return column - 1, row, nil
}

// ColumnName returns the letters of a column, which is counted from 0.
func ColumnName(column int) string {
	letter := string(rune('A' + column%26))
	if column < 26 {
		return letter
	}
	return ColumnName(column/26-1) + letter
}
