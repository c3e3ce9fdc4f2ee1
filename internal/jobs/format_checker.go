package jobs

import (
	"context"
	"log/slog"

	"lpscreen/internal/store"
)

// formatChecker logs, once each, the batches and schedules that need a later release.
type formatChecker struct {
	store    *store.Store
	log      *slog.Logger
	reported map[string]bool
}

func (f *formatChecker) run(ctx context.Context) error {
	names, err := f.store.NewerWork(ctx)
	for _, name := range names {
		if !f.reported[name] {
			f.reported[name] = true
			f.log.Error("this is stored in a newer format, and is left to a newer worker", "work", name)
		}
	}
	return err
}
