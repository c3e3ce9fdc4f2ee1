package sensitivity_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
)

func nearest(r *big.Rat) float64 {
	value, _ := r.Float64()
	return value
}

// broken says how a result breaks the promise of docs/method.md, if it does.
func broken(got *sensitivity.Result, status lp.Status, objective, change float64) string {
	switch {
	case got.Status != status:
		return fmt.Sprintf("%s (%s), want %s", got.Status, got.Message, status)
	case status != lp.Optimal:
		return ""
	case math.Abs(got.ObjectiveChange.Value-change) > max(1e-4*math.Abs(change), 1e-12*math.Abs(objective)), change == 0 && got.ObjectiveChange.Value != 0:
		return fmt.Sprintf("the change is %v, want %v", got.ObjectiveChange.Value, change)
	case math.Abs(got.Objective.Value-objective) > 1e-7*math.Abs(objective):
		return fmt.Sprintf("the objective is %v, want %v", got.Objective.Value, objective)
	default:
		return ""
	}
}

func TestAwkwardModelsAgreeWithRationalArithmeticInAnyUnits(t *testing.T) {
	statuses := map[lp.Status]int{}
	for _, family := range lptest.Families() {
		for seed := range 8 {
			r := lptest.Rand(seed)
			model := family.Model(r)
			baseStatus, baseObjective := lptest.Rational(model)
			changes := make([]*lp.Change, 10)
			wanted, objectives := make([]lp.Status, len(changes)), make([]*big.Rat, len(changes))
			for k := range changes {
				changes[k] = lptest.Nudge(r, model)
				wanted[k], objectives[k] = lptest.Rational(model.With(changes[k]))
			}
			for _, power := range []int{0, 6} {
				units, label := lptest.NewUnits(r, model, power), fmt.Sprintf("%s, seed %d, powers up to %d", family.Name, seed, power)
				m := units.Model(model)
				if seed < 2 && power > 0 { // too large for exact arithmetic to be the rule
					m = lptest.Padded(m, seed == 0)
				}
				base, err := sensitivity.NewBase(t.Context(), m, sensitivity.BaseOptions{})
				if refusal, ok := errors.AsType[*sensitivity.NoOptimumError](err); ok && refusal.Status == baseStatus {
					continue
				} else if err != nil || baseStatus != lp.Optimal {
					t.Errorf("%s: the base gives %v, want %s", label, err, baseStatus)
					continue
				}
				for _, method := range methods {
					s := base.NewScreener(sensitivity.Options{Method: method})
					for k, change := range changes {
						var objective, difference float64
						if wanted[k] == lp.Optimal {
							objective, difference = nearest(units.Objective(objectives[k])), nearest(units.Objective(new(big.Rat).Sub(objectives[k], baseObjective)))
						}
						got := screen(t, s, units.Change(change))
						if fault := broken(&got, wanted[k], objective, difference); fault != "" {
							t.Errorf("%s, %s, change %d, %s: %s", label, method, k, got.Branch, fault)
						}
						statuses[got.Status]++
					}
				}
			}
		}
	}
	if min(statuses[lp.Optimal], statuses[lp.Infeasible], statuses[lp.Unbounded]) == 0 {
		t.Errorf("the seeds cover only %v", statuses)
	}
}

// Factors that are not round leave repeated rows and equal columns that differ in their last digits.
func TestFactorsThatRoundEveryNumberChangeNoAnswer(t *testing.T) {
	for seed := range 60 {
		r := lptest.Rand(seed)
		model, _ := lptest.Model(r, lptest.AnyShape(seed, r))
		units := lptest.NewUnits(r, model, 5)
		units.Odd = true
		plain, base := newBase(t, model).NewScreener(sensitivity.Options{}), newBase(t, units.Model(model))
		s := base.NewScreener(sensitivity.Options{Method: methods[seed%len(methods)]})
		for k, change := range someChanges(r, model, 1) {
			want, got := screen(t, plain, change), screen(t, s, units.Change(change))
			converted := func(value float64) float64 { return nearest(units.Objective(lptest.Decimal(value))) }
			if fault := broken(&got, want.Status, converted(want.Objective.Value), converted(want.ObjectiveChange.Value)); fault != "" {
				t.Errorf("seed %d, change %d, %s: %s", seed, k, got.Branch, fault)
			}
		}
	}
}
