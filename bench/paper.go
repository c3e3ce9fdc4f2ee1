package main

import (
	"context"
	"fmt"
	"strconv"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// The settings and results of Kim, Park, Lim, Park and Murty, "A Method of Sensitivity
// Analysis for the Infeasible Interior Point Method When a Variable is Added", Tables 1 and 2.
var (
	xis    = [...]float64{0.1, 1, 5, 10}
	deltas = [...]float64{0.01, 0.05, 0.1, 0.5}

	publishedColumns  = [len(xis)]int{81, 81, 65, 75}
	publishedShifted  = [len(xis)]int{22, 13, 10, 7}
	publishedFeasible = [len(xis)]int{20, 17, 12, 12}
	publishedCold     = [len(xis)]float64{21.9, 20.6, 21.3, 17.5}
	publishedWarm     = [len(deltas)][len(xis)]float64{
		{7.1, 9.7, 11.7, 13.9}, {7.9, 9.9, 12.2, 14.0}, {9.7, 9.7, 12.4, 14.3}, {8.8, 10.6, 13.2, 14.2},
	}
)

// paperTally is what one method did with the columns of one ξ.
type paperTally struct {
	shifted, shiftedUnchanged, feasibleStarts int
	fallbacks, failed, disagreeing            int
	// Over the columns that the interior-point method settled:
	optimal, cold average // those with an optimum, and the same from scratch
	all           average // the unbounded ones too
}

func (t *paperTally) add(r, cold *sensitivity.Result) {
	switch {
	case r.Status == lp.Failed:
		t.failed++
		return
	case cold.Status != lp.Failed && !verdictOf(cold).agrees(verdictOf(r)):
		t.disagreeing++
	}
	if !iterated(r) {
		t.shifted++
		if unchanged(cold) {
			t.shiftedUnchanged++
		}
		return
	}
	if r.StartFeasible.Value {
		t.feasibleStarts++
	}
	if r.Branch == sensitivity.ColdStart {
		t.fallbacks++
	}
	if t.all.add(r.Iterations); r.Status == lp.Optimal {
		t.optimal.add(r.Iterations)
		t.cold.add(cold.Iterations)
	}
}

func unchanged(r *sensitivity.Result) bool {
	return r.Status == lp.Optimal && r.ObjectiveChange.Value == 0
}

// paperColumn is one column of the tables.
type paperColumn struct {
	columns, unbounded, unchanged int
	cold, interior                paperTally
	paper                         [len(deltas)]paperTally
}

// paperSuite repeats the paper's experiment.
type paperSuite struct {
	*session
	byXi [len(xis)]paperColumn
}

func (s *paperSuite) measure(ctx context.Context, w *workload) error {
	var changes []*lp.Change
	random := s.random(w.name + " paper")
	for _, xi := range xis {
		changes = append(changes, paperColumns(w.base, random, xi, s.columns)...)
	}
	cold, err := w.screen(ctx, sensitivity.Options{Method: sensitivity.Cold}, changes)
	if err != nil {
		return err
	}
	for k, r := range cold {
		column := &s.byXi[k/s.columns]
		column.columns++
		column.cold.add(r, r)
		if r.Status == lp.Unbounded {
			column.unbounded++
		} else if unchanged(r) {
			column.unchanged++
		}
	}
	run := func(options sensitivity.Options, tally func(*paperColumn) *paperTally) error {
		results, err := w.screen(ctx, options, changes)
		for k, r := range results {
			tally(&s.byXi[k/s.columns]).add(r, cold[k])
		}
		return err
	}
	for d, delta := range deltas {
		if err := run(sensitivity.Options{Method: sensitivity.Paper, Delta: delta}, func(c *paperColumn) *paperTally { return &c.paper[d] }); err != nil {
			return err
		}
	}
	return run(sensitivity.Options{Method: sensitivity.Interior}, func(c *paperColumn) *paperTally { return &c.interior })
}

// row makes a row of a table from a cell for each ξ.
func (s *paperSuite) row(label string, cell func(x int, c *paperColumn) string) []string {
	row := []string{label}
	for x := range xis {
		row = append(row, cell(x, &s.byXi[x]))
	}
	return row
}

func (s *paperSuite) header() []string {
	return s.row("", func(x int, _ *paperColumn) string { return fmt.Sprintf("ξ = %g", xis[x]) })
}

func (s *paperSuite) print() error {
	s.paragraph("## The paper's experiment")
	s.paragraph("%d random columns for each model and ξ. The published figures come from other columns and another solver.", s.columns)
	s.printShifts()
	s.printIterations()
	s.printExceptions()
	return nil
}

func (s *paperSuite) printShifts() {
	s.paragraph("### Table 1: dual shifts and feasible starts")
	s.table([][]string{
		s.header(),
		s.row("Settled by the shift, published", func(x int, _ *paperColumn) string { return share(publishedShifted[x], publishedColumns[x]) }),
		s.row("Settled by the shift, `paper`", func(_ int, c *paperColumn) string { return share(c.paper[0].shifted, c.columns) }),
		s.row("Settled by the shift, `interior`", func(_ int, c *paperColumn) string { return share(c.interior.shifted, c.columns) }),
		s.row("Feasible start, published", func(x int, _ *paperColumn) string { return share(publishedFeasible[x], publishedColumns[x]) }),
		s.row("Feasible start, `paper`", func(_ int, c *paperColumn) string { return share(c.paper[0].feasibleStarts, c.columns) }),
		s.row("Feasible start, `interior`", func(_ int, c *paperColumn) string { return share(c.interior.feasibleStarts, c.columns) }),
		s.row("Optimum unchanged, by a cold solve", func(_ int, c *paperColumn) string { return share(c.unchanged, c.columns) }),
		s.row("Of those, settled by the shift of `paper`", func(_ int, c *paperColumn) string { return share(c.paper[0].shiftedUnchanged, c.unchanged) }),
		s.row("Of those, settled by the shift of `interior`", func(_ int, c *paperColumn) string { return share(c.interior.shiftedUnchanged, c.unchanged) }),
	})
}

func (s *paperSuite) printIterations() {
	s.paragraph("### Table 2: mean iterations")
	s.paragraph("Over the columns that have an optimum and that the shift did not settle, with abandoned attempts and fallbacks. " +
		"In brackets: with the unbounded columns too.")
	means := func(t *paperTally) string { return fmt.Sprintf("%s (%s)", t.optimal.mean(), t.all.mean()) }
	rows := [][]string{
		s.header(),
		s.row("Cold, published", func(x int, _ *paperColumn) string { return fmt.Sprintf("%.1f", publishedCold[x]) }),
		s.row("`cold`, all columns", func(_ int, c *paperColumn) string { return means(&c.cold) }),
	}
	for d, delta := range deltas {
		rows = append(rows,
			s.row(fmt.Sprintf("δ = %g, published", delta), func(x int, _ *paperColumn) string { return fmt.Sprintf("%.1f", publishedWarm[d][x]) }),
			s.row(fmt.Sprintf("δ = %g, `paper`", delta), func(_ int, c *paperColumn) string { return means(&c.paper[d]) }))
	}
	s.table(append(rows,
		s.row("`interior`", func(_ int, c *paperColumn) string { return means(&c.interior) }),
		s.row("`cold`, the same columns as `interior`", func(_ int, c *paperColumn) string { return c.interior.cold.mean() })))
}

func (s *paperSuite) printExceptions() {
	s.paragraph("### Unbounded columns, fallbacks and failures")
	// A count for interior, then one for each δ.
	each := func(label string, count func(*paperTally) int) [][]string {
		return [][]string{
			s.row(label+", `interior`", func(_ int, c *paperColumn) string { return strconv.Itoa(count(&c.interior)) }),
			s.row(label+", `paper` for each δ", func(_ int, c *paperColumn) string {
				return fmt.Sprintf("%d, %d, %d, %d", count(&c.paper[0]), count(&c.paper[1]), count(&c.paper[2]), count(&c.paper[3]))
			}),
		}
	}
	rows := [][]string{s.header(), s.row("Unbounded", func(_ int, c *paperColumn) string { return share(c.unbounded, c.columns) })}
	rows = append(rows, each("Fell back to a cold start", func(t *paperTally) int { return t.fallbacks })...)
	rows = append(rows, s.row("Failed, `cold`", func(_ int, c *paperColumn) string { return strconv.Itoa(c.cold.failed) }))
	rows = append(rows, each("Failed", func(t *paperTally) int { return t.failed })...)
	s.table(append(rows, each("Disagrees with `cold`", func(t *paperTally) int { return t.disagreeing })...))
}
