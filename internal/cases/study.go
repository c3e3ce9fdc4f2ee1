// Package cases runs a study: it judges each candidate under each case, and reads the
// watched values off each answer. A case is a change to the base, such as a set of prices,
// that is solved once and then serves as the base of every candidate.
package cases

import (
	"lpscreen/internal/lp"
	"lpscreen/internal/watch"
)

// Case is one state of the world: a named change, which may be empty of edits. Its Weight is
// its part in the mean. A case of weight zero counts only for the worst and the best gain.
type Case = lp.Change

// Study is what a batch asks beyond each candidate's objective, resolved against one base.
// The zero value asks nothing more.
type Study struct {
	Watch watch.List
	Cases []Case
}

// IsZero reports whether the study has neither watched values nor cases.
func (s Study) IsZero() bool { return len(s.Watch) == 0 && len(s.Cases) == 0 }

// Outcome is the solve of a case without any candidate. A study without cases has one
// outcome, that of the base, with an empty name.
type Outcome struct {
	Name    string
	Weight  float64
	Status  lp.Status
	Message string // why there is no optimum

	// These are filled when the status is optimal.
	Objective float64
	Watched   []float64
}
