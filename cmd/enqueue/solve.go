package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"lpscreen/internal/basefile"
	"lpscreen/internal/cli"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/solve"
)

type solveFlags struct {
	threads threadsFlag
	asJSON  jsonFlag
	values  bool
	save    string
}

func solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve one linear program",
		Long: `Solve one linear program, and check the answer against the model as it was given.
MODEL is an MPS or LP file or a saved base, plain or compressed; - is standard input.`,
		Example: `  enqueue solve plan.mps
  enqueue solve plan.lp.gz --format json --values

  # Solve once, screen many times
  enqueue solve plan.mps --save plan.base
  enqueue screen plan.base candidates.csv`,
		Args: expect("MODEL"),
		RunE: func(cmd *cobra.Command, arguments []string) error { return f.run(cmd, arguments[0]) },
	}
	f.threads.register(cmd)
	f.asJSON.register(cmd)
	cmd.Flags().BoolVar(&f.values, "values", false, "also list each column and row, with its level, price and place in the optimal partition")
	cmd.Flags().StringVar(&f.save, "save", "", "write the solved base to this `file`, which is then accepted wherever a MODEL is")
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, path string) error {
	threads, err := f.threads.apply()
	if err != nil {
		return err
	}
	file, err := f.reserve(cmd, path)
	if err != nil {
		return err
	}
	if file != nil {
		defer file.discard()
	}
	loaded, err := loadModel(cmd, path)
	if err != nil {
		return err
	}
	started, bar := time.Now(), newProgress(cmd, "solving", 0)
	solution, base, err := solveLoaded(cmd.Context(), loaded, threads, file != nil)
	bar.close()
	if err != nil {
		return err
	}
	solved := report.Solved{Model: loaded.Model, Solution: solution, Seconds: time.Since(started).Seconds(), Values: f.values}
	if err := solved.Diagnose(cmd.Context()); err != nil {
		return err
	}
	if file != nil && base != nil {
		if err := saveBase(file, base); err != nil {
			return fmt.Errorf("saving the base to %s: %w", f.save, err)
		}
	}
	write, out := solved.WriteText, cmd.OutOrStdout()
	if f.asJSON {
		write = solved.WriteJSON
	}
	if f.save == standardStream {
		out = cmd.ErrOrStderr()
	}
	switch err := write(out); {
	case err != nil:
		return err
	case solution.Status == lp.Failed:
		return cli.WithStatus(cli.ExitUnanswered, fmt.Errorf("the solve failed: %s", solution.Message))
	case file != nil && base == nil:
		return cli.BadInputf("nothing was saved: a base needs an optimum, and the model is %s", solution.Status)
	default:
		return nil
	}
}

// reserve opens the file of --save, if there is one, before the long work.
func (f *solveFlags) reserve(cmd *cobra.Command, modelPath string) (*destination, error) {
	switch {
	case !cmd.Flags().Changed("save"):
		return nil, nil //nolint:nilnil // no file was asked for
	case f.save == "":
		return nil, cli.BadInputf("--save needs the name of a file")
	case f.save == standardStream && isTerminal(cmd.OutOrStdout()):
		return nil, cli.BadInputf("a saved base cannot be shown on a terminal: name a file for it")
	}
	if err := refuseOverwrite(f.save, modelPath); err != nil {
		return nil, err
	}
	return openDestination(cmd, f.save)
}

// solveLoaded returns the solution of a model. If asked to keep the base, it returns that too,
// with all that screening could need of it, provided that there is an optimum.
func solveLoaded(ctx context.Context, loaded *loadedModel, threads int, keep bool) (*solve.Solution, *sensitivity.Base, error) {
	if keep || loaded.saved != nil {
		base, err := loaded.base(ctx, sensitivity.BaseOptions{Threads: threads, Vertex: true, Path: true})
		if err == nil {
			return base.Solution, base, nil
		}
		// The error has no evidence, so a model without an optimum is solved again to report it.
		if _, ok := errors.AsType[*sensitivity.NoOptimumError](err); !ok {
			return nil, nil, err
		}
	}
	solution, err := solve.Solve(ctx, loaded.Model, threads)
	return solution, nil, err
}

// saveBase flushes the file to disk before it takes its name, so that not even a power cut leaves half of it.
func saveBase(to *destination, base *sensitivity.Base) error {
	if err := basefile.WriteFile(to, base); err != nil {
		return err
	}
	if to.final != "" {
		if info, err := to.file.Stat(); err == nil && info.Size() > text.MaxFileBytes {
			return cli.BadInputf("it takes %d bytes, and no file above %d GiB can be read", info.Size(), text.MaxFileBytes>>30)
		}
		if err := to.file.Sync(); err != nil {
			return err
		}
	}
	return to.commit()
}
