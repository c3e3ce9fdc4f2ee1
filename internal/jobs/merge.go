package jobs

import (
	"slices"
	"sync"
	"time"

	"lpscreen/internal/store"
)

const (
	// mergeWork is how much screening a claim gathers from tiny tasks: a few times its own cost.
	mergeWork = 10 * time.Millisecond
	// A claim gathers at most mergeGrowth times as many candidates as were last timed.
	mergeGrowth = 4
	// mergedSlice ends the run of merged tasks whose candidates turn out slow.
	mergedSlice = 10 * mergeWork
)

// merger keeps tiny tasks, as --chunk 1 makes them, from costing three statements each. While
// the candidates of a batch are quick, a claim takes the following tasks along. Their messages
// are still in Redis, and the merger recognises them without asking Postgres about each.
type merger struct {
	mutex sync.Mutex
	batch int64 // the one that was timed last
	fit   int   // how many of its candidates fit into mergeWork
	// gaps holds the latest first. One would not do, as the messages of several senders interleave.
	gaps [16]store.Gap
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
	fit := min(maxTaskCandidates, mergeGrowth*candidates)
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
	copy(m.gaps[1:], m.gaps[:])
	m.gaps[0] = gap
}

// isStale reports whether a message is known to name no waiting task. A task that is handed
// back later gets a new message.
func (m *merger) isStale(r store.Range, sentAt time.Time) bool {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return slices.ContainsFunc(m.gaps[:], func(gap store.Gap) bool {
		return r.Batch == gap.Batch && gap.First <= r.Last && r.Last <= gap.Last && sentAt.Before(gap.At)
	})
}
