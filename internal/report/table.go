package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

const (
	// DefaultTableRows is how many results a table shows unless Options.Top says otherwise.
	DefaultTableRows = 100
	// maxTableRows bounds the memory of a table, which is held whole to align its columns.
	maxTableRows = 20_000
	// noteLimit is how many failures a table lists beyond its rows.
	noteLimit = 20
	// nameLimit is how many characters of a name a table for people shows.
	nameLimit = 60
)

// table ranks the results and sums up the branches.
type table struct {
	w              io.Writer
	heading        Heading
	summary        summary
	best, failures ranking
}

func newTable(w io.Writer, heading Heading, top int) *table {
	return &table{
		w: w, heading: heading, summary: newSummary(heading.Maximize),
		best:     ranking{limit: min(cmp.Or(top, DefaultTableRows), maxTableRows), maximize: heading.Maximize},
		failures: ranking{limit: noteLimit},
	}
}

// Unanswered reports whether a result is failed or invalid.
func Unanswered(result *sensitivity.Result) bool {
	return result.Status == lp.Failed || result.Status == lp.Invalid
}

func (t *table) Write(result *sensitivity.Result) error {
	t.summary.add(result)
	t.best.offer(result)
	if Unanswered(result) {
		t.failures.offer(result)
	}
	return nil
}

func (t *table) Close() error {
	var text strings.Builder
	fmt.Fprintf(&text, "Base %s (%s): objective %s\n\n", Printable(t.heading.Base), senseName(t.heading.Maximize), Number(t.heading.BaseObjective))
	best := t.best.sorted()
	if len(best) > 0 {
		text.WriteString(resultGrid(best).String())
		if rest := t.summary.total - len(best); rest > 0 {
			fmt.Fprintf(&text, "… and %s more: --top shows up to %s, and --format csv all.\n", Count(rest), Count(maxTableRows))
		}
		text.WriteString("\n" + t.notes(best))
	}
	text.WriteString(t.summary.sentence(t.heading.Candidates) + "\n")
	if len(t.summary.branches) > 0 {
		text.WriteString("\n" + t.summary.branchGrid().String())
	}
	_, err := io.WriteString(t.w, text.String())
	return err
}

func resultGrid(results []*sensitivity.Result) *Grid {
	grid := NewGrid(">rank", "candidate", "status", ">change", ">objective", ">activity", ">reduced cost", ">break-even",
		"branch", ">iterations", ">pivots", ">cold")
	for k, r := range results {
		grid.Add(Count(k+1), shorten(r.Candidate, nameLimit), string(r.Status),
			filled(r.ObjectiveChange, signed), filled(r.Objective, Number), filled(r.Activity, readable),
			filled(r.ReducedCost, readable), filled(r.BreakEvenCost, readable),
			string(r.Branch), Count(r.Iterations), filled(r.Pivots, Count), filled(r.ColdIterations, Count))
	}
	return grid
}

// notes lists the messages of the rows shown, and of the first failures that rank below them.
func (t *table) notes(shown []*sensitivity.Result) string {
	var text strings.Builder
	note := func(r *sensitivity.Result) {
		if r.Message != "" {
			text.WriteString(Printable(fmt.Sprintf("%s (%s): %s", shorten(r.Candidate, nameLimit), r.Status, r.Message)) + "\n")
		}
	}
	noted := 0
	for _, r := range shown {
		note(r)
		if Unanswered(r) {
			noted++
		}
	}
	failures := t.failures.sorted()
	for _, r := range failures[min(noted, len(failures)):] {
		note(r)
	}
	if text.Len() > 0 {
		text.WriteString("\n")
	}
	return text.String()
}

func (s *summary) branchGrid() *Grid {
	grid := NewGrid("branch", ">candidates", ">share", ">mean iterations", ">mean pivots", ">mean cold")
	for _, branch := range sensitivity.Branches() {
		if tally := s.branches[branch]; tally != nil {
			grid.Add(string(branch), Count(tally.count), percent(tally.count, s.total),
				mean(tally.iterations, tally.count), mean(tally.pivots, tally.pivoted), mean(tally.cold, tally.compared))
		}
	}
	return grid
}
