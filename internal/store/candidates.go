package store

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"iter"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"

	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
)

// A block ends at either limit. Larger ones would make small tasks read much in vain.
const (
	blockCandidates = 512
	blockBytes      = 128 << 10
	blocksPerRead   = 20
)

// block is a run of encoded candidates.
type block struct {
	names, changes [][]byte
	storage        []byte
}

func (b *block) add(candidate candidates.Encoded) {
	b.names, b.changes = append(b.names, b.keep(candidate.Name)), append(b.changes, b.keep(candidate.Data))
}

// keep copies data after its length, which is also the form that the fingerprint is of.
func (b *block) keep(data []byte) []byte {
	b.storage = append(binary.AppendUvarint(b.storage, uint64(len(data))), data...)
	return b.storage[len(b.storage)-len(data):]
}

// copyCandidates stores the candidates of a batch, and returns their number and fingerprint.
func copyCandidates(ctx context.Context, tx pgx.Tx, batch int64, list iter.Seq2[candidates.Encoded, error]) (int, []byte, error) {
	// Reading and sending each get a core.
	blocks := make(chan *block, 4)
	group, reading := errgroup.WithContext(ctx)
	group.Go(func() error {
		defer close(blocks)
		return cutBlocks(reading, list, blocks)
	})
	count, sum := 0, sha256.New()
	group.Go(func() error {
		return copyRows(ctx, tx, "candidate_block", []string{"batch_id", "first", "last", "names", "changes"}, func() ([]any, error) {
			return blockRow(<-blocks, batch, &count, sum), nil
		})
	})
	err := group.Wait()
	return count, sum.Sum(nil), err
}

func blockRow(b *block, batch int64, count *int, sum hash.Hash) []any {
	if b == nil {
		return nil
	}
	sum.Write(b.storage)
	first := *count + 1
	*count += len(b.names)
	return []any{batch, first, *count, b.names, b.changes}
}

func cutBlocks(ctx context.Context, list iter.Seq2[candidates.Encoded, error], blocks chan<- *block) error {
	b := &block{}
	send := func() error {
		size := min(len(b.storage), blockBytes)
		select {
		case blocks <- b:
			b = &block{make([][]byte, 0, blockCandidates), make([][]byte, 0, blockCandidates), make([]byte, 0, size+size/8)}
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	for candidate, err := range list {
		if err != nil {
			return err
		}
		if b.add(candidate); len(b.names) == blockCandidates || len(b.storage) >= blockBytes {
			if err := send(); err != nil {
				return err
			}
		}
	}
	if len(b.names) == 0 {
		return nil
	}
	return send()
}

// Candidate is a stored candidate, for lp.Change.Decode.
type Candidate struct {
	Name string
	Data []byte
}

// watchedPerRead bounds the watched values of the candidates that are read, and so saved, at once.
const watchedPerRead = 1 << 20

// NextCandidates returns the candidates that a task has next under one case: at least one,
// and no more than fit a few megabytes.
func (s *Store) NextCandidates(ctx context.Context, task *Task) ([]Candidate, error) {
	first, _ := task.locate(task.First)
	last := min(first+task.Last-task.First, task.PerCase, first+watchedPerRead/max(1, task.Watched))
	rows, err := s.pool.Query(ctx, `
		SELECT names[$2 - first + 1 : $3 - first + 1], changes[$2 - first + 1 : $3 - first + 1]
		FROM (SELECT * FROM lpscreen.candidate_block WHERE batch_id = $1 AND last >= $2::integer ORDER BY last LIMIT $4) k
		WHERE first <= $3::integer ORDER BY last`, task.Batch, first, last, blocksPerRead)
	if err != nil {
		return nil, err
	}
	var names []string
	var changes [][]byte
	candidates := make([]Candidate, 0, min(last-first+1, blocksPerRead*blockCandidates))
	_, err = pgx.ForEachRow(rows, []any{&names, &changes}, func() error {
		for k, name := range names {
			candidates = append(candidates, Candidate{name, changes[k]})
		}
		return nil
	})
	if err == nil && len(candidates) == 0 {
		return nil, ErrLeaseLost // the batch was deleted
	}
	return candidates, err
}

// Candidate returns a candidate of a batch, whether or not it has a result.
func (s *Store) Candidate(ctx context.Context, batch Batch, name string) (*lp.Change, error) {
	var format int
	var data []byte
	// A result tells in which block to look. Without one, the search starts at the first.
	err := s.pool.QueryRow(ctx, `
		SELECT (SELECT format FROM lpscreen.batch WHERE id = $1), changes[array_position(names, $2)]
		FROM lpscreen.candidate_block
		WHERE batch_id = $1 AND $2 = ANY(names)
			AND last >= coalesce((SELECT (position - 1) / $3 + 1 FROM lpscreen.result WHERE batch_id = $1 AND candidate = $2 LIMIT 1), 1)
		ORDER BY last LIMIT 1`, batch.ID, clean(name), batch.stride()).Scan(&format, &data)
	switch {
	case errors.Is(err, pgx.ErrNoRows):
		return nil, Refuse("batch %q has no candidate named %q", batch.Name, name)
	case err != nil:
		return nil, err
	case format > lp.ChangeFormat:
		return nil, fmt.Errorf("batch %q was stored in a newer format: upgrade this program", batch.Name)
	}
	change := &lp.Change{}
	return change, change.Decode(name, data)
}
