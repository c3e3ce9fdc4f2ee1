package main

import (
	"time"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/report"
	"lpscreen/internal/store"
)

func cancelCommand() *cobra.Command {
	return withBatch(&cobra.Command{
		Use:     "cancel BATCH",
		Short:   "Stop a batch, and keep its results",
		Long:    "Stop a batch within seconds, and keep the results that it has. 'enqueue retry' runs the rest.",
		Example: "  enqueue cancel spring",
	}, func(cmd *cobra.Command, s *store.Store, batch store.Batch) error {
		if err := s.Cancel(cmd.Context(), batch.ID); err != nil {
			return err
		}
		batch, err := s.Batch(cmd.Context(), batch.Name)
		if err == nil {
			tell(cmd, "batch %s is %s, with %s results", batch.Name, batch.State, share(batch))
		}
		return err
	})
}

func retryCommand() *cobra.Command {
	var wait bool
	var timeLimit time.Duration
	cmd := &cobra.Command{
		Use:   "retry BATCH",
		Short: "Run the failed and cancelled candidates of a batch again",
		Long: `Run again the candidates that failed, and those that a cancellation left without a
result. All other results stay. Invalid candidates need a mended file and a new batch.`,
		Example: "  enqueue retry spring\n  enqueue retry spring --time-limit 10m --wait",
	}
	cmd.Flags().BoolVar(&wait, "wait", false, "return only when the batch is done")
	cmd.Flags().DurationVar(&timeLimit, "time-limit", 0, "a new limit for each candidate; 0 lifts it (default: that of the batch)")
	return withBatch(cmd, func(cmd *cobra.Command, s *store.Store, batch store.Batch) error {
		if timeLimit < 0 {
			return cli.BadInputf("--time-limit must not be negative")
		}
		if cmd.Flags().Changed("time-limit") {
			batch.Options.TimeLimit = timeLimit
		}
		batch, err := s.Retry(cmd.Context(), batch)
		if err != nil {
			return err
		}
		tell(cmd, "batch %s has %s left to run", batch.Name, report.Count(batch.Candidates-batch.Done))
		return follow(cmd, s, batch, wait)
	})
}

func deleteCommand() *cobra.Command {
	return withBatch(&cobra.Command{
		Use:     "delete BATCH",
		Short:   "Remove a batch with its candidates and results",
		Long:    "Remove a batch with its candidates and results. If it is running, it is stopped.",
		Example: "  enqueue delete spring",
	}, func(cmd *cobra.Command, s *store.Store, batch store.Batch) error {
		err := s.Delete(cmd.Context(), batch.ID)
		if err == nil {
			tell(cmd, "batch %s is deleted", batch.Name)
		}
		return err
	})
}
