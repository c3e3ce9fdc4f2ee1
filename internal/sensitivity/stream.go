package sensitivity

import (
	"cmp"
	"context"
	"iter"
	"time"

	"golang.org/x/sync/errgroup"

	"lpscreen/internal/lp"
)

// parcelResults bounds the results of a parcel, unless one candidate has more.
const parcelResults = 1024

// Judge settles candidates on one goroutine, as a Screener does.
type Judge interface {
	Screen(ctx context.Context, change *lp.Change) (Result, error)
}

// Lane is one of the ways in which every candidate is judged, such as under one case.
type Lane struct {
	NewJudge func() Judge
	// Work estimates the time that a candidate takes. It only steers the sharing of work.
	Work func(*lp.Change) time.Duration
}

// parcel is a run of candidates that one goroutine screens.
type parcel struct {
	changes []*lp.Change
	results []Result // by candidate, then by lane
	done    chan struct{}
}

// ScreenAll is ScreenLanes against this base alone.
func (b *Base) ScreenAll(ctx context.Context, options Options, threads int, changes iter.Seq2[*lp.Change, error], emit func(*Result) error) error {
	return ScreenLanes(ctx, []Lane{{
		NewJudge: func() Judge { return b.NewScreener(options) },
		Work:     func(change *lp.Change) time.Duration { return b.ExpectedWork(change, options) },
	}}, threads, changes, emit)
}

// ScreenLanes screens a stream of candidates in each lane, on several goroutines and in bounded memory.
// It calls emit on the caller's goroutine, in the order of the stream and then of the lanes.
// Each change must stay valid after it is yielded.
func ScreenLanes(ctx context.Context, lanes []Lane, threads int, changes iter.Seq2[*lp.Change, error], emit func(*Result) error) error {
	switch {
	case len(lanes) == 0:
		return nil
	case threads > 1:
		return screenAtOnce(ctx, lanes, threads, changes, emit)
	case len(lanes) == 1:
		return screenInTurn(ctx, lanes[0].NewJudge(), changes, emit)
	}
	judges := newJudges(lanes)
	return pack(lanes, changes, func(p *parcel) error {
		if err := p.screen(ctx, judges); err != nil {
			return err
		}
		return p.emit(emit)
	})
}

func screenInTurn(ctx context.Context, judge Judge, changes iter.Seq2[*lp.Change, error], emit func(*Result) error) error {
	var result Result
	for change, err := range changes {
		if err == nil {
			err = ctx.Err()
		}
		if err == nil {
			result, err = judge.Screen(ctx, change)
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

func screenAtOnce(ctx context.Context, lanes []Lane, threads int, changes iter.Seq2[*lp.Change, error], emit func(*Result) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	group, running := errgroup.WithContext(ctx)
	// Both channels carry every parcel, and ordered bounds how many are under way.
	work, ordered := make(chan *parcel, threads*parcelsPerThread), make(chan *parcel, threads*parcelsPerThread)
	group.Go(func() error {
		defer close(work)
		defer close(ordered)
		return pack(lanes, changes, func(p *parcel) error { return p.send(running, ordered, work) })
	})
	for range threads {
		group.Go(func() error {
			judges := newJudges(lanes)
			for p := range work {
				if err := p.screen(running, judges); err != nil {
					return err
				}
			}
			return running.Err()
		})
	}
	err := emitInOrder(ctx, running.Done(), ordered, emit)
	if err != nil {
		cancel()
	}
	return cmp.Or(err, group.Wait())
}

// emitInOrder ends early when the group has stopped, and leaves the group's error to it.
func emitInOrder(ctx context.Context, stopped <-chan struct{}, ordered <-chan *parcel, emit func(*Result) error) error {
	for p := range ordered {
		select {
		case <-p.done:
		case <-stopped:
			return ctx.Err()
		}
		if err := p.emit(emit); err != nil {
			return err
		}
	}
	return nil
}

func newJudges(lanes []Lane) []Judge {
	judges := make([]Judge, len(lanes))
	for k, lane := range lanes {
		judges[k] = lane.NewJudge()
	}
	return judges
}

// pack cuts the stream into parcels of about equal work.
func pack(lanes []Lane, changes iter.Seq2[*lp.Change, error], take func(*parcel) error) error {
	var (
		pending []*lp.Change
		work    time.Duration
	)
	send := func() error {
		p := &parcel{changes: pending, done: make(chan struct{})}
		pending, work = nil, 0
		return take(p)
	}
	for change, err := range changes {
		if err != nil {
			return err
		}
		pending = append(pending, change)
		for _, lane := range lanes {
			work += lane.Work(change)
		}
		if work >= parcelWork*time.Duration(len(lanes)) || len(pending)*len(lanes) >= parcelResults {
			if err := send(); err != nil {
				return err
			}
		}
	}
	return send()
}

func (p *parcel) send(ctx context.Context, to ...chan<- *parcel) error {
	for _, channel := range to {
		select {
		case channel <- p:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return ctx.Err()
}

// screen takes one lane at a time, so that its base stays in the processor's cache.
func (p *parcel) screen(ctx context.Context, judges []Judge) (err error) {
	p.results = make([]Result, len(p.changes)*len(judges))
	for lane, judge := range judges {
		if err := ctx.Err(); err != nil {
			return err
		}
		for k, change := range p.changes {
			if p.results[k*len(judges)+lane], err = judge.Screen(ctx, change); err != nil {
				return err
			}
		}
	}
	close(p.done)
	return nil
}

func (p *parcel) emit(emit func(*Result) error) error {
	for k := range p.results {
		if err := emit(&p.results[k]); err != nil {
			return err
		}
	}
	return nil
}
