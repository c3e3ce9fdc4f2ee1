package store

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"lpscreen/internal/input/candidates"
	"lpscreen/internal/testserver"
)

func TestManyMigrateAndAddABaseAtOnce(t *testing.T) {
	t.Parallel()
	url := testserver.Database(t)
	solve := solved(t, 1, false)
	var group errgroup.Group
	for range 4 {
		group.Go(func() error {
			s, err := Open(t.Context(), url+"&pool_max_conns=1")
			if err != nil {
				return err
			}
			defer s.Close()
			base, _, err := s.AddBase(t.Context(), "base", solve)
			if err == nil && base.Version != 1 {
				t.Errorf("the same content became version %d", base.Version)
			}
			return err
		})
	}
	must(t, group.Wait())
}

func TestGoingBackToOldContentMakesANewVersion(t *testing.T) {
	f := newFixture(t, false)
	for k, seed := range []int{2, 1} {
		if base, added, err := f.AddBase(t.Context(), "base", solved(t, seed, false)); err != nil || !added || base.Version != k+2 {
			t.Fatalf("got version %d, %v, %v", base.Version, added, err)
		}
	}
	f.want(`SELECT round((sum(cost * value) - min(objective))::numeric, 5) FROM lpscreen.base_columns JOIN lpscreen.bases USING (base, base_version)
		WHERE base_version = 3`, fmt.Sprintf("%.5f", 0-model(1, false).Offset))
}

func TestABatchThatBreaksOffIsAbsent(t *testing.T) {
	f, broken := newFixture(t, false), errors.New("broken")
	_, _, err := f.AddBatch(t.Context(), Submission{Base: f.base, Priority: Normal, Candidates: func(yield func(candidates.Encoded, error) bool) {
		for range 3 * blockCandidates {
			if !yield(candidates.Encoded{Name: []byte("c"), Data: []byte{0}}, nil) {
				return
			}
		}
		yield(candidates.Encoded{}, broken)
	}})
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	f.want(`SELECT count(*) FROM lpscreen.candidate_block`, "0")
}

func TestABadURLDoesNotShowItsPassword(t *testing.T) {
	for _, url := range []string{
		"postgres://u:hunter2/x@localhost/db", "postgres://u:hunter2%zz@localhost/db", "postgres://u:hunter2@localhost/db?sslmode=odd",
		"password='hunter2 host=localhost", "postgres://localhost/db?password=hunter2&pool_max_conns=x",
	} {
		if _, err := New(url, 1); !errors.Is(err, ErrRefused) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s gives %v", url, err)
		}
	}
}
