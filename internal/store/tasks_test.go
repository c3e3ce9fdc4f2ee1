package store

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"lpscreen/internal/lp"
)

func TestOnlyTheHolderOfALeaseStoresResults(t *testing.T) {
	f, ctx := newFixture(t, false), t.Context()
	batch := f.add("b", Normal, 3)
	stale := f.take(batch, 3, -time.Second)
	if f.take(batch, 3, time.Hour) != nil {
		t.Fatal("a task was leased twice")
	}
	must(t, f.Save(ctx, stale, verdicts(stale, lp.Optimal)))
	if lost, err := f.ReclaimTasks(ctx); err != nil || !slices.Equal(lost, []Range{{batch.ID, 2, 3}}) {
		t.Fatalf("reclaimed %v, %v", lost, err)
	}
	fresh := f.take(batch, 3, time.Hour)
	if lost, err := f.ReclaimTasks(ctx); err != nil || len(lost) > 0 || fresh.Losses != 1 {
		t.Fatalf("reclaimed %v, %v after %d losses", lost, err, fresh.Losses)
	}
	if held, err := f.Heartbeat(ctx, Worker{}, time.Hour, []int64{stale.Token, fresh.Token}); err != nil || !slices.Equal(held, []int64{fresh.Token}) {
		t.Fatalf("the leases that hold are %v, %v", held, err)
	}

	repeated := *fresh // as if the answer to the save was lost
	must(t, f.Save(ctx, fresh, verdicts(fresh, lp.Failed)))
	for _, task := range []*Task{stale, &repeated} {
		if err := f.Save(ctx, task, verdicts(task, lp.Optimal)); !errors.Is(err, ErrLeaseLost) {
			t.Fatalf("a second result for a candidate gave %v", err)
		}
	}
	must(t, f.Release(ctx, stale, true))
	must(t, f.Save(ctx, fresh, verdicts(fresh, lp.Invalid)))
	f.want(`SELECT (state, done, failed, invalid, (SELECT count(*) FROM lpscreen.results)) FROM lpscreen.batches`, "(done,3,1,1,3)")
	f.want(taskRanges, "")
}

func TestAHeartbeatExtendsALease(t *testing.T) {
	f := newFixture(t, false)
	task := f.take(f.add("b", Normal, 1), 1, -time.Second)
	_, err := f.Heartbeat(t.Context(), Worker{Concurrency: 3}, time.Hour, []int64{task.Token})
	must(t, err)
	if lost, err := f.ReclaimTasks(t.Context()); err != nil || len(lost) > 0 {
		t.Errorf("reclaimed %v, %v", lost, err)
	}
	if crew, err := f.Crew(t.Context()); err != nil || crew != (Crew{Workers: 1, Slots: 3}) {
		t.Errorf("the crew is %v, %v", crew, err)
	}
}

func TestSplitsAndRetriesCoverEachCandidateOnce(t *testing.T) {
	f, ctx := newFixture(t, false), t.Context()
	batch := f.add("b", Normal, 10, 11)
	task := f.take(batch, 10, time.Hour)
	must(t, f.Save(ctx, task, verdicts(task, lp.Failed, lp.Failed, lp.Invalid, lp.Failed, lp.Optimal)))
	must(t, f.Release(ctx, task, true))
	must(t, f.Release(ctx, f.take(batch, 11, time.Hour), true))
	f.want(taskRanges, "6-7 8-10 11-11")

	must(t, f.Cancel(ctx, batch.ID))
	if f.take(batch, 7, time.Hour) != nil {
		t.Fatal("a cancelled task was leased")
	}
	batch, err := f.Retry(ctx, batch)
	if err != nil || batch.State != Running || batch.Done != 2 || batch.Failed != 0 || batch.Invalid != 1 {
		t.Fatalf("after a retry: %+v, %v", batch.Progress, err)
	}
	f.want(taskRanges, "1-2 4-4 6-7 8-10 11-11")
}

func TestDispatchSendsAWindowAndWhatRedisLost(t *testing.T) {
	f := newFixture(t, false)
	batch := f.add("b", Low, 1, 2, 3, 4)
	sends := func(window int, audit Audit, want string) []Dispatch {
		t.Helper()
		tasks, err := f.Dispatch(t.Context(), AnyBatch, window, audit)
		must(t, err)
		got := ""
		for _, task := range tasks {
			got += fmt.Sprint(task.Last, task.Lane, " ")
		}
		if got != want {
			t.Fatalf("sent %q, want %q", got, want)
		}
		return tasks
	}
	head := func(at *time.Time) []*time.Time { return []*time.Time{nil, nil, nil, at} }
	early := sends(2, Audit{}, "1low 2low ")[0].SentAt
	sends(2, Audit{}, "")
	f.take(batch, 1, -time.Second)
	late := sends(2, Audit{}, "3low ")[0].SentAt
	sends(2, Audit{Heads: head(&early)}, "")
	sends(2, Audit{Heads: head(nil), Grace: time.Hour}, "")
	sends(2, Audit{Heads: head(&late)}, "2low ")
	sends(2, Audit{Heads: head(nil)}, "2low 3low ")
	_, err := f.ReclaimTasks(t.Context())
	must(t, err)
	sends(9, Audit{}, "1recovered 4low ")
}

