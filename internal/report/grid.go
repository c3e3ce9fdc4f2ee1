package report

import (
	"io"
	"strings"
)

const gutter = "  "

// Grid is a table of text for a terminal. It makes its cells printable, and
// leaves out a column whose cells are all empty.
type Grid struct {
	titles []string
	right  []bool
	rows   [][]string
	notes  map[int]string // by the number of rows above them
}

// NewGrid starts a table. A title that begins with ">" aligns its column to the right.
func NewGrid(titles ...string) *Grid {
	g := &Grid{}
	for _, title := range titles {
		title, right := strings.CutPrefix(title, ">")
		g.titles, g.right = append(g.titles, Printable(title)), append(g.right, right)
	}
	return g
}

// Add appends a row, which may have fewer cells than there are titles.
func (g *Grid) Add(cells ...string) {
	row := make([]string, len(g.titles))
	for k, text := range cells {
		row[k] = Printable(text)
	}
	g.rows = append(g.rows, row)
}

// note puts a line of text under the last row.
func (g *Grid) note(text string) {
	if g.notes == nil {
		g.notes = map[int]string{}
	}
	g.notes[len(g.rows)] += Printable(text) + "\n"
}

// widths returns the width of each column, or zero for one that is left out.
func (g *Grid) widths() []int {
	widths := make([]int, len(g.titles))
	for k, title := range g.titles {
		for _, row := range g.rows {
			widths[k] = max(widths[k], columnsOf(row[k]))
		}
		if widths[k] > 0 || len(g.rows) == 0 {
			widths[k] = max(widths[k], columnsOf(title))
		}
	}
	return widths
}

// String returns the lines of the table.
func (g *Grid) String() string {
	var text strings.Builder
	widths := g.widths()
	for above, row := range append([][]string{g.titles}, g.rows...) {
		line := ""
		for k, content := range row {
			if widths[k] == 0 {
				continue
			}
			padding := strings.Repeat(" ", widths[k]-columnsOf(content))
			if g.right[k] {
				line += padding + content + gutter
			} else {
				line += content + padding + gutter
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n" + g.notes[above])
	}
	return text.String()
}

// WriteTo writes the table.
func (g *Grid) WriteTo(w io.Writer) (int64, error) {
	n, err := io.WriteString(w, g.String())
	return int64(n), err
}
