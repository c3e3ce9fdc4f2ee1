package report

import (
	"archive/zip"
	"compress/flate"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"lpscreen/internal/sensitivity"
)

// The limits of Excel. A cell's is 32,767 UTF-16 units, and a character may take two.
const (
	sheetRows      = 1 << 20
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

	styles = `<styleSheet xmlns="` + mainSpace + `">` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="3">` +
		`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>` +
		`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0" quotePrefix="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
	boldStyle    = ` s="1"`
	literalStyle = ` s="2"` // stays text even when the user edits the cell

	sheetStart = `<worksheet xmlns="` + mainSpace + `"><sheetViews><sheetView workbookViewId="0">` +
		`<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView></sheetViews>` +
		`<cols><col min="1" max="1" width="28" customWidth="1"/><col min="2" max="26" width="19" customWidth="1"/></cols><sheetData>`
)

// workbook writes an Office Open XML workbook as a stream, and goes on in a new
// sheet when one is full. excelize would hold the whole archive in memory.
type workbook struct {
	archive  *zip.Writer
	part     io.Writer
	pending  []byte
	err      error // the first one; nothing is written after it
	rowLimit int
	sheets   int
	row      int // the last one written in this sheet
}

func newWorkbook(w io.Writer) *workbook {
	b := &workbook{archive: zip.NewWriter(w), rowLimit: sheetRows}
	b.archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	b.startPart("[Content_Types].xml", contentTypes)
	b.startPart("_rels/.rels", relationships(relationship("book", "officeDocument", "xl/workbook.xml")))
	b.startPart("xl/styles.xml", styles)
	b.startSheet()
	return b
}

func relationship(id, kind, target string) string {
	return `<Relationship Id="` + id + `" Type="` + relationType + "/" + kind + `" Target="` + target + `"/>`
}

func relationships(list string) string {
	return `<Relationships xmlns="` + schemas + `package/2006/relationships">` + list + `</Relationships>`
}

func (b *workbook) flush() {
	if b.err == nil && len(b.pending) > 0 {
		_, b.err = b.part.Write(b.pending)
	}
	b.pending = b.pending[:0]
}

func (b *workbook) startPart(name, content string) {
	if b.flush(); b.err == nil {
		b.part, b.err = b.archive.Create(name)
	}
	b.pending = append(b.pending, xmlHeader+content...)
}

func (b *workbook) startSheet() {
	b.sheets, b.row = b.sheets+1, 0
	b.startPart(fmt.Sprintf("xl/worksheets/sheet%d.xml", b.sheets), sheetStart)
	var header [len(fieldNames)]cell
	for k, name := range fieldNames {
		header[k] = words(name)
	}
	b.addRow(header)
}

func (b *workbook) endSheet() {
	b.pending = fmt.Appendf(b.pending, `</sheetData><autoFilter ref="A1:%c%d"/></worksheet>`, 'A'+len(fieldNames)-1, b.row)
}

func (b *workbook) addRow(cells [len(fieldNames)]cell) {
	b.row++
	row := strconv.Itoa(b.row)
	xml := append(append(append(b.pending, `<row r="`...), row...), `">`...)
	for k, c := range cells {
		if c.kind == kindEmpty {
			continue
		}
		xml = append(append(append(append(xml, `<c r="`...), byte('A'+k)), row...), '"')
		switch {
		case c.kind == kindNumber:
			xml = append(appendExact(append(xml, `><v>`...), c.number), `</v></c>`...)
		case c.kind == kindTruth && c.text == "true":
			xml = append(xml, ` t="b"><v>1</v></c>`...)
		case c.kind == kindTruth:
			xml = append(xml, ` t="b"><v>0</v></c>`...)
		default:
			if b.row == 1 {
				xml = append(xml, boldStyle...)
			} else if looksLikeFormula(c.text) {
				xml = append(xml, literalStyle...)
			}
			xml = append(xml, ` t="inlineStr"><is><t xml:space="preserve">`...)
			xml = append(appendCellText(xml, shorten(c.text, cellCharacters)), `</t></is></c>`...)
		}
	}
	xml = append(xml, `</row>`...)
	b.pending = xml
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

func (b *workbook) Write(result *sensitivity.Result) error {
	if b.row == b.rowLimit {
		b.endSheet()
		b.startSheet()
	}
	if b.addRow(cellsOf(result)); len(b.pending) >= flushSize {
		b.flush()
	}
	return b.err
}

func (b *workbook) Close() error {
	b.endSheet()
	var sheets, links strings.Builder
	for k := 1; k <= b.sheets; k++ {
		name, id := "results", fmt.Sprintf("sheet%d", k)
		if k > 1 {
			name = fmt.Sprintf("results %d", k)
		}
		fmt.Fprintf(&sheets, `<sheet name="%s" sheetId="%d" r:id="%s"/>`, name, k, id)
		links.WriteString(relationship(id, "worksheet", "worksheets/"+id+".xml"))
	}
	b.startPart("xl/workbook.xml", `<workbook xmlns="`+mainSpace+`" xmlns:r="`+relationType+`">`+
		`<bookViews><workbookView/></bookViews><sheets>`+sheets.String()+`</sheets></workbook>`)
	b.startPart("xl/_rels/workbook.xml.rels", relationships(links.String()+relationship("styles", "styles", "styles.xml")))
	if b.flush(); b.err != nil {
		return b.err
	}
	return b.archive.Close()
}
