package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

const (
	// pageWatched is how many watched values stand beside a candidate.
	pageWatched = 3
	// foldedNames is how many names of tied candidates one card holds.
	foldedNames = 600
)

// card is a section of the page with one table. On a narrow screen each row becomes a block,
// headed by its name and key cells, in which the other cells carry their own labels.
type card struct {
	title, lead, tone, more string
	rows                    [][]cardCell
}

type cardCell struct {
	label, text string
	class       string   // rank, name, key, figure, text, prose or bar
	bar         *barSpan // for the class bar
	folded      string   // a list that opens under the text
}

// barSpan places a bar in its track, in percent. With cases it runs from the worst to the best, and marks the mean and zero.
type barSpan struct {
	from, width, mean, zero float64
	marked                  bool
}

func nameCell(label, name string) cardCell {
	return cardCell{label: label, text: shorten(name, nameLimit), class: "name"}
}
func textCell(label, name string) cardCell {
	return cardCell{label: label, text: shorten(name, nameLimit), class: "text"}
}
func keyCell(label, text string) cardCell { return cardCell{label: label, text: text, class: "key"} }
func figureCell(label, text string) cardCell {
	text = strings.Replace(text, " to ", " to\u00a0", 1) // so that a range takes at most two lines
	return cardCell{label: shorten(label, nameLimit), text: text, class: "figure"}
}
func barCell(part, whole float64) cardCell {
	return cardCell{class: "bar", bar: &barSpan{width: 100 * part / whole}}
}

func (c *card) add(cells ...cardCell) { c.rows = append(c.rows, cells) }

func (c *card) leaveOut(count int) {
	if count > 0 {
		c.more = "… and " + Count(count) + " more."
	}
}

// changeCard lists the largest gains or the largest losses.
func (p *page) changeCard(o outcome) *card {
	c, amount, rows := &card{title: "Largest gains", tone: "good"}, "Gain", p.gains.rows()
	if o == worse {
		c, amount, rows = &card{title: "Largest losses", tone: "bad"}, "Loss", p.losses.rows()
	}
	switch {
	case o == worse && p.counts[better] > 0: // the gains have said it
	case p.heading.hasCases():
		c.lead = "The gain against each case's own optimum, ranked by the weighted mean. A bar runs from the worst case to the best, with a dot at the mean."
	default:
		c.lead = "Each candidate is judged alone against the base, so the amounts do not add up."
	}
	left, room, scale := p.counts[o], foldedNames, gainScale(rows)
	for _, row := range rows {
		v, name := *row.verdict, nameCell("Candidate", row.lead.Candidate)
		if left--; row.group != nil {
			left -= row.group.count - 1
			name = groupCell(row.group, &room)
			// The candidates of a group share only the mean gain and the objective.
			v = verdict{lead: sensitivity.Result{Objective: v.lead.Objective}}
			v.Worst, v.Mean, v.Best = row.group.worst, row.Mean, row.group.best
		}
		cells := []cardCell{{label: "#", text: Count(row.rank), class: "rank"}, name}
		if p.heading.hasCases() {
			cells = append(cells, caseFigures(&v, scale)...)
		} else {
			cells = append(cells, keyCell(amount, readable(math.Abs(v.Mean))), barCell(v.Mean, rows[0].Mean),
				figureCell("Of the base", p.relative(v.Mean)), figureCell("New objective", Number(v.lead.Objective.Value)))
		}
		cells = append(cells, figureCell("Level", v.activity.String()), p.breakEvenCell(v.breakEven))
		for k, key := range p.heading.meanWatched()[:min(len(p.heading.Watched), pageWatched)] {
			cells = append(cells, figureCell(key, readingText(v.lead.Watched, k)))
		}
		c.add(cells...)
	}
	c.leaveOut(left)
	return c
}

func (p *page) breakEvenCell(breakEven span) cardCell {
	text := breakEven.String()
	if breakEven.low == breakEven.high && math.IsInf(breakEven.low, 0) {
		text = "none"
	}
	return figureCell("Break-even "+costName(p.heading.Maximize), text)
}

// groupCell folds the names of a tie, as many as there is room for.
func groupCell(group *tier, room *int) cardCell {
	names := slices.Clone(group.names[:min(len(group.names), max(*room, separateTies))])
	*room -= len(names)
	for k, name := range names {
		names[k] = shorten(name, nameLimit)
	}
	if group.count <= separateTies {
		return cardCell{label: "Candidate", class: "name", text: strings.Join(names, ", ")}
	}
	c := cardCell{label: "Candidate", class: "name", text: shorten(group.names[0], nameLimit) + " and " + Count(group.count-1) + " others"}
	if c.folded = strings.Join(names, ", "); group.count > len(names) {
		c.folded += " and " + Count(group.count-len(names)) + " more"
	}
	return c
}

// gainScale maps the finite gains of the rows, and zero, on the width of a track.
func gainScale(rows []tierRow) axis {
	scale := axis{end: 100}
	for _, row := range rows {
		gains := []float64{row.Worst, row.Mean, row.Best}
		if row.group != nil {
			gains = append(gains, row.group.worst, row.group.best)
		}
		for _, gained := range gains {
			if lp.Finite(gained) {
				scale.low, scale.high = min(scale.low, gained), max(scale.high, gained)
			}
		}
	}
	return scale
}

