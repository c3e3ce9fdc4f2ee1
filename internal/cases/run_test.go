package cases_test

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/solve"
	"lpscreen/internal/watch"
)

var methods = []sensitivity.Method{sensitivity.Auto, sensitivity.Interior, sensitivity.Hybrid, sensitivity.Paper, sensitivity.Cold}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func stream(changes []*lp.Change) iter.Seq2[*lp.Change, error] {
	return func(yield func(*lp.Change, error) bool) {
		for _, change := range changes {
			if !yield(change, nil) {
				return
			}
		}
	}
}

// oneOfEachKind returns random changes, each named for its kind.
func oneOfEachKind(r *rand.Rand, model *lp.Model) (changes []*lp.Change) {
	for _, kind := range lptest.Kinds() {
		change := lptest.Change(r, model, kind)
		change.Name = string(kind)
		changes = append(changes, change)
	}
	return changes
}

// randomRun watches every level, activity and price, in that order. Its first case changes nothing.
func randomRun(t *testing.T, seed int) (cases.Run, []*lp.Change) {
	t.Helper()
	r := lptest.Rand(seed)
	model, _ := lptest.Model(r, lptest.AnyShape(seed, r))
	base, err := sensitivity.NewBase(t.Context(), model, sensitivity.BaseOptions{})
	must(t, err)
	run := cases.Run{Base: base, Threads: 1, Study: cases.Study{Cases: []cases.Case{{Name: "today", Weight: 1}}}}
	for _, change := range oneOfEachKind(r, model) {
		change.Weight = 2
		run.Cases = append(run.Cases, *change)
	}
	for kind, count := range []int{watch.Column: model.Cols(), watch.Row: model.Rows(), watch.Price: model.Rows()} {
		for k := range count {
			run.Watch = append(run.Watch, watch.Item{Kind: watch.Kind(kind), Name: fmt.Sprint(k), Index: int32(k)})
		}
	}
	changes := oneOfEachKind(r, model)
	run.Candidates = stream(changes)
	return run, changes
}

func do(t *testing.T, run cases.Run) (outcomes []cases.Outcome, results []sensitivity.Result) {
	t.Helper()
	run.Begin = func(all []cases.Outcome) error {
		outcomes = all
		return nil
	}
	run.Emit = func(result *sensitivity.Result) error {
		result.Seconds = 0
		results = append(results, *result)
		return nil
	}
	must(t, run.Do(t.Context()))
	return outcomes, results
}

func TestEachResultIsThatOfTheModelWithBothChanges(t *testing.T) {
	withoutOptimum := 0
	for seed := range 8 {
		run, changes := randomRun(t, seed)
		run.Options.Method = methods[seed%len(methods)]
		outcomes, results := do(t, run)
		for _, change := range changes {
			for k, outcome := range outcomes {
				under := run.Base.Model.With(&run.Cases[k])
				own, err := solve.Solve(t.Context(), under, 1)
				must(t, err)
				if outcome.Status != own.Status {
					t.Fatalf("seed %d: %+v, want %s", seed, outcome, own.Status)
				}
				if own.Status != lp.Optimal {
					withoutOptimum++
					continue
				}
				both := under.With(change.Rebase(run.Base.Model, under))
				want, err := solve.Solve(t.Context(), both, 1)
				must(t, err)
				got := results[0]
				results = results[1:]
				if got.Candidate != change.Name || got.Case != outcome.Name || got.Status != want.Status || (got.Watched != nil) != (want.Status == lp.Optimal) {
					t.Fatalf("seed %d, %s under %s: %+v, want %s", seed, change.Name, outcome.Name, got, want.Status)
				}
				if want.Status == lp.Optimal && !(near(got.Objective.Value, want.Objective) && near(got.ObjectiveChange.Value, want.Objective-own.Objective)) {
					t.Fatalf("seed %d: %+v, want %v from %v", seed, got, want.Objective, own.Objective)
				}
				checkWatched(t, run.Watch, both, outcome, got.Watched)
			}
		}
		if len(results) > 0 {
			t.Fatalf("seed %d: %d results too many", seed, len(results))
		}
	}
	if withoutOptimum == 0 {
		t.Error("every case had an optimum")
	}
}

// checkWatched requires levels and activities within their bounds, beside the case's own values.
func checkWatched(t *testing.T, list watch.List, model *lp.Model, outcome cases.Outcome, readings []sensitivity.Reading) {
	t.Helper()
	for k, reading := range readings {
		lower, upper := math.Inf(-1), math.Inf(1)
		switch item := list[k]; item.Kind {
		case watch.Column:
			lower, upper = model.Bounds(int(item.Index))
		case watch.Row:
			lower, upper = model.Bounds(model.Cols() + int(item.Index))
		}
		if reading.Base != outcome.Watched[k] || !near(reading.Value, min(max(reading.Value, lower), upper)) {
			t.Fatalf("%s under %s: %+v, want from %v to within [%v, %v]", list[k].Key(), outcome.Name, reading, outcome.Watched[k], lower, upper)
		}
	}
}

func TestThreadsAndMemoryChangeNoResult(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	for seed := range 3 {
		run, _ := randomRun(t, seed)
		wantOutcomes, want := do(t, run)
		for _, memory := range []int64{0, 1, 12 * run.Base.Bytes()} {
			run.Threads, run.Memory = 3, memory
			if outcomes, got := do(t, run); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(outcomes, wantOutcomes) {
				t.Fatalf("seed %d, memory %d:\n%+v\nwant\n%+v", seed, memory, got, want)
			}
		}
	}
}

func TestSomeCaseMustHaveAnOptimum(t *testing.T) {
	run, _ := randomRun(t, 0)
	crossed := []lp.Bounds{{Column: 0, Lower: 2, Upper: 1}}
	run.Cases = []cases.Case{{Name: "first", Bounds: crossed}, {Name: "second", Bounds: crossed}}
	for _, run.Memory = range []int64{0, 1} {
		if none, ok := errors.AsType[*sensitivity.NoOptimumError](run.Do(t.Context())); !ok || none.Status != lp.Infeasible {
			t.Errorf("memory %d: got %v", run.Memory, none)
		}
	}
}

func TestAStoredStudyComesBackWhole(t *testing.T) {
	run, _ := randomRun(t, 3)
	run.Watch = append(run.Watch, watch.Item{Kind: watch.Measure, Name: "co\u2082", Terms: []lp.Entry{{Index: 1, Value: 0.1}}})
	data := run.Encode()
	stored := run
	var err error
	stored.Study, err = cases.DecodeStudy(data)
	must(t, err)
	wantOutcomes, want := do(t, run)
	if outcomes, got := do(t, stored); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(outcomes, wantOutcomes) || !slices.Equal(stored.Watch.Keys(), run.Watch.Keys()) {
		t.Errorf("got %+v, want %+v", stored.Study, run.Study)
	}
	for _, bad := range []string{string(data[:len(data)/2]), `{}`, `{"format":2}`, `{"format":1,"watch":[{"kind":9}]}`, `{"format":1,"cases":[{"change":"AQ=="}]}`} {
		if _, err := cases.DecodeStudy([]byte(bad)); err == nil {
			t.Errorf("%.40s was accepted", bad)
		}
	}
}
