package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"lpscreen/internal/report"
	"lpscreen/internal/store"
)

func reportCommand() *cobra.Command {
	var path string
	var top int
	cmd := &cobra.Command{
		Use:   "report BATCH",
		Short: "Write the results of a batch as one HTML page",
		Long: `Write one self-contained HTML page on the results that a batch has so far: the best
candidates, gain against reduced cost, the mix of branches, warm against cold
iterations, and failures. Without servers, use screen --report.`,
		Example: `  enqueue report spring -o report.html
  enqueue report spring --top 50 > report.html`,
	}
	cmd.Flags().StringVarP(&path, "output", "o", "", "write to this `file`, not to standard output")
	cmd.Flags().IntVar(&top, "top", report.DefaultPageRows, fmt.Sprintf("list the best `N` candidates, up to %d", report.MaxPageRows))
	return withBatch(cmd, func(cmd *cobra.Command, s *store.Store, batch store.Batch) error {
		var page sink
		defer page.discard()
		if err := errors.Join(checkTop(top), page.addPage(cmd, path, top)); err != nil {
			return err
		}
		page.start(batchHeading(batch))
		if err := s.Results(cmd.Context(), batch.ID, store.InFileOrder, 0, page.Write); err != nil {
			return err
		}
		return page.finish()
	})
}
