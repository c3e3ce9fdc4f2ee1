package candidates

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strings"

	"lpscreen/internal/input/text"
	"lpscreen/internal/input/xlsx"
)

type workbook struct {
	*collector
	book   *xlsx.Book
	buffer cellBuffer
	merged map[int]string // by row, the names of candidates that are merged over several
}

func readWorkbook(r io.Reader, c *collector) error {
	data, err := io.ReadAll(io.LimitReader(r, maxWorkbookBytes+1))
	if err != nil {
		return err
	}
	if len(data) > maxWorkbookBytes {
		return text.Refuse(0, "the workbook is larger than the limit of %d MiB", maxWorkbookBytes>>20)
	}
	archive, err := openArchive(data)
	if err != nil {
		return err
	}
	w := workbook{collector: c}
	if w.book, err = xlsx.Open(archive); err != nil {
		return damagedWorkbook(err)
	}
	sheet, err := w.chooseSheet()
	if err != nil {
		return err
	}
	c.found.File += ", sheet " + text.Quote(sheet.Name)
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
	return text.Refuse(0, "the workbook is damaged or cut short (%v)", err)
}

// chooseSheet returns the sheet that the options name, or the one visible sheet that has a header.
// One workbook can hold a whole study, in sheets named "cases" and "measures" beside the candidates.
func (w *workbook) chooseSheet() (none xlsx.Sheet, _ error) {
	sheets := w.book.Sheets
	if wanted := w.options.Sheet; wanted != "" {
		k := slices.IndexFunc(sheets, named(wanted))
		if k < 0 {
			return none, text.Refuse(0, "--sheet names %s, but the workbook has the sheets %q", text.Quote(wanted), sheets)
		}
		return sheets[k], nil
	}
	if len(sheets) == 1 {
		return sheets[0], nil
	}
	if k := slices.IndexFunc(sheets, holding(w.content)); k >= 0 && w.content != changes {
		return sheets[k], nil
	}
	found := slices.DeleteFunc(slices.Clone(sheets), func(sheet xlsx.Sheet) bool { return !sheet.Visible || !w.hasHeader(sheet) })
	others := slices.DeleteFunc(slices.Clone(found), func(sheet xlsx.Sheet) bool { return holding(cases)(sheet) || holding(measures)(sheet) })
	if len(others) > 0 {
		found = others
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case w.content != changes:
		return none, text.Refuse(0, `it is not clear which of the sheets %q holds the %ss: name that sheet "%[2]ss"`, sheets, w.content)
	case len(found) == 0:
		return none, text.Refuse(0, `none of the sheets %q has a header with "candidate" and "cost"; name one with --sheet to learn more`, sheets)
	default:
		return none, text.Refuse(0, "the sheets %q all hold candidates: choose one with --sheet", found)
	}
}

func named(name string) func(xlsx.Sheet) bool {
	return func(sheet xlsx.Sheet) bool {
		return strings.EqualFold(strings.TrimSpace(sheet.Name), strings.TrimSpace(name))
	}
}

func holding(c content) func(xlsx.Sheet) bool { return named(string(c) + "s") }

func (w *workbook) hasHeader(sheet xlsx.Sheet) (found bool) {
	var search headerSearch
	_ = w.eachRow(sheet, func(cells [][]byte, row *xlsx.Row) error { // a damaged sheet has no header
		if _, found = search.try(w.collector, cells, row.Number); found || !search.goOn() {
			return errEnough
		}
		return nil
	})
	return found
}

func (w *workbook) readSheet(sheet xlsx.Sheet) error {
	var (
		search headerSearch
		t      *table
	)
	err := w.eachRow(sheet, func(cells [][]byte, row *xlsx.Row) (err error) {
		line := row.Number
		if t != nil {
			if row.Unsaved != "" {
				return text.Refuse(line, "cell %s has a formula, but no saved result: open the workbook in a spreadsheet program and save it", row.Unsaved)
			}
			if k := t.layout[fieldCandidate]; t.layout.long() && k >= 0 && k < len(cells) && len(cells[k]) == 0 {
				if cells[k], err = w.mergedText(sheet, k, line); err != nil {
					return err
				}
			}
			t.percent = row.Percent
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
func (w *workbook) mergedText(sheet xlsx.Sheet, column, row int) (name []byte, err error) {
	if w.merged == nil {
		if w.merged, err = w.book.MergedDown(sheet, column); err != nil {
			return nil, damagedWorkbook(err)
		}
	}
	return text.TrimCell(text.AppendWestern(nil, []byte(w.merged[row]))), nil
}

// eachRow visits the rows that are not empty, and tells a fault of the file from an error of visit.
func (w *workbook) eachRow(sheet xlsx.Sheet, visit func(cells [][]byte, row *xlsx.Row) error) (visitErr error) {
	err := w.book.EachRow(sheet, func(row *xlsx.Row) error {
		visitErr = visit(w.buffer.fromStrings(row.Cells), row)
		return visitErr
	})
	if err != nil && visitErr == nil {
		return damagedWorkbook(err)
	}
	return visitErr
}
