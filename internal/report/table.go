package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"lpscreen/internal/sensitivity"
)

const (
	// DefaultTableRows is how many candidates a table shows at most, unless Options.Top says otherwise.
	DefaultTableRows = 100
	// maxTableRows bounds the memory of a table, which is held whole to align its columns.
	maxTableRows = 20_000
	// nameLimit is how many characters of a name a table for people shows.
	nameLimit = 60
)

// table ranks the candidates and sums up the branches, for a terminal.
type table struct {
	*digest
	w        io.Writer
	terminal bool
}

func newTable(w io.Writer, heading *Heading, options Options) *table {
	return &table{newDigest(heading, options.Worst, min(options.Top, maxTableRows), DefaultTableRows, separateTies), w, options.Terminal}
}

func (t *table) Write(result *sensitivity.Result) error {
	t.add(result)
	return nil
}

func (t *table) Close() error {
	var text strings.Builder
	h := t.heading
	fmt.Fprintf(&text, "Base %s (%s): objective %s\n", Printable(h.Base), senseName(h.Maximize), Number(h.BaseObjective))
	for _, warning := range h.warningsFor(t.terminal) {
		text.WriteString("Warning: " + Printable(warning) + "\n")
	}
	text.WriteString(t.bases() + "\n")
	if rows := t.rows(); len(rows) > 0 {
		text.WriteString(t.resultGrid(rows).String())
		if hidden := t.candidates - len(rows); hidden > 0 && h.Best == 0 {
			fmt.Fprintf(&text, "… and %s more: --top shows up to %s, and --format csv all.\n", Count(hidden), Count(maxTableRows))
		}
		text.WriteString("\n" + t.notes(rows))
	}
	text.WriteString(t.sentence() + "\n")
	if len(t.branches) > 0 && h.Best == 0 {
		text.WriteString("\n" + t.branchGrid().String())
	}
	_, err := io.WriteString(t.w, text.String())
	return err
}

// bases lists what the changes are measured from: the cases, and the watched values.
func (t *table) bases() string {
	h, text := t.heading, ""
	keys := h.shownWatched()
	if h.hasCases() {
		grid := NewGrid(append([]string{"case", ">weight", ">objective"}, rightAligned(keys)...)...)
		for k, c := range h.solvedCases() {
			grid.Add(slices.Concat([]string{shorten(c.Name, nameLimit), share(t.gatherer.shares[k]), Number(c.Objective)},
				readables(c.Watched[:min(len(c.Watched), len(keys))]))...)
		}
		text = "\n" + grid.String()
	} else if len(keys) > 0 && len(h.Cases) > 0 {
		values := readables(h.Cases[0].Watched[:len(keys)])
		for k, key := range keys {
			values[k] = Printable(shorten(key, nameLimit)) + " " + values[k]
		}
		text = "Watched in the base: " + strings.Join(values, "; ") + "\n"
	}
	if more := len(h.Watched) - len(keys); more > 0 {
		text += "… and " + counted(more, "more watched value") + ": --format csv has all.\n"
	}
	return text
}

func rightAligned(names []string) (titles []string) {
	for _, name := range names {
		titles = append(titles, ">"+shorten(name, nameLimit))
	}
	return titles
}

func readables(values []float64) (texts []string) {
	for _, value := range values {
		texts = append(texts, readable(value))
	}
	return texts
}

func (t *table) resultGrid(rows []digestRow) *Grid {
	titles, cells := []string{">change", ">objective", ">activity", ">reduced cost", ">break-even"}, plainCells
	if t.heading.hasCases() {
		titles, cells = []string{">worst gain", ">mean gain", ">best gain", "worst case", "best case", ">activity", ">break-even"}, caseCells
	}
	keys := t.heading.shownWatched()
	grid := NewGrid(slices.Concat([]string{">rank", "candidate", "status"}, titles, rightAligned(t.heading.meanWatched()),
		[]string{"branch", ">iterations", ">pivots", ">cold"})...)
	above := 0
	for _, row := range rows {
		if row.rank > above+1 {
			grid.note("      … " + t.between(above, row.rank))
		}
		above = row.rank
		r := &row.lead
		line := append([]string{Count(row.rank), shorten(r.Candidate, nameLimit), string(row.Status)}, cells(row.verdict)...)
		for k := range keys {
			line = append(line, readingText(row.lead.Watched, k))
		}
		if !t.heading.hasCases() {
			line = append(line, string(r.Branch), Count(r.Iterations), filled(r.Pivots, Count), filled(r.ColdIterations, Count))
		}
		grid.Add(line...)
	}
	return grid
}

func plainCells(v *verdict) []string {
	r := &v.lead
	return []string{filled(r.ObjectiveChange, signed), filled(r.Objective, Number), v.activity.String(), filled(r.ReducedCost, readable), v.breakEven.String()}
}

func caseCells(v *verdict) []string {
	worst, best := v.extremeCases()
	return []string{
		gainText(v.Worst), gainText(v.Mean), gainText(v.Best), shorten(worst, nameLimit), shorten(best, nameLimit),
		v.activity.String(), v.breakEven.String(),
	}
}

// notes lists the messages of the rows shown, and of the first failures that rank below them.
func (t *table) notes(rows []digestRow) string {
	var text strings.Builder
	var noted [outcomes]int
	note := func(v *verdict) {
		if noted[v.outcome]++; v.lead.Message != "" {
			text.WriteString(Printable(fmt.Sprintf("%s (%s): %s", shorten(v.lead.Candidate, nameLimit), v.cause(), v.lead.Message)) + "\n")
		}
	}
	for _, row := range rows {
		note(row.verdict)
	}
	for _, o := range [...]outcome{failed, invalid} {
		for failures := t.examples[o].sorted(); noted[o] < len(failures); {
			note(failures[noted[o]])
		}
	}
	if text.Len() > 0 {
		text.WriteString("\n")
	}
	return text.String()
}

func (s *summary) branchGrid() *Grid {
	counts := ">candidates"
	if s.heading.hasCases() {
		counts = ">results"
	}
	grid := NewGrid("branch", counts, ">share", ">mean iterations", ">mean pivots", ">mean cold")
	for _, branch := range sensitivity.Branches() {
		if tally := s.branches[branch]; tally != nil {
			grid.Add(string(branch), Count(tally.count), percent(tally.count, s.results),
				mean(tally.iterations, tally.count), mean(tally.pivots, tally.pivoted), mean(tally.cold, tally.compared))
		}
	}
	return grid
}
