package report

import (
	_ "embed" // for the style sheet
	"io"
	"slices"

	"lpscreen/internal/sensitivity"
)

//go:embed page.css
var pageStyle string

// Close writes the page: first what the decision needs, last how the answers were found.
func (p *page) Close() error {
	costs, err := p.costs()
	if err != nil {
		return err
	}
	m := &markup{}
	m.put(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%s · lpscreen</title>
`, shorten(p.heading.Batch, nameLimit))
	m.out.WriteString("<style>\n" + pageStyle + "</style>\n</head>\n<body>\n")
	p.header(m)
	m.cards("rows", p.changeCard(better), p.changeCard(worse))
	m.put(`<div class="pair">`)
	m.cards("sizes", p.distributionCards()...)
	m.put("</div>\n")
	m.cards("rows", p.noOptimumCard(unbounded), p.noOptimumCard(infeasible), p.casesCard(), p.watchedCard(),
		p.nearMissCard(costs), p.falseAlarmCard(costs), p.noOptimumCard(failed), p.noOptimumCard(invalid))
	if len(p.branches) > 0 {
		m.put(`<p class="part">How the answers were found: method %s</p><div class="pair">`, string(p.heading.Method))
		if !p.heading.hasCases() { // a mean gain has no one reduced cost
			m.scatter(p.cloud.view(p.gains.rows()))
		}
		m.effort(p.effort.view(p.heading.Method), p.heading.Method)
		m.put("</div>\n")
		m.cards("rows", p.branchCard())
	}
	m.put("<footer>Made by lpscreen. <code>enqueue explain</code> tells why one candidate got its result.</footer>\n</body>\n</html>\n")
	_, err = io.WriteString(p.w, m.out.String())
	return err
}

func (p *page) header(m *markup) {
	h := p.heading
	m.put("<header>\n<h1>%s</h1>\n<p>Screened against <b>%s</b>, which %ss to <b>%s</b>. %s.</p>\n",
		shorten(h.Batch, nameLimit), shorten(h.Base, nameLimit), senseName(h.Maximize), Number(h.BaseObjective), h.date())
	if p.unfinished() > 0 {
		m.put(`<p class="notice"><b>Not complete:</b> %s of %s have no result, and are left out below.</p>`,
			Count(p.unfinished()), counted(h.Candidates, "candidate"))
	}
	for _, warning := range h.allWarnings() {
		m.put(`<p class="notice"><b>Warning:</b> %s</p>`, shorten(warning, messageLimit))
	}
	m.put(`<p class="findings">`)
	for _, finding := range p.findings() {
		m.put("<span>%s </span>", finding)
	}
	m.put("</p>\n" + `<div class="tiles">`)
	for _, t := range p.tiles() {
		m.put(`<div class="tile %s"><strong>%s</strong>%s</div>`, t.tone, t.value, t.label)
	}
	m.put("</div>\n</header>\n")
}

// cards leaves out the cards without rows, and the empty columns of the others.
func (m *markup) cards(class string, cards ...*card) {
	for _, c := range cards {
		if len(c.rows) == 0 {
			continue
		}
		m.put("<section class=\"%s\">\n<h2>%s</h2>\n", class, c.title)
		m.putIf("<p>%s</p>\n", c.lead)
		m.put(`<div class="scroll"><table class="%s"><thead><tr>`, c.tone)
		var columns []int
		for k, head := range c.rows[0] {
			if slices.ContainsFunc(c.rows, func(row []cardCell) bool { return row[k].text != "" || row[k].bar != nil }) {
				columns = append(columns, k)
				m.put(`<th class="%s">%s</th>`, head.class, head.label)
			}
		}
		m.put("</tr></thead><tbody>\n")
		for _, row := range c.rows {
			m.put("<tr>")
			for _, k := range columns {
				m.cell(row[k])
			}
			m.put("</tr>\n")
		}
		m.put("</tbody></table></div>\n")
		m.putIf("<p>%s</p>\n", c.more)
		m.put("</section>\n")
	}
}

func (m *markup) cell(c cardCell) {
	const longText = 28 // characters, beyond which a name may break anywhere
	if len(c.text) > longText {
		c.class += " long"
	}
	m.put(`<td class="%s" data-label="%s">`, c.class, c.label)
	switch bar := c.bar; {
	case c.folded != "":
		m.put("<details><summary>%s</summary><p>%s</p></details>", c.text, c.folded)
	case bar == nil:
		m.put("%s", shorten(c.text, messageLimit))
	case bar.marked:
		m.put(`<div class="track"><u style="left: %s%%"></u><div class="span" style="left: %s%%; width: %s%%"></div><i style="left: %s%%"></i></div>`,
			position(bar.zero), position(bar.from), position(bar.width), position(bar.mean))
	case bar.width > 0:
		m.put(`<div class="track"><div style="width: max(2px, %s%%)"></div></div>`, position(bar.width))
	}
	m.put("</td>")
}

// chart starts an SVG with its axes.
func (m *markup) chart(description, across, up string, xTicks, yTicks []tick) {
	left, right, bottom := position(chartLeft), position(chartRight), position(chartBottom)
	m.put(`<svg viewBox="0 0 520 316" role="img" aria-label="%s">`, description)
	for _, t := range yTicks {
		m.put(`<g transform="translate(0 %s)"><line x1="%s" x2="%s"/><text class="y" x="55">%s</text></g>`, position(t.At), left, right, t.Label)
	}
	for _, t := range xTicks {
		m.put(`<g transform="translate(%s %s)"><line class="edge" y2="4"/><text y="17">%s</text></g>`, position(t.At), bottom, t.Label)
	}
	m.put(`<line class="edge" x1="%s" x2="%s" y1="%s" y2="%s"/>`, left, right, bottom, bottom)
	m.put(`<text x="284" y="311">%s</text><text transform="translate(8 140) rotate(-90)">%s</text>`+"\n", across, up)
}

func (m *markup) scatter(s *scatterView) {
	if s == nil {
		return
	}
	m.put("<section>\n<h2>Gain against reduced cost</h2>\n" +
		"<p>The reduced cost is what one unit promises. The gain also depends on how many units fit; a false alarm gains nothing.</p>\n")
	m.chart("Scatter plot of gain against reduced cost, on logarithmic scales", "size of the reduced cost", "gain", s.XTicks, s.YTicks)
	m.put(`<line class="edge" x1="%s" x2="%s" transform="translate(0 %s)" stroke-dasharray="3 3"/><text class="y" x="55" y="%s">none</text>`,
		position(chartLeft), position(chartRight), position(alarmDivider), position(alarmLine))
	dots := func(tone string, dots []dotView) {
		m.put(`<g class="%s">`, tone)
		for _, d := range dots {
			m.put(`<circle cx="%s" cy="%s" r="%s"><title>%s</title></circle>`, position(d.X), position(d.Y), position(d.Radius), shorten(d.Title, nameLimit))
		}
		m.put("</g>\n")
	}
	dots("good", s.Gains)
	dots("warn", s.Alarms)
	for _, d := range s.Marks {
		m.put(`<g class="mark" transform="translate(%s %s)"><title>%s</title><circle r="8"/><text>%s</text></g>`,
			position(d.X), position(d.Y), shorten(d.Title, nameLimit), Count(d.Rank))
	}
	m.put("</svg>\n"+`<p class="legend"><span class="good">gains: %s</span><span class="warn">false alarms: %s</span>`, Count(s.Gaining), Count(s.FalseAlarms))
	if s.Merged {
		m.put(" Larger dots stand for several.")
	}
	m.put("</p>\n</section>\n")
}

func (m *markup) effort(e *effortView, method sensitivity.Method) {
	if e == nil {
		return
	}
	if e.Unit == "pivots" {
		m.put("<section>\n<h2>Pivots</h2>\n<p>Results that simplex pivots settled: %s.", Count(e.Candidates))
	} else {
		m.put("<section>\n<h2>Warm against cold iterations</h2>\n<p>Results that needed the interior-point method: %s.", Count(e.Candidates))
		m.putIf(" They took <b>%s</b> of the iterations that they take from scratch.", e.Share)
		if e.Share == "" && method != sensitivity.Cold {
			m.put(" Screen with <code>--compare-cold</code> to see what they take from scratch.")
		}
	}
	m.put("</p>\n")
	m.chart("Histogram of "+e.Unit+" for each result", e.Unit, "results", e.XTicks, e.YTicks)
	for _, series := range e.Series {
		m.put(`<g class="%s">`, series.Name)
		for _, b := range series.Bars {
			m.put(`<rect x="%s" y="%s" width="%s" height="%s"><title>%s</title></rect>`, position(b.X), position(b.Y), position(b.Width), position(b.Height), b.Title)
		}
		m.put("</g>\n")
	}
	m.put("</svg>\n" + `<p class="legend">`)
	for _, series := range e.Series {
		m.put(`<span class="%s">%s: mean %s</span>`, series.Name, series.Name, series.Mean)
	}
	m.put("</p>\n</section>\n")
}
