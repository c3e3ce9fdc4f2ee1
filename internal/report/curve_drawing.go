package report

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

	"lpscreen/internal/lp"
	"lpscreen/internal/study"
)

// The layout of a drawn curve, in pixels. It has one panel for the objective and one for its slope.
const (
	curveWidth, curveHeight  = 760.0, 540.0
	curveLeft, curveRight    = 116.0, 720.0
	upperTop, upperBottom    = 64.0, 304.0
	lowerTop, lowerBottom    = 350.0, 484.0
	curveTicks, curveMarkers = 5, 200 // more markers than that would hide the line
	curveInk, curveSoft      = "#2563c9", "#5a6575"
	curveRule                = "#e2e5ea"
)

// xmlText escapes a user's text. XML has no way at all to write the two last code points of the first plane.
func xmlText(text string) string {
	return html.EscapeString(strings.NewReplacer("\ufffe", "\ufffd", "\uffff", "\ufffd").Replace(Printable(text)))
}

// scale maps values on pixels.
type scale struct{ low, high, start, end float64 }

// scaleOf takes in all the values, with a margin as a share of their range.
func scaleOf(values []float64, margin, start, end float64) scale {
	low, high := slices.Min(values), slices.Max(values)
	pad := margin * (high - low)
	if high-low <= 1e-9*math.Abs(high) { // labels could not tell the ends apart
		if pad = math.Abs(high) / 10; pad == 0 {
			pad = 1
		}
	}
	return scale{low - pad, high + pad, start, end}
}

func (s scale) at(value float64) float64 {
	return s.start + (s.end-s.start)*(value-s.low)/(s.high-s.low)
}

// marks returns round values with their labels.
func (s scale) marks() (values []float64, labels []string) {
	decade := math.Pow10(int(math.Floor(math.Log10((s.high - s.low) / curveTicks))))
	step := 10 * decade
	for _, digit := range []float64{5, 2, 1} {
		if (s.high-s.low)/(digit*decade) <= curveTicks+2 {
			step = digit * decade
		}
	}
	digits := 1 + int(math.Ceil(math.Log10(max(math.Abs(s.low), math.Abs(s.high))/step)))
	for k := math.Ceil(s.low / step); k*step <= s.high && len(values) <= 2*curveTicks; k++ {
		label := rounded(k*step, digits)
		if strings.Contains(label, "e") {
			label = fmt.Sprintf("%.*g", digits, k*step)
		}
		values, labels = append(values, k*step), append(labels, label)
	}
	return values, labels
}

// drawing gathers the elements of an SVG image. It has no style sheet, which would leak into a page around it.
type drawing struct{ strings.Builder }

func (d *drawing) text(x, y float64, anchor, text string) {
	fmt.Fprintf(d, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, xmlText(text))
}

func (d *drawing) line(x1, y1, x2, y2 float64, stroke, dashes string) {
	fmt.Fprintf(d, `<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke="%s" stroke-dasharray="%s"/>`+"\n", x1, y1, x2, y2, stroke, dashes)
}

// panel draws a grid, and a line through the points. It returns its vertical scale.
func (d *drawing) panel(title string, across scale, top, bottom float64, xs, ys []float64) scale {
	up := scaleOf(ys, 0.08, bottom, top)
	d.text(curveLeft, top-8, "start", title)
	values, labels := up.marks()
	for k, value := range values {
		d.line(curveLeft, up.at(value), curveRight, up.at(value), curveRule, "none")
		d.text(curveLeft-8, up.at(value)+4, "end", labels[k])
	}
	values, labels = across.marks()
	for k, value := range values {
		d.line(across.at(value), top, across.at(value), bottom, curveRule, "none")
		if bottom == lowerBottom {
			d.text(across.at(value), bottom+18, "middle", labels[k])
		}
	}
	fmt.Fprintf(d, `<polyline fill="none" stroke="%s" stroke-width="2" stroke-linejoin="round" points="`, curveInk)
	for k := range xs {
		fmt.Fprintf(d, "%.1f,%.1f ", across.at(xs[k]), up.at(ys[k]))
	}
	d.WriteString("\"/>\n")
	return up
}

