package main

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
)

type screenFlags struct {
	method  methodFlags
	input   inputFlags
	output  outputFlags
	threads threadsFlag
	page    string
}

func screenCommand() *cobra.Command {
	var f screenFlags
	cmd := &cobra.Command{
		Use:   "screen MODEL CANDIDATES",
		Short: "Screen a file of candidates in this process",
		Long: `Solve MODEL once, then judge each candidate alone against it.

MODEL is an MPS or LP file. CANDIDATES holds new columns or scenarios as CSV, JSON
Lines or a workbook. Either may be compressed, and one may be - for standard input.`,
		Example: `  enqueue screen plan.mps candidates.csv
  enqueue screen plan.mps candidates.xlsx --break-even --top 10
  enqueue screen plan.mps candidates.csv --method hybrid -o results.xlsx --report report.html
  enqueue screen plan.lp scenarios.jsonl --format csv > results.csv`,
		Args: expect("MODEL", "CANDIDATES"),
		RunE: func(cmd *cobra.Command, arguments []string) error { return f.run(cmd, arguments[0], arguments[1]) },
	}
	f.method.register(cmd)
	f.input.register(cmd)
	f.output.register(cmd)
	f.threads.register(cmd)
	cmd.Flags().StringVar(&f.page, "report", "", "also write an HTML report to this `file`")
	return cmd
}

func (f *screenFlags) run(cmd *cobra.Command, modelPath, candidatesPath string) error {
	options, methodErr := f.method.options()
	threads, threadsErr := f.threads.apply()
	if err := errors.Join(methodErr, threadsErr, f.checkOutputs(modelPath, candidatesPath)); err != nil {
		return err
	}
	results, err := f.output.reserve(cmd)
	if err != nil {
		return err
	}
	defer results.discard()
	if f.page != "" {
		if err := results.addPage(cmd, f.page, f.output.top); err != nil {
			return err
		}
	}
	base, candidates, err := f.input.prepare(cmd, modelPath, candidatesPath,
		sensitivity.BaseOptions{Threads: threads, Vertex: options.Method == sensitivity.Hybrid}, nil)
	if err != nil {
		return err
	}
	defer candidates.Close()
	results.start(report.Heading{
		Batch: filepath.Base(inputName(candidatesPath)), Base: filepath.Base(inputName(modelPath)), Method: options.Method,
		Maximize: base.Model.Maximize, BaseObjective: base.Solution.Objective, Candidates: candidates.Len(),
		Warnings: slices.Concat(base.Model.Warnings, candidates.Warnings()),
	})

	bar, done := &progress{}, 0
	if !results.streamsToTerminal {
		bar = newProgress(cmd, "screening", candidates.Len())
	}
	err = base.ScreenAll(cmd.Context(), options, threads, candidates.All(), func(result *sensitivity.Result) error {
		done++
		bar.set(done)
		return results.Write(result)
	})
	bar.close()
	if err != nil {
		return err
	}
	return results.finish()
}

func (f *screenFlags) checkOutputs(inputs ...string) error {
	if f.page == standardStream && (f.output.path == "" || f.output.path == standardStream) {
		return cli.BadInputf("the results and the report cannot both go to standard output")
	}
	return errors.Join(refuseOverwrite(f.output.path, inputs...), refuseOverwrite(f.page, append(inputs, f.output.path)...))
}
