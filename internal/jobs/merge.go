package jobs

import (
	"sync"
	"time"

	"lpscreen/internal/store"
)

const (
	// mergeWork is how much screening a claim gathers from tiny tasks: a few times its own cost.
	mergeWork = 10 * time.Millisecond
	// A claim gathers at most maxMerged candidates, and mergeGrowth times as many as were last timed.
	maxMerged   = 512
	mergeGrowth = 4
	// mergedSlice ends the run of merged tasks whose candidates turn out slow.
	mergedSlice = 10 * mergeWork
)

// merger keeps tiny tasks, as --chunk 1 makes them, from costing three statements each. While
// the candidates of a batch are quick, a claim takes the following tasks along. Their messages
// are still in Redis, and the merger recognises them without asking Postgres about each.
//
// It remembers one batch, since messages come batch by batch.
type merger struct {
	mutex sync.Mutex
	batch int64
	fit   int // how many of its candidates fit into mergeWork
	gap   store.Gap
}

// ahead returns how many candidates a claim may take beyond its own.
func (m *merger) ahead(r store.Range) int {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if r.Batch != m.batch {
		return 0
	}
	own := r.Last - r.First + 1
	if m.fit < 2*own {
		return 0
	}
	return m.fit - own
}

// learn takes the time that some candidates of a batch needed.
func (m *merger) learn(batch int64, candidates int, seconds float64) {
	fit := min(maxMerged, mergeGrowth*candidates)
	if seconds > 0 {
		fit = int(min(float64(fit), float64(candidates)*mergeWork.Seconds()/seconds))
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.batch, m.fit = batch, fit
}

func (m *merger) noteGap(gap store.Gap) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.gap = gap
}

// isStale reports whether a message is known to name no waiting task. A task that is handed
// back later gets a new message.
func (m *merger) isStale(r store.Range, sentAt time.Time) bool {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return r.Batch == m.gap.Batch && m.gap.First <= r.Last && r.Last <= m.gap.Last && sentAt.Before(m.gap.At)
}
