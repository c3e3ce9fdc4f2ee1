package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func open(data []byte) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	return Open(archive)
}

// read returns the first sheet as excelize's GetRows would.
func read(data []byte) (rows [][]string, err error) {
	book, err := open(data)
	if err != nil {
		return nil, err
	}
	err = book.EachRow(book.Sheets[0], func(row *Row) error {
		rows = append(append(rows, make([][]string, max(0, row.Number-1-len(rows)))...), slices.Clone(row.Cells))
		return nil
	})
	return rows, err
}

func readWithExcelize(tb testing.TB, data []byte) [][]string {
	tb.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true})
	must(tb, err)
	defer book.Close()
	rows, err := book.GetRows(book.GetSheetName(0))
	must(tb, err)
	return rows
}

func randomWorkbook(tb testing.TB, rows, columns int) []byte {
	tb.Helper()
	texts := []string{"rye", " spaced ", "a<b&c", "호밀빵", "two\nlines", "\x01", "🥐", "1,5"}
	random, book := rand.New(rand.NewPCG(1, 2)), excelize.NewFile()
	for range rows * columns {
		address, text := fmt.Sprint(ColumnName(random.IntN(columns)), 1+random.IntN(rows)), texts[random.IntN(len(texts))]
		switch random.IntN(8) {
		case 0:
			must(tb, book.SetCellStr("Sheet1", address, text))
		case 1:
			must(tb, book.SetCellBool("Sheet1", address, random.IntN(2) == 0))
		case 2:
			must(tb, book.SetCellRichText("Sheet1", address, []excelize.RichTextRun{{Text: "bold ", Font: &excelize.Font{Bold: true}}, {Text: text}}))
		default:
			must(tb, book.SetCellFloat("Sheet1", address, random.NormFloat64(), -1, 64))
		}
	}
	saved, err := book.WriteToBuffer()
	must(tb, err)
	return saved.Bytes()
}