func (d *drawing) curve(c *study.Curve) {
	var xs, ys, stepXs, stepYs []float64
	stepTitle := "slope"
	for k, p := range c.Points {
		xs, ys = append(xs, p.At), append(ys, p.Objective)
		step := p.Slope
		if c.Over == study.OverLevel {
			step, stepTitle = p.WorthPaying, "worth paying for each further unit"
		}
		if k+1 < len(c.Points) {
			stepXs, stepYs = append(stepXs, p.At, c.Points[k+1].At), append(stepYs, step, step)
		}
	}
	across := scaleOf(xs, 0, curveLeft, curveRight)
	up := d.panel("objective", across, upperTop, upperBottom, xs, ys)
	if len(stepXs) > 0 {
		d.panel(stepTitle, across, lowerTop, lowerBottom, stepXs, stepYs)
	}
	if c.Value >= across.low && c.Value <= across.high {
		d.line(across.at(c.Value), upperTop, across.at(c.Value), lowerBottom, curveSoft, "4 4")
		d.text(across.at(c.Value)+5, upperBottom+16, "start", "now")
	}
	for _, p := range c.Points {
		if len(c.Points) <= curveMarkers {
			fmt.Fprintf(d, `<circle cx="%.1f" cy="%.1f" r="3.5" fill="%s"><title>%s: %s</title></circle>`+"\n",
				across.at(p.At), up.at(p.Objective), curveInk, Number(p.At), Number(p.Objective))
		}
	}
	d.text((curveLeft+curveRight)/2, lowerBottom+42, "middle", quantity(c))
	if c.Below != lp.Optimal {
		d.text(curveLeft, lowerBottom+42, "start", "← "+string(c.Below))
	}
	if c.Above != lp.Optimal {
		d.text(curveRight, lowerBottom+42, "end", string(c.Above)+" →")
	}
}

func curveSVG(c *study.Curve) string {
	var d drawing
	title := xmlText(curveTitle(c))
	fmt.Fprintf(&d, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" role="img" `+
		`font-family="system-ui, sans-serif" font-size="12" fill="%[3]s">
<title>%[4]s</title>
<rect width="%[1]g" height="%[2]g" fill="#fff"/>
<text x="20" y="28" font-size="16" font-weight="600" fill="#1b2430">%[4]s</text>
`, curveWidth, curveHeight, curveSoft, title)
	if len(c.Points) == 0 {
		d.text(curveWidth/2, curveHeight/2, "middle", curveNotes(c)[0])
	} else {
		d.curve(c)
	}
	return d.String() + "</svg>\n"
}

const curvePageHead = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%s · lpscreen</title>
<style>
body { margin: 24px auto; padding: 0 16px; max-width: 760px; color: #1b2430; font: 14px/1.45 system-ui, sans-serif; }
svg { width: 100%%; height: auto; }
table { width: 100%%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 10px; border-bottom: 1px solid #e2e5ea; text-align: right; }
th, p { color: #5a6575; }
</style>
</head>
<body>
`

// curvePage returns a page with the drawing and the table. It has no script and loads nothing.
func curvePage(heading Heading, c *study.Curve) string {
	var page strings.Builder
	fmt.Fprintf(&page, curvePageHead, xmlText(curveTitle(c)))
	page.WriteString(curveSVG(c))
	for _, note := range slices.Concat([]string{strings.TrimSpace(baseLine(heading))}, heading.Warnings, curveNotes(c)) {
		page.WriteString("<p>" + xmlText(note) + "</p>\n")
	}
	if titles, rows := curveTable(c); len(rows) > 0 {
		page.WriteString("<table>\n<tr><th>" + strings.Join(titles, "</th><th>") + "</th></tr>\n")
		for _, row := range rows {
			page.WriteString("<tr><td>" + strings.Join(row, "</td><td>") + "</td></tr>\n")
		}
		page.WriteString("</table>\n")
	}
	return page.String() + "</body>\n</html>\n"
}
