package main

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

// serverCommands returns the commands that need Postgres.
func serverCommands() []*cobra.Command {
	return []*cobra.Command{
		baseCommand(), submitCommand(), statusCommand(), resultsCommand(),
		cancelCommand(), retryCommand(), deleteCommand(), scheduleCommand(),
	}
}

// databaseFlag gives the address of Postgres.
type databaseFlag struct{ cli.Server }

func (d *databaseFlag) add(cmd *cobra.Command) { d.Postgres(cmd.Flags()) }

// open connects and brings the schema up to date. The caller closes the store.
func (d *databaseFlag) open(ctx context.Context) (*store.Store, error) {
	url, err := d.URL()
	if err != nil {
		return nil, err
	}
	return store.Open(ctx, url)
}

// loadBase fetches the newest version of a stored base, and prints its warnings.
func (d *databaseFlag) loadBase(cmd *cobra.Command, name string) (*sensitivity.Base, error) {
	s, err := d.open(cmd.Context())
	if err != nil {
		return nil, err
	}
	defer s.Close()
	info, err := s.Base(cmd.Context(), name, store.Newest)
	if err != nil {
		return nil, err
	}
	warn(cmd, info.Warnings...)
	return s.LoadBase(cmd.Context(), info.ID)
}

// storeRun is the body of a command that needs Postgres.
type storeRun func(cmd *cobra.Command, s *store.Store, arguments []string) error

// withStore completes a command with the flag for Postgres and a body that gets the open store.
func withStore(cmd *cobra.Command, run storeRun) *cobra.Command {
	var database databaseFlag
	database.add(cmd)
	cmd.RunE = func(cmd *cobra.Command, arguments []string) error {
		s, err := database.open(cmd.Context())
		if err != nil {
			return err
		}
		defer s.Close()
		return store.Diagnose(run(cmd, s, arguments))
	}
	return cmd
}

// withBatch is withStore for a command whose one argument names a batch.
func withBatch(cmd *cobra.Command, run func(*cobra.Command, *store.Store, store.Batch) error) *cobra.Command {
	cmd.Args = expect("BATCH")
	return withStore(cmd, func(cmd *cobra.Command, s *store.Store, arguments []string) error {
		batch, err := s.Batch(cmd.Context(), arguments[0])
		if err != nil {
			return err
		}
		return run(cmd, s, batch)
	})
}

// jsonFlag is --format for a command that describes things: true for json, false for table.
type jsonFlag bool

func (j *jsonFlag) register(cmd *cobra.Command) { cmd.Flags().Var(j, "format", "table or json") }

func (*jsonFlag) Type() string { return "string" }

func (j *jsonFlag) String() string {
	if *j {
		return "json"
	}
	return "table"
}

func (j *jsonFlag) Set(format string) error {
	if format != "table" && format != "json" {
		return cli.BadInputf("use table or json")
	}
	*j = format == "json"
	return nil
}

func writeJSON[T any](cmd *cobra.Command, value T) error {
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// writeList writes a list as JSON or as a table, or says that it is empty.
func writeList[T any](cmd *cobra.Command, asJSON jsonFlag, list []T, grid *report.Grid, empty string) error {
	if asJSON {
		return writeJSON(cmd, list)
	}
	if len(list) == 0 {
		cmd.PrintErrln(empty)
		return nil
	}
	_, err := grid.WriteTo(cmd.OutOrStdout())
	return err
}

// tell writes a line of progress, which may hold users' text.
func tell(cmd *cobra.Command, format string, arguments ...any) {
	cmd.PrintErrln(report.Printable(fmt.Sprintf(format, arguments...)))
}

// clock writes a moment for people, in its own zone.
func clock(moment *time.Time) string {
	if moment == nil {
		return ""
	}
	return moment.Format("2006-01-02 15:04:05 MST")
}
