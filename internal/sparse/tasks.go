package sparse

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
)

// task is a run of panels that one thread computes.
type task struct{ from, to int32 }

// planTasks cuts the panels into tasks. Small subtrees need nothing from other
// tasks and come first. The panels above them follow one by one, lowest first,
// so that neighbours in the list seldom wait for each other.
func (an *Analysis) planTasks() {
	n := len(an.panels)
	work, parent, level := make([]float64, n), filled(n, none), make([]int32, n)
	total := 0.0
	for s := range an.panels {
		own := an.panelWork(s)
		work[s], total = work[s]+own, total+own
		if p := &an.panels[s]; p.height > 0 {
			parent[s] = an.panelOf[an.rows[p.row]-an.thin]
			work[parent[s]] += work[s]
			level[parent[s]] = max(level[parent[s]], level[s]+1)
		}
	}
	var upper []task
	from, pending := int32(0), 0.0
	for s := range int32(n) {
		if work[s] > taskWork {
			if from < s {
				an.tasks = append(an.tasks, task{from, s})
			}
			upper = append(upper, task{s, s + 1})
			from, pending = s+1, 0
		} else if parent[s] == none || work[parent[s]] > taskWork {
			if pending += work[s]; pending > taskWork || int(s) == n-1 {
				an.tasks = append(an.tasks, task{from, s + 1})
				from, pending = s+1, 0
			}
		}
	}
	slices.SortStableFunc(upper, func(a, b task) int { return int(level[a.from] - level[b.from]) })
	an.tasks, an.parallel = append(an.tasks, upper...), total >= minParallelWork
}

// factorPanels computes the panels on one thread, in postorder.
func (f *Factor) factorPanels(ctx context.Context) error {
	an := f.an
	for s := range an.panels {
		if an.parallel && s%pollPanels == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		f.startPanel(s, f.sums[0])
		f.sumUpdates(an.updatesOf(s), f.sums[0])
		f.finishPanel(s, f.sums[0])
	}
	return nil
}

// crew is the state that the threads of one factorisation share.
type crew struct {
	next     atomic.Int32  // the first task not yet taken
	done     []atomic.Bool // for each panel
	sleepers atomic.Int32
	mu       sync.Mutex
	wake     sync.Cond
}

// factorPanelsTogether computes the panels on several threads. Each panel sums
// its updates in the same order as on one thread, so the result is the same to
// the last bit. A task that is taken is always finished, and it needs only
// earlier tasks, so no thread waits for ever.
func (f *Factor) factorPanelsTogether(ctx context.Context) error {
	an := f.an
	c := &crew{done: make([]atomic.Bool, len(an.panels))}
	c.wake.L = &c.mu
	work := func(sums []float64) {
		for ctx.Err() == nil {
			t := int(c.next.Add(1)) - 1
			if t >= len(an.tasks) {
				return
			}
			for s := an.tasks[t].from; s < an.tasks[t].to; s++ {
				f.startPanel(int(s), sums)
				f.sumWhenReady(c, an.updatesOf(int(s)), sums)
				f.finishPanel(int(s), sums)
				c.announce(s)
			}
		}
	}
	var threads sync.WaitGroup
	for _, sums := range f.sums[1:] {
		threads.Go(func() { work(sums) })
	}
	work(f.sums[0])
	threads.Wait()
	return ctx.Err()
}

// sumWhenReady sums the updates, waiting for each source that is not done.
func (f *Factor) sumWhenReady(c *crew, updates []update, sums []float64) {
	an, from := f.an, 0
	for k := range updates {
		if j := updates[k].weight; j >= an.thin && j < an.n {
			if done := &c.done[an.panelOf[j-an.thin]]; !done.Load() {
				f.sumUpdates(updates[from:k], sums)
				from = k
				c.await(done)
			}
		}
	}
	f.sumUpdates(updates[from:], sums)
}

// await spins briefly, since most waits are shorter than going to sleep.
func (c *crew) await(done *atomic.Bool) {
	for range spinsBeforeSleep {
		if done.Load() {
			return
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.sleepers.Add(1)
	for !done.Load() {
		c.wake.Wait()
	}
	c.sleepers.Add(-1)
}

func (c *crew) announce(s int32) {
	c.done[s].Store(true)
	if c.sleepers.Load() > 0 {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.wake.Broadcast()
	}
}
