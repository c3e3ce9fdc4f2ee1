package report

import (
	"archive/zip"
	"compress/flate"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"

	"lpscreen/internal/input/xlsx"
)

// The limits of Excel. A cell's is 32,767 UTF-16 units, and a character may take two.
const (
	sheetRows      = 1 << 20
	sheetColumns   = 1 << 14
	cellCharacters = 16_000
)

const (
	xmlHeader    = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas      = "http://schemas.openxmlformats.org/"
	mainSpace    = schemas + "spreadsheetml/2006/main"
	relationType = schemas + "officeDocument/2006/relationships"
	partType     = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	// Any XML part that is not named here is a sheet, so this can come first in the
	// archive, before the number of sheets is known.
	contentTypes = `<Types xmlns="` + schemas + `package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		`<Default Extension="xml" ContentType="` + partType + `worksheet+xml"/>` +
		`<Override PartName="/xl/workbook.xml" ContentType="` + partType + `sheet.main+xml"/>` +
		`<Override PartName="/xl/styles.xml" ContentType="` + partType + `styles+xml"/></Types>`
)

// spreadsheet writes an Office Open XML workbook as a stream, one sheet after another.
// excelize would hold the whole archive in memory.
type spreadsheet struct {
	archive *zip.Writer
	part    io.Writer
	pending []byte
	err     error // the first one; nothing is written after it

	sheets  []string // their names
	filters string   // a defined name for each filtered range
	letters []string // of the columns used so far
	row     int      // the last one written in this sheet
	header  struct{ row, columns int }
}

// sheetView is how a sheet looks.
type sheetView struct {
	name   string
	widths []int // of the columns, in characters; the last goes on to the right
	// report has no grid lines, prints on the width of a page and is the sheet that opens. Other
	// sheets keep their first row and column in view.
	report bool
}

func newSpreadsheet(w io.Writer) *spreadsheet {
	s := &spreadsheet{archive: zip.NewWriter(w)}
	s.archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	s.startPart("[Content_Types].xml", contentTypes)
	s.startPart("_rels/.rels", relationships(relationship("book", "officeDocument", "xl/workbook.xml")))
	s.startPart("xl/styles.xml", styleSheet())
	return s
}

// writeSheet writes a workbook that is one plain table. Its name needs no escaping.
func writeSheet(w io.Writer, name string, titles []string, rows iter.Seq[[]cell]) error {
	sheets := newDataSheets(newSpreadsheet(w), name, wordCells(titles))
	for row := range rows {
		if err := sheets.add(row); err != nil {
			return err
		}
	}
	sheets.book.endSheet(sheets.book.row)
	return sheets.book.close(0)
}

// dataSheets is a table that goes on in a new sheet when one is full.
type dataSheets struct {
	book     *spreadsheet
	name     string
	header   []cell
	rowLimit int
}

func newDataSheets(book *spreadsheet, name string, header []cell) *dataSheets {
	d := &dataSheets{book, name, header, sheetRows}
	d.start(name)
	return d
}

func (d *dataSheets) start(name string) {
	d.book.startSheet(sheetView{name: name, widths: []int{28, 19}})
	d.book.addHeader(d.header, func(int) style { return boldStyle })
}

func (d *dataSheets) add(cells []cell) error {
	if d.book.row == d.rowLimit {
		d.book.endSheet(d.book.row)
		d.start(fmt.Sprintf("%s %d", d.name, len(d.book.sheets)+1))
	}
	d.book.addRow(cells, nil)
	return d.book.err
}

func relationship(id, kind, target string) string {
	return `<Relationship Id="` + id + `" Type="` + relationType + "/" + kind + `" Target="` + target + `"/>`
}

func relationships(list string) string {
	return `<Relationships xmlns="` + schemas + `package/2006/relationships">` + list + `</Relationships>`
}

func (s *spreadsheet) flush() {
	if s.err == nil && len(s.pending) > 0 {
		_, s.err = s.part.Write(s.pending)
	}
	s.pending = s.pending[:0]
}

func (s *spreadsheet) startPart(name, content string) {
	if s.flush(); s.err == nil {
		s.part, s.err = s.archive.Create(name)
	}
	s.pending = append(s.pending, xmlHeader+content...)
}

func (s *spreadsheet) startSheet(view sheetView) {
	s.sheets, s.row = append(s.sheets, view.name), 0
	start := `<sheetViews><sheetView workbookViewId="0">` +
		`<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView></sheetViews>`
	if view.report {
		start = `<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>` +
			`<sheetViews><sheetView showGridLines="0" tabSelected="1" workbookViewId="0"/></sheetViews>`
	}
	s.startPart(fmt.Sprintf("xl/worksheets/sheet%d.xml", len(s.sheets)), `<worksheet xmlns="`+mainSpace+`">`+start+`<cols>`)
	for k, width := range view.widths {
		last := k + 1
		if last == len(view.widths) {
			last = sheetColumns
		}
		s.pending = fmt.Appendf(s.pending, `<col min="%d" max="%d" width="%d" customWidth="1"/>`, k+1, last, width)
	}
	s.pending = append(s.pending, `</cols><sheetData>`...)
}

// endSheet puts a filter on the rows from the last header to lastRow. LibreOffice
// keeps a filter only if its range also has the defined name that Excel gives it.
func (s *spreadsheet) endSheet(lastRow int) {
	index, right := len(s.sheets)-1, xlsx.ColumnName(s.header.columns-1)
	s.pending = fmt.Appendf(s.pending, `</sheetData><autoFilter ref="A%d:%s%d"/>`, s.header.row, right, lastRow)
	s.pending = append(s.pending, `<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>`...)
	s.filters += fmt.Sprintf(`<definedName name="_xlnm._FilterDatabase" localSheetId="%d" hidden="1">'%s'!$A$%d:$%s$%d</definedName>`,
		index, s.sheets[index], s.header.row, right, lastRow)
}

func (s *spreadsheet) addHeader(cells []cell, styleOf func(column int) style) {
	s.addRow(cells, styleOf)
	s.header.row, s.header.columns = s.row, len(cells)
}

// addRow takes the style of each cell from styleOf, unless that is nil.
func (s *spreadsheet) addRow(cells []cell, styleOf func(column int) style) {
	for k := len(s.letters); k < len(cells); k++ {
		s.letters = append(s.letters, xlsx.ColumnName(k))
	}
	s.row++
	row := strconv.Itoa(s.row)
	xml := append(append(append(s.pending, `<row r="`...), row...), `">`...)
	for k, c := range cells {
		if c.kind == kindEmpty {
			continue
		}
		look := plainStyle
		if styleOf != nil {
			look = styleOf(k)
		}
		xml = appendCell(append(append(append(append(xml, `<c r="`...), s.letters[k]...), row...), '"'), c, look)
	}
	xml = append(xml, `</row>`...)
	if s.pending = xml; len(xml) >= flushSize {
		s.flush()
	}
}

