package jobs

import (
	"fmt"
	"maps"
	"sync"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// Outcome is how a candidate ended.
type Outcome struct {
	Status lp.Status
	Branch sensitivity.Branch
}

// Stats counts what a worker has done since it started.
type Stats struct {
	Results            map[Outcome]int // those that it stored
	Seconds            float64         // spent on them
	Tasks, ActiveTasks int
	// Reclaimed counts the tasks that it took back from dead workers.
	Reclaimed          int
	BaseLoads          int
	CacheBytes         int64
	Ticks, FailedTicks int
}

type liveStats struct {
	mutex sync.Mutex
	stats Stats
}

func (l *liveStats) update(change func(*Stats)) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	change(&l.stats)
}

func (s *Stats) count(results []sensitivity.Result) {
	for k := range results {
		s.Results[Outcome{results[k].Status, results[k].Branch}]++
		s.Seconds += results[k].Seconds
	}
}

// Stats returns the counts so far. It may be called at any time.
func (w *Worker) Stats() (stats Stats) {
	w.stats.update(func(s *Stats) {
		stats = *s
		stats.Results = maps.Clone(s.Results)
	})
	stats.CacheBytes = w.cache.size()
	return stats
}

// Health returns nil if the worker is running and in touch with both servers, and else says what is wrong.
func (w *Worker) Health() error {
	if _, err := w.heartbeat.contact(); err != nil {
		return fmt.Errorf("waiting for Postgres: %w", err)
	}
	return w.redisHealth.trouble()
}
