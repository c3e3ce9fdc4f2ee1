package report

import (
	"slices"

	"lpscreen/internal/sensitivity"
)

// studyRows is how many cases, and how many watched values, the page lists.
const studyRows = 30

// extreme is the result with the largest positive amount so far, and the first of equals.
type extreme struct {
	amount float64
	result sensitivity.Result
}

func (e *extreme) offer(amount float64, r *sensitivity.Result) {
	if tieValue(amount) > tieValue(e.amount) {
		e.amount, e.result = amount, sensitivity.Result{Candidate: r.Candidate, Case: r.Case}
	}
}

// text writes the amount with the given sign, or nothing if there was none.
func (e *extreme) text(sign float64) string {
	if e.amount == 0 {
		return ""
	}
	return signed(sign * e.amount)
}

func (e *extreme) cause() string {
	if e.result.Case == "" {
		return e.result.Candidate
	}
	return e.result.Candidate + " (" + e.result.Case + ")"
}

// caseTally sums up the candidates under one case.
type caseTally struct {
	better, worse int
	best          extreme
}

// watchTally sums up the changes of one watched value.
type watchTally struct {
	base       span
	movedBy    int // candidates
	fall, rise extreme
}

func (p *page) tallyStudy(v *verdict) {
	for k := range v.results {
		tally, gained := &p.byCase[k], gain(&v.results[k], p.heading.Maximize)
		if tally.best.offer(gained, &v.results[k]); gained > 0 {
			tally.better++
		} else if gained < 0 {
			tally.worse++
		}
	}
	for item := range p.watched {
		tally, moved := &p.watched[item], false
		for k := range v.results {
			if r := &v.results[k]; item < len(r.Watched) {
				change := r.Watched[item].Change()
				tally.base.include(sensitivity.Some(r.Watched[item].Base))
				tally.fall.offer(-change, r)
				tally.rise.offer(change, r)
				moved = moved || change != 0
			}
		}
		if moved {
			tally.movedBy++
		}
	}
}

func (p *page) casesCard() *card {
	c := &card{title: "Cases", lead: "Each case has an optimum of its own, which its candidates are measured against."}
	if !p.heading.hasCases() {
		return c
	}
	solved := p.heading.solvedCases()
	for k, solvedCase := range solved[:min(len(solved), studyRows)] {
		tally := &p.byCase[k]
		c.add(nameCell("Case", solvedCase.Name), keyCell("Objective", Number(solvedCase.Objective)), figureCell("Weight", share(p.gatherer.shares[k])),
			figureCell("Better", Count(tally.better)), figureCell("Worse", Count(tally.worse)),
			figureCell("Largest gain", tally.best.text(1)), textCell("Gained by", tally.best.result.Candidate))
	}
	c.leaveOut(len(solved) - len(c.rows))
	return c
}

func (p *page) watchedCard() *card {
	c := &card{title: "Watched values", lead: "Each value without a candidate, and the most that one candidate moves it."}
	var items []int
	for item, tally := range p.watched {
		if tally.base.valid {
			items = append(items, item)
		}
	}
	if len(items) > studyRows {
		c.lead += " Those that the most candidates move come first."
		slices.SortStableFunc(items, func(a, b int) int { return p.watched[b].movedBy - p.watched[a].movedBy })
	}
	for _, item := range items[:min(len(items), studyRows)] {
		tally := &p.watched[item]
		c.add(nameCell("Value", p.heading.Watched[item]), keyCell("Base", tally.base.String()), figureCell("Moved by", Count(tally.movedBy)),
			figureCell("Largest fall", tally.fall.text(-1)), textCell("Falls with", tally.fall.cause()),
			figureCell("Largest rise", tally.rise.text(1)), textCell("Rises with", tally.rise.cause()))
	}
	c.leaveOut(len(items) - len(c.rows))
	return c
}
