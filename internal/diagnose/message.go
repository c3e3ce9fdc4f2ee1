package diagnose

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lpscreen/internal/lp"
)

const conflictLead = "these cannot all hold: "

// Describe returns the short message of an infeasible or unbounded answer for the changed
// model, and otherwise nothing. It costs at most one pass over the matrix.
func Describe(base *lp.Model, change *lp.Change, changed *lp.Model, answer *lp.Answer) string {
	switch answer.Status {
	case lp.Infeasible:
		return conflictLead + newProblem(base, change, changed).mainLimits(answer.Y)
	case lp.Unbounded:
		return "these grow without limit: " + firstFew(Growth(base, change, changed, answer), namedInMessage, ", ")
	default:
		return ""
	}
}

// DescribeBase is Describe for a model without a change, but with the whole diagnosis if it is infeasible.
func DescribeBase(ctx context.Context, model *lp.Model, answer *lp.Answer) string {
	if answer.Status == lp.Infeasible {
		if d, err := Diagnose(ctx, model, &lp.Change{}, model, answer.Y); err == nil {
			return d.String()
		}
	}
	return Describe(model, &lp.Change{}, model, answer)
}

// mainLimits names a scenario's own limits in a proof, then the heaviest of the base's.
func (p *problem) mainLimits(ray []float64) string {
	hasWeight := func(bound float64) bool { return bound != 0 && lp.Finite(bound) }
	touched := make(map[int]bool, len(p.change.Bounds))
	for _, b := range p.change.Bounds {
		touched[int(b.Column)] = true
	}
	terms := termsOf(p.model, ray, func(v int) bool {
		lower, upper := p.model.Bounds(v)
		return v >= p.base.Cols() || hasWeight(lower) || hasWeight(upper) || touched[v]
	})
	if _, crossed := p.model.Crossed(); crossed {
		return firstFew(p.limits(terms), namedInMessage, ", ")
	}
	// That an activity cannot be negative is no news.
	terms = slices.DeleteFunc(terms, func(t term) bool {
		return t.variable < p.model.Cols() && !t.upper && t.bound(p.model) == 0 && p.origin(t.side) == Unchanged
	})
	all, least := len(terms), namedShare*p.totalWeight(terms)
	heaviest := 0.0
	for _, t := range terms {
		if p.origin(t.side) == Unchanged {
			heaviest = max(heaviest, p.weight(t))
		}
	}
	least = min(least, heaviest/2) // so that a proof of many small terms still names some
	var names []string
	for _, l := range p.limits(slices.DeleteFunc(terms, func(t term) bool { return p.origin(t.side) == Unchanged && p.weight(t) <= least })) {
		if len(names) < ownInMessage || l.Origin == Unchanged && len(names) < namedInMessage {
			names = append(names, l.String())
		}
	}
	if len(names) < all {
		names = append(names, "and others")
	}
	return strings.Join(names, ", ")
}

// String gives the conflict, whole unless it is long, and what would mend the model.
func (d *Diagnosis) String() string {
	text := conflictLead + firstFew(d.Conflict, namedInDiagnosis, ", ")
	if !d.Irreducible {
		text += " (not proven irreducible)"
	}
	if len(d.Relaxation) > 0 {
		text += "; the least relaxation that mends it: " + firstFew(d.Relaxation, namedInDiagnosis, ", ")
	}
	if others := d.OtherAlternatives(); len(others) > 0 {
		text += "; or else " + firstFew(others, triedAlone, ", or ")
	}
	return text
}

// OtherAlternatives returns the alternatives but for one that is itself the least relaxation.
func (d *Diagnosis) OtherAlternatives() []Relaxation {
	return slices.DeleteFunc(slices.Clone(d.Alternatives), func(r Relaxation) bool {
		return len(d.Relaxation) == 1 && r.side == d.Relaxation[0].side
	})
}

func firstFew[T fmt.Stringer](items []T, limit int, separator string) string {
	var names []string
	for _, item := range items[:min(len(items), limit)] {
		names = append(names, item.String())
	}
	if more := len(items) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(names, separator)
}
