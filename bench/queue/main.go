// Command queue measures the path through Postgres, Redis and a worker, on private servers
// that sync to disk, and prints Markdown tables. Each ratio is of times from one run.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/testserver"
)

// bench is one run of the benchmark.
type bench struct {
	programs, model, candidates string
	count, tasks, runs          int
	scatter                     bool

	out      io.Writer
	scratch  string
	postgres *testserver.Postgres
	redis    *testserver.Redis
}

func main() {
	var b bench
	cmd := &cobra.Command{
		Use:   "queue",
		Short: "Measure the path through Postgres, Redis and a worker",
		Example: `  make bench-queue
  make bench-queue QUEUEFLAGS="--model 25fv47.mps.gz --candidates 25fv47.csv"`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			b.out = cmd.OutOrStdout()
			return b.run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&b.programs, "programs", "bin", "the folder of enqueue and worker")
	flags.StringVar(&b.model, "model", "examples/bakery.mps", "the base")
	flags.StringVar(&b.candidates, "candidates", "", "also time submit --wait against screen on this file")
	flags.IntVar(&b.count, "count", 1_000_000, "candidates that price out, timed against COPY and against a tenth as many; 0 for none")
	flags.IntVar(&b.tasks, "tasks", 5000, "tasks of one candidate, to find the cost of a task; 0 for none")
	flags.IntVar(&b.runs, "runs", 3, "runs of each measurement; the fastest counts")
	flags.BoolVar(&b.scatter, "scatter", false, "name the candidates in random order, which is harder on the index")
	os.Exit(cli.Run(cmd, os.Args[1:]))
}

func (b *bench) run(ctx context.Context) (err error) {
	if b.runs < 1 || b.tasks < 0 || b.count < 0 || 0 < b.count && b.count < growth {
		return cli.BadInputf("--runs must be positive, --tasks not negative, and --count 0 or at least %d", growth)
	}
	if b.scratch, err = os.MkdirTemp("", "lpscreen-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	if b.postgres, err = testserver.StartPostgres(testserver.Durable); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, b.postgres.Close()) }()
	if b.redis, err = testserver.StartRedis(testserver.Durable); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, b.redis.Close()) }()

	b.printf("lpscreen %s on %d cores, which Postgres, Redis, one worker and enqueue share. Fastest of %d runs.\n\n",
		cli.Version(), runtime.NumCPU(), b.runs)
	if b.candidates != "" {
		err = b.againstScreen(ctx)
	}
	if b.tasks > 0 && err == nil {
		err = b.costOfTask(ctx)
	}
	if b.count > 0 && err == nil {
		err = b.againstCopy(ctx)
	}
	return err
}

func (b *bench) printf(format string, arguments ...any) { fmt.Fprintf(b.out, format, arguments...) }
