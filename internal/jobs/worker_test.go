package jobs

import (
	"errors"
	"sync"
	"testing"
	"time"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

// The fault tests run at a quicker pace. This holds the default to what the docs promise.
func TestADeadWorkersTaskRunsAgainWithin45Seconds(t *testing.T) {
	const beat, slice = DefaultLease / beatsPerLease, DefaultLease / slicesPerLease
	if worst := DefaultLease + (settlingBeats+1)*beat + slice; worst > 45*time.Second {
		t.Errorf("it can take %v", worst)
	}
}

func TestTheCacheLoadsOnceAndKeepsToItsBytes(t *testing.T) {
	model, _ := lptest.Model(lptest.Rand(1), lptest.Shape{Rows: 5, Cols: 8})
	base, err := sensitivity.NewBase(t.Context(), model, sensitivity.BaseOptions{Threads: 1})
	must(t, err)
	var loaded string
	errLoad := errors.New("no such base")
	cache := baseCache{limit: 2 * base.Bytes(), load: func(key store.SolveKey) (*cases.Solved, error) {
		if loaded += key.Fingerprint; key.Fingerprint == "x" {
			return nil, errLoad
		}
		return &cases.Solved{Base: base}, nil
	}}
	get := func(name rune) {
		if _, err := cache.get(t.Context(), store.SolveKey{Fingerprint: string(name)}); errors.Is(err, errLoad) != (name == 'x') {
			t.Errorf("%c gives %v", name, err)
		}
	}
	var together sync.WaitGroup
	for range 8 {
		together.Go(func() { get('a') })
	}
	together.Wait()
	for _, name := range "bacaxxb" {
		get(name)
	}
	if loaded != "abcxxb" || cache.size() != cache.limit {
		t.Errorf("loaded %s, and holds %d of %d bytes", loaded, cache.size(), cache.limit)
	}
}
