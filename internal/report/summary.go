package report

import (
	"strings"

	"lpscreen/internal/sensitivity"
)

// branchTally adds up the results of one branch.
type branchTally struct {
	count, iterations int
	pivoted, pivots   int // results that have pivots, and their sum
	compared, cold    int // results that have cold iterations, and their sum
}

// summary adds up a stream of results.
type summary struct {
	heading  *Heading
	gatherer gatherer

	results  int
	branches map[sensitivity.Branch]*branchTally

	candidates, falseAlarms int
	counts                  [outcomes]int
}

func newSummary(heading *Heading) summary {
	return summary{heading: heading, gatherer: newGatherer(heading), branches: map[sensitivity.Branch]*branchTally{}}
}

// add counts a result, and returns the verdict that it completes, as gatherer.add does.
func (s *summary) add(r *sensitivity.Result) *verdict {
	s.results++
	s.countBranch(r)
	v := s.gatherer.add(r)
	if v != nil {
		s.candidates++
		s.counts[v.outcome]++
		if s.isFalseAlarm(v) {
			s.falseAlarms++
		}
	}
	return v
}

func (s *summary) isFalseAlarm(v *verdict) bool {
	return v.outcome == unchanged && falseAlarm(&v.lead, s.heading.Maximize)
}

func (s *summary) countBranch(r *sensitivity.Result) {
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

// unfinished is the number of candidates without a verdict.
func (s *summary) unfinished() int { return max(0, s.heading.Candidates-s.candidates) }

// sentence counts the outcomes.
func (s *summary) sentence() string {
	if h := s.heading; h.Best > 0 && h.Best < h.Candidates {
		return "The best " + Count(h.Best) + " of " + counted(h.Candidates, "candidate") + "; the others rank lower, and were not all solved."
	}
	var parts []string
	for _, o := range [...]outcome{better, unchanged, worse, unbounded, infeasible, failed, invalid} {
		part := Count(s.counts[o]) + " " + o.String()
		if o == unchanged && s.falseAlarms > 0 {
			part += " (" + counted(s.falseAlarms, "false alarm") + ")"
		}
		if s.counts[o] > 0 {
			parts = append(parts, part)
		}
	}
	if s.unfinished() > 0 {
		parts = append(parts, Count(s.unfinished())+" without a result")
	}
	if len(parts) == 0 {
		return "No candidates."
	}
	subject := counted(s.candidates+s.unfinished(), "candidate")
	if s.heading.hasCases() {
		subject += ", on the mean of " + counted(len(s.gatherer.shares), "case")
	}
	return subject + ": " + strings.Join(parts, ", ") + "."
}