func TestClaimNextGoesByPriorityThenAge(t *testing.T) {
	f := newFixture(t, false)
	f.add("low", Low, 1)
	f.add("old", Normal, 1, 2)
	f.add("new", Normal, 1)
	f.add("high", High, 1)
	for _, want := range []string{"high", "old", "old", "new", "low"} {
		lease := leaseOf(time.Hour)
		task, err := f.ClaimNext(t.Context(), lease)
		must(t, err)
		again, err := f.ClaimNext(t.Context(), lease)
		must(t, err)
		if task.BatchName != want || *again != *task {
			t.Fatalf("claimed %+v and then %+v, want one task of %s", task, again, want)
		}
	}
}

func TestTasksReadTheirCandidatesAcrossBlocks(t *testing.T) {
	f := newFixture(t, false)
	const count = (blocksPerRead + 2) * blockCandidates
	ends := []int32{1, blockCandidates, blockCandidates + 7, count}
	batch, position := f.add("b", Normal, ends...), 0
	for _, end := range ends {
		for task := f.take(batch, int(end), time.Hour); task.First <= task.Last; task.First = position + 1 {
			candidates, err := f.NextCandidates(t.Context(), task)
			must(t, err)
			for _, candidate := range candidates {
				position++
				if want := candidateAt(position); position > task.Last || candidate.Name != want.Name || !slices.Equal(candidate.Data, want.Append(nil)) {
					t.Fatalf("position %d holds %v", position, candidate)
				}
			}
		}
	}
	if change, err := f.Candidate(t.Context(), batch, "c600"); err != nil || change.Plain().Cost != 600 {
		t.Errorf("c600 is %+v, %v", change, err)
	}
	if _, err := f.Candidate(t.Context(), batch, "c0"); !errors.Is(err, ErrRefused) {
		t.Errorf("an unknown candidate gave %v", err)
	}
	f.want(`SELECT count(*) FROM lpscreen.candidates WHERE candidate = 'c' || position`, fmt.Sprint(count))
}

func TestAClaimMergesAnUnbrokenRunAndAReleaseRestoresIt(t *testing.T) {
	f, ctx := newFixture(t, false), t.Context()
	batch := f.add("b", Normal, 2, 4, 6, 8, 10, 12, 14, 16, 18)
	claim := func(lease Lease, last, ahead int, want string) *Task {
		t.Helper()
		task, err := f.Claim(ctx, lease, Range{Batch: batch.ID, Last: last}, ahead)
		must(t, err)
		if got := fmt.Sprint(task); task != nil && fmt.Sprint(task.First, "-", task.Last) != want || task == nil && want != "" {
			t.Fatalf("claimed %s, want %q", got, want)
		}
		return task
	}
	f.take(batch, 16, -time.Second)
	_, err := f.ReclaimTasks(ctx)
	must(t, err)
	f.take(batch, 10, time.Hour)

	lease := leaseOf(time.Hour)
	merged := claim(lease, 2, 100, "1-8")
	claim(lease, 2, 100, "1-8") // as if the answer was lost
	claim(leaseOf(time.Hour), 4, 100, "")
	if gap, err := f.GapFrom(ctx, Range{Batch: batch.ID, Last: 4}); err != nil || gap.Range != (Range{batch.ID, 4, 11}) {
		t.Fatalf("the gap is %v, %v", gap, err)
	}
	claim(leaseOf(time.Hour), 12, 100, "11-14")
	claim(leaseOf(time.Hour), 16, 100, "15-16")

	must(t, f.Save(ctx, merged, verdicts(merged, lp.Optimal, lp.Optimal, lp.Optimal)))
	must(t, f.Release(ctx, merged, true))
	f.want(taskRanges, "4-4 5-6 7-8 9-10 11-14 15-16 17-18")
	claim(leaseOf(time.Hour), 4, 3, "4-6")
	must(t, f.Cancel(ctx, batch.ID))
	claim(leaseOf(time.Hour), 8, 100, "")
}
