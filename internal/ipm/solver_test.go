package ipm_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/vec"
)

func solve(t *testing.T, model *lp.Model, goal ipm.Goal) (*ipm.Form, ipm.Outcome) {
	t.Helper()
	form, err := ipm.NewForm(t.Context(), model)
	if err != nil {
		t.Fatal(err)
	}
	out, err := new(ipm.Solver).Solve(t.Context(), form, goal)
	if err != nil {
		t.Fatal(err)
	}
	return form, out
}

func objective(model *lp.Model, x []float64) float64 { return model.Offset + vec.Dot(model.Cost, x) }

func same(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

func TestSolveFindsAStrictlyComplementaryOptimum(t *testing.T) {
	for seed := range 400 {
		r := lptest.Rand(seed)
		model, want := lptest.Model(r, lptest.AnyShape(seed, r))
		_, out := solve(t, model, ipm.Goal{Partition: true})
		if out.Status != lp.Optimal || !out.Partition.Confirmed || !same(objective(model, out.X), want) {
			t.Fatalf("seed %d: %s, confirmed %v, objective %v, want %v", seed, out.Status, out.Partition.Confirmed, objective(model, out.X), want)
		}
		levels := slices.Concat(out.X, model.Activities(out.X))
		multipliers := append(model.ReducedCosts(out.Y), out.Y...)
		for v, place := range append(out.Partition.Cols, out.Partition.Rows...) {
			lower, upper := model.Bounds(v)
			level, d := levels[v], model.Sense()*multipliers[v]
			const zero = 1e-7
			holds := map[lp.Place]bool{
				lp.Between: level > lower+zero && level < upper-zero && math.Abs(d) < zero,
				lp.AtLower: level < lower+zero && d > zero,
				lp.AtUpper: level > upper-zero && d < -zero,
				lp.Fixed:   lower == upper,
			}
			if !holds[place] {
				t.Fatalf("seed %d: variable %d is %s at %v in [%v, %v], with multiplier %v", seed, v, place, level, lower, upper, d)
			}
		}
	}
}

func TestCertifyProvesWhatHasNoOptimum(t *testing.T) {
	proved := map[lp.Status]int{}
	for seed := range 200 {
		r := lptest.Rand(seed)
		base, _ := lptest.Model(r, lptest.AnyShape(seed, r))
		model := new(lp.Editor).Apply(base, lptest.Change(r, base, lptest.Mixed))
		_, plain := solve(t, model, ipm.Goal{})
		proof, err := ipm.Certify(t.Context(), model, nil, nil)
		if err != nil {
			t.Fatal(err)
		}
		if (plain.Status == lp.Optimal) != (proof.Status == lp.Failed) {
			t.Fatalf("seed %d: the run says %s, and the certificate %s", seed, plain.Status, proof.Status)
		}
		if _, err := new(lp.Checker).Check(model, &proof.Answer); err != nil && proof.Status != lp.Failed {
			t.Fatalf("seed %d: %v", seed, err)
		}
		proved[proof.Status]++
	}
	if proved[lp.Infeasible] == 0 || proved[lp.Unbounded] == 0 {
		t.Fatalf("the seeds cover only %v", proved)
	}
}

func TestAWarmStartAllocatesNothing(t *testing.T) {
	r := lptest.Rand(1)
	base, _ := lptest.Model(r, lptest.Shape{Rows: 60, Cols: 90, General: true})
	var path ipm.Path
	form, _ := solve(t, base, ipm.Goal{Path: &path})
	if err := path.Survey(t.Context(), 1); err != nil {
		t.Fatal(err)
	}
	column := lp.Column{Cost: -50, Upper: 1, Entries: lptest.Entries(r, base.Rows())}
	change := &lp.Change{Columns: []lp.Column{column}}
	model := new(lp.Editor).Apply(base, change)
	var (
		extended ipm.Form
		solver   ipm.Solver
	)
	run := func() {
		if err := extended.Derive(t.Context(), form, change, model); err != nil {
			t.Fatal(err)
		}
		solver.Load(&extended)
		solver.Restart(&path, solver.Starts(&path, change)[0])
		if out, err := solver.Run(t.Context(), ipm.Goal{Warm: true}); err != nil || out.Status != lp.Optimal {
			t.Fatal(out.Status, err)
		}
	}
	run()
	if allocations := testing.AllocsPerRun(3, run); allocations > 0 {
		t.Fatalf("%v allocations", allocations)
	}
}

func TestARunGoesOnWhenItsClaimIsTurnedDown(t *testing.T) {
	model, want := lptest.Model(lptest.Rand(3), lptest.Shape{Rows: 30, Cols: 50, General: true})
	_, first := solve(t, model, ipm.Goal{})
	for _, c := range []struct {
		refusals int
		stop     ipm.Stop
	}{{1, ipm.Solved}, {math.MaxInt, ipm.TurnedDown}} {
		claims := 0
		_, out := solve(t, model, ipm.Goal{Accept: func(*lp.Answer) bool { claims++; return claims > c.refusals }})
		if out.Stop != c.stop || out.Iterations <= first.Iterations || out.Status != lp.Optimal || !same(objective(model, out.X), want) {
			t.Errorf("after %d claims: %s, %s in %d iterations, against %d", claims, out.Stop, out.Status, out.Iterations, first.Iterations)
		}
	}
}

func TestSolveHonoursItsContext(t *testing.T) {
	model, _ := lptest.Model(lptest.Rand(1), lptest.Shape{Rows: 10, Cols: 20})
	form, _ := solve(t, model, ipm.Goal{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := new(ipm.Solver).Solve(ctx, form, ipm.Goal{}); !errors.Is(err, context.Canceled) {
		t.Fatalf("err = %v", err)
	}
}
