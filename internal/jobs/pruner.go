package jobs

import (
	"context"
	"log/slog"

	"lpscreen/internal/store"
)

// pruner deletes the batches that their schedules no longer keep.
type pruner struct {
	store *store.Store
	log   *slog.Logger
}

func (p *pruner) run(ctx context.Context) error {
	deleted, err := p.store.PruneHistory(ctx)
	for _, name := range deleted {
		p.log.Info("deleted a batch beyond the history of its schedule", "batch", name)
	}
	return err
}
