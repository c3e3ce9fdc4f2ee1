package jobs

import (
	"math"
	"slices"
	"testing"

	"lpscreen/internal/lp/lptest"
)

func TestEvenTasks(t *testing.T) {
	for size, want := range map[int][]int32{1: {1, 2, 3, 4, 5}, 2: {2, 4, 5}, math.MaxInt: {5}} {
		if got := evenTasks(5, size); !slices.Equal(got, want) {
			t.Errorf("size %d: %v", size, got)
		}
	}
}

func TestASmallBatchReachesEverySlot(t *testing.T) {
	if ends := guidedTasks(slices.Repeat([]float32{1e-4}, 300), 4); len(ends) < 4 || len(ends) > 8 {
		t.Errorf("30 ms of work for four slots end at %v", ends)
	}
}

func TestGuidedTasksKeepAllSlotsBusyToTheEnd(t *testing.T) {
	for seed := range 20 {
		random := lptest.Rand(seed)
		slots, seconds, total := 1+random.IntN(16), make([]float32, 20000), 0.0
		for k := range seconds {
			seconds[k] = 5e-6
			if k > seed*500 && random.IntN(4) == 0 {
				seconds[k] = 0.005
			}
			total += float64(seconds[k])
		}
		ends, busy, start := guidedTasks(seconds, slots), make([]float64, slots), int32(0)
		for _, end := range ends {
			if end <= start || end-start > maxTaskCandidates {
				t.Fatalf("seed %d: a task from %d to %d", seed, start, end)
			}
			idle := slices.Index(busy, slices.Min(busy))
			for _, s := range seconds[start:end] {
				busy[idle] += float64(s)
			}
			start = end
		}
		if int(start) != len(seconds) || len(ends) > 40*slots || slices.Max(busy) > 1.03*total/float64(slots) {
			t.Errorf("seed %d: %d tasks end at %d and take %v", seed, len(ends), start, busy)
		}
	}
}
