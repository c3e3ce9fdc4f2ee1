package report

import (
	"strings"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// leastPromise is the size below which a reduced cost is taken for rounding.
const leastPromise = 1e-9

// branchTally adds up the results of one branch.
type branchTally struct {
	count, iterations int
	pivoted, pivots   int // results that have pivots, and their sum
	compared, cold    int // results that have cold iterations, and their sum
}

// summary adds up a stream of results.
type summary struct {
	maximize bool
	total    int
	statuses map[lp.Status]int
	branches map[sensitivity.Branch]*branchTally
	// Of the optimal results:
	improving, worsening, falseAlarms int
}

func newSummary(maximize bool) summary {
	return summary{maximize: maximize, statuses: map[lp.Status]int{}, branches: map[sensitivity.Branch]*branchTally{}}
}

func (s *summary) add(r *sensitivity.Result) {
	s.total++
	s.statuses[r.Status]++
	switch gained := gain(r, s.maximize); {
	case gained > 0:
		s.improving++
	case gained < 0:
		s.worsening++
	case falseAlarm(r, s.maximize):
		s.falseAlarms++
	}
	if r.Branch == "" {
		return
	}
	tally := s.branches[r.Branch]
	if tally == nil {
		tally = &branchTally{}
		s.branches[r.Branch] = tally
	}
	tally.count++
	tally.iterations += r.Iterations
	if r.Pivots.Valid {
		tally.pivoted++
		tally.pivots += r.Pivots.Value
	}
	if r.ColdIterations.Valid {
		tally.compared++
		tally.cold += r.ColdIterations.Value
	}
}

// falseAlarm reports whether the reduced cost promised a gain that did not come,
// as the view lpscreen.false_alarms does.
func falseAlarm(r *sensitivity.Result, maximize bool) bool {
	if r.Status != lp.Optimal || gain(r, maximize) != 0 || !r.ReducedCost.Valid || r.Branch == sensitivity.DualFeasible {
		return false
	}
	return r.Branch == sensitivity.DualShift || favourable(r.ReducedCost.Value, maximize) > leastPromise
}

func (s *summary) unchanged() int { return s.statuses[lp.Optimal] - s.improving - s.worsening }

// sentence counts the outcomes among so many candidates.
func (s *summary) sentence(candidates int) string {
	var parts []string
	add := func(count int, outcome string) {
		if count > 0 {
			parts = append(parts, Count(count)+" "+outcome)
		}
	}
	add(s.improving, "better")
	if s.falseAlarms > 0 {
		add(s.unchanged(), "unchanged ("+counted(s.falseAlarms, "false alarm")+")")
	} else {
		add(s.unchanged(), "unchanged")
	}
	add(s.worsening, "worse")
	for _, status := range statuses {
		if status != lp.Optimal {
			add(s.statuses[status], string(status))
		}
	}
	add(candidates-s.total, "without a result")
	if len(parts) == 0 {
		return "No candidates."
	}
	return counted(max(candidates, s.total), "candidate") + ": " + strings.Join(parts, ", ") + "."
}
