package lp_test

import (
	"math"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/simplex"
)

func TestTheCheckNearAnAnchorAgreesWithTheWholeCheck(t *testing.T) {
	const rounding = 1e-11
	var near, whole lp.Checker
	verdicts := map[bool]int{}
	for seed := range 30 {
		r := lptest.Rand(seed)
		base, _ := lptest.Model(r, lptest.AnyShape(seed, r))
		optimum := solved(t, base)
		anchor := lp.NewAnchor(base, optimum.X, optimum.Y)
		for _, kind := range []lptest.Kind{lptest.Column, lptest.Column, lptest.Bundle, lptest.Mixed} {
			change := lptest.Change(r, base, kind)
			model := new(lp.Editor).Apply(base, change)
			answer := solved(t, model)
			for _, fault := range []float64{0, 1e-13, 1e-5, -1, math.NaN(), inf} {
				claim := answer.Clone()
				if vector := [][]float64{claim.X, claim.Y}[r.IntN(2)]; len(vector) > 0 {
					vector[r.IntN(len(vector))] += fault
				}
				got, gotOK := near.MeasureNear(anchor, change, model, &claim)
				want, wantOK := whole.Measure(model, &claim)
				understated := max(want.PrimalResidual-got.PrimalResidual, want.DualResidual-got.DualResidual,
					math.Abs(want.Objective-got.Objective)/(1+math.Abs(want.Objective)))
				if gotOK != wantOK || gotOK && understated > rounding {
					t.Fatalf("seed %d, %s, fault %v: got %+v %v, want %+v %v", seed, change.Name, fault, got, gotOK, want, wantOK)
				}
				verdicts[gotOK]++
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 100 {
		t.Errorf("the claims were one-sided: %v", verdicts)
	}
}

// A level of 1e17 leaves no digit of 1 in the anchor's activity.
func TestAnAnchorsRoundingHidesNoViolation(t *testing.T) {
	model := tiny()
	model.Cost, model.RowUpper = []float64{0, 0}, []float64{inf, 0.5}
	anchor := lp.NewAnchor(model, []float64{1e17, 1e17}, []float64{0, 0})
	claim := lp.Answer{Status: lp.Optimal, X: []float64{1, 0}, Y: []float64{0, 0}}
	if evidence, ok := new(lp.Checker).MeasureNear(anchor, &lp.Change{}, model, &claim); ok || !anchor.Holds() {
		t.Errorf("the anchor has %+v, and the claim %+v", anchor.Evidence, evidence)
	}
}

func solved(t *testing.T, model *lp.Model) *lp.Answer {
	solution, err := simplex.Solve(t.Context(), model, nil, nil)
	if err != nil || solution.Status == lp.Failed {
		t.Fatalf("the solve gives %s, %v", solution.Status, err)
	}
	return &solution.Answer
}
