package report

import (
	"cmp"
	"io"
	"math"
	"slices"

	"lpscreen/internal/sensitivity"
)

// These limits keep the page small, however large the batch.
const (
	// DefaultPageRows is how many gains, and how many losses, a page lists unless told otherwise.
	DefaultPageRows = 20
	// MaxPageRows is the most that it lists.
	MaxPageRows  = 1000
	exampleLimit = 10 // candidates in each of the other lists
	// nearMissPool is how many are kept by their reduced cost, to be ranked by their break-even cost.
	nearMissPool = 4 * exampleLimit
	messageLimit = 400
)

// page gathers what the HTML report shows.
type page struct {
	summary
	w io.Writer

	gains, losses           tiers
	gainSizes, lossSizes    distribution
	nearMisses, falseAlarms ranking
	noOptimum               [outcomes]ranking
	byCase                  []caseTally
	watched                 []watchTally

	cloud  cloud
	effort effort
}

// NewPage returns a writer of one self-contained HTML page, which lists the top
// largest gains and losses. It has no script and loads nothing.
func NewPage(w io.Writer, heading Heading, top int) Writer {
	rows := min(cmp.Or(top, DefaultPageRows), MaxPageRows)
	p := &page{summary: newSummary(&heading), w: w, gains: tiers{limit: rows, separate: separateTies}}
	p.losses = p.gains
	p.byCase, p.watched = make([]caseTally, len(p.gatherer.shares)), make([]watchTally, len(heading.Watched))
	p.nearMisses = ranking{limit: nearMissPool, order: p.byPromise}
	p.falseAlarms = ranking{limit: exampleLimit, order: p.byPromise}
	for o := range outcomes {
		p.noOptimum[o] = ranking{limit: exampleLimit, order: bestFirst.compare}
	}
	return p
}

// byPromise puts the most favourable reduced cost first.
func (p *page) byPromise(a, b *verdict) int {
	promise := func(v *verdict) float64 { return tieValue(favourable(v.lead.ReducedCost.Value, p.heading.Maximize)) }
	return cmp.Or(cmp.Compare(promise(b), promise(a)), a.arrival-b.arrival)
}

func (p *page) Write(r *sensitivity.Result) error {
	p.effort.add(r)
	v := p.add(r)
	if v == nil {
		return nil
	}
	p.tallyStudy(v)
	switch {
	case v.outcome == better:
		p.gains.offer(v)
		p.gainSizes.add(v.Mean)
		p.cloud.add(v)
	case v.outcome == worse:
		p.losses.offer(v)
		p.lossSizes.add(-v.Mean)
	case v.outcome != unchanged:
		p.noOptimum[v.outcome].offer(v)
	case p.isFalseAlarm(v):
		p.falseAlarms.offer(v)
		p.cloud.add(v)
	case v.lead.ReducedCost.Valid && !math.IsInf(v.lead.BreakEvenCost.Value, 0):
		p.nearMisses.offer(v)
	}
	return nil
}

// costs looks up those of the near misses and false alarms that the page lists.
func (p *page) costs() (map[string]float64, error) {
	var names []string
	for _, v := range slices.Concat(p.nearMisses.kept, p.falseAlarms.kept) {
		names = append(names, v.lead.Candidate)
	}
	if p.heading.Costs == nil || len(names) == 0 {
		return nil, nil
	}
	return p.heading.Costs(names)
}

// findings are the sentences that the page opens with.
func (p *page) findings() (sentences []string) {
	onAverage := ""
	if p.heading.hasCases() {
		onAverage = " on the mean of the cases"
	}
	lead := func(t *tiers, verb string) {
		if len(t.kept) == 0 {
			return
		}
		first := t.kept[0]
		subject, size := shorten(first.names[0], nameLimit)+" "+verb+"s", math.Abs(first.verdicts[0].Mean)
		if first.count > 1 {
			subject = counted(first.count, "candidate") + " " + verb
		}
		sentence := subject + " the most" + onAverage + ": " + readable(size)
		if first.count > 1 {
			sentence += " each"
		}
		if relative := p.relative(size); relative != "" {
			sentence += ", or " + relative + " of the objective"
		}
		sentences = append(sentences, sentence+".")
	}
	if lead(&p.gains, "gain"); p.counts[better]+p.counts[unbounded] == 0 {
		sentences = append(sentences, "No candidate improves the plan"+onAverage+".")
	}
	if p.counts[unbounded] > 0 {
		sentences = append(sentences, counted(p.counts[unbounded], "candidate")+" would gain without limit.")
	}
	lead(&p.losses, "lose")
	return sentences
}

// relative compares an amount with the base's objective, or with the mean of the cases' objectives.
func (p *page) relative(amount float64) string {
	objective := p.heading.BaseObjective
	if p.heading.hasCases() {
		objective = 0
		for k, c := range p.heading.solvedCases() {
			objective += p.gatherer.shares[k] * c.Objective
		}
	}
	if objective == 0 {
		return ""
	}
	return share(math.Abs(amount / objective))
}

type tile struct{ value, label, tone string }

func (p *page) tiles() []tile {
	tiles := []tile{{Count(p.candidates), "screened", ""}}
	for _, t := range []struct {
		count       int
		label, tone string
	}{
		{p.counts[better], "improve the plan", "good"},
		{p.counts[unchanged], "change nothing", ""},
		{p.counts[worse], "make it worse", "bad"},
		{p.counts[unbounded], "unbounded", "warn"},
		{p.counts[infeasible], "infeasible", "warn"},
		{p.counts[failed] + p.counts[invalid], "failed or invalid", "bad"},
	} {
		if t.count > 0 {
			tiles = append(tiles, tile{Count(t.count), t.label, t.tone})
		}
	}
	return tiles
}
