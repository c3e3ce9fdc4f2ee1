package main

import (
	"context"
	"math"
	"path/filepath"
)

// againstScreen times a job through the servers against the same job in one process. Each
// run has a new worker, which must first fetch the base.
func (b *bench) againstScreen(ctx context.Context) error {
	b.printf("| %s | `screen` | `submit --wait` | Ratio |\n| --- | ---: | ---: | ---: |\n", filepath.Base(b.candidates))
	for _, method := range []string{"interior", "hybrid"} {
		screen, submit := math.Inf(1), math.Inf(1)
		for range b.runs {
			_, err := b.withSite(ctx, func(s *site) error {
				local, err := s.enqueue(ctx, "screen", b.model, b.candidates, "--method", method, "--format", "csv")
				if err != nil {
					return err
				}
				queued, err := s.enqueue(ctx, "submit", "base", b.candidates, "--method", method, "--wait")
				screen, submit = min(screen, local.seconds), min(submit, queued.seconds)
				return err
			})
			if err != nil {
				return err
			}
		}
		b.printf("| `%s` | %.3f s | %.3f s | %.2f |\n", method, screen, submit, submit/screen)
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
