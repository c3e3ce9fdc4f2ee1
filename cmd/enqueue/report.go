package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/store"
)

func reportCommand() *cobra.Command {
	var path string
	var top int
	cmd := &cobra.Command{
		Use:   "report BATCH",
		Short: "Write the results of a batch as one HTML page",
		Long: `Write one self-contained HTML page on the results that a batch has so far: the largest
gains and losses, near misses, cases, watched values and failures, and last how the
answers were found. Without servers, use screen --report.`,
		Example: `  enqueue report spring -o report.html
  enqueue report spring --top 50 > report.html`,
	}
	cmd.Flags().StringVarP(&path, "output", "o", "", "write to this `file`, not to standard output")
	cmd.Flags().IntVar(&top, "top", report.DefaultPageRows, fmt.Sprintf("list the `N` largest gains and losses, up to %d", report.MaxPageRows))
	return withBatch(cmd, func(cmd *cobra.Command, s *store.Store, batch store.Batch) error {
		var page sink
		defer page.discard()
		if err := errors.Join(checkTop(top), page.addPage(cmd, path, top)); err != nil {
			return err
		}
		heading := batchHeading(batch)
		heading.Costs = storedCosts(cmd.Context(), s, batch)
		page.start(heading)
		if err := s.Results(cmd.Context(), batch, store.InFileOrder, 0, page.Write); err != nil {
			return err
		}
		return page.finish()
	})
}

// storedCosts looks up costs in a stored batch.
func storedCosts(ctx context.Context, s *store.Store, batch store.Batch) report.CostFinder {
	return func(names []string) (map[string]float64, error) {
		costs := map[string]float64{}
		for _, name := range names {
			change, err := s.Candidate(ctx, batch, name)
			if err != nil {
				return nil, err
			}
			noteCost(costs, change)
		}
		return costs, nil
	}
}

// costsIn looks up costs in one more pass over a list.
func costsIn(list *candidates.List) report.CostFinder {
	return func(names []string) (map[string]float64, error) {
		costs := map[string]float64{}
		for change, err := range list.All() {
			if err != nil {
				return nil, err
			}
			if slices.Contains(names, change.Name) {
				noteCost(costs, change)
			}
		}
		return costs, nil
	}
}

func noteCost(costs map[string]float64, change *lp.Change) {
	if k := change.MainColumn(); k >= 0 {
		costs[change.Name] = change.Columns[k].Cost
	}
}
