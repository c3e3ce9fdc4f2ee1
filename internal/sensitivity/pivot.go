package sensitivity

import (
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// pivotBriefly pivots from the base's vertex for about as long as a shift would take. Most candidates need no more.
func (s *Screener) pivotBriefly() (Branch, error) {
	return s.pivot(briefPivots * s.base.IterationWork)
}

// pivotOn pivots for as long as there is any hope of being the quicker way.
func (s *Screener) pivotOn() (Branch, error) {
	return s.pivot(patientPivots*s.base.ColdWork + leastPivotWork)
}

// pivot goes on from where the candidate's last pivots ran out of budget.
func (s *Screener) pivot(budget float64) (Branch, error) {
	if s.pivoting && !s.outOfBudget {
		return unsettled, nil
	}
	v, err := use(&s.candidate, &s.base.vertex)
	if v == nil {
		return unsettled, err
	}
	if s.pivoter == nil {
		s.pivoter = v.NewPivoter()
	}
	var run simplex.Run
	if s.pivoting {
		run, err = s.pivoter.Resume(s.ctx, budget)
	} else {
		run, err = s.pivoter.Solve(s.ctx, s.coreChange(), budget)
	}
	found := false
	for tries := 0; err == nil && run.Status != lp.Failed; tries++ {
		s.judgePivots(v, run.Answer)
		if found = s.holds(); found && (!s.evidence.Rough || tries >= roughRefinements) || tries == pivotRefinements {
			break
		}
		found = false
		run, err = s.pivoter.Refine(s.ctx, s.base.ColdWork+leastPivotWork)
	}
	s.result.Pivots = Some(s.result.Pivots.Value + run.Pivots - s.pivots)
	s.pivoting, s.outOfBudget, s.pivots = true, run.OutOfBudget, run.Pivots
	s.note(Step{Kind: Pivoted, Settled: found, Count: run.Pivots})
	if !found {
		return unsettled, err
	}
	return Pivot, err
}

func (s *Screener) judgePivots(v *vertex, claim *lp.Answer) {
	if claim.Status != lp.Infeasible {
		s.pivoter.Delta(&s.delta)
	}
	s.judge(s.frameOf(&s.atVertex, &v.reference), claim)
	s.onVertex = true
}

// stalled reports whether the pivots have changed the basis but not the plan. The vertex
// is then degenerate and the plan likely optimal, which a shift proves.
func (s *Screener) stalled() bool { return s.pivoting && s.pivoter.Stalled() }

// local reports whether pivots are expected to cost less than a warm start. Their number grows
// about as the square root of the entries that a change reaches, while a warm start takes
// about ten iterations for any change.
func (s *Screener) local() bool {
	core, change := s.base.reduction.Core, s.coreChange()
	reach := len(change.RHS) + len(change.Coefficients)
	for _, cost := range change.Costs {
		reach += int(core.A.Start[cost.Index+1] - core.A.Start[cost.Index])
	}
	for _, b := range change.Bounds {
		reach += int(core.A.Start[b.Column+1] - core.A.Start[b.Column])
	}
	for _, row := range change.Rows {
		reach += len(row.Entries)
	}
	for k := range change.Columns {
		reach += len(change.Columns[k].Entries)
	}
	size := float64(core.Rows() + core.Cols() + len(core.A.Index))
	return reach <= localReach || math.Sqrt(float64(reach))*size*reachWork <= s.base.ColdWork
}
