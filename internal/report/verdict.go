package report

import (
	"math"
	"slices"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

const (
	// leastPromise is the size below which a reduced cost is taken for rounding.
	leastPromise = 1e-9
	// watchedColumns is how many watched values stand beside a candidate in a table for people.
	watchedColumns = 6
)

// outcome is what a candidate does to the plan, on the weighted mean of the cases.
type outcome uint8

const (
	unbounded outcome = iota
	better
	unchanged
	worse
	infeasible
	failed
	invalid
	outcomes // their number
)

func (o outcome) String() string {
	return [...]string{"unbounded", "better", "unchanged", "worse", "infeasible", "failed", "invalid"}[o]
}

func outcomeOf(s cases.Summary) outcome {
	switch {
	case s.Status == lp.Unbounded:
		return unbounded
	case s.Status == lp.Infeasible:
		return infeasible
	case s.Status == lp.Invalid:
		return invalid
	case s.Status != lp.Optimal:
		return failed
	case s.Mean > 0:
		return better
	case s.Mean < 0:
		return worse
	default:
		return unchanged
	}
}

// Unanswered reports whether a result is failed or invalid.
func Unanswered(result *sensitivity.Result) bool {
	return result.Status == lp.Failed || result.Status == lp.Invalid
}

// favourable turns a change of the objective into one that is positive when it is good, and back.
func favourable(change float64, maximize bool) float64 {
	if maximize {
		return change
	}
	return -change
}

// gain is by how much an optimal result improves on the base, and zero for any other.
func gain(result *sensitivity.Result, maximize bool) float64 {
	return favourable(result.ObjectiveChange.Value, maximize)
}

// falseAlarm reports whether the reduced cost promised a gain that did not come,
// as the view lpscreen.false_alarms does.
func falseAlarm(r *sensitivity.Result, maximize bool) bool {
	if r.Status != lp.Optimal || gain(r, maximize) != 0 || !r.ReducedCost.Valid || r.Branch == sensitivity.DualFeasible {
		return false
	}
	return r.Branch == sensitivity.DualShift || favourable(r.ReducedCost.Value, maximize) > leastPromise
}

// span is the range of a field over the cases that fill it.
type span struct {
	low, high float64
	valid     bool
}

func (s *span) include(field sensitivity.Optional[float64]) {
	switch {
	case !field.Valid:
	case s.valid:
		s.low, s.high = min(s.low, field.Value), max(s.high, field.Value)
	default:
		*s = span{field.Value, field.Value, true}
	}
}

func (s span) String() string {
	if !s.valid {
		return ""
	}
	low, high := readable(s.low), readable(s.high)
	if low == high {
		return low
	}
	return low + " to " + high
}

// verdict is one candidate under all cases. A batch without cases counts as having one.
type verdict struct {
	cases.Summary
	outcome outcome
	arrival int     // its place in the input
	tie     float64 // the mean gain, as the ranking compares it

	// lead is the result that tells most: the one that caused the status, else one without an
	// optimum, else the one with the most promising reduced cost. Its Watched holds the weighted
	// means of the first few watched values.
	lead                sensitivity.Result
	activity, breakEven span

	results []sensitivity.Result // one for each case; a ranking may drop them
}

// clone returns a copy that shares no storage with the gatherer.
func (v *verdict) clone(withResults bool) *verdict {
	c := *v
	c.lead.Watched, c.results = slices.Clone(v.lead.Watched), nil
	if withResults {
		c.results = slices.Clone(v.results)
	}
	return &c
}

// gatherer turns a stream of results into one of verdicts.
type gatherer struct {
	maximize bool
	shares   []float64
	pending  []sensitivity.Result
	means    []sensitivity.Reading
	verdict  verdict
	count    int
}

func newGatherer(heading *Heading) gatherer {
	g := gatherer{maximize: heading.Maximize, shares: []float64{1}}
	if heading.hasCases() {
		g.shares = cases.Shares(heading.Cases)
	}
	return g
}

// add returns the verdict that a result completes, if any, which is valid until the next
// call. In an unfinished batch a candidate may lack some cases, and so a verdict.
func (g *gatherer) add(r *sensitivity.Result) *verdict {
	if len(g.pending) > 0 && g.pending[0].Candidate != r.Candidate {
		g.pending = g.pending[:0]
	}
	if g.pending = append(g.pending, *r); len(g.pending) < len(g.shares) {
		return nil
	}
	v := &g.verdict
	v.results, g.pending = g.pending, g.pending[:0]
	v.Summary = cases.Summarize(v.results, g.shares, g.maximize)
	v.outcome, v.arrival, v.tie = outcomeOf(v.Summary), g.count, tieValue(v.Mean)
	g.count++
	v.lead, v.activity, v.breakEven = *g.lead(v), span{}, span{}
	v.lead.Watched = g.meanReadings(v.results)
	for k := range v.results {
		v.activity.include(v.results[k].Activity)
		v.breakEven.include(v.results[k].BreakEvenCost)
	}
	return v
}

func (g *gatherer) lead(v *verdict) *sensitivity.Result {
	lead := &v.results[0]
	for k := range v.results {
		switch r := &v.results[k]; {
		case r.Status == v.Status && r.Status != lp.Optimal:
			return r
		case lead.Status != lp.Optimal:
		case r.Status != lp.Optimal, favourable(r.ReducedCost.Value-lead.ReducedCost.Value, g.maximize) > 0:
			lead = r
		}
	}
	return lead
}

// meanReadings is empty unless each case that counts has readings.
func (g *gatherer) meanReadings(results []sensitivity.Result) []sensitivity.Reading {
	g.means = g.means[:0]
	for item := range watchedColumns {
		var mean sensitivity.Reading
		for k, share := range g.shares {
			if share == 0 {
				continue
			}
			if item >= len(results[k].Watched) {
				return g.means
			}
			mean.Value += share * results[k].Watched[item].Value
			mean.Base += share * results[k].Watched[item].Base
		}
		g.means = append(g.means, mean)
	}
	return g.means
}

// gainText writes the gain under a case, or the mean. It is empty without an answer.
func gainText(gained float64) string {
	switch {
	case math.IsNaN(gained):
		return ""
	case math.IsInf(gained, 1):
		return string(lp.Unbounded)
	case math.IsInf(gained, -1):
		return string(lp.Infeasible)
	default:
		return signed(gained)
	}
}

// extremeCases names the worst and the best case, unless all cases give the same.
func (v *verdict) extremeCases() (worst, best string) {
	if tieValue(v.Worst) == tieValue(v.Best) {
		return "", ""
	}
	return v.WorstCase, v.BestCase
}

// readingText writes watched value k with its change, as in "42 (+3)".
func readingText(readings []sensitivity.Reading, k int) string {
	if k >= len(readings) {
		return ""
	}
	reading := readings[k]
	if reading.Change() == 0 {
		return readable(reading.Value)
	}
	return readable(reading.Value) + " (" + signed(reading.Change()) + ")"
}

// cause says in a few words what the message of the lead is about.
func (v *verdict) cause() string {
	if v.lead.Case == "" || v.lead.Status == lp.Invalid {
		return string(v.lead.Status)
	}
	return string(v.lead.Status) + " under " + shorten(v.lead.Case, nameLimit)
}
