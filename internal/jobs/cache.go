package jobs

import (
	"context"
	"slices"
	"sync"

	"lpscreen/internal/cases"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

// baseCache keeps the bases and solved cases that were used last, up to a number of bytes. The very last
// stays even if it is larger, and one that a task still uses lives until that task ends.
type baseCache struct {
	limit int64
	slots int // bounds the idle screeners of a base
	load  func(store.SolveKey) (*cases.Solved, error)

	mutex   sync.Mutex
	entries []*cachedBase // the least recently used first
}

type cachedBase struct {
	key    store.SolveKey
	bytes  int64 // under the cache's mutex; zero while loading
	loaded chan struct{}
	solved *cases.Solved
	err    error
	// idle holds screeners, whose work space is worth keeping between tasks.
	idle chan *screener
}

type screener struct {
	*cases.Screener
	options sensitivity.Options
}

// get returns a base, which is fetched once however many tasks ask for it.
func (c *baseCache) get(ctx context.Context, key store.SolveKey) (*cachedBase, error) {
	entry := c.touch(key)
	select {
	case <-entry.loaded:
		return entry, entry.err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

func (c *baseCache) touch(key store.SolveKey) *cachedBase {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var entry *cachedBase
	if k := slices.IndexFunc(c.entries, func(e *cachedBase) bool { return e.key == key }); k >= 0 {
		entry = c.entries[k]
		c.entries = slices.Delete(c.entries, k, k+1)
	} else {
		entry = &cachedBase{key: key, loaded: make(chan struct{}), idle: make(chan *screener, c.slots)}
		go c.fill(entry)
	}
	// Work space is not counted in the bytes, so only the last two bases keep theirs.
	if n := len(c.entries); n >= 2 {
		c.entries[n-2].dropIdle()
	}
	c.entries = append(c.entries, entry)
	return entry
}

func (c *baseCache) fill(entry *cachedBase) {
	defer close(entry.loaded)
	entry.solved, entry.err = c.load(entry.key)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if entry.err != nil {
		c.entries = slices.DeleteFunc(c.entries, func(e *cachedBase) bool { return e == entry })
		return
	}
	entry.bytes = entry.solved.Base.Bytes()
	for len(c.entries) > 1 && c.total() > c.limit {
		c.entries = slices.Delete(c.entries, 0, 1)
	}
}

func (c *baseCache) total() (bytes int64) {
	for _, entry := range c.entries {
		bytes += entry.bytes
	}
	return bytes
}

func (c *baseCache) size() int64 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.total()
}

// screener returns a screener for one goroutine, which hands it to keep when done.
func (e *cachedBase) screener(options sensitivity.Options) *screener {
	select {
	case s := <-e.idle:
		if s.options == options {
			return s
		}
	default:
	}
	return &screener{e.solved.NewScreener(options), options}
}

func (e *cachedBase) keep(s *screener) {
	select {
	case e.idle <- s:
	default:
	}
}

func (e *cachedBase) dropIdle() {
	for {
		select {
		case <-e.idle:
		default:
			return
		}
	}
}
