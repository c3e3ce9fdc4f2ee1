package jobs

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"

	"golang.org/x/sync/errgroup"

	"lpscreen/internal/basefile"
	"lpscreen/internal/cases"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

// solvedCases holds the cases of a study between their solve and the transaction that stores
// them. They wait in a temporary file, as together they may not fit in memory.
type solvedCases struct {
	list []store.SolvedCase

	mutex sync.Mutex
	file  *os.File
	size  int64
}

// solve solves each case once, for all workers. It fails if no case has an optimum.
func (s *solvedCases) solve(ctx context.Context, base *sensitivity.Base, study cases.Study, threads int) error {
	s.list = make([]store.SolvedCase, max(1, len(study.Cases)))
	outcomes := make([]cases.Outcome, len(s.list))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, threads))
	for k := range s.list {
		var c *cases.Case
		if len(study.Cases) > 0 {
			c = &study.Cases[k]
		}
		group.Go(func() error {
			solved, err := cases.Solve(ctx, base, c, study.Watch)
			if err != nil {
				return err
			}
			s.list[k].Outcome, outcomes[k] = solved.Outcome, solved.Outcome
			if solved.Base == nil || solved.Base == base {
				return nil
			}
			return s.keep(&s.list[k], solved.Base)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return cases.RequireOptimum(outcomes)
}

func (s *solvedCases) keep(c *store.SolvedCase, base *sensitivity.Base) error {
	outline, starts, err := basefile.Encode(base)
	if err == nil {
		c.Outline, err = s.write(outline)
	}
	if err == nil {
		c.Starts, err = s.write(starts)
	}
	return err
}

func (s *solvedCases) write(data []byte) (_ io.Reader, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "lpscreen-"); err != nil {
			return nil, err
		}
		_ = os.Remove(s.file.Name()) // where an open file can be removed, not even a crash leaves it behind
	}
	written := io.NewSectionReader(s.file, s.size, int64(len(data)))
	s.size += written.Size()
	_, err = s.file.Write(data)
	return written, err
}

func (s *solvedCases) close() {
	if s.file != nil {
		s.file.Close()
		os.Remove(s.file.Name())
	}
}

// LoadCase returns what the workers screen a batch against, under the case of that name.
// The name is empty for a batch without cases.
func LoadCase(ctx context.Context, s *store.Store, batch store.Batch, name string) (*cases.Solved, error) {
	key, err := batch.SolveKey(name)
	if err != nil {
		return nil, err
	}
	return loadSolve(ctx, s, key, func() (*sensitivity.Base, error) { return s.LoadBase(ctx, key.Base) })
}

// loadSolve calls plainBase unless the key names a case that was stored with its own solve.
func loadSolve(ctx context.Context, s *store.Store, key store.SolveKey, plainBase func() (*sensitivity.Base, error)) (_ *cases.Solved, err error) {
	var stored store.StoredCase
	if key != key.OfBase() {
		stored, err = s.LoadCase(ctx, key.Batch, key.Case)
	}
	if err == nil && stored.Base == nil {
		stored.Base, err = plainBase()
	}
	if err != nil {
		return nil, err
	}
	solved, err := cases.Restore(ctx, stored.Base, stored.Case, stored.Watch)
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("%w: %w", store.ErrUnreadableBase, err)
	}
	return solved, err
}
