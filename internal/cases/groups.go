package cases

import (
	"bufio"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// group is the results under some of the cases, as a stretch of a temporary file.
type group struct {
	cases   int // with an optimum, and so the number of results of each candidate
	results *gob.Decoder
}

// inGroups holds only so many cases in memory at a time. It screens all candidates under
// each group in turn, and then merges the groups' results into the usual order.
func (r *Run) inGroups(ctx context.Context, size int) error {
	file, err := os.CreateTemp("", "lpscreen-cases-")
	if err != nil {
		return fmt.Errorf("the cases do not fit in memory together, and %w", err)
	}
	// Where an open file can be removed, not even a crash leaves it behind.
	if os.Remove(file.Name()) != nil {
		defer os.Remove(file.Name())
	}
	defer file.Close()

	var (
		outcomes []Outcome
		groups   []group
	)
	for some := range slices.Chunk(r.Cases, size) {
		solved, err := Study{r.Watch, some}.Solve(ctx, r.Base, r.Threads)
		if err != nil {
			return err
		}
		outcomes = append(outcomes, Outcomes(solved)...)
		solved = slices.DeleteFunc(solved, func(s *Solved) bool { return s.Status != lp.Optimal })
		g, err := r.spool(ctx, solved, file)
		if err != nil {
			return err
		}
		groups = append(groups, g)
	}
	if err := r.begin(outcomes); err != nil {
		return err
	}
	return r.merge(ctx, groups)
}

// spool appends the results under some cases to the file.
func (r *Run) spool(ctx context.Context, solved []*Solved, file *os.File) (group, error) {
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return group{}, err
	}
	buffer := bufio.NewWriter(file)
	encoder := gob.NewEncoder(buffer)
	if err := r.screen(ctx, solved, func(result *sensitivity.Result) error { return encoder.Encode(result) }); err != nil {
		return group{}, err
	}
	if err := buffer.Flush(); err != nil {
		return group{}, err
	}
	end, err := file.Seek(0, io.SeekCurrent)
	return group{len(solved), gob.NewDecoder(io.NewSectionReader(file, start, end-start))}, err
}

// merge needs a group with a case. All such groups end after the same candidate.
func (r *Run) merge(ctx context.Context, groups []group) error {
	for ctx.Err() == nil {
		for _, g := range groups {
			for range g.cases {
				var result sensitivity.Result
				if err := g.results.Decode(&result); errors.Is(err, io.EOF) {
					return nil
				} else if err != nil {
					return fmt.Errorf("reading results back from a temporary file: %w", err)
				}
				if err := r.Emit(&result); err != nil {
					return err
				}
			}
		}
	}
	return ctx.Err()
}
