package cases

import (
	"cmp"
	"context"
	"iter"
	"time"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

const (
	// DefaultMemory is the memory for solved cases, beyond which a run takes them in groups.
	DefaultMemory = 1 << 30
	// caseCopies is the memory of a case with all that its candidates may build, as a multiple
	// of that of the base before any has run. Each thread's work space adds about one more.
	caseCopies = 4
	// readingWork is the estimated time to read one watched value.
	readingWork = 20 * time.Nanosecond
)

// Run is a whole study in one process.
type Run struct {
	Study
	Base    *sensitivity.Base
	Options sensitivity.Options
	Threads int
	Memory  int64 // in bytes; 0 means DefaultMemory

	// Candidates is read once for each group of cases. Each change must stay valid after it is yielded.
	Candidates iter.Seq2[*lp.Change, error]
	// Screen, if not nil, takes the place of ScreenAll when all cases fit in memory together. It may leave candidates out.
	Screen func(context.Context, []*Solved, sensitivity.Options, int, iter.Seq2[*lp.Change, error], func(*sensitivity.Result) error) error
	// Progress, if not nil, hears of each result when it is computed.
	Progress func()
	// Begin gets the outcomes of all cases, before the first result.
	Begin func([]Outcome) error
	// Emit gets the results by candidate, and within a candidate by case. A case without
	// an optimum has none.
	Emit func(*sensitivity.Result) error
}

// Do runs the study. It fails if no case has an optimum.
func (r *Run) Do(ctx context.Context) error {
	size := int(max(1, cmp.Or(r.Memory, DefaultMemory)/(r.Base.Bytes()*int64(caseCopies+r.Threads))))
	if len(r.Cases) > size {
		return r.inGroups(ctx, size)
	}
	solved, err := r.Solve(ctx, r.Base, r.Threads)
	if err != nil {
		return err
	}
	if err := r.begin(Outcomes(solved)); err != nil {
		return err
	}
	if r.Screen != nil {
		return r.Screen(ctx, solved, r.Options, r.Threads, r.Candidates, r.Emit)
	}
	return r.screen(ctx, solved, r.Emit)
}

func (r *Run) begin(outcomes []Outcome) error {
	if err := RequireOptimum(outcomes); err != nil {
		return err
	}
	return r.Begin(outcomes)
}

func (r *Run) screen(ctx context.Context, solved []*Solved, emit func(*sensitivity.Result) error) error {
	return ScreenAll(ctx, solved, r.Options, r.Threads, r.Candidates, func(result *sensitivity.Result) error {
		if r.Progress != nil {
			r.Progress()
		}
		return emit(result)
	})
}

// ScreenAll screens a stream of candidates under each case that has an optimum, as sensitivity.ScreenLanes does.
func ScreenAll(
	ctx context.Context, solved []*Solved, options sensitivity.Options, threads int,
	changes iter.Seq2[*lp.Change, error], emit func(*sensitivity.Result) error,
) error {
	var lanes []sensitivity.Lane
	for _, s := range solved {
		if s.Status != lp.Optimal {
			continue
		}
		lanes = append(lanes, sensitivity.Lane{
			NewJudge: func() sensitivity.Judge { return s.NewScreener(options) },
			Work: func(change *lp.Change) time.Duration {
				return s.Base.ExpectedWork(change, s.options(options)) + time.Duration(len(s.Watched))*readingWork
			},
		})
	}
	return sensitivity.ScreenLanes(ctx, lanes, threads, changes, emit)
}