func wantAsExcelize(t *testing.T, data []byte) {
	t.Helper()
	got, err := read(data)
	must(t, err)
	if want := readWithExcelize(t, data); len(want) == 0 || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReadsWhatExcelizeWrites(t *testing.T) { wantAsExcelize(t, randomWorkbook(t, 40, 30)) }

// handmade returns a workbook with one sheet, after replacements in the names and the text of its parts.
func handmade(tb testing.TB, sheet string, replacements ...string) []byte {
	tb.Helper()
	const schemas = "http://schemas.openxmlformats.org/"
	const space, types = ` xmlns="` + schemas + `spreadsheetml/2006/main"`, schemas + "officeDocument/2006/relationships"
	links := func(kind, target string) string {
		return `<Relationships xmlns="` + schemas + `package/2006/relationships">` +
			`<Relationship Id="a" Type="` + types + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	var out bytes.Buffer
	archive, replacer := zip.NewWriter(&out), strings.NewReplacer(replacements...)
	for name, text := range map[string]string{
		"_rels/.rels":                links("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": links("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml":            `<workbook` + space + ` xmlns:r="` + types + `"><sheets><sheet name="S" sheetId="1" r:id="a"/></sheets></workbook>`,
		"xl/sharedStrings.xml":       `<sst` + space + `><si><t>rye</t><rPh><t>guide</t></rPh></si><si><t>a_x000A_b_x005F_x0041_</t></si></sst>`,
		"xl/worksheets/sheet1.xml":   `<worksheet` + space + `>` + sheet + `</worksheet>`,
	} {
		part, err := archive.Create(replacer.Replace(name))
		must(tb, err)
		_, err = io.WriteString(part, replacer.Replace(text))
		must(tb, err)
	}
	must(tb, archive.Close())
	return out.Bytes()
}

const mixedSheet = `<sheetData><row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="E2" s="0"/></row>` +
	`<row r="3"> <c t="inlineStr"><is><r><t>in</t></r> <r><t>line</t></r></is></c><c><f>1+1</f><v>2</v></c><c t="e"><v>#N/A</v></c></row></sheetData>`

func TestReadsWhatOtherProgramsWrite(t *testing.T) {
	for name, replacements := range map[string][]string{
		"plain":            nil,
		"absolute targets": {`Target="worksheets`, `Target="/xl/worksheets`},
		"backslashes":      {"xl/worksheets/", `xl\worksheets\`},
		"other case":       {"sharedStrings.xml", "SharedStrings.xml"},
		"prefixes":         {"<worksheet ", `<worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main" `, "<v>", "<x:v>", "</v>", "</x:v>"},
		"no row numbers":   {`<row r="2">`, "<row/><row>", ` r="3"`, ""},
		"latin-1":          {"<sst", `<?xml version="1.0" encoding="ISO-8859-1"?><sst`, "rye", "cr\xeape"},
		"a button":         {"</worksheet>", "<AlternateContent><from><row>0</row></from></AlternateContent></worksheet>"},
		"strict": {
			"http://schemas.openxmlformats.org/spreadsheetml/2006/main", "http://purl.oclc.org/ooxml/spreadsheetml/main",
			"http://schemas.openxmlformats.org/officeDocument/2006/relationships", "http://purl.oclc.org/ooxml/officeDocument/relationships",
		},
	} {
		t.Run(name, func(t *testing.T) { wantAsExcelize(t, handmade(t, mixedSheet, replacements...)) })
	}
}

func TestRefusesDamage(t *testing.T) {
	for want, replacements := range map[string][]string{
		"unexpected EOF":         {"</sheetData></worksheet>", ""},
		"no shared string":       {"<v>1</v>", "<v>7</v>"},
		"not the address":        {"B2", "ZZZZ2"},
		"there is no row":        {`r="3"`, `r="9999999"`},
		`sheet2.xml" is missing`: {`Target="worksheets/sheet1`, `Target="worksheets/sheet2`},
	} {
		if _, err := read(handmade(t, mixedSheet, replacements...)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestMergedCellsAndUnsavedFormulas(t *testing.T) {
	book, err := open(handmade(t, mixedSheet+`<mergeCells><mergeCell ref="B2:B4"/><mergeCell ref="A3:A9"/></mergeCells>`, "<v>2</v>", ""))
	must(t, err)
	merged, err := book.MergedDown(book.Sheets[0], 1)
	if must(t, err); !maps.Equal(merged, map[int]string{2: "rye", 3: "rye", 4: "rye"}) {
		t.Errorf("merged: %v", merged)
	}
	unsaved := ""
	must(t, book.EachRow(book.Sheets[0], func(row *Row) error {
		unsaved += row.Unsaved
		return nil
	}))
	if unsaved != "B3" {
		t.Errorf("unsaved: %q", unsaved)
	}
}

func TestPercentages(t *testing.T) {
	file := excelize.NewFile()
	for k, style := range []*excelize.Style{{NumFmt: 2}, {NumFmt: 9}, {CustomNumFmt: new("+0.0%")}, {CustomNumFmt: new(`0 "%"`)}} {
		id, err := file.NewStyle(style)
		address := ColumnName(k) + "1"
		must(t, errors.Join(err, file.SetCellValue("Sheet1", address, 0.05), file.SetCellStyle("Sheet1", address, address, id)))
	}
	saved, err := file.WriteToBuffer()
	must(t, err)
	book, err := open(saved.Bytes())
	must(t, err)
	var got []bool
	must(t, book.EachRow(book.Sheets[0], func(row *Row) error {
		got = slices.Clone(row.Percent)
		return nil
	}))
	if want := []bool{false, true, true, false}; !slices.Equal(got, want) {
		t.Errorf("%v, want %v", got, want)
	}
}

func BenchmarkRead(b *testing.B) {
	data := randomWorkbook(b, 5000, 10)
	b.Run("xlsx", func(b *testing.B) {
		for b.Loop() {
			_, err := read(data)
			must(b, err)
		}
	})
	b.Run("excelize", func(b *testing.B) {
		for b.Loop() {
			readWithExcelize(b, data)
		}
	})
}
