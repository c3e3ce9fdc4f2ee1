package report

import (
	"cmp"
	_ "embed" // for the template
	"fmt"
	"html/template"
	"io"
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// These limits keep the page small, however large the batch.
const (
	// DefaultPageRows is how many of the best candidates a page lists unless told otherwise.
	DefaultPageRows = 20
	// MaxPageRows is the most that it lists.
	MaxPageRows  = 1000
	exampleLimit = 15 // candidates in each of the other lists
	messageLimit = 400
)

//go:embed page.html
var pageTemplate string

// page gathers what the HTML report shows.
type page struct {
	w       io.Writer
	heading Heading
	summary summary

	best, worst, unbounded, infeasible, failures ranking

	cloud  cloud
	effort effort
}

// NewPage returns a writer of one self-contained HTML page, which lists the top
// best candidates. It has no script and loads nothing.
func NewPage(w io.Writer, heading Heading, top int) Writer {
	examples := ranking{limit: exampleLimit}
	return &page{
		w: w, heading: heading, summary: newSummary(heading.Maximize),
		best:      ranking{limit: min(cmp.Or(top, DefaultPageRows), MaxPageRows), maximize: heading.Maximize},
		worst:     ranking{limit: exampleLimit, maximize: !heading.Maximize},
		unbounded: examples, infeasible: examples, failures: examples,
	}
}

func (p *page) Write(r *sensitivity.Result) error {
	p.summary.add(r)
	p.effort.add(r)
	switch gained := gain(r, p.heading.Maximize); {
	case Unanswered(r):
		p.failures.offer(r)
	case r.Status == lp.Unbounded:
		p.unbounded.offer(r)
	case r.Status == lp.Infeasible:
		p.infeasible.offer(r)
	case gained > 0:
		p.best.offer(r)
		p.cloud.add(r, gained)
	case gained < 0:
		p.worst.offer(r)
	case falseAlarm(r, p.heading.Maximize):
		p.cloud.add(r, 0)
	}
	return nil
}

// pageView is what the template reads.
type pageView struct {
	Heading
	Sense      string
	Unfinished int
	Tiles      []tile
	Best       standings
	Worst      standings
	Scatter    *scatterView
	Branches   []branchView
	Effort     *effortView
	Lists      []listView
}

type tile struct{ Value, Label, Tone string }

// standings are the first of Total results, with bars for their changes.
type standings struct {
	Rows                  []standing
	Total                 int
	Tone                  string
	HasColumns, BreakEven bool
}

type standing struct {
	*sensitivity.Result
	Rank     int
	Bar      float64 // in percent of the longest
	Relative string  // the change, against the base's objective
}

type branchView struct {
	Branch                sensitivity.Branch
	Meaning, Share, Spent string
	Count                 int
	Bar                   float64
}

type listView struct {
	Title, Advice, None string
	Results             []*sensitivity.Result
	Total               int
}

func (p *page) Close() error {
	parsed, err := template.New("page").Funcs(template.FuncMap{
		"count": Count, "number": Number, "signed": signed,
		"name":     func(text string) string { return Printable(shorten(text, nameLimit)) },
		"message":  func(text string) string { return Printable(shorten(text, messageLimit)) },
		"optional": func(field sensitivity.Optional[float64]) string { return filled(field, readable) },
		"at":       func(x float64) string { return fmt.Sprintf("%.1f", x) },
		"minus":    func(a, b int) int { return a - b },
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	view := pageView{
		Heading: p.heading, Sense: senseName(p.heading.Maximize), Unfinished: max(0, p.heading.Candidates-p.summary.total),
		Best: p.standings(&p.best, "good"), Worst: p.standings(&p.worst, "bad"),
		Branches: p.branches(), Effort: p.effort.view(p.heading.Method), Lists: p.lists(),
	}
	view.Tiles = p.tiles(view.Best)
	view.Scatter = p.cloud.view(view.Best.Rows, p.heading.Maximize)
	return parsed.Execute(p.w, view)
}

func (p *page) tiles(best standings) []tile {
	s := &p.summary
	tiles := []tile{{Count(s.total), "screened", ""}, {Count(s.improving), "improve the plan", "good"}}
	if len(best.Rows) > 0 {
		tiles = append(tiles, tile{signed(best.Rows[0].ObjectiveChange.Value), "best change", "good"})
	}
	for _, t := range []struct {
		count       int
		label, tone string
	}{
		{s.unchanged(), "change nothing", ""},
		{s.worsening, "make it worse", "bad"},
		{p.unbounded.offered, "unbounded", "warn"},
		{p.infeasible.offered, "infeasible", "warn"},
		{p.failures.offered, "failed or invalid", "bad"},
	} {
		if t.count > 0 {
			tiles = append(tiles, tile{Count(t.count), t.label, t.tone})
		}
	}
	return tiles
}

func (p *page) standings(kept *ranking, tone string) standings {
	view, results := standings{Total: kept.offered, Tone: tone}, kept.sorted()
	for k, r := range results {
		row := standing{Result: r, Rank: k + 1, Bar: 100 * r.ObjectiveChange.Value / results[0].ObjectiveChange.Value}
		if p.heading.BaseObjective != 0 {
			row.Relative = rounded(100*math.Abs(r.ObjectiveChange.Value/p.heading.BaseObjective), 2) + "%"
		}
		view.Rows = append(view.Rows, row)
		view.HasColumns = view.HasColumns || r.ReducedCost.Valid
		view.BreakEven = view.BreakEven || r.BreakEvenCost.Valid
	}
	return view
}

func (p *page) branches() (views []branchView) {
	for _, branch := range sensitivity.Branches() {
		tally := p.summary.branches[branch]
		if tally == nil {
			continue
		}
		view := branchView{
			Branch: branch, Meaning: branchMeaning(branch), Count: tally.count,
			Share: percent(tally.count, p.summary.total), Bar: 100 * float64(tally.count) / float64(p.summary.total),
		}
		if tally.iterations > 0 {
			view.Spent = mean(tally.iterations, tally.count) + " iterations"
		} else if tally.pivots > 0 {
			view.Spent = mean(tally.pivots, tally.pivoted) + " pivots"
		}
		views = append(views, view)
	}
	return views
}

func (p *page) lists() []listView {
	list := func(kept *ranking, title, advice, none string) listView {
		return listView{title, advice, none, kept.sorted(), kept.offered}
	}
	return []listView{
		list(&p.unbounded, "Unbounded", "These improve the objective without limit. Usually a bound or a constraint is missing.", ""),
		list(&p.infeasible, "Infeasible", "With one of these, no plan satisfies all constraints.", ""),
		list(&p.failures, "Failures", "These have no answer: an invalid candidate could not be read, and a failed one could not be solved.",
			"None: no candidate is failed or invalid."),
	}
}
