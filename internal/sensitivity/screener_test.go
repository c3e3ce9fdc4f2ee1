package sensitivity_test

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/simplex"
)

var methods = []sensitivity.Method{sensitivity.Auto, sensitivity.Interior, sensitivity.Paper, sensitivity.Cold, sensitivity.Hybrid}

func newBase(t *testing.T, model *lp.Model) *sensitivity.Base {
	t.Helper()
	base, err := sensitivity.NewBase(t.Context(), model, sensitivity.BaseOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return base
}

func randomBase(t *testing.T, seed int) (*sensitivity.Base, *rand.Rand) {
	t.Helper()
	r := lptest.Rand(seed)
	model, _ := lptest.Model(r, lptest.AnyShape(seed, r))
	return newBase(t, model), r
}

func screen(t *testing.T, s *sensitivity.Screener, change *lp.Change) sensitivity.Result {
	t.Helper()
	result, err := s.Screen(t.Context(), change)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// reference solves the changed model from scratch by the simplex method, which shares no code with the procedure.
func reference(t *testing.T, base *lp.Model, change *lp.Change) (lp.Status, float64) {
	t.Helper()
	model := new(lp.Editor).Apply(base, change)
	solved, err := simplex.Solve(t.Context(), model, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	evidence, err := new(lp.Checker).Check(model, &solved.Answer)
	if err != nil {
		t.Fatal(err)
	}
	return solved.Status, evidence.Objective
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*(1+math.Abs(b)) }

func someChanges(r *rand.Rand, model *lp.Model, rounds int) (changes []*lp.Change) {
	for range rounds {
		for _, kind := range append(lptest.Kinds(), lptest.Column, lptest.Column) {
			changes = append(changes, lptest.Change(r, model, kind))
		}
	}
	return changes
}

func TestEveryMethodAgreesWithASolveOfTheChangedModel(t *testing.T) {
	branches, statuses := map[sensitivity.Branch]int{}, map[lp.Status]int{}
	for seed := range 160 {
		base, r := randomBase(t, seed)
		if seed%11 == 0 {
			base.ForgoVertex()
		}
		var screeners []*sensitivity.Screener
		for _, method := range methods {
			screeners = append(screeners, base.NewScreener(sensitivity.Options{Method: method}))
		}
		for k, change := range someChanges(r, base.Model, 2) {
			status, objective := reference(t, base.Model, change)
			for m, s := range screeners {
				got := screen(t, s, change)
				if got.Status != status || status == lp.Optimal && !near(got.Objective.Value, objective) {
					t.Fatalf("seed %d, change %d, %s: got %+v, want %s %v", seed, k, methods[m], got, status, objective)
				}
				if (got.Message == "") != (status == lp.Optimal) {
					t.Fatalf("seed %d, change %d: %s with the message %q", seed, k, status, got.Message)
				}
				branches[got.Branch]++
				statuses[got.Status]++
			}
		}
	}
	if len(branches) != len(sensitivity.Branches()) || len(statuses) != 3 {
		t.Fatalf("the seeds cover only %v and %v", branches, statuses)
	}
}

// Planners write 1e9 for "no limit", and such a bound binds where the column is unbounded.
func TestAFarBoundThatBindsGetsAnAnswer(t *testing.T) {
	bound := 0
	for seed := range 200 {
		base, r := randomBase(t, seed)
		interior, hybrid := base.NewScreener(sensitivity.Options{Method: sensitivity.Interior}), base.NewScreener(sensitivity.Options{Method: sensitivity.Hybrid})
		for k := range 12 {
			change := lptest.Change(r, base.Model, lptest.Column)
			column := &change.Columns[0]
			column.Lower, column.Upper = 0, math.Pow10(6+3*(k%3))
			got, want := screen(t, interior, change), screen(t, hybrid, change)
			if got.Status != lp.Optimal || want.Status != lp.Optimal || !near(got.Objective.Value, want.Objective.Value) {
				t.Fatalf("seed %d, change %d: got %+v, and with pivots %+v", seed, k, got, want)
			}
			if near(got.Activity.Value, column.Upper) {
				bound++
			}
		}
	}
	if bound < 30 {
		t.Fatalf("the bound held back only %d columns", bound)
	}
}

func TestTheShiftSettlesWhatLeavesTheOptimumUnchanged(t *testing.T) {
	shifted, missed := 0, 0
	for seed := range 120 {
		base, r := randomBase(t, seed)
		s := base.NewScreener(sensitivity.Options{Method: sensitivity.Interior})
		for range 30 {
			change := lptest.Change(r, base.Model, lptest.Column)
			change.Columns[0].Lower, change.Columns[0].Upper = 0, math.Inf(1)
			switch got := screen(t, s, change); {
			case got.Branch == sensitivity.DualShift:
				shifted++
			case got.Iterations > 0 && got.Status == lp.Optimal && got.ObjectiveChange.Value == 0 && got.Activity.Value == 0:
				missed++
			}
		}
	}
	if shifted < 100 || missed > shifted/20 {
		t.Fatalf("%d shifted, %d missed", shifted, missed)
	}
}

func TestTheShiftMovesTheDualOfARowThatPresolveRemoved(t *testing.T) {
	model, _ := lptest.Model(lptest.Rand(1), lptest.Shape{Rows: 6, Cols: 10})
	model = lptest.Padded(model, true).With(&lp.Change{Rows: []lp.Row{{Name: "closed", Lower: math.Inf(-1)}}})
	blocked := &lp.Change{Columns: []lp.Column{{Cost: -5, Upper: math.Inf(1), Entries: []lp.Entry{{Index: int32(model.Rows() - 1), Value: 1}}}}}
	for _, method := range []sensitivity.Method{sensitivity.Interior, sensitivity.Paper} {
		got := screen(t, newBase(t, model).NewScreener(sensitivity.Options{Method: method}), blocked)
		if got.Branch != sensitivity.DualShift || got.Status != lp.Optimal || got.ObjectiveChange.Value != 0 {
			t.Errorf("%s: got %+v", method, got)
		}
	}
}

func TestWarmStartsSaveIterations(t *testing.T) {
	r := lptest.Rand(3)
	model, _ := lptest.Model(r, lptest.Shape{Rows: 150, Cols: 300})
	s := newBase(t, model).NewScreener(sensitivity.Options{Method: sensitivity.Interior, CompareCold: true})
	warm, cold := 0, 0
	for range 60 {
		got := screen(t, s, lptest.Change(r, model, lptest.Column))
		if !got.ColdIterations.Valid {
			t.Fatalf("no cold count in %+v", got)
		}
		if got.Branch == sensitivity.WarmStart {
			warm, cold = warm+got.Iterations, cold+got.ColdIterations.Value
		}
	}
	if warm == 0 || warm >= cold {
		t.Fatalf("%d warm iterations, %d cold", warm, cold)
	}
}

func TestBreakEvenCostIsWhereAColumnStartsToPay(t *testing.T) {
	finite, hopeful := 0, 0
	for seed := range 160 {
		base, r := randomBase(t, seed)
		if seed%3 == 0 {
			base.ForgoVertex()
		}
		s, sense := base.NewScreener(sensitivity.Options{BreakEven: true}), base.Model.Sense()
		for k := range 8 {
			change := lptest.Change(r, base.Model, lptest.Column)
			column := &change.Columns[0]
			direction := 1.0
			if column.Upper <= 0 && column.Lower < 0 {
				direction = -1
			} else {
				column.Lower = max(column.Lower, 0)
			}
			got := screen(t, s, change)
			if !got.BreakEvenCost.Valid {
				t.Fatalf("seed %d, column %d: %+v", seed, k, got)
			}
			cost, price := got.BreakEvenCost.Value, column.Cost-got.ReducedCost.Value
			pays := func(cost, advantage float64) bool {
				column.Cost = cost - sense*direction*advantage
				status, objective := reference(t, base.Model, change)
				return status == lp.Unbounded || status == lp.Optimal && sense*(objective-base.Solution.Objective) < -1e-9
			}
			if !lp.Finite(cost) {
				if sense*direction*cost > 0 || pays(0, 1e4) {
					t.Fatalf("seed %d, column %d: pays, with the break-even cost %v", seed, k, cost)
				}
				continue
			}
			if !pays(cost, 1e-3) || pays(cost, -1e-3) {
				t.Fatalf("seed %d, column %d: %v is not the break-even cost", seed, k, cost)
			}
			if finite++; !near(cost, price) {
				hopeful++
			}
		}
	}
	if hopeful == 0 || hopeful == finite {
		t.Fatalf("%d of %d break-even costs differ from the price", hopeful, finite)
	}
}

func stream(changes []*lp.Change, end error) iter.Seq2[*lp.Change, error] {
	return func(yield func(*lp.Change, error) bool) {
		for _, change := range changes {
			if !yield(change, nil) {
				return
			}
		}
		if end != nil {
			yield(nil, end)
		}
	}
}

func screenAll(t *testing.T, base *sensitivity.Base, method sensitivity.Method, threads int, changes []*lp.Change) (results []sensitivity.Result) {
	t.Helper()
	err := base.ScreenAll(t.Context(), sensitivity.Options{Method: method, BreakEven: true}, threads, stream(changes, nil), func(r *sensitivity.Result) error {
		r.Seconds = 0
		results = append(results, *r)
		return nil
	})
	if err != nil || len(results) != len(changes) {
		t.Fatalf("%d results for %d candidates: %v", len(results), len(changes), err)
	}
	return results
}

func TestAnswersDoNotDependOnThreadsOrOrder(t *testing.T) {
	r := lptest.Rand(5)
	model, _ := lptest.Model(r, lptest.Shape{Rows: 40, Cols: 60, Degenerate: true, General: true})
	changes := someChanges(r, model, 10)
	backwards := slices.Clone(changes)
	slices.Reverse(backwards)
	for _, method := range methods {
		want := screenAll(t, newBase(t, model), method, 1, changes)
		got := screenAll(t, newBase(t, model), method, 3, backwards)
		slices.Reverse(got)
		for k := range want {
			if !reflect.DeepEqual(got[k], want[k]) {
				t.Fatalf("%s, change %d: %+v, and alone %+v", method, k, got[k], want[k])
			}
		}
	}
}

func TestScreenAllReportsWhatStoppedIt(t *testing.T) {
	base, r := randomBase(t, 1)
	changes, cause := someChanges(r, base.Model, 40), errors.New("stop")
	for threads := 1; threads <= 2; threads++ {
		ctx, cancel := context.WithCancel(t.Context())
		for name, c := range map[string]struct {
			ctx     context.Context //nolint:containedctx // a row of the table
			end     error
			emit    func() error
			stopped error
		}{
			"the stream":  {t.Context(), cause, func() error { return nil }, cause},
			"the writer":  {t.Context(), nil, func() error { return cause }, cause},
			"the context": {ctx, nil, func() error { cancel(); return nil }, context.Canceled},
		} {
			err := base.ScreenAll(c.ctx, sensitivity.Options{Method: sensitivity.Cold}, threads, stream(slices.Repeat(changes, 4), c.end),
				func(*sensitivity.Result) error { return c.emit() })
			if !errors.Is(err, c.stopped) {
				t.Errorf("%d threads, %s: err = %v", threads, name, err)
			}
		}
		cancel()
	}
}

func TestABadCandidateFailsAlone(t *testing.T) {
	r := lptest.Rand(2)
	model, _ := lptest.Model(r, lptest.Shape{Rows: 600, Cols: 900})
	base, good := newBase(t, model), lptest.Change(r, model, lptest.Costs)
	s := base.NewScreener(sensitivity.Options{Method: sensitivity.Interior})
	outOfRange := &lp.Change{Costs: []lp.Entry{{Index: 1 << 20}}}
	if got := screen(t, s, outOfRange); got.Status != lp.Failed || !strings.Contains(got.Message, "internal error") {
		t.Errorf("a panic gives %+v", got)
	}
	if got := screen(t, s, &lp.Change{Name: "x", Invalid: "why"}); !reflect.DeepEqual(got, sensitivity.Result{Candidate: "x", Status: lp.Invalid, Message: "why"}) {
		t.Errorf("an invalid candidate gives %+v", got)
	}
	if status, _ := reference(t, model, good); screen(t, s, good).Status != status {
		t.Error("the next candidate is disturbed")
	}
	hurried := base.NewScreener(sensitivity.Options{Method: sensitivity.Cold, TimeLimit: time.Nanosecond})
	if got := screen(t, hurried, good); got.Status != lp.Failed || !strings.Contains(got.Message, "time limit") || got.Objective.Valid {
		t.Errorf("a late candidate gives %+v", got)
	}
}

func TestScreeningNeedsNoTruePartition(t *testing.T) {
	for seed := range 40 {
		base, r := randomBase(t, seed)
		partition := &base.Solution.Partition
		partition.Confirmed = false
		for j, place := range partition.Cols {
			if place != lp.Fixed && r.IntN(4) == 0 {
				partition.Cols[j] = lp.Between
			}
		}
		s := base.NewScreener(sensitivity.Options{Method: sensitivity.Interior})
		for k, change := range someChanges(r, base.Model, 1) {
			status, objective := reference(t, base.Model, change)
			if got := screen(t, s, change); got.Status != status || status == lp.Optimal && !near(got.Objective.Value, objective) {
				t.Fatalf("seed %d, change %d: got %+v, want %s %v", seed, k, got, status, objective)
			}
		}
	}
}
