package main

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"lpscreen/internal/cases"
	"lpscreen/internal/cli"
	"lpscreen/internal/design"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/study"
)

type screenFlags struct {
	method  methodFlags
	input   inputFlags
	study   studyFlags
	output  outputFlags
	threads threadsFlag
	page    string
	best    bestFlag
}

func screenCommand() *cobra.Command {
	var f screenFlags
	cmd := &cobra.Command{
		Use:   "screen MODEL CANDIDATES",
		Short: "Screen a file of candidates in this process",
		Long: `Solve MODEL once, then judge each candidate alone against it.

MODEL is an MPS or LP file, or a base saved by 'enqueue solve --save'. CANDIDATES
holds new columns or scenarios as CSV, JSON Lines or a workbook. Any file may be
compressed, and one may be - for standard input.`,
		Example: `  enqueue screen plan.mps candidates.csv
  enqueue screen plan.mps candidates.xlsx --break-even --top 10
  enqueue screen plan.mps candidates.csv --best 10
  enqueue screen plan.mps candidates.csv -o results.xlsx --report report.html
  enqueue screen plan.mps offers.csv --cases prices.csv --watch row:CO2 --watch 'price:DEMAND*'
  enqueue screen plan.lp scenarios.jsonl --format csv > results.csv`,
		Args: expect("MODEL", "CANDIDATES"),
		RunE: func(cmd *cobra.Command, arguments []string) error { return f.run(cmd, arguments[0], arguments[1]) },
	}
	f.method.register(cmd)
	f.input.register(cmd)
	f.study.register(cmd)
	f.output.register(cmd)
	f.threads.register(cmd)
	f.best.register(cmd)
	cmd.Flags().StringVar(&f.page, "report", "", "also write an HTML report to this `file`")
	return cmd
}

func (f *screenFlags) run(cmd *cobra.Command, modelPath, candidatesPath string) error {
	options, methodErr := f.method.options()
	threads, threadsErr := f.threads.apply()
	inputs := append(f.study.paths(), modelPath, candidatesPath)
	if err := errors.Join(methodErr, threadsErr, f.study.check(modelPath, candidatesPath), f.checkOutputs(inputs...), f.best.apply(cmd, &f.output)); err != nil {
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
	loaded, err := loadModel(cmd, modelPath)
	if err != nil {
		return err
	}
	study, err := f.study.read(cmd, loaded.Model, f.input.Options)
	if err != nil {
		return err
	}
	base, list, err := f.input.prepareLoaded(cmd, loaded, candidatesPath,
		sensitivity.BaseOptions{Threads: threads, Vertex: options.Method == sensitivity.Hybrid}, nil)
	if err != nil {
		return err
	}
	defer list.Close()
	breakEvenWarnings, err := warnOfBreakEven(cmd, options, list)
	if err != nil {
		return err
	}
	options.BatchSize = list.Len()
	return runStudy(cmd, &cases.Run{Study: study, Base: base, Options: options, Threads: threads, Candidates: list.All()}, results, report.Heading{
		Batch: filepath.Base(inputName(candidatesPath)), Base: filepath.Base(inputName(modelPath)), Method: options.Method,
		Maximize: base.Model.Maximize, BaseObjective: base.Solution.Objective, Candidates: list.Len(),
		Warnings: slices.Concat(base.Model.Warnings, f.study.warnings, list.Warnings(), breakEvenWarnings),
		Costs:    costsIn(list), Best: int(f.best),
	})
}

// runStudy runs a study with a progress bar, and writes its results.
func runStudy(cmd *cobra.Command, run *cases.Run, results *sink, heading report.Heading) error {
	bar, done := &progress{}, 0
	defer func() { bar.close() }()
	if len(run.Cases) > 0 {
		bar = newProgress(cmd, "cases", heading.Candidates*len(run.Cases))
	}
	run.Progress = func() {
		done++
		bar.set(done)
	}
	run.Begin = func(outcomes []cases.Outcome) error {
		bar.close()
		heading.Watched, heading.Cases = run.Watch.Keys(), outcomes
		results.start(heading)
		if !results.streamsToTerminal && done == 0 {
			bar = newProgress(cmd, "screening", heading.Candidates*len(cases.Shares(outcomes)))
		}
		return nil
	}
	run.Emit = results.Write
	if heading.Best > 0 {
		run.Screen = study.Best{Count: heading.Best, Progress: func(done int) { bar.set(done) }}.ScreenAll
	}
	if err := run.Do(cmd.Context()); err != nil {
		return err
	}
	bar.close()
	return results.finish()
}

// warnOfBreakEven prints and returns the reasons why --break-even will leave results empty.
func warnOfBreakEven(cmd *cobra.Command, options sensitivity.Options, list *candidates.List) ([]string, error) {
	if !options.BreakEven {
		return nil, nil
	}
	warnings, err := design.BreakEvenWarnings(list.All())
	warn(cmd, warnings...)
	return warnings, err
}

func (f *screenFlags) checkOutputs(inputs ...string) error {
	if f.page == standardStream && (f.output.path == "" || f.output.path == standardStream) {
		return cli.BadInputf("the results and the report cannot both go to standard output")
	}
	return errors.Join(refuseOverwrite(f.output.path, inputs...), refuseOverwrite(f.page, append(inputs, f.output.path)...))
}
