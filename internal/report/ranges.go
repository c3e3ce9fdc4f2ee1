package report

import (
	"fmt"
	"io"
	"strings"

	"lpscreen/internal/study"
)

func rangeKind(r *study.Range) string {
	if r.Row {
		return "row"
	}
	return "column"
}

// WriteRanges writes a line for each range. Of the heading it needs the base.
func WriteRanges(w io.Writer, heading Heading, ranges []study.Range, options Options) error {
	if options.Format == Table {
		_, err := io.WriteString(w, rangesText(heading, ranges))
		return err
	}
	names := []string{"kind", "name", "value", "slope_down", "slope_up", "until_down", "until_up", "sides_differ", "message"}
	return writeRecords(w, options, "Ranges", names, recordsOf(ranges, func(r *study.Range) []cell {
		return []cell{
			words(rangeKind(r)), words(r.Name), number(r.Value), number(r.Down.Slope), number(r.Up.Slope),
			number(r.Down.Until), number(r.Up.Until), truth(r.SidesDiffer()).when(r.Message == ""), words(r.Message),
		}
	}))
}

func baseLine(heading Heading) string {
	return fmt.Sprintf("Base %s (%s): objective %s\n\n", Printable(heading.Base), senseName(heading.Maximize), Number(heading.BaseObjective))
}

func rangesText(heading Heading, ranges []study.Range) string {
	var text strings.Builder
	grid := NewGrid("kind", "name", ">until down", ">slope down", ">value", ">slope up", ">until up", "")
	differ, failure := 0, ""
	for k := range ranges {
		r, mark := &ranges[k], ""
		if r.SidesDiffer() {
			differ, mark = differ+1, "*"
		} else if r.Message != "" {
			failure, mark = r.Message, "failed"
		}
		grid.Add(rangeKind(r), shorten(r.Name, nameLimit), known(r.Down.Until, Number), known(r.Down.Slope, readable),
			Number(r.Value), known(r.Up.Slope, readable), known(r.Up.Until, Number), mark)
	}
	text.WriteString(baseLine(heading) + grid.String())
	text.WriteString("\nA value is a right-hand side or a cost. A slope is the change of the objective for each unit of it.\n")
	if differ > 0 {
		fmt.Fprintf(&text, "* The two sides differ (%s of %s): no one price is right for both.\n", Count(differ), Count(len(ranges)))
	}
	if failure != "" {
		text.WriteString("failed: " + failure + "\n")
	}
	return text.String()
}
