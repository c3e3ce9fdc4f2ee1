package report

import (
	"cmp"
	"math"
	"slices"
)

const (
	// separateTies is how many tied candidates get a row each, in a table or on the page.
	separateTies = 3
	// tiedNames is how many names of a tie are kept.
	tiedNames = 100
)

// tier is the candidates that tie on their gain.
type tier struct {
	count       int
	verdicts    []*verdict // the first few
	names       []string   // the first tiedNames
	worst, best float64    // over all its candidates and cases
}

// tiers keeps the largest distinct gains of a stream, or the largest losses.
type tiers struct {
	limit    int // of tiers
	separate int // verdicts in each
	kept     []*tier
}

func (t *tiers) offer(v *verdict) {
	k, found := slices.BinarySearchFunc(t.kept, math.Abs(v.tie), func(kept *tier, size float64) int {
		return cmp.Compare(size, math.Abs(kept.verdicts[0].tie))
	})
	if k == t.limit {
		return
	}
	if !found {
		t.kept = slices.Insert(t.kept[:min(len(t.kept), t.limit-1)], k, &tier{worst: v.Worst, best: v.Best})
	}
	same := t.kept[k]
	same.count++
	same.worst, same.best = min(same.worst, v.Worst), max(same.best, v.Best)
	if same.count <= t.separate {
		same.verdicts = append(same.verdicts, v.clone(false))
	}
	if same.count <= tiedNames {
		same.names = append(same.names, v.lead.Candidate)
	}
}

// tierRow is one candidate or, if group is not nil, the first of several that tie.
type tierRow struct {
	*verdict
	rank  int // shared by those that tie
	group *tier
}

// bare reports whether the gain is all that the page says of a candidate.
func (v *verdict) bare() bool {
	return !v.activity.valid && len(v.lead.Watched) == 0 && v.lead.Case == ""
}

func (t *tiers) rows() (rows []tierRow) {
	rank := 1
	for _, same := range t.kept {
		if same.count > t.separate || same.count > 1 && same.verdicts[0].bare() {
			rows = append(rows, tierRow{same.verdicts[0], rank, same})
		} else {
			for _, v := range same.verdicts {
				rows = append(rows, tierRow{v, rank, nil})
			}
		}
		rank += same.count
	}
	return rows[:min(len(rows), t.limit)]
}
