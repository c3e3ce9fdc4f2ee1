package sensitivity

import (
	"cmp"
	"context"
	"iter"
	"time"

	"golang.org/x/sync/errgroup"

	"lpscreen/internal/lp"
)

// parcel is a run of candidates that one goroutine screens.
type parcel struct {
	changes []*lp.Change
	results []Result
	done    chan struct{}
}

// ScreenAll screens a stream of candidates on several goroutines, in bounded memory, and calls
// emit on the caller's goroutine in the order of the stream. Each change must stay valid after it is yielded.
func (b *Base) ScreenAll(ctx context.Context, options Options, threads int, changes iter.Seq2[*lp.Change, error], emit func(*Result) error) error {
	if threads <= 1 {
		return b.screenInTurn(ctx, options, changes, emit)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	group, running := errgroup.WithContext(ctx)
	// Both channels carry every parcel, and ordered bounds how many are under way.
	work, ordered := make(chan *parcel, threads*parcelsPerThread), make(chan *parcel, threads*parcelsPerThread)
	group.Go(func() error {
		defer close(work)
		defer close(ordered)
		return b.pack(running, options, changes, ordered, work)
	})
	for range threads {
		group.Go(func() error { return b.NewScreener(options).screenParcels(running, work) })
	}
	err := emitInOrder(ctx, running.Done(), ordered, emit)
	if err != nil {
		cancel()
	}
	return cmp.Or(err, group.Wait())
}

func (b *Base) screenInTurn(ctx context.Context, options Options, changes iter.Seq2[*lp.Change, error], emit func(*Result) error) error {
	screener := b.NewScreener(options)
	var result Result
	for change, err := range changes {
		if err == nil {
			err = ctx.Err()
		}
		if err == nil {
			result, err = screener.Screen(ctx, change)
		}
		if err == nil {
			err = emit(&result)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// pack cuts the stream into parcels of about equal work, and sends each to all the channels.
func (b *Base) pack(ctx context.Context, options Options, changes iter.Seq2[*lp.Change, error], to ...chan<- *parcel) error {
	var (
		pending []*lp.Change
		work    time.Duration
	)
	send := func() error {
		p := &parcel{changes: pending, done: make(chan struct{})}
		pending, work = nil, 0
		for _, channel := range to {
			select {
			case channel <- p:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		return ctx.Err()
	}
	for change, err := range changes {
		if err != nil {
			return err
		}
		pending = append(pending, change)
		if work += b.ExpectedWork(change, options); work >= parcelWork {
			if err := send(); err != nil {
				return err
			}
		}
	}
	return send()
}

func (s *Screener) screenParcels(ctx context.Context, work <-chan *parcel) (err error) {
	for p := range work {
		p.results = make([]Result, len(p.changes))
		for k, change := range p.changes {
			if p.results[k], err = s.Screen(ctx, change); err != nil {
				return err
			}
		}
		close(p.done)
	}
	return ctx.Err()
}

// emitInOrder ends early when the group has stopped, and leaves the group's error to it.
func emitInOrder(ctx context.Context, stopped <-chan struct{}, ordered <-chan *parcel, emit func(*Result) error) error {
	for p := range ordered {
		select {
		case <-p.done:
		case <-stopped:
			return ctx.Err()
		}
		for k := range p.results {
			if err := emit(&p.results[k]); err != nil {
				return err
			}
		}
	}
	return nil
}
