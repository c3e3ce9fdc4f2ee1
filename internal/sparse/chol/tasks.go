package chol

import (
	"context"
	"slices"
)

// task is a run of panels that one thread computes.
type task struct {
	from, to int32
	level    int32 // 0 for whole subtrees, which need nothing from other tasks
}

// taskProgram cuts the panels into tasks.
type taskProgram struct {
	tasks []task // in postorder
	// schedule is the order for several threads: by level, so that neighbours
	// in the list seldom wait for each other. It is nil if one thread is best.
	schedule []task
	// abreast is how many panels of a chain are summed together, to save trips
	// to memory when the factor is larger than the cache.
	abreast int32
}

func (an *Analysis) planTasks() {
	an.taskProgram = taskProgram{abreast: an.abreast}
	work, parent, total := an.subtreeWork()
	level := make([]int32, len(work))
	from, pending := int32(0), 0.0
	for s := range int32(len(work)) {
		above := parent[s]
		if work[s] <= taskWork {
			if above == none || work[above] > taskWork {
				if pending += work[s]; pending > taskWork || int(s) == len(work)-1 {
					an.tasks, from, pending = append(an.tasks, task{from, s + 1, 0}), s+1, 0
				}
			}
			continue
		}
		if from < s {
			an.tasks = append(an.tasks, task{from, s, 0})
		}
		level[s]++
		if k := len(an.tasks) - 1; k >= 0 && an.tasks[k].level > 0 && parent[s-1] == s && s-an.tasks[k].from < an.abreast {
			an.tasks[k].to, an.tasks[k].level = s+1, level[s]
		} else {
			an.tasks = append(an.tasks, task{s, s + 1, level[s]})
		}
		if from, pending = s+1, 0; above != none {
			level[above] = max(level[above], level[s])
		}
	}
	if total >= minParallelWork {
		an.schedule = slices.Clone(an.tasks)
		slices.SortStableFunc(an.schedule, func(a, b task) int { return int(a.level - b.level) })
	}
}

// subtreeWork returns the tree of the panels, and the work under each.
func (an *Analysis) subtreeWork() (work []float64, parent []int32, total float64) {
	work, parent = make([]float64, len(an.panels)), slices.Repeat([]int32{none}, len(an.panels))
	for s := range an.panels {
		own := an.panelWork(s)
		work[s], total = work[s]+own, total+own
		if p := &an.panels[s]; p.height > 0 {
			parent[s] = an.panelOf[an.rows[p.row]-an.thin]
			work[parent[s]] += work[s]
		}
	}
	return work, parent, total
}

// factorPanels computes the panels on one thread.
func (f *Factor) factorPanels(ctx context.Context) error {
	for _, t := range f.an.tasks {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.runTask(t, f.sums[0], nil)
	}
	return nil
}

func (f *Factor) runTask(t task, sums [][]float64, c *crew) {
	if t.level > 0 && t.to-t.from > 1 {
		f.runAbreast(t, sums, c)
		return
	}
	for s := t.from; s < t.to; s++ {
		f.startPanel(int(s), sums[0])
		f.sumWhenReady(c, f.an.updatesOf(int(s)), sums[0])
		f.finishPanel(int(s), sums[0])
		c.announce(s)
	}
}

// runAbreast reads the earlier part of the factor once for all panels of t, a
// window at a time.
func (f *Factor) runAbreast(t task, sums [][]float64, c *crew) {
	an := f.an
	var lists [maxAbreast][]update
	left := lists[:t.to-t.from]
	for k := range left {
		left[k] = an.updatesOf(int(t.from) + k)
		f.startPanel(int(t.from)+k, sums[k])
	}
	// Long columns come first in a list, but are stored after the factor.
	place := func(u *update) int32 {
		if u.value >= an.values {
			return 0
		}
		return u.value
	}
	for next, last := int32(0), an.panels[t.from].value; next < last; {
		end := min(next+windowEntries, last)
		next = last
		for k, updates := range left {
			n := 0
			for n < len(updates) && place(&updates[n]) < end {
				n++
			}
			f.sumWhenReady(c, updates[:n], sums[k])
			if left[k] = updates[n:]; n < len(updates) {
				next = min(next, place(&updates[n]))
			}
		}
	}
	for k, updates := range left {
		f.sumUpdates(updates, sums[k])
		f.finishPanel(int(t.from)+k, sums[k])
		c.announce(t.from + int32(k))
	}
}
