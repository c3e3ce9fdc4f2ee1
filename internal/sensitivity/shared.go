package sensitivity

import (
	"context"
	"sync/atomic"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
)

type part interface {
	*ipm.Path | *ipm.Face | *ipm.PaperStart | *core | *vertex | *Base | *lp.Optimum
}

// shared is a part of a base that is built once, on first use. Unlike sync.Once it
// lets a waiter leave with its context, and tries again after an interrupted build.
type shared[T part] struct {
	build func(context.Context) (T, error)
	turn  chan struct{}
	ready atomic.Bool
	value T
}

func (s *shared[T]) init(build func(context.Context) (T, error)) {
	s.build, s.turn = build, make(chan struct{}, 1)
}

func (s *shared[T]) get(ctx context.Context) (value T, err error) {
	if s.ready.Load() {
		return s.value, nil
	}
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return value, ctx.Err()
	}
	if !s.ready.Load() {
		if value, err = s.build(ctx); err != nil {
			return value, err
		}
		s.set(value)
	}
	return s.value, nil
}

func (s *shared[T]) set(value T) {
	s.value = value
	s.ready.Store(true)
}

// use is get for a candidate. The wait does not count against its time limit, or
// else a short limit would fail every candidate and never let the part be built.
func use[T part](c *candidate, s *shared[T]) (T, error) {
	if !s.ready.Load() {
		defer c.clock.pause()()
	}
	return s.get(c.ctx)
}
