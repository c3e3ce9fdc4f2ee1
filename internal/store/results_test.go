package store

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

func TestEveryFieldOfAResultComesBack(t *testing.T) {
	f, some := newFixture(t, false), sensitivity.Some[float64]
	batch := f.add("b", Normal, 3)
	want := []sensitivity.Result{
		{Candidate: "c1", Status: lp.Failed},
		{
			Candidate: `'"{,}\ ü`, Status: lp.Optimal, Branch: sensitivity.WarmStart, Objective: some(0.1), ObjectiveChange: some(-math.MaxFloat64),
			Activity: some(5e-324), ReducedCost: some(4), BreakEvenCost: some(math.Inf(-1)), Iterations: 6, Pivots: sensitivity.Some(7),
			ColdIterations: sensitivity.Some(0), StartFeasible: sensitivity.Some(false), PrimalResidual: some(9), DualResidual: some(10),
			Gap: some(11), Seconds: 12, Message: "NULL",
		},
		{Candidate: "c3", Status: lp.Invalid, Message: "a\x00b\xffc"},
	}
	must(t, f.Save(t.Context(), f.take(batch, 3, time.Hour), want))
	want[2].Message = "a\ufffdb\ufffdc"
	if got := f.results(batch, InFileOrder); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestTheRankingIsBestFirstInEitherSense(t *testing.T) {
	t.Parallel()
	for maximize, want := range map[bool]string{true: "c8 c6 c4 c7 c5 c3 c2 c1", false: "c8 c5 c4 c7 c6 c3 c2 c1"} {
		t.Run(fmt.Sprint("maximize=", maximize), func(t *testing.T) {
			f := newFixture(t, maximize)
			batch := f.add("b", Normal, 8)
			task := f.take(batch, 8, time.Hour)
			results := verdicts(task, lp.Invalid, lp.Failed, lp.Infeasible, lp.Optimal, lp.Optimal, lp.Optimal, lp.Optimal, lp.Unbounded)
			for k, change := range []float64{0, -1, 1, 0} {
				results[3+k].ObjectiveChange = sensitivity.Some(change)
			}
			must(t, f.Save(t.Context(), task, results))
			f.want(`SELECT string_agg(candidate, ' ' ORDER BY rank) FROM lpscreen.ranking`, want)
			f.want(`SELECT gain FROM lpscreen.ranking WHERE candidate = 'c4'`, "0")
			var names []string
			for _, result := range f.results(batch, BestFirst) {
				names = append(names, result.Candidate)
			}
			if got := strings.Join(names, " "); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

func TestResultsThatDifferByRoundingKeepTheOrderOfTheInput(t *testing.T) {
	f := newFixture(t, true)
	batch := f.add("b", Normal, 5)
	task := f.take(batch, 5, time.Hour)
	results := verdicts(task, lp.Optimal, lp.Optimal, lp.Optimal, lp.Optimal, lp.Optimal)
	for k, change := range []float64{1e-300, 96 - 1e-11, 96 + 1e-11, 96.001, 1e300} {
		results[k].ObjectiveChange = sensitivity.Some(change)
	}
	must(t, f.Save(t.Context(), task, results))
	f.want(`SELECT string_agg(candidate, ' ' ORDER BY rank) FROM lpscreen.ranking`, "c5 c4 c2 c3 c1")
	if third := f.results(batch, BestFirst)[2]; third.Candidate != "c2" {
		t.Errorf("the third is %s", third.Candidate)
	}
}

func TestTheTopOfABatchComesFromTheIndex(t *testing.T) {
	f := newFixture(t, false)
	f.add("small", Normal, 1)
	f.add("large", Normal, 1)
	_, err := f.pool.Exec(t.Context(), `UPDATE lpscreen.batch SET candidates = 50000;
		INSERT INTO lpscreen.result (batch_id, position, candidate, gain, status, fault, iterations, seconds)
		SELECT 1 + (n > 10)::integer, n, n, n * 7919 % 1000, 'optimal', 0, 0, 0 FROM generate_series(1, 50000) n`)
	must(t, err)
	for range 2 { // without statistics, and with
		lines, err := all(t.Context(), f.pool, pgx.RowTo[string], `EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF)
			SELECT * FROM lpscreen.ranking WHERE batch = 'large' AND rank <= 20 ORDER BY rank`)
		must(t, err)
		if plan := strings.Join(lines, "\n"); !strings.Contains(plan, "Index Scan using result_rank on result (actual rows=2") || strings.Contains(plan, "rows=49990") {
			t.Fatalf("the plan is\n%s", plan)
		}
		_, err = f.pool.Exec(t.Context(), `ANALYZE`)
		must(t, err)
	}
}
