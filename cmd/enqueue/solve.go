package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/solve"
)

type solveFlags struct {
	threads threadsFlag
	asJSON  jsonFlag
	values  bool
}

func solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve one linear program",
		Long: `Solve one linear program, and check the answer against the model as it was given.
MODEL is an MPS or LP file, plain or compressed; - is standard input.`,
		Example: `  enqueue solve plan.mps
  enqueue solve plan.lp.gz --format json --values`,
		Args: expect("MODEL"),
		RunE: func(cmd *cobra.Command, arguments []string) error { return f.run(cmd, arguments[0]) },
	}
	f.threads.register(cmd)
	f.asJSON.register(cmd)
	cmd.Flags().BoolVar(&f.values, "values", false, "also list each column and row, with its level, price and place in the optimal partition")
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, path string) error {
	threads, err := f.threads.apply()
	if err != nil {
		return err
	}
	model, err := readModel(cmd, path)
	if err != nil {
		return err
	}
	started, bar := time.Now(), newProgress(cmd, "solving", 0)
	solution, err := solve.Solve(cmd.Context(), model, threads)
	bar.close()
	if err != nil {
		return err
	}
	if solution.Status != lp.Failed {
		solution.Message = diagnose.Describe(model, &lp.Change{}, model, &solution.Answer)
	}
	solved := report.Solved{Model: model, Solution: solution, Seconds: time.Since(started).Seconds(), Values: f.values}
	write := solved.WriteText
	if f.asJSON {
		write = solved.WriteJSON
	}
	if err := write(cmd.OutOrStdout()); err != nil {
		return err
	}
	if solution.Status == lp.Failed {
		return cli.WithStatus(cli.ExitUnanswered, fmt.Errorf("the solve failed: %s", solution.Message))
	}
	return nil
}