// appendCell completes a <c> element whose start tag is still open.
func appendCell(xml []byte, c cell, look style) []byte {
	if c.kind == kindText && looksLikeFormula(c.text) {
		look = literalStyle
	}
	if look != plainStyle {
		xml = append(strconv.AppendInt(append(xml, ` s="`...), int64(look), 10), '"')
	}
	switch {
	case c.kind == kindNumber:
		return append(appendExact(append(xml, `><v>`...), c.number), `</v></c>`...)
	case c.kind == kindTruth && c.text == "true":
		return append(xml, ` t="b"><v>1</v></c>`...)
	case c.kind == kindTruth:
		return append(xml, ` t="b"><v>0</v></c>`...)
	default:
		xml = append(xml, ` t="inlineStr"><is><t xml:space="preserve">`...)
		return append(appendCellText(xml, shorten(c.text, cellCharacters)), `</t></is></c>`...)
	}
}

// appendCellText escapes text for XML. A character that XML cannot hold becomes
// _xHHHH_, so text that looks like that has its underscore escaped in turn.
func appendCellText(xml []byte, text string) []byte {
	for k, r := range text {
		switch {
		case r == '<' || r == '>' || r == '&' || r == '\r':
			xml = fmt.Appendf(xml, "&#%d;", r)
		case r < ' ' && r != '\t' && r != '\n', r == 0xfffe, r == 0xffff, r == '_' && startsWithEscape(text[k:]):
			xml = fmt.Appendf(xml, "_x%04X_", r)
		default:
			xml = utf8.AppendRune(xml, r)
		}
	}
	return xml
}

func startsWithEscape(text string) bool {
	return len(text) >= len("_x0000_") && text[1] == 'x' && text[6] == '_' && strings.Trim(text[2:6], "0123456789abcdefABCDEF") == ""
}

// close completes the workbook, which will open at the sheet of that index.
func (s *spreadsheet) close(active int) error {
	var sheets, links strings.Builder
	for k, name := range s.sheets {
		id := fmt.Sprintf("sheet%d", k+1)
		fmt.Fprintf(&sheets, `<sheet name="%s" sheetId="%d" r:id="%s"/>`, name, k+1, id)
		links.WriteString(relationship(id, "worksheet", "worksheets/"+id+".xml"))
	}
	s.startPart("xl/workbook.xml", `<workbook xmlns="`+mainSpace+`" xmlns:r="`+relationType+`">`+
		`<bookViews><workbookView activeTab="`+strconv.Itoa(active)+`"/></bookViews>`+
		`<sheets>`+sheets.String()+`</sheets><definedNames>`+s.filters+`</definedNames></workbook>`)
	s.startPart("xl/_rels/workbook.xml.rels", relationships(links.String()+relationship("styles", "styles", "styles.xml")))
	if s.flush(); s.err != nil {
		return s.err
	}
	return s.archive.Close()
}
