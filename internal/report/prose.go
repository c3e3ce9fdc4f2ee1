package report

import (
	"fmt"
	"strings"
)

// prose is text for a terminal, in sections with lists.
type prose struct {
	limit int // of the lines in a list; zero shows all
	out   strings.Builder
}

func (p *prose) line(format string, arguments ...any) {
	p.out.WriteString(Printable(fmt.Sprintf(format, arguments...)) + "\n")
}

func (p *prose) section(format string, arguments ...any) {
	p.out.WriteString("\n")
	p.line(format, arguments...)
}

// list writes the first lines of a list under the given titles.
func (p *prose) list(length int, row func(k int) []string, titles ...string) {
	shown := length
	if p.limit > 0 {
		shown = min(length, p.limit)
	}
	p.listOf(shown, length, row, titles...)
}

func (p *prose) listOf(shown, length int, row func(k int) []string, titles ...string) {
	grid := NewGrid(titles...)
	for k := range shown {
		grid.Add(row(k)...)
	}
	for line := range strings.Lines(grid.String()) {
		p.out.WriteString("  " + line)
	}
	if length > shown {
		p.line("  … and %s more (--top 0 shows all)", Count(length-shown))
	}
}
