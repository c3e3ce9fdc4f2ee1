package report

import (
	"fmt"
	"io"
	"strings"

	"lpscreen/internal/lp"
	"lpscreen/internal/study"
)

// The further formats of a curve and a choice.
const (
	JSON Format = "json"
	SVG  Format = "svg"
	HTML Format = "html"
)

// WriteCurve writes a curve in any format. Of the heading it needs the base.
func WriteCurve(w io.Writer, heading Heading, c *study.Curve, options Options) (err error) {
	names := []string{"at", "objective", "objective_change", "slope", "worth_paying"}
	cells := func(p *study.Point) []cell {
		return []cell{number(p.At), number(p.Objective), number(p.Change), number(p.Slope), number(p.WorthPaying)}
	}
	switch options.Format {
	case Table:
		_, err = io.WriteString(w, curveText(heading, c))
	case SVG:
		_, err = io.WriteString(w, curveSVG(c))
	case HTML:
		_, err = io.WriteString(w, curvePage(heading, c))
	case JSON:
		line := appendObject(nil, []string{"over", "name", "value", "base_objective", "below", "above"}, []cell{
			words(string(c.Over)), words(c.Name), number(c.Value), number(c.BaseObjective), words(outside(c.Below)), words(outside(c.Above)),
		})
		line = appendArray(line, "points", len(c.Points), func(line []byte, k int) []byte {
			return appendObject(line, names, cells(&c.Points[k]))
		})
		_, err = w.Write(append(line, '\n'))
	default:
		err = writeRecords(w, options, "Curve", names, recordsOf(c.Points, cells))
	}
	return err
}

// outside names what lies past an end of a curve.
func outside(status lp.Status) string {
	if status == lp.Optimal {
		return "continues"
	}
	return string(status)
}

// quantity names what a curve runs along.
func quantity(c *study.Curve) string {
	switch {
	case c.Over == study.OverRHS:
		return "right-hand side"
	case c.Over == study.OverCost && c.Maximize:
		return "profit"
	default:
		return string(c.Over)
	}
}

func curveTitle(c *study.Curve) string {
	return fmt.Sprintf("The objective along the %s of %s", quantity(c), Printable(shorten(c.Name, nameLimit)))
}

// curveTable returns the titles and the rows of the table for people.
func curveTable(c *study.Curve) (titles []string, rows [][]string) {
	titles = []string{quantity(c), "objective", "change", "slope from here"}
	if c.Over == study.OverLevel {
		titles = append(titles, "worth paying")
	}
	for _, p := range c.Points {
		row := []string{Number(p.At), Number(p.Objective), signed(p.Change), known(p.Slope, readable), known(p.WorthPaying, readable)}
		rows = append(rows, row[:len(titles)])
	}
	return titles, rows
}

// curveNotes says where the optimum ends, and what the columns mean.
func curveNotes(c *study.Curve) (notes []string) {
	if len(c.Points) == 0 {
		return []string{fmt.Sprintf("There is no optimum in this range: the model is %s.", c.Above)}
	}
	if lp.Finite(c.Value) {
		notes = append(notes, fmt.Sprintf("The %s is now %s.", quantity(c), Number(c.Value)))
	}
	if c.Below != lp.Optimal {
		notes = append(notes, fmt.Sprintf("Below %s the model is %s.", Number(c.Points[0].At), c.Below))
	}
	if c.Above != lp.Optimal {
		notes = append(notes, fmt.Sprintf("Above %s the model is %s.", Number(c.Points[len(c.Points)-1].At), c.Above))
	}
	if c.Over == study.OverLevel && len(c.Points) > 1 {
		notes = append(notes, "Worth paying: the most to pay for each further unit. If it is negative, the least that the unit must earn.")
	}
	return notes
}

func curveText(heading Heading, c *study.Curve) string {
	text := baseLine(heading) + curveTitle(c) + ":\n\n"
	if titles, rows := curveTable(c); len(rows) > 0 {
		for k := range titles {
			titles[k] = ">" + titles[k]
		}
		grid := NewGrid(titles...)
		for _, row := range rows {
			grid.Add(row...)
		}
		text += grid.String() + "\n"
	}
	return strings.TrimRight(text+strings.Join(curveNotes(c), "\n"), "\n") + "\n"
}
