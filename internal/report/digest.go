package report

import (
	"slices"

	"lpscreen/internal/sensitivity"
)

// In a ranking that is too long to show, these outcomes get only a few rows, and the
// gains and the losses share the rest.
const (
	unchangedRows = 3
	noOptimumRows = 20 // for each of unbounded, infeasible, failed and invalid
)

// digest chooses the rows of a ranking for people: the first top of them or, if top is zero,
// up to limit rows that show the largest gains, the largest losses and a sample of the rest.
type digest struct {
	summary
	order     *order
	limit     int
	top       ranking
	byOutcome [outcomes]ranking
}

func newDigest(heading *Heading, worst bool, top, limit int) *digest {
	d := &digest{summary: newSummary(heading), order: orderOf(worst), limit: limit}
	d.top = ranking{limit: top, order: d.order.compare}
	for o := range outcomes {
		d.byOutcome[o] = ranking{limit: limit, order: d.order.compare}
	}
	d.byOutcome[d.farEnd()].order = func(a, b *verdict) int { return d.order.compare(b, a) }
	return d
}

// farEnd is the outcome whose largest changes come last in the ranking.
func (d *digest) farEnd() outcome {
	if d.order == &worstFirst {
		return better
	}
	return worse
}

func (d *digest) add(r *sensitivity.Result) {
	if v := d.summary.add(r); v != nil {
		if d.byOutcome[v.outcome].offer(v); d.top.limit > 0 {
			d.top.offer(v)
		}
	}
}

// digestRow is a candidate at its rank or, if verdict is nil, a note on those left out.
type digestRow struct {
	*verdict
	rank int
	gap  string
}

// rows ends the stream. It also returns the number of candidates that it leaves out.
func (d *digest) rows() (rows []digestRow, hidden int) {
	hidden = d.candidates
	list := func(verdicts []*verdict, above int) {
		for k, v := range verdicts {
			rows = append(rows, digestRow{verdict: v, rank: above + k + 1})
		}
		hidden -= len(verdicts)
	}
	if d.top.limit > 0 {
		list(d.top.sorted(), 0)
		return rows, hidden
	}
	quotas, above := d.quotas(), 0
	for _, o := range d.order.outcomes {
		shown, left := d.byOutcome[o].sorted()[:quotas[o]], d.counts[o]-quotas[o]
		var gap []digestRow
		if left > 0 {
			gap = []digestRow{{gap: "… " + Count(left) + " more " + o.String()}}
		}
		if o == d.farEnd() {
			rows = append(rows, gap...)
			slices.Reverse(shown)
			list(shown, above+left)
		} else {
			list(shown, above)
			rows = append(rows, gap...)
		}
		above += d.counts[o]
	}
	return rows, hidden
}

// quotas deals out the rows to the outcomes, one at a time.
func (d *digest) quotas() (quotas [outcomes]int) {
	if d.candidates <= d.limit {
		return d.counts
	}
	most := [outcomes]int{
		better: d.limit, worse: d.limit, unchanged: unchangedRows,
		unbounded: noOptimumRows, infeasible: noOptimumRows, failed: noOptimumRows, invalid: noOptimumRows,
	}
	free := d.limit
	for round := range d.limit {
		for o := range outcomes {
			if free > 0 && round < min(most[o], d.counts[o]) {
				quotas[o]++
				free--
			}
		}
	}
	return quotas
}
