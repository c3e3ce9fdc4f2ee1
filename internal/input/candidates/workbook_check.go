package candidates

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"

	"lpscreen/internal/input/text"
)

// inspect finds two faults that excelize passes over: a sheet that breaks off, which
// it reads as a shorter one, and a formula without a saved result, which it reads as
// a blank. Programs that write workbooks leave those. They are listed by row, for
// all sheets together.
func (w *workbook) inspect() (unsaved map[int][]int, err error) {
	unsaved = map[int][]int{}
	for _, part := range w.archive.File {
		if name := strings.ToLower(part.Name); path.Ext(name) != ".xml" || path.Base(path.Dir(name)) != "worksheets" {
			continue
		}
		if err = inspectSheet(part, unsaved); err != nil {
			return nil, damagedWorkbook(err)
		}
		if err = w.stopped(); err != nil {
			return nil, err
		}
	}
	return unsaved, nil
}

func inspectSheet(part *zip.File, unsaved map[int][]int) error {
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	var cell sheetCell
	for decoder := xml.NewDecoder(r); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if cell.follow(token) {
			if column, row, err := excelize.CellNameToCoordinates(cell.name); err == nil {
				unsaved[row] = append(unsaved[row], column)
			}
		}
	}
}

// sheetCell is the state within <c r="B2" t="str"><f>formula</f><v>result</v></c>.
type sheetCell struct {
	name                             string
	isText, formula, inResult, saved bool
}

// follow takes a token, and reports whether it ends a formula's cell that has no result.
func (c *sheetCell) follow(token xml.Token) bool {
	switch token := token.(type) {
	case xml.StartElement:
		switch token.Name.Local {
		case "c":
			*c = sheetCell{}
			for _, attribute := range token.Attr {
				if attribute.Name.Local == "r" {
					c.name = attribute.Value
				}
				c.isText = c.isText || attribute.Name.Local == "t" && attribute.Value == "str"
			}
		case "f":
			c.formula = true
		case "v", "is":
			c.inResult, c.saved = true, c.isText // a text may be empty
		}
	case xml.CharData:
		c.saved = c.saved || c.inResult
	case xml.EndElement:
		c.inResult = false
		return token.Name.Local == "c" && c.formula && !c.saved
	}
	return false
}

// checkFormulas refuses a row if one of the suspect columns, counted from 1, is a formula that reads as a blank.
func (w *workbook) checkFormulas(sheet string, suspects []int, cells [][]byte, line int) error {
	for _, column := range suspects {
		if column > len(cells) || len(cells[column-1]) > 0 {
			continue
		}
		name, _ := excelize.CoordinatesToCellName(column, line) // they came from a name
		if formula, _ := w.file.GetCellFormula(sheet, name); formula != "" {
			return text.Refuse(line, "cell %s has a formula, but no saved result: open the workbook in a spreadsheet program and save it", name)
		}
	}
	return nil
}
