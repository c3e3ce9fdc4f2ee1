package sensitivity

import (
	"context"

	"lpscreen/internal/lp"
)

// Under returns the base with a change made, so that candidates can be judged under it.
// The error is a *NoOptimumError if the changed model has no optimum.
func (b *Base) Under(ctx context.Context, change *lp.Change) (*Base, error) {
	return NewBase(ctx, b.Model.With(change), BaseOptions{Threads: b.threads})
}
