package jobs

import "time"

// The sizes of tasks.
const (
	// storeWork is about what a candidate costs on its way through Postgres.
	storeWork = 5 * time.Microsecond
	// watchedWork is the same for one watched value.
	watchedWork = 100 * time.Nanosecond
	// minTaskWork is well above the cost of claiming and ending a task. A batch too small to give
	// each slot two such tasks is cut down to leastTaskWork, since its estimate may be far too low.
	minTaskWork   = 35 * time.Millisecond
	leastTaskWork = 5 * time.Millisecond
	// maxTaskWork bounds the wait of an urgent batch for a free worker.
	maxTaskWork = time.Second
	// maxTaskCandidates bounds the memory of a task.
	maxTaskCandidates = 8192
	// assumedSlots stands in while no worker is alive.
	assumedSlots = 8
)

// evenTasks cuts count candidates into tasks of one size, and returns where each ends.
func evenTasks(count, size int) []int32 {
	var ends []int32
	for end := 0; end < count; {
		end += min(size, count-end)
		ends = append(ends, int32(end))
	}
	return ends
}

// guidedTasks cuts candidates into tasks by their expected seconds, and returns where each
// ends. A task gets half of one slot's share of the work that is left (guided
// self-scheduling), so tasks shrink towards the end and all slots finish together.
func guidedTasks(seconds []float32, slots int) []int32 {
	var left float64
	for _, s := range seconds {
		left += float64(s)
	}
	floor := min(max(left/float64(2*slots), leastTaskWork.Seconds()), minTaskWork.Seconds())
	var ends []int32
	var taken float64
	start := 0
	for k, s := range seconds {
		taken += float64(s)
		share := min(max(left/float64(2*slots), floor), maxTaskWork.Seconds())
		if end := k + 1; end == len(seconds) || end-start == maxTaskCandidates || taken+float64(seconds[end])/2 > share {
			ends = append(ends, int32(end))
			left, taken, start = left-taken, 0, end
		}
	}
	return ends
}
