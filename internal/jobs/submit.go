package jobs

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"time"

	"lpscreen/internal/design"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

// Request asks for a batch.
type Request struct {
	// Name may be empty: the store then makes one.
	Name string
	// Base names the base, whose newest version is used.
	Base string
	store.Settings
	// DefaultMethod tells that the user chose no method; see store.Submission.
	DefaultMethod bool
	// Read reads the candidates against the model of the base.
	Read func(*lp.Model) (*candidates.List, error)
	// Study is read with the options in Input. Its cases are solved here, on so many Threads.
	Study   design.Source
	Input   candidates.Options
	Threads int

	tick *store.Tick
}

// Submit stores a batch, whole or not at all; Queue.Send then starts it at once. If the
// request repeats the batch of that name, it returns that batch and stores nothing.
func Submit(ctx context.Context, s *store.Store, request Request) (batch store.Batch, added bool, err error) {
	info, outline, err := s.NewestOutline(ctx, request.Base)
	if err != nil {
		return batch, false, err
	}
	sub := store.Submission{
		Name: request.Name, Base: info, Options: request.Options, DefaultMethod: request.DefaultMethod,
		Priority: cmp.Or(request.Priority, store.Normal), Tick: request.tick,
	}
	list, err := request.readInto(ctx, &sub, outline.Model)
	if err != nil {
		return batch, false, err
	}
	defer list.Close()
	if !sub.Study.IsZero() {
		var solved solvedCases
		defer solved.close()
		base, err := s.LoadBase(ctx, info.ID)
		if err == nil {
			err = solved.solve(ctx, base, sub.Study, request.Threads)
		}
		if err != nil {
			return batch, false, err
		}
		sub.Cases = solved.list
	}
	sub.TaskEnds = func() []int32 { return evenTasks(list.Len(), request.Chunk) }
	if request.Chunk == 0 {
		crew, err := s.Crew(ctx)
		if err != nil {
			return batch, false, err
		}
		sizeByWork(&sub, outline, list.Len(), cmp.Or(crew.Slots, assumedSlots))
	}
	return s.AddBatch(ctx, sub)
}

// readInto fills the study, the candidates and the warnings of a submission. The caller closes the list.
func (r *Request) readInto(ctx context.Context, sub *store.Submission, model *lp.Model) (list *candidates.List, err error) {
	if !r.Study.IsZero() {
		if sub.Study, sub.Warnings, err = r.Study.Resolve(ctx, model, r.Input); err != nil {
			return nil, err
		}
	}
	if list, err = r.Read(model); err != nil {
		return nil, err
	}
	var breakEven []string
	if results := list.Len() * max(1, len(sub.Study.Cases)); results >= math.MaxInt32 {
		err = store.Refuse("%d candidates under %d cases make more results than a batch can hold: split the candidates", list.Len(), len(sub.Study.Cases))
	} else if tooMany := sub.Study.Watch.CheckBatch(results); tooMany != nil {
		err = store.Refuse("%v", tooMany)
	} else if r.Options.BreakEven {
		breakEven, err = design.BreakEvenWarnings(list.All())
	}
	if err != nil {
		list.Close()
		return nil, err
	}
	sub.Options.BatchSize, sub.Warnings = list.Len(), slices.Concat(sub.Warnings, list.Warnings(), breakEven)
	if sub.Candidates = list.Encoded(); len(sub.Study.Cases) == 0 {
		sub.Candidates = absolute(sub.Candidates)
	}
	return list, nil
}

// absolute drops the relative form of each change, which only cases need. What is left has the
// bytes that the first release stored, so a submit that is repeated across an upgrade is recognised.
func absolute(all iter.Seq2[candidates.Encoded, error]) iter.Seq2[candidates.Encoded, error] {
	return func(yield func(candidates.Encoded, error) bool) {
		for candidate, err := range all {
			if candidate.Data = lp.Absolute(candidate.Data); !yield(candidate, err) {
				return
			}
		}
	}
}

// sizeByWork weighs the candidates on their way to the store, and cuts tasks by that.
func sizeByWork(sub *store.Submission, base *sensitivity.Outline, count, slots int) {
	seconds := make([]float32, 0, count)
	list, options := sub.Candidates, sub.Options
	overhead := storeWork + time.Duration(len(sub.Study.Watch))*watchedWork
	sub.Candidates = func(yield func(candidates.Encoded, error) bool) {
		var change lp.Change
		for candidate, err := range list {
			if err == nil {
				err = change.Decode("", candidate.Data)
			}
			if err == nil {
				seconds = append(seconds, float32((overhead + base.ExpectedWork(&change, options)).Seconds()))
			}
			if !yield(candidate, err) {
				return
			}
		}
	}
	sub.TaskEnds = func() []int32 { return guidedTasks(seconds, slots) }
}
