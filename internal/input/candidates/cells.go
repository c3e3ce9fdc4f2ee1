package candidates

import "lpscreen/internal/input/text"

// cellBuffer holds the cells of one line. The zero value is ready.
type cellBuffer struct {
	text  []byte
	ends  []int
	cells [][]byte
}

func (b *cellBuffer) reset() { b.text, b.ends = b.text[:0], b.ends[:0] }

func (b *cellBuffer) endCell() { b.ends = append(b.ends, len(b.text)) }

// trimmed returns the cells, which are valid until the next reset.
func (b *cellBuffer) trimmed() [][]byte {
	b.cells = b.cells[:0]
	start := 0
	for _, end := range b.ends {
		b.cells, start = append(b.cells, text.TrimCell(b.text[start:end])), end
	}
	return b.cells
}

func (b *cellBuffer) fromStrings(row []string) [][]byte {
	b.reset()
	for _, cell := range row {
		start := len(b.text)
		if b.text = append(b.text, cell...); !text.IsASCII(b.text[start:]) {
			b.text = text.AppendWestern(b.text[:start], []byte(cell))
		}
		b.endCell()
	}
	return b.trimmed()
}

func isFilled(cell []byte) bool { return len(cell) > 0 }

// isDash holds for a zero as the accounting format shows it, and for "nothing here" as people type it.
func isDash(cell []byte) bool {
	return string(cell) == "-" || string(cell) == "–" || string(cell) == "—"
}

// isNoBound holds for what people write where a bound is blank.
func isNoBound(cell []byte) bool {
	return isDash(cell) || len(cell) > 0 && cell[0] > '9' && (text.IsWord(cell, "null") || text.IsWord(cell, "n/a"))
}
