package ipm_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sparse"
)

// solvedBase is a model with all that a warm start needs.
type solvedBase struct {
	model   *lp.Model
	form    *ipm.Form
	path    ipm.Path
	outcome ipm.Outcome

	derived ipm.Form
	solver  ipm.Solver
}

func newBase(t *testing.T, model *lp.Model) *solvedBase {
	t.Helper()
	b := &solvedBase{model: model}
	b.form, b.outcome = solve(t, model, ipm.Goal{Partition: true, Path: &b.path})
	if err := b.path.Survey(t.Context(), 1); err != nil || b.outcome.Stop != ipm.Solved {
		t.Fatal(b.outcome.Stop, err)
	}
	return b
}

// warm tries each start in turn, and counts the iterations of all.
func (b *solvedBase) warm(t *testing.T, change *lp.Change) (changed *lp.Model, out ipm.Outcome) {
	t.Helper()
	changed = new(lp.Editor).Apply(b.model, change)
	err := b.derived.Derive(t.Context(), b.form, change, changed)
	if err != nil {
		t.Fatal(err)
	}
	b.solver.Load(&b.derived)
	out.Status = lp.Failed
	for _, start := range b.solver.Starts(&b.path, change) {
		b.solver.Restart(&b.path, start)
		spent := out.Iterations
		if out, err = b.solver.Run(t.Context(), ipm.Goal{Warm: true}); err != nil {
			t.Fatal(err)
		}
		if out.Iterations += spent; out.Status != lp.Failed {
			break
		}
	}
	return changed, out
}

// One derived form serves all changes of a base in turn, as it does in a screener.
func TestADerivedFormHasTheOptimumOfAFreshOne(t *testing.T) {
	optima, warmOptima, shared := 0, 0, map[lptest.Kind]bool{}
	for seed := range 60 {
		r := lptest.Rand(seed)
		model, _ := lptest.Model(r, lptest.AnyShape(seed, r))
		base := newBase(t, model)
		for _, kind := range lptest.Kinds() {
			changed, warm := base.warm(t, lptest.Change(r, model, kind))
			if _, crossed := changed.Crossed(); crossed {
				continue
			}
			shared[kind] = shared[kind] || base.derived.Extends()
			_, fresh := solve(t, changed, ipm.Goal{})
			if fresh.Status != lp.Optimal {
				continue
			}
			optima++
			want := objective(changed, fresh.X)
			if warm.Status == lp.Optimal && math.Abs(objective(changed, warm.X)-want) <= 1e-7*(1+math.Abs(want)) {
				warmOptima++
			} else if warm.Status != lp.Failed {
				t.Fatalf("seed %d, %s: the warm start gives %s, want the objective %v", seed, kind, warm.Status, want)
			}
			cold, err := base.solver.Solve(t.Context(), &base.derived, ipm.Goal{})
			if err != nil || cold.Status != lp.Optimal || !same(objective(changed, cold.X), want) {
				t.Fatalf("seed %d, %s: the derived form gives %s (%v), want the objective %v", seed, kind, cold.Status, err, want)
			}
		}
	}
	if optima < 200 || warmOptima < optima*8/10 {
		t.Errorf("warm starts found %d of %d optima", warmOptima, optima)
	}
	for kind, extends := range shared {
		if addsRows := kind == lptest.Row || kind == lptest.Mixed; extends == addsRows {
			t.Errorf("%s: shares the base's analysis: %v", kind, extends)
		}
	}
}

// fluxModel maximises growth in a metabolic network. It has what makes such models hard:
// cycles of reactions at wide bounds, carriers that are used in bulk but made in traces,
// and dead ends, whose reactions are forced to zero. Column 0 is growth.
func fluxModel(r *rand.Rand) *lp.Model {
	const metabolites, carriers, wide = 120, 8, 1000
	rows := metabolites + 2*carriers
	m := &lp.Model{Maximize: true, A: sparse.NewMatrix(rows), RowLower: make([]float64, rows), RowUpper: make([]float64, rows)}
	add := func(lower, upper float64, entries ...lp.Entry) {
		for _, e := range entries {
			m.A.Push(e.Index, e.Value)
		}
		m.A.EndColumn()
		m.Cost, m.ColLower, m.ColUpper = append(m.Cost, 0), append(m.ColLower, lower), append(m.ColUpper, upper)
	}
	at := func(row int, value float64) lp.Entry { return lp.Entry{Index: int32(row), Value: value} }
	var growth []lp.Entry
	for k := range carriers {
		growth = append(growth, at(10*k+5, -1-r.Float64()), at(metabolites+2*k, -1e-6*(1+r.Float64())))
	}
	add(0, wide, growth...)
	m.Cost[0] = 1
	add(0, 10, at(0, 1))
	for k := range carriers {
		add(0, wide, at(r.IntN(metabolites/2), -1), at(metabolites+2*k, 1))
		add(-wide, wide, at(metabolites+2*k, 1), at(metabolites+2*k+1, -1))
	}
	for to := 1; to < metabolites; to++ {
		for range 1 + r.IntN(2)*r.IntN(3) {
			entries := []lp.Entry{at(to-1-r.IntN(min(to, 12)), -1), at(to, 1)}
			if k := r.IntN(2 * carriers); k < carriers {
				entries = append(entries, at(metabolites+2*k, -1), at(metabolites+2*k+1, 1))
			}
			add(-wide*float64(r.IntN(2)), wide, entries...)
		}
	}
	return m
}

func TestFluxModelsConvergeColdAndWarm(t *testing.T) {
	runs, finished, warmRanges, coldRanges := 0, 0, 0, 0
	for seed := range 8 {
		model := fluxModel(lptest.Rand(seed))
		base := newBase(t, model)
		if !base.outcome.Partition.Confirmed {
			t.Errorf("seed %d: the partition is not confirmed", seed)
		}
		keepGrowing := lp.Bounds{Column: 0, Lower: 0.9 * base.outcome.X[0], Upper: model.ColUpper[0]}
		for j := int32(20); int(j) < model.Cols(); j += 15 {
			knockout := &lp.Change{Bounds: []lp.Bounds{{Column: j}}}
			largestFlux := &lp.Change{Bounds: []lp.Bounds{keepGrowing}, Costs: []lp.Entry{{Index: 0}, {Index: j, Value: 1}}}
			for _, change := range []*lp.Change{knockout, largestFlux} {
				changed, warm := base.warm(t, change)
				_, cold := solve(t, changed, ipm.Goal{})
				if change == largestFlux {
					warmRanges, coldRanges = warmRanges+warm.Iterations, coldRanges+cold.Iterations
				}
				if runs++; warm.Status != lp.Optimal || cold.Status != lp.Optimal {
					continue
				}
				finished++
				if got, want := objective(changed, warm.X), objective(changed, cold.X); math.Abs(got-want) > 1e-6*(1+math.Abs(want)) {
					t.Errorf("seed %d, column %d: %v warm, %v cold", seed, j, got, want)
				}
			}
		}
	}
	if finished < runs*85/100 || warmRanges >= coldRanges {
		t.Errorf("%d of %d finished both ways; new objectives took %d iterations warm, %d cold", finished, runs, warmRanges, coldRanges)
	}
}
