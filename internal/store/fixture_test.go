package store

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/testserver"
)

// fixture is a database with the base "base".
type fixture struct {
	*Store
	t    *testing.T
	base BaseInfo
}

func newFixture(t *testing.T, maximize bool) *fixture {
	t.Helper()
	t.Parallel()
	s, err := Open(t.Context(), testserver.Database(t))
	must(t, err)
	t.Cleanup(s.Close)
	base, _, err := s.AddBase(t.Context(), "base", solved(t, 1, maximize))
	must(t, err)
	return &fixture{s, t, base}
}

func model(seed int, maximize bool) *lp.Model {
	m, _ := lptest.Model(lptest.Rand(seed), lptest.Shape{Rows: 6, Cols: 9, Maximize: maximize})
	return m
}

func solved(t *testing.T, seed int, maximize bool) *sensitivity.Base {
	t.Helper()
	base, err := sensitivity.NewBase(t.Context(), model(seed, maximize), sensitivity.BaseOptions{Threads: 1, Vertex: true, Path: true})
	must(t, err)
	return base
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func candidateAt(position int) *lp.Change {
	name := fmt.Sprintf("c%d", position)
	return &lp.Change{Name: name, Columns: []lp.Column{{Name: name, Cost: float64(position), Upper: math.Inf(1)}}}
}

// add stores a batch whose tasks end at these positions.
func (f *fixture) add(name string, priority Priority, ends ...int32) Batch {
	f.t.Helper()
	batch, _, err := f.AddBatch(f.t.Context(), Submission{
		Name: name, Base: f.base, Priority: priority, TaskEnds: func() []int32 { return ends },
		Candidates: func(yield func(candidates.Encoded, error) bool) {
			for k := range int(ends[len(ends)-1]) {
				if c := candidateAt(k + 1); !yield(candidates.Encoded{Name: []byte(c.Name), Data: c.Append(nil)}, nil) {
					return
				}
			}
		},
	})
	must(f.t, err)
	return batch
}

func leaseOf(d time.Duration) Lease { return Lease{rand.Int64(), d} }

func (f *fixture) take(batch Batch, last int, d time.Duration) *Task {
	f.t.Helper()
	task, err := f.Claim(f.t.Context(), leaseOf(d), Range{Batch: batch.ID, Last: last}, 0)
	must(f.t, err)
	return task
}

// verdicts returns results with these statuses for the next candidates of a task.
func verdicts(task *Task, statuses ...lp.Status) []sensitivity.Result {
	results := make([]sensitivity.Result, len(statuses))
	for k, status := range statuses {
		results[k] = sensitivity.Result{Candidate: candidateAt(task.First + k).Name, Status: status}
	}
	return results
}

func (f *fixture) results(batch Batch, order Order) (results []sensitivity.Result) {
	f.t.Helper()
	must(f.t, f.Results(f.t.Context(), batch, order, 0, func(r *sensitivity.Result) error {
		results = append(results, *r)
		return nil
	}))
	return results
}

func (f *fixture) want(query, want string) {
	f.t.Helper()
	got, err := one(f.t.Context(), f.pool, pgx.RowTo[string], `SELECT coalesce((`+query+`)::text, '')`)
	must(f.t, err)
	if got != want {
		f.t.Fatalf("%s\n got %s\nwant %s", query, got, want)
	}
}

const taskRanges = `SELECT string_agg(first || '-' || last, ' ' ORDER BY batch_id, last) FROM lpscreen.task`
