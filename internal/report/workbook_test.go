package report

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func openWorkbook(t *testing.T, content string) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(content), excelize.Options{RawCellValue: true})
	must(t, err)
	t.Cleanup(func() { must(t, book.Close()) })
	return book
}

func TestWorkbookKeepsTextAndNumbers(t *testing.T) {
	results := append([]result{full}, awkwardResults()...)
	book := openWorkbook(t, render(t, Heading{}, Options{Format: Workbook}, results...))
	rows, err := book.GetRows("results")
	must(t, err)
	want := "rye,optimal,warm_start,-1234567.25,-0.1,200,0,7,0,19,0,1e-12,0,2.5e-09,0.5,,-Infinity"
	if !slices.Equal(rows[0], fieldNames[:]) || strings.Join(rows[1], ",") != want {
		t.Errorf("the first rows are %q", rows[:2])
	}
	for k, r := range results {
		address := fmt.Sprintf("A%d", k+2)
		kind, kindErr := book.GetCellType("results", address)
		formula, formulaErr := book.GetCellFormula("results", address)
		must(t, errors.Join(kindErr, formulaErr))
		if rows[k+1][0] != r.Candidate || kind != excelize.CellTypeInlineString || formula != "" {
			t.Errorf("%q became %q, of type %d, with formula %q", r.Candidate, rows[k+1][0], kind, formula)
		}
	}
}

func TestWorkbookGoesOnInNewSheets(t *testing.T) {
	var out bytes.Buffer
	w := newWorkbook(&out, &Heading{}, Options{})
	w.results.rowLimit = 3
	feed(t, w, []result{changed("a", 1), changed("b", 1), changed("c", 1), changed("d", 1)})
	book, got := openWorkbook(t, out.String()), ""
	for _, sheet := range book.GetSheetList()[:2] {
		columns, err := book.GetCols(sheet)
		must(t, err)
		got += fmt.Sprint(sheet, columns[0])
	}
	if want := "results[candidate a b]results 2[candidate c d]"; got != want {
		t.Errorf("%s, want %s", got, want)
	}
}

func sheetText(t *testing.T, book *excelize.File, sheet string) string {
	t.Helper()
	rows, err := book.GetRows(sheet)
	must(t, err)
	return squeezed(strings.Join(slices.Concat(rows...), " "))
}

func TestWorkbookOpensAtTheRanking(t *testing.T) {
	heading := Heading{Batch: "spring", Maximize: true, Warnings: []string{"2 integer columns were relaxed"}}
	book := openWorkbook(t, render(t, heading, Options{Format: Workbook}, everyOutcome()...))
	if sheets := book.GetSheetList(); !slices.Equal(sheets, []string{"results", "ranking"}) || book.GetActiveSheetIndex() != 1 {
		t.Errorf("the sheets are %q, and number %d is active", sheets, book.GetActiveSheetIndex())
	}
	wantInOrder(t, sheetText(t, book, "ranking"), "spring", "9 candidates: 2 better", "Warning: 2 integer columns were relaxed",
		"1 resale unbounded resale grows", "2 rye better 8 108 15", "spelt false alarm", "7 quota worse -4", "9 oat failed too slow")
	if shown, _ := book.GetCellValue("ranking", "D9", excelize.Options{}); shown != "+8.00" {
		t.Errorf("the best gain shows as %q", shown)
	}
	filter := book.GetDefinedName()[0]
	if filter.Name != "_xlnm._FilterDatabase" || filter.Scope != "results" || filter.RefersTo != "'results'!$A$1:$Q$10" {
		t.Errorf("the filter is %+v", filter)
	}
}

func TestWorkbookCountsAllButKeepsTheTop(t *testing.T) {
	book := openWorkbook(t, render(t, Heading{Maximize: true, Candidates: 9}, Options{Format: Workbook, Top: 2}, everyOutcome()...))
	wantParts(t, sheetText(t, book, "ranking"), "1 infeasible, 1 failed.", "Left out here: 7 candidates")
	wantNone(t, sheetText(t, book, "results"), "overtime")
}

func TestWorkbookOfManyColumns(t *testing.T) {
	titles := strings.Fields(strings.Repeat("a ", 800) + "last")
	var out bytes.Buffer
	must(t, writeSheet(&out, "wide", titles, slices.Values([][]cell{wordCells(titles)})))
	if got, _ := openWorkbook(t, out.String()).GetCellValue("wide", "ADU2"); got != "last" {
		t.Errorf("the last cell is %q", got)
	}
	if wide := (&Heading{Watched: make([]string, 6000)}); Workbook.Check(wide) == nil || CSV.Check(wide) != nil {
		t.Error("only a workbook has no room for 6,000 watched values")
	}
}
