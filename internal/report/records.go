package report

import (
	"bufio"
	"io"
	"iter"
)

// writeRecords writes rows of fields as CSV, JSON Lines or a workbook with one sheet.
func writeRecords(w io.Writer, options Options, sheet string, names []string, rows iter.Seq[[]cell]) error {
	if options.Format == Workbook {
		return writeSheet(w, sheet, names, rows)
	}
	buffer := bufio.NewWriter(w)
	write := func(line []byte) { _, _ = buffer.Write(append(line, '\n')) } // Flush reports the error
	if options.Format == CSV {
		write(appendCSVLine(nil, wordCells(names), false))
	}
	for row := range rows {
		if options.Format == CSV {
			write(appendCSVLine(buffer.AvailableBuffer(), row, options.Terminal))
		} else {
			write(appendObject(buffer.AvailableBuffer(), names, row))
		}
	}
	return buffer.Flush()
}

// recordsOf turns a list into rows of fields.
func recordsOf[T any](list []T, cells func(*T) []cell) iter.Seq[[]cell] {
	return func(yield func([]cell) bool) {
		for k := range list {
			if !yield(cells(&list[k])) {
				return
			}
		}
	}
}

// known formats a number for people, and leaves NaN empty.
func known(x float64, format func(float64) string) string {
	if number(x).kind == kindEmpty {
		return ""
	}
	return format(x)
}
