package main

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
)

// againstScreen times a job through the servers against the same job in one process. The
// worker's first run is given apart, as it must fetch the base.
func (b *bench) againstScreen(ctx context.Context) error {
	b.printf("| %s | `screen` | `submit --wait` | Ratio | First on a new worker | Ratio |\n| --- | ---: | ---: | ---: | ---: | ---: |\n",
		filepath.Base(b.candidates))
	for _, method := range []string{"auto", "interior"} {
		var screen, submit []float64
		_, err := b.withSite(ctx, func(s *site) error {
			for range b.runs {
				local, localErr := s.enqueue(ctx, "screen", b.model, b.candidates, "--method", method, "--format", "csv")
				queued, queuedErr := s.enqueue(ctx, "submit", "base", b.candidates, "--method", method, "--wait")
				if err := errors.Join(localErr, queuedErr); err != nil {
					return err
				}
				screen, submit = append(screen, local.seconds), append(submit, queued.seconds)
			}
			return nil
		})
		if err != nil {
			return err
		}
		local, queued := slices.Min(screen), slices.Min(submit)
		b.printf("| `%s` | %.3f s | %.3f s | %.2f | %.3f s | %.2f |\n", method, local, queued, queued/local, submit[0], submit[0]/local)
	}
	b.printf("\n")
	return nil
}

// costOfTask times tasks that hold next to no work, which leaves the cost of the servers.
func (b *bench) costOfTask(ctx context.Context) error {
	file, _, err := b.writeCandidates(ctx, b.tasks)
	if err != nil {
		return err
	}
	best := math.Inf(1)
	for range b.runs {
		_, err := b.withSite(ctx, func(s *site) error {
			queued, err := s.enqueue(ctx, "submit", "base", file, "--chunk", "1", "--wait")
			best = min(best, queued.seconds)
			return err
		})
		if err != nil {
			return err
		}
	}
	b.printf("%d tasks of one candidate each: %.2f s, or %.0f tasks a second.\n\n", b.tasks, best, float64(b.tasks)/best)
	return nil
}