func caseFigures(v *verdict, scale axis) []cardCell {
	from, to := max(scale.start, scale.at(v.Worst)), min(scale.end, scale.at(v.Best))
	worstCase, _ := v.extremeCases()
	return []cardCell{
		keyCell("Mean gain", gainText(v.Mean)),
		{class: "bar", bar: &barSpan{from: from, width: to - from, mean: scale.at(v.Mean), zero: scale.at(0), marked: true}},
		figureCell("Worst", gainText(v.Worst)), figureCell("Best", gainText(v.Best)), textCell("Worst case", worstCase),
	}
}

// nearMiss is a column that does not pay as offered.
type nearMiss struct {
	*sensitivity.Result
	offered, price sensitivity.Optional[float64]
	short          float64
}

// newNearMiss takes the break-even cost as the price. Without one, the base's duals give a price beyond which it cannot pay.
func (p *page) newNearMiss(r *sensitivity.Result, costs map[string]float64) nearMiss {
	offered, known := costs[r.Candidate]
	m := nearMiss{r, sensitivity.Optional[float64]{Value: offered, Valid: known}, r.BreakEvenCost, -favourable(r.ReducedCost.Value, p.heading.Maximize)}
	switch {
	case !known:
	case m.price.Valid:
		m.short = math.Abs(offered - m.price.Value)
	default:
		m.price = sensitivity.Some(offered - r.ReducedCost.Value)
		if math.Abs(m.price.Value) <= leastPromise*math.Abs(offered) {
			m.price.Value = 0
		}
	}
	if m.short <= leastPromise*math.Abs(offered) {
		m.short = 0
	}
	return m
}

func (p *page) nearMissCard(costs map[string]float64) *card {
	var misses []nearMiss
	for _, v := range p.nearMisses.sorted() {
		misses = append(misses, p.newNearMiss(&v.lead, costs))
	}
	slices.SortStableFunc(misses, func(a, b nearMiss) int { return cmp.Compare(tieValue(a.short), tieValue(b.short)) })
	c := &card{title: "Near misses", lead: "These do not pay as offered, and are short by the least for each unit."}
	cost, price := costName(p.heading.Maximize), "Pays from"
	if !slices.ContainsFunc(misses, func(m nearMiss) bool { return m.BreakEvenCost.Valid }) {
		c.lead += " That is by the base's prices; --break-even finds the exact " + cost + " at which each starts to pay."
		if price = "Cannot pay above"; p.heading.Maximize {
			price = "Cannot pay below"
		}
	}
	for _, m := range misses[:min(len(misses), exampleLimit)] {
		c.add(nameCell("Candidate", m.Candidate), keyCell("Short by", readable(m.short)), figureCell("Its "+cost, filled(m.offered, readable)),
			figureCell(price, filled(m.price, readable)), textCell("Closest case", m.Case))
	}
	c.leaveOut(p.nearMisses.offered - len(c.rows))
	return c
}

func (p *page) falseAlarmCard(costs map[string]float64) *card {
	c := &card{title: "False alarms", lead: "The base's prices promise a gain on each unit of these, but none comes: other prices, just as valid, rule it out."}
	for _, v := range p.falseAlarms.sorted() {
		offered, known := costs[v.lead.Candidate]
		c.add(nameCell("Candidate", v.lead.Candidate), keyCell("Promised", signed(favourable(v.lead.ReducedCost.Value, p.heading.Maximize))),
			figureCell("Its "+costName(p.heading.Maximize), filled(sensitivity.Optional[float64]{Value: offered, Valid: known}, readable)),
			p.breakEvenCell(v.breakEven), textCell("Case", v.lead.Case))
	}
	c.leaveOut(p.falseAlarms.offered - len(c.rows))
	return c
}

func (p *page) noOptimumCard(o outcome) *card {
	c := [outcomes]*card{
		unbounded:  {title: "Unbounded", lead: "These improve the objective without limit. Usually a bound or a constraint is missing."},
		infeasible: {title: "Infeasible", lead: "With one of these, no plan satisfies all constraints."},
		failed:     {title: "Failed", lead: "These could not be solved, and have no answer."},
		invalid:    {title: "Invalid", lead: "These could not be read, and have no answer."},
	}[o]
	for _, v := range p.noOptimum[o].sorted() {
		c.add(nameCell("Candidate", v.lead.Candidate), textCell("Case", v.lead.Case), cardCell{label: "Why", text: v.lead.Message, class: "prose"})
	}
	c.leaveOut(p.counts[o] - len(c.rows))
	return c
}

func (p *page) branchCard() *card {
	c := &card{title: "Mix of branches", lead: "The step that settled each result, from the cheapest to the dearest.", tone: "warm"}
	for _, branch := range sensitivity.Branches() {
		tally := p.branches[branch]
		if tally == nil {
			continue
		}
		spent := ""
		if tally.iterations > 0 {
			spent = mean(tally.iterations, tally.count) + " iterations"
		} else if tally.pivots > 0 {
			spent = mean(tally.pivots, tally.pivoted) + " pivots"
		}
		c.add(nameCell("Branch", string(branch)), keyCell("Results", Count(tally.count)), barCell(float64(tally.count), float64(p.results)),
			figureCell("Share", percent(tally.count, p.results)), figureCell("Mean effort", spent), textCell("Meaning", branchMeaning(branch)))
	}
	return c
}
