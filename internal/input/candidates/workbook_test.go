package candidates

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/input/text"
)

// newWorkbook makes Sheet1, Sheet2, … of simple CSV texts, with numbers as numbers, starting at B2.
func newWorkbook(tb testing.TB, sheets ...string) *excelize.File {
	tb.Helper()
	f := excelize.NewFile()
	for k, text := range sheets {
		sheet := fmt.Sprint("Sheet", k+1)
		_, err := f.NewSheet(sheet)
		inputtest.Must(tb, err)
		for i, line := range strings.Split(inputtest.Lines(text), "\n") {
			for j, cell := range strings.Split(line, ",") {
				place := fmt.Sprintf("%c%d", 'B'+j, 2+i)
				if x, err := strconv.ParseFloat(cell, 64); err == nil {
					inputtest.Must(tb, f.SetCellFloat(sheet, place, x, -1, 64))
				} else if cell != "" {
					inputtest.Must(tb, f.SetCellStr(sheet, place, cell))
				}
			}
		}
	}
	return f
}

func saved(tb testing.TB, f *excelize.File) string {
	tb.Helper()
	data, err := f.WriteToBuffer()
	inputtest.Must(tb, err)
	return data.String()
}

// withSheetXML rewrites the first sheet of a saved workbook.
func withSheetXML(tb testing.TB, workbook string, rewrite func(string) string) string {
	tb.Helper()
	archive, err := zip.NewReader(strings.NewReader(workbook), int64(len(workbook)))
	inputtest.Must(tb, err)
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range archive.File {
		if !strings.HasSuffix(part.Name, "sheet1.xml") {
			inputtest.Must(tb, w.Copy(part))
			continue
		}
		r, err := part.Open()
		inputtest.Must(tb, err)
		text, err := io.ReadAll(r)
		inputtest.Must(tb, err)
		into, err := w.Create(part.Name)
		inputtest.Must(tb, err)
		_, err = io.WriteString(into, rewrite(string(text)))
		inputtest.Must(tb, err)
	}
	inputtest.Must(tb, w.Close())
	return out.String()
}

func TestWorkbooks(t *testing.T) {
	const first, second, wanted = "candidate,cost,A|a,1.234,2", "candidate,cost|b,3", "a 1.234 [0,] 2 A"
	m := mustReadBase(t, inputtest.Lines(plan))

	formatted := newWorkbook(t, first)
	style, err := formatted.NewStyle(&excelize.Style{NumFmt: 1})
	inputtest.Must(t, err)
	inputtest.Must(t, formatted.SetCellStyle("Sheet1", "C3", "C3", style))
	hidden := newWorkbook(t, first, second)
	inputtest.Must(t, hidden.SetSheetVisible("Sheet2", false))
	merged := newWorkbook(t, long+"a,1,,,A,2|,,,,B,3")
	inputtest.Must(t, merged.MergeCell("Sheet1", "B3", "B4"))
	raw := newWorkbook(t, first)
	inputtest.Must(t, raw.SetCellStr("Sheet1", "D3", "2,0"))
	plain := saved(t, newWorkbook(t, first))

	for _, c := range []candidateCase{
		{name: "notes come first", text: saved(t, newWorkbook(t, "Read me|cost is in euros", first)), want: wanted},
		{name: "a sheet by name", text: saved(t, newWorkbook(t, first, second)), options: Options{Sheet: "sheet2"}, want: "b 3 [0,]"},
		{name: "a hidden sheet", text: saved(t, hidden), want: wanted},
		{name: "a format that rounds", text: saved(t, formatted), want: wanted},
		{name: "a number as text", text: saved(t, raw), options: Options{Decimal: "comma"}, want: wanted},
		{name: "a merged name", text: saved(t, merged), want: "a 1 [0,] 2 A 3 B"},
		{name: "a formula", text: withSheetXML(t, plain, inputtest.Replacing("<v>2</v>", "<f>1+1</f><v>2</v>")), want: wanted},
		{name: "a formula that gives a blank", text: withSheetXML(t, plain, inputtest.Replacing("><v>2</v>", ` t="str"><f>""</f><v></v>`)), want: "a 1.234 [0,]"},
	} {
		if got, _ := mustReadCandidates(t, m, c.text, c.options); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}

	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	_, err = w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: text.MaxFileBytes + 1})
	inputtest.Must(t, err)
	inputtest.Must(t, w.Close())
	for _, c := range []candidateCase{
		{text: saved(t, newWorkbook(t, first, second)), want: "choose one with --sheet"},
		{text: saved(t, newWorkbook(t, "a", "b")), want: "none of the sheets"},
		{text: plain, options: Options{Sheet: "Data"}, want: `has the sheets ["Sheet1"]`},
		{text: saved(t, newWorkbook(t, first+"|b,#N/A")), want: `file, sheet "Sheet1", line 4: candidate "b": the cost: "#N/A" is not a number`},
		{text: withSheetXML(t, plain, inputtest.Replacing("<v>2</v>", "<f>1+1</f><v></v>")), want: "cell D3 has a formula, but no saved result"},
		{text: withSheetXML(t, plain, func(xml string) string { return strings.Split(xml, `<c r="D3"`)[0] }), want: "damaged or cut short"},
		{text: plain[:len(plain)/2], want: "damaged or cut short"},
		{text: archive.String(), want: "larger than the limit"},
	} {
		_, err := Read(t.Context(), "file", strings.NewReader(c.text), m, c.options)
		inputtest.WantRefusal(t, err, c.want)
	}
}

func TestOneWorkbookHoldsAStudy(t *testing.T) {
	m := mustReadBase(t, inputtest.Lines(plan))
	book := newWorkbook(t, "case,change,row,value|dry,rhs,A,1", "candidate,cost,A|a,1,2", "case,change,row,value|wet,rhs,A,9")
	_, _, err := ReadCases(t.Context(), "file", strings.NewReader(saved(t, book)), m, Options{})
	if err == nil || !strings.Contains(err.Error(), `name that sheet "cases"`) {
		t.Errorf("two sheets of cases: %v", err)
	}
	inputtest.Must(t, errors.Join(book.SetSheetName("Sheet1", "Cases"), book.DeleteSheet("Sheet3")))
	all, _, err := ReadCases(t.Context(), "file", strings.NewReader(saved(t, book)), m, Options{})
	inputtest.Must(t, err)
	if got, _ := mustReadCandidates(t, m, saved(t, book), Options{}); got != "a 1 [0,] 2 A" || len(all) != 1 || all[0].Name != "dry" {
		t.Errorf("the candidates are %s, and the cases %v", got, all)
	}
}

func TestPercentageAsANewValue(t *testing.T) {
	book := newWorkbook(t, "candidate,change,row,value|s,rhs,B,0.05")
	style, err := book.NewStyle(&excelize.Style{NumFmt: 9})
	inputtest.Must(t, err)
	inputtest.Must(t, book.SetCellStyle("Sheet1", "E3", "E3", style))
	_, warnings := mustReadCandidates(t, mustReadBase(t, inputtest.Lines(plan)), saved(t, book), Options{})
	inputtest.WantWarning(t, warnings, `"5%" on line 3 was read as the new value 0.05`)
}
