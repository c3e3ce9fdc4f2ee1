package solve

import (
	"context"
	"fmt"

	"lpscreen/internal/exact"
	"lpscreen/internal/lp"
	"lpscreen/internal/presolve"
	"lpscreen/internal/simplex"
)

// The budgets of exact arithmetic, in estimated nanoseconds: where an answer for a modest
// model passes the check but may lack digits, and where no other answer can be trusted.
const (
	digitsBudget     = 2e8
	lastResortBudget = 2e10
)

// ladder improves an answer for a model until the check has no doubt, or nothing is left to try.
type ladder struct {
	*presolve.Reduction
	mapper  *presolve.Mapper
	checker lp.Checker
	anchor  *lp.Anchor // any one of the model, for what anchors share
	basis   simplex.Basis
	pivots  int

	condensed *Condensed // nil unless the iterations ran on that
}

// finding is an answer for the user's model, with what the check has found.
type finding struct {
	lp.Answer
	lp.Evidence
	anchor *lp.Anchor // of an optimum
	exact  bool
}

func newLadder(r *presolve.Reduction) *ladder { return &ladder{Reduction: r, mapper: r.NewMapper()} }

func (f *finding) holds() bool { return f.exact || f.Status != lp.Failed && f.Holds() }

// rank orders findings, from one that fails the check to one without doubt.
func (f *finding) rank() int {
	rank := 0
	for _, good := range [...]bool{f.holds(), !f.Rough, !f.Doubt} {
		if !good {
			break
		}
		rank++
	}
	return rank
}

const sure = 3

// judge carries a claim about the core to the user's model, and checks it there.
func (l *ladder) judge(claim *lp.Answer) *finding {
	if claim.Status == lp.Failed {
		return &finding{Answer: lp.Answer{Status: lp.Failed}}
	}
	whole := l.mapper.Lift(claim)
	return l.measure(&whole)
}

func (l *ladder) measure(whole *lp.Answer) *finding {
	switch whole.Status {
	case lp.Optimal:
		a := l.newAnchor(whole.X, whole.Y)
		return &finding{Answer: a.Answer, Evidence: a.Evidence, anchor: a}
	case lp.Unbounded:
		point := l.newAnchor(whole.X, make([]float64, l.Original.Rows()))
		f := &finding{Answer: whole.Clone(), Evidence: l.checker.ImprovingRay(l.Original, whole.Ray)}
		f.X = point.Answer.X
		f.Join(point.Feasibility())
		return f
	default:
		return &finding{Answer: whole.Clone(), Evidence: l.checker.FarkasRay(l.Original, whole.Y)}
	}
}

func (l *ladder) newAnchor(x, y []float64) *lp.Anchor {
	if l.anchor != nil {
		return l.anchor.Beside(x, y)
	}
	l.anchor = lp.NewAnchorByRow(l.Original, l.ByRow(), x, y)
	return l.anchor
}

// climb starts from a finding, and from levels and duals of the core that may be nil.
// It returns the same finding if it has no better one.
func (l *ladder) climb(ctx context.Context, best *finding, x, y []float64) (*finding, error) {
	near := best.Answer // a vertex is the best start for exact pivots, also where it is infeasible
	if best.rank() < sure || l.lacksDigits(best) {
		solved, err := l.pivot(ctx, x, y, func(claim *lp.Answer) bool {
			f := l.judge(claim)
			if f.rank() > best.rank() || f.rank() == best.rank() && (f.Status != best.Status || !f.holds()) {
				best = f
			}
			return f.holds() && !f.Rough
		})
		if l.basis, l.pivots = solved.Basis, solved.Pivots; err != nil {
			return nil, err
		}
		if solved.Status != lp.Failed {
			near = l.mapper.Lift(&lp.Answer{Status: lp.Optimal, X: solved.X, Y: solved.Y})
		}
	}
	switch {
	case !best.holds(), l.Original.Small() && (best.Doubt || l.lacksDigits(best)):
		return l.solveExactly(ctx, best, &near, lastResortBudget)
	case l.lacksDigits(best):
		return l.solveExactly(ctx, best, &near, digitsBudget)
	case best.Status == lp.Infeasible && best.Doubt:
		return l.forgive(ctx, best, near.X)
	default:
		return best, nil
	}
}

// pivot takes the cheaper crossover of a condensed core, if there is one.
func (l *ladder) pivot(ctx context.Context, x, y []float64, accept func(*lp.Answer) bool) (simplex.Solved, error) {
	if l.condensed != nil {
		if solved := simplex.SolveFrom(ctx, l.Core, l.condensed.CrossOver(ctx), accept); solved.Accepted {
			return solved, nil
		}
	}
	return simplex.SolveUntil(ctx, l.Core, x, y, accept)
}

// lacksDigits reports whether exact arithmetic may tell more about an optimum that passes the check.
func (l *ladder) lacksDigits(f *finding) bool {
	return f.Status == lp.Optimal && (f.anchor.Cancels() || f.Blurred) && l.Original.Modest()
}

// solveExactly keeps a finding without doubt that it confirms, since that may be better centred than its vertex.
func (l *ladder) solveExactly(ctx context.Context, best *finding, near *lp.Answer, budget float64) (*finding, error) {
	solution, err := exact.Solve(ctx, l.Original, near.X, near.Y, budget)
	if err != nil || solution.Status == lp.Failed {
		return best, err
	}
	if best.rank() < sure || solution.Status != best.Status || best.Status == lp.Optimal && !best.anchor.Agrees(solution.Optimum) {
		if l.pivots += solution.Pivots; solution.Pivots > 0 {
			l.basis = nil
		}
		if best = l.measure(&solution.Answer); !best.Holds() && solution.Status != lp.Optimal {
			best.Evidence = lp.Evidence{} // the margin of the proof is too thin for float64
		}
	}
	if best.exact = true; best.Status == lp.Optimal {
		best.anchor.SetOptimum(solution.Optimum)
		best.Objective = best.anchor.Objective
	}
	return best, nil
}

// conclude takes the partition of the core if one is known.
func (l *ladder) conclude(f *finding, partition lp.Partition) *Solved {
	s := &Solved{Solution: Solution{Answer: f.Answer, Evidence: f.Evidence, Exact: f.exact, Pivots: l.pivots}, Reduction: l.Reduction}
	switch {
	case !f.holds():
		s.Answer, s.Message = lp.Answer{Status: lp.Failed}, failure(f)
	case f.Status == lp.Optimal:
		s.Anchor, s.Optimum, s.Basis, s.Partition = f.anchor, f.anchor.Optimum(), l.basis, f.anchor.Places()
		if s.CorePartition = partition; partition.Cols != nil {
			s.Partition = l.LiftPartition(partition, s.Partition)
		} else {
			s.CorePartition = l.RestrictPartition(s.Partition)
		}
	}
	return s
}

func failure(f *finding) string {
	cause := "no method reached an answer"
	if f.Status != lp.Failed {
		cause = fmt.Sprintf("the best answer, %s, does not pass the check (primal residual %.1e, dual residual %.1e)", f.Status, f.PrimalResidual, f.DualResidual)
	}
	return "numerical trouble: " + cause + "; try smaller big-M terms, no bound in place of a huge one, or units that bring the coefficients closer together"
}
