package chol

import (
	"context"
	"sync"
	"sync/atomic"
)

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
	work := func(sums [][]float64) {
		for ctx.Err() == nil {
			t := int(c.next.Add(1)) - 1
			if t >= len(an.schedule) {
				return
			}
			f.runTask(an.schedule[t], sums, c)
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

// sumWhenReady sums the updates, waiting for each source that is not done. A
// thread that works alone has no crew.
func (f *Factor) sumWhenReady(c *crew, updates []update, sums []float64) {
	an, from := f.an, 0
	for k := 0; c != nil && k < len(updates); k++ {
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
	if c == nil {
		return
	}
	c.done[s].Store(true)
	if c.sleepers.Load() > 0 {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.wake.Broadcast()
	}
}
