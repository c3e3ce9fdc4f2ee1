package report

import (
	"cmp"
	"slices"
	"strings"

	"lpscreen/internal/sensitivity"
)

// noOptimumRows is the most that a long ranking shows of each of unbounded, infeasible, failed and invalid.
const noOptimumRows = 20

// digest chooses the rows of a ranking for people. If that is too long and no length was asked
// for, it shows the largest gains, the largest losses, and only a few of any that tie.
type digest struct {
	summary
	order *order
	asked bool // for the first rows, whatever they are
	first ranking

	changes  [outcomes]tiers   // of the better and the worse
	examples [outcomes]ranking // of the others
}

// newDigest keeps the top first candidates or, if top is zero, up to limit rows with so many of each tie.
func newDigest(heading *Heading, worst bool, top, limit, ties int) *digest {
	d := &digest{summary: newSummary(heading), order: orderOf(worst), asked: top > 0}
	d.first = ranking{limit: cmp.Or(top, limit), order: d.order.compare}
	for o := range outcomes {
		d.changes[o], d.examples[o] = tiers{limit: limit, separate: ties}, ranking{limit: noOptimumRows, order: d.order.compare}
	}
	d.examples[unchanged].limit = ties
	return d
}

func (d *digest) add(r *sensitivity.Result) {
	v := d.summary.add(r)
	if v == nil {
		return
	}
	if d.asked || d.candidates <= d.first.limit {
		d.first.offer(v)
	}
	if v.outcome != better && v.outcome != worse {
		d.examples[v.outcome].offer(v)
	} else if !d.asked {
		d.changes[v.outcome].offer(v)
	}
}

// digestRow is a candidate at its rank.
type digestRow struct {
	*verdict
	rank int
}

// rows ends the stream.
func (d *digest) rows() (rows []digestRow) {
	if d.asked || d.candidates <= d.first.limit {
		return numbered(d.first.sorted(), 0)
	}
	var lists [outcomes][]digestRow
	above := 0
	for _, o := range d.order.outcomes {
		lists[o] = append(numbered(d.examples[o].sorted(), above), d.largestFirst(o, above)...)
		above += d.counts[o]
	}
	// The outcomes take turns until the rows run out.
	for turn := range d.first.limit {
		for _, list := range lists {
			if turn < len(list) && len(rows) < d.first.limit {
				rows = append(rows, list[turn])
			}
		}
	}
	slices.SortFunc(rows, func(a, b digestRow) int { return a.rank - b.rank })
	return rows
}

func numbered(verdicts []*verdict, above int) (rows []digestRow) {
	for k, v := range verdicts {
		rows = append(rows, digestRow{v, above + k + 1})
	}
	return rows
}

// largestFirst lists gains or losses that rank below so many candidates of other outcomes.
func (d *digest) largestFirst(o outcome, above int) (rows []digestRow) {
	larger := 0
	for _, same := range d.changes[o].kept {
		before := larger
		if same.verdicts[0].Mean*d.order.sign < 0 { // the largest come last in this order
			before = d.counts[o] - larger - same.count
		}
		rows, larger = append(rows, numbered(same.verdicts, above+before)...), larger+same.count
	}
	return rows
}

// between counts the candidates that rank between two ranks, as in "97 unchanged, 4 worse".
func (d *digest) between(upper, lower int) string {
	var parts []string
	above := 0
	for _, o := range d.order.outcomes {
		if count := min(lower-1, above+d.counts[o]) - max(upper, above); count > 0 {
			parts = append(parts, Count(count)+" "+o.String())
		}
		above += d.counts[o]
	}
	return strings.Join(parts, ", ")
}
