package candidates

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"lpscreen/internal/input/extsort"
	"lpscreen/internal/input/text"
)

type workbook struct {
	*collector
	file    *excelize.File
	archive *zip.Reader
	buffer  cellBuffer
	merged  map[int][]byte // by row, the names of candidates that are merged over several
}

func readWorkbook(r io.Reader, c *collector) (err error) {
	data, err := io.ReadAll(io.LimitReader(r, maxWorkbookBytes+1))
	if err != nil {
		return err
	}
	if len(data) > maxWorkbookBytes {
		return text.Refuse(0, "the workbook is larger than the limit of %d MiB", maxWorkbookBytes>>20)
	}
	w := workbook{collector: c}
	if w.archive, err = openArchive(data); err != nil {
		return err
	}
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts parts of a file
			err = damagedWorkbook(fmt.Errorf("%v", cause))
		}
	}()
	w.file, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: text.MaxFileBytes, RawCellValue: true})
	if err != nil {
		return damagedWorkbook(err)
	}
	defer func() { _ = w.file.Close() }() // removes its temporary files

	sheet, err := w.chooseSheet()
	if err != nil {
		return err
	}
	c.found.File += ", sheet " + text.Quote(sheet)
	c.numbers.native = true
	return w.readSheet(sheet)
}

// openArchive checks the sizes that the archive declares, which its reader then enforces.
func openArchive(data []byte) (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	size := uint64(0)
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, text.MaxFileBytes+1); size > text.MaxFileBytes {
			return nil, text.TooLarge()
		}
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml") }) {
		return nil, text.Refuse(0, "this zip archive is not an .xlsx workbook: unpack it, or save the sheet as .xlsx or CSV")
	}
	return archive, nil
}

func damagedWorkbook(err error) error {
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return extsort.Failure(err)
	}
	return text.Refuse(0, "the workbook is damaged or cut short (%v)", err)
}

// chooseSheet returns the sheet that the options name, or the one visible sheet that has a header.
func (w *workbook) chooseSheet() (string, error) {
	sheets := w.file.GetSheetList()
	if wanted := w.options.Sheet; wanted != "" {
		k := slices.IndexFunc(sheets, func(sheet string) bool { return strings.EqualFold(strings.TrimSpace(sheet), strings.TrimSpace(wanted)) })
		if k < 0 {
			return "", text.Refuse(0, "--sheet names %s, but the workbook has the sheets %q", text.Quote(wanted), sheets)
		}
		return sheets[k], nil
	}
	if len(sheets) == 1 {
		return sheets[0], nil
	}
	var found []string
	for _, sheet := range sheets {
		if visible, _ := w.file.GetSheetVisible(sheet); visible && w.hasHeader(sheet) {
			found = append(found, sheet)
		}
	}
	switch len(found) {
	case 0:
		return "", text.Refuse(0, `none of the sheets %q has a header with "candidate" and "cost"; name one with --sheet to learn more`, sheets)
	case 1:
		return found[0], nil
	default:
		return "", text.Refuse(0, "the sheets %q all hold candidates: choose one with --sheet", found)
	}
}

func (w *workbook) hasHeader(sheet string) (found bool) {
	var search headerSearch
	_ = w.eachRow(sheet, func(cells [][]byte, line int) error { // a chart sheet, say, has no rows
		if _, found = search.try(w.collector, cells, line); found || !search.goOn() {
			return errEnough
		}
		return nil
	})
	return found
}

func (w *workbook) readSheet(sheet string) error {
	unsaved, err := w.inspect()
	if err != nil {
		return err
	}
	var (
		search headerSearch
		t      *table
	)
	err = w.eachRow(sheet, func(cells [][]byte, line int) error {
		if t != nil {
			if err := w.checkFormulas(sheet, unsaved[line], cells, line); err != nil {
				return err
			}
			if k := t.layout[fieldCandidate]; t.layout.long() && k < len(cells) && len(cells[k]) == 0 {
				cells[k] = w.mergedText(sheet, k+1, line)
			}
			return t.readRow(cells, line)
		}
		if !search.goOn() {
			return search.failure()
		}
		if l, ok := search.try(w.collector, cells, line); ok {
			t = w.newTable(l, cells, line)
		}
		return nil
	})
	if err == nil && t == nil {
		return search.failure()
	}
	return err
}

// mergedText returns the text of the merged cell that covers a row of the column, which is the same at every call.
func (w *workbook) mergedText(sheet string, column, row int) []byte {
	if w.merged != nil {
		return w.merged[row]
	}
	w.merged = map[int][]byte{}
	ranges, _ := w.file.GetMergeCells(sheet) // without them the name is reported as missing
	for _, cell := range ranges {
		left, top, _ := excelize.CellNameToCoordinates(cell.GetStartAxis())
		_, bottom, _ := excelize.CellNameToCoordinates(cell.GetEndAxis())
		raw := text.TrimCell(text.AppendWestern(nil, []byte(cell.GetCellValue())))
		for ; left == column && top <= bottom && w.merged[top] == nil; top++ {
			w.merged[top] = raw
		}
	}
	return w.merged[row]
}

// eachRow visits the rows that are not empty.
func (w *workbook) eachRow(sheet string, visit func(cells [][]byte, line int) error) error {
	rows, err := w.file.Rows(sheet)
	if err != nil {
		return damagedWorkbook(err)
	}
	defer func() { _ = rows.Close() }()
	for line := 1; rows.Next(); line++ {
		if line > excelize.TotalRows {
			return damagedWorkbook(excelize.ErrMaxRows)
		}
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return damagedWorkbook(err)
		}
		if len(row) == 0 {
			continue
		}
		if err = visit(w.buffer.fromStrings(row), line); err != nil {
			return err
		}
	}
	if err = rows.Error(); err != nil {
		return damagedWorkbook(err)
	}
	return nil
}
