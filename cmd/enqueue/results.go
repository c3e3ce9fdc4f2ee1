package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"lpscreen/internal/report"
	"lpscreen/internal/store"
)

func resultsCommand() *cobra.Command {
	var output outputFlags
	cmd := &cobra.Command{
		Use:   "results BATCH",
		Short: "Show the results of a batch",
		Long:  "Show the results that a batch has so far. The SQL view lpscreen.results has the same rows.",
		Example: `  enqueue results spring --top 10
  enqueue results spring --worst
  enqueue results spring --format csv > spring.csv
  enqueue results spring -o spring.xlsx`,
	}
	output.register(cmd)
	return withBatch(cmd, func(cmd *cobra.Command, s *store.Store, batch store.Batch) error {
		options, err := output.options()
		if err != nil {
			return err
		}
		// The best of a batch can come from the index, unless the format sums up all results.
		order, limit := store.InFileOrder, 0
		if output.top > 0 && !output.worst && batch.Cases == 0 && (options.Format == report.CSV || options.Format == report.JSONL) {
			order, limit, output.top = store.BestFirst, output.top, 0
		}
		heading := batchHeading(batch)
		warn(cmd, heading.Warnings...)
		results, err := output.open(cmd, heading)
		if err != nil {
			return err
		}
		defer results.discard()
		if batch.State != store.Done {
			warn(cmd, fmt.Sprintf("batch %s is %s, with %s results", batch.Name, batch.State, share(batch)))
		}
		if err := s.Results(cmd.Context(), batch, order, limit, results.Write); err != nil {
			return err
		}
		if limit > 0 {
			results.unanswered = batch.Failed + batch.Invalid // also those beyond the limit
		}
		return results.finish()
	})
}

func batchHeading(b store.Batch) report.Heading {
	return report.Heading{
		Batch: b.Name, Base: fmt.Sprintf("%s version %d", b.Base.Name, b.Base.Version), Method: b.Options.Method,
		Maximize: b.Base.Maximize, BaseObjective: b.Base.Objective, Candidates: b.PerCase, Date: b.SubmittedAt,
		Warnings: slices.Concat(b.Base.Warnings, b.Warnings), Watched: b.Watched, Cases: b.Outcomes,
	}
}
