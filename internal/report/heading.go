package report

import (
	"fmt"
	"slices"
	"time"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// Heading tells what the results belong to.
type Heading struct {
	Batch, Base   string // names, or the names of files
	Method        sensitivity.Method
	Maximize      bool
	BaseObjective float64
	Candidates    int       // in the whole batch, with or without a result
	Best          int       // if not zero, only the results of the first so many of the ranking are sure to come
	Date          time.Time // of the batch; the zero time means now
	Warnings      []string

	// Watched holds the keys of Result.Watched.
	Watched []string
	// Cases lists all cases, also those without an optimum, which have no results. A batch
	// without cases has none, or a single one without a name.
	Cases []cases.Outcome

	// Costs, if not nil, lets the page turn the reduced cost of a near miss into a price.
	Costs CostFinder
}

// CostFinder looks up the costs of the main columns of a few candidates, by their names.
type CostFinder func(candidates []string) (map[string]float64, error)

func (h *Heading) hasCases() bool { return len(h.Cases) > 0 && h.Cases[0].Name != "" }

// solvedCases returns the cases that have results.
func (h *Heading) solvedCases() []cases.Outcome {
	return slices.DeleteFunc(slices.Clone(h.Cases), func(c cases.Outcome) bool { return c.Status != lp.Optimal })
}

// CaseWarnings has a sentence for each case without an optimum.
func (h *Heading) CaseWarnings() (warnings []string) {
	for _, c := range h.Cases {
		if c.Status != lp.Optimal {
			warnings = append(warnings, fmt.Sprintf("case %s is left out, as it has no optimum (%s): %s", c.Name, c.Status, c.Message))
		}
	}
	return warnings
}

func (h *Heading) allWarnings() []string { return slices.Concat(h.Warnings, h.CaseWarnings()) }

// warningsFor leaves out those on the input if a terminal has just shown them, through standard error.
func (h *Heading) warningsFor(terminal bool) []string {
	if terminal {
		return h.CaseWarnings()
	}
	return h.allWarnings()
}

func (h *Heading) date() string {
	date := h.Date
	if date.IsZero() {
		date = time.Now()
	}
	return date.Format("2 January 2006, 15:04 MST")
}

// shownWatched returns the keys that a table for people has columns for.
func (h *Heading) shownWatched() []string { return h.Watched[:min(len(h.Watched), watchedColumns)] }

// meanWatched returns their titles beside a candidate, where they are means over the cases.
func (h *Heading) meanWatched() []string {
	titles := slices.Clone(h.shownWatched())
	if h.hasCases() {
		for k, key := range titles {
			titles[k] = "mean " + key
		}
	}
	return titles
}

func costName(maximize bool) string {
	if maximize {
		return "profit"
	}
	return "cost"
}
