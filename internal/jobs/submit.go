package jobs

import (
	"cmp"
	"context"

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
	// Read reads the candidates against the model of the base.
	Read func(*lp.Model) (*candidates.List, error)

	tick *store.Tick
}

// Submit stores a batch, whole or not at all; Queue.Send then starts it at once. If the
// request repeats the batch of that name, it returns that batch and stores nothing.
func Submit(ctx context.Context, s *store.Store, request Request) (batch store.Batch, added bool, err error) {
	info, base, err := s.NewestOutline(ctx, request.Base)
	if err != nil {
		return batch, false, err
	}
	candidates, err := request.Read(base.Model)
	if err != nil {
		return batch, false, err
	}
	defer candidates.Close()
	submission := store.Submission{
		Name: request.Name, Base: info, Options: request.Options, Priority: cmp.Or(request.Priority, store.Normal),
		Tick: request.tick, Candidates: candidates.Encoded(),
		TaskEnds: func() []int32 { return evenTasks(candidates.Len(), request.Chunk) },
	}
	if request.Chunk == 0 {
		crew, err := s.Crew(ctx)
		if err != nil {
			return batch, false, err
		}
		sizeByWork(&submission, base, candidates.Len(), cmp.Or(crew.Slots, assumedSlots))
	}
	return s.AddBatch(ctx, submission)
}

// sizeByWork weighs the candidates on their way to the store, and cuts tasks by that.
func sizeByWork(submission *store.Submission, base *sensitivity.Outline, count, slots int) {
	seconds := make([]float32, 0, count)
	list, options := submission.Candidates, submission.Options
	submission.Candidates = func(yield func(candidates.Encoded, error) bool) {
		var change lp.Change
		for candidate, err := range list {
			if err == nil {
				err = change.Decode("", candidate.Data)
			}
			if err == nil {
				seconds = append(seconds, float32((storeWork + base.ExpectedWork(&change, options)).Seconds()))
			}
			if !yield(candidate, err) {
				return
			}
		}
	}
	submission.TaskEnds = func() []int32 { return guidedTasks(seconds, slots) }
}
