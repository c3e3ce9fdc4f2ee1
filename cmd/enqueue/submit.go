package main

import (
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/redis/go-redis/v9"
	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/jobs"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/store"
)

// batchFlags say where the candidates of a batch come from, and how they are run.
type batchFlags struct {
	method          methodFlags
	input           inputFlags
	study           studyFlags
	table, priority string
	chunk           int
}

func (f *batchFlags) register(cmd *cobra.Command) {
	f.method.register(cmd)
	f.input.register(cmd)
	f.study.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.table, "from-table", "", "read the candidates from this Postgres `TABLE` or view, in the long layout")
	flags.StringVar(&f.priority, "priority", string(store.Normal), "high, normal or low: a batch passes all of a lower priority")
	flags.IntVar(&f.chunk, "chunk", 0, "put `N` candidates in each task (default: by their expected work)")
	cli.Settings(flags, "priority", "chunk")
}

// settings checks the flags, and that there is one source: the table, or the one file.
func (f *batchFlags) settings(files []string) (store.Settings, error) {
	options, methodErr := f.method.options()
	priority, priorityErr := store.ParsePriority(f.priority)
	err := errors.Join(methodErr, priorityErr, cli.BadInput(f.input.Validate()))
	if f.chunk < 0 {
		err = errors.Join(err, cli.BadInputf("--chunk must not be negative"))
	}
	if (f.table != "") == (len(files) > 0) {
		err = errors.Join(err, cli.BadInputf("give either a file of candidates or --from-table"))
	}
	return store.Settings{Options: options, Priority: priority, Chunk: f.chunk}, err
}

func (f *batchFlags) readTable(cmd *cobra.Command, s *store.Store, model *lp.Model) (*candidates.List, error) {
	candidates, err := s.ReadTable(cmd.Context(), f.table, model, f.input.Options)
	if err == nil {
		warn(cmd, candidates.Warnings()...)
	}
	return candidates, err
}

// nameAndFile accepts a name, and a file of candidates that --from-table may stand in for.
func nameAndFile(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, arguments []string) error {
		if len(arguments) == 1 {
			return nil
		}
		return expect(name, "CANDIDATES")(cmd, arguments)
	}
}

// startFlags belong to a command that starts a batch.
type startFlags struct {
	redis cli.Server
	wait  bool
}

func (f *startFlags) register(cmd *cobra.Command) {
	f.redis.Redis(cmd.Flags())
	cmd.Flags().BoolVar(&f.wait, "wait", false, "return only when the batch is done")
}

// start has a batch stored, prints its name and queues it. The address of Redis is checked
// first, so that a mistake in it leaves nothing stored.
func (f *startFlags) start(cmd *cobra.Command, s *store.Store, add func() (store.Batch, error)) error {
	url, err := f.redis.URL()
	if err != nil {
		return err
	}
	client, err := jobs.NewRedis(url)
	if err != nil {
		return err
	}
	defer client.Close()
	go client.Ping(cmd.Context()) // connects meanwhile
	batch, err := add()
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintln(cmd.OutOrStdout(), report.Printable(batch.Name)); err != nil {
		return err
	}
	if err := send(cmd, s, client, batch); err != nil {
		warn(cmd, fmt.Sprintf("the batch is stored, and workers will find it by themselves; %v", err))
	}
	return follow(cmd, s, batch, f.wait)
}

func send(cmd *cobra.Command, s *store.Store, client *redis.Client, batch store.Batch) error {
	queue, err := jobs.NewQueue(cmd.Context(), s, client)
	if err != nil {
		return err
	}
	return queue.Send(cmd.Context(), batch.ID)
}

func submitCommand() *cobra.Command {
	var (
		flags batchFlags
		start startFlags
		name  string
	)
	cmd := &cobra.Command{
		Use:   "submit BASE [CANDIDATES]",
		Short: "Store a batch of candidates and queue it for the workers",
		Long: `Store a batch against the newest version of BASE, queue it, and print its name.

The batch is stored whole or not at all. Submitting the same content under the same
name again changes nothing, so a script may repeat a submit that was cut off. If
Redis is down or full, the batch is still stored and still runs.

Cases are solved here, once, and stored for the workers.`,
		Example: `  enqueue submit plan candidates.csv --name spring --wait
  enqueue submit plan scenarios.jsonl --method hybrid --priority high
  enqueue submit plan offers.csv --cases prices.csv --watch row:CO2
  enqueue submit plan --from-table sales.offers --time-limit 1m`,
		Args: nameAndFile("BASE"),
	}
	flags.register(cmd)
	start.register(cmd)
	cmd.Flags().StringVar(&name, "name", "", "the name of the `BATCH` (default: made from the base and the time)")
	return withStore(cmd, func(cmd *cobra.Command, s *store.Store, arguments []string) error {
		settings, err := flags.settings(arguments[1:])
		if cmd.Flags().Changed("name") {
			err = errors.Join(err, store.CheckName("batch", name))
		}
		if err != nil {
			return err
		}
		request := jobs.Request{
			Name: name, Base: arguments[0], Settings: settings, DefaultMethod: !cmd.Flags().Changed("method"),
			Input: flags.input.Options, Threads: runtime.GOMAXPROCS(0),
		}
		if request.Study, err = flags.study.source(cmd); err != nil {
			return err
		}
		var printed []string
		request.Read = func(model *lp.Model) (list *candidates.List, err error) {
			if flags.table != "" {
				list, err = flags.readTable(cmd, s, model)
			} else {
				list, err = flags.input.readCandidates(cmd, arguments[1], model)
			}
			if err == nil {
				printed = list.Warnings()
			}
			return list, err
		}
		return start.start(cmd, s, func() (store.Batch, error) {
			batch, added, err := jobs.Submit(cmd.Context(), s, request)
			if added {
				tellStored(cmd, batch, printed)
			} else if err == nil {
				tell(cmd, "batch %s was submitted before with the same content, and is %s", batch.Name, batch.State)
			}
			return batch, err
		})
	})
}

// tellStored announces a batch, with those of its warnings that are not printed yet.
func tellStored(cmd *cobra.Command, batch store.Batch, printed []string) {
	heading := batchHeading(batch)
	warn(cmd, slices.DeleteFunc(heading.Warnings, func(warning string) bool { return slices.Contains(printed, warning) })...)
	warn(cmd, heading.CaseWarnings()...)
	tell(cmd, "stored a batch of %s against base %s version %d", batchSize(batch), batch.Base.Name, batch.Base.Version)
}

func batchSize(batch store.Batch) string {
	switch batch.Cases {
	case 0:
		return report.Count(batch.PerCase)
	case 1:
		return report.Count(batch.PerCase) + " under 1 case"
	default:
		return report.Count(batch.PerCase) + " under " + report.Count(batch.Cases) + " cases"
	}
}
