// Package diagnose says in the user's terms why a model has no optimum: which limits
// conflict and how far they must give way, or which activities grow without limit.
//
// Describe only reads a certificate, and is cheap enough for every candidate. Diagnose
// solves further linear programs. Neither depends on the units of the rows.
package diagnose

import (
	"context"
	"time"

	"lpscreen/internal/lp"
)

const (
	// stageTime bounds each of the five searches of Diagnose.
	stageTime = 5 * time.Second
	// searchRounds is the number of vertices among which the smallest conflict is chosen.
	searchRounds = 3
	// reweightFloor is added to a multiplier, as a share of the largest, before its reciprocal becomes its weight.
	reweightFloor = 0.01
	// filteredSize is the size up to which even the conflict of a vertex is tested by leaving out each limit in turn.
	filteredSize = 40
	// triedAlone is the number of limits that are tried as the only one to give way.
	triedAlone = 6

	// roundingShare is the share of a sum's terms, or of a vertex's largest entry, that counts as rounding.
	roundingShare = 1e-11
	// rayNoise is the share of an improving ray's largest entry below which an entry is not named.
	rayNoise = 1e-7
	// namedShare is the least part of a proof for which a short message names a limit of the base.
	namedShare = 0.01
	// namedInMessage is the number of limits or activities that a short message names, and ownInMessage
	// how many of them may be a scenario's own changes.
	namedInMessage, ownInMessage = 5, 3
	// namedInDiagnosis is the number of limits that the message of a diagnosis names.
	namedInDiagnosis = 40
)

// Diagnosis tells why a model is infeasible, and what would mend it.
type Diagnosis struct {
	// Conflict is a set of limits that cannot all hold: a scenario's own changes, then the heaviest first.
	Conflict []Limit
	// Irreducible tells that without any one of these limits, the others can hold.
	Irreducible bool
	// Relaxation makes the whole model feasible, with the least sum of relative moves of its
	// limits. Limits at zero stay. It is empty if the search ran out of time.
	Relaxation []Relaxation
	// Alternatives are limits of the conflict of which any one, moved alone, makes the whole model feasible.
	Alternatives []Relaxation
}

// Diagnose looks into an infeasible model, which is the base with a change made, given its
// Farkas ray. The error is that of the context.
func Diagnose(ctx context.Context, base *lp.Model, change *lp.Change, changed *lp.Model, ray []float64) (*Diagnosis, error) {
	p, d := newProblem(base, change, changed), &Diagnosis{}
	conflict, irreducible := findConflict(ctx, changed, ray)
	d.Conflict, d.Irreducible = p.limits(conflict), irreducible
	within(ctx, func(ctx context.Context) { d.Relaxation = p.leastRelaxation(ctx) })
	within(ctx, func(ctx context.Context) { d.Alternatives = p.alternatives(ctx, d.Conflict) })
	return d, ctx.Err()
}

// within runs a search that keeps what it has found when its time is up.
func within(ctx context.Context, search func(context.Context)) {
	ctx, cancel := context.WithTimeout(ctx, stageTime)
	defer cancel()
	search(ctx)
}
