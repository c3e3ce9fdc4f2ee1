package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lpscreen/internal/cases"
	"lpscreen/internal/cli"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
)

type explainFlags struct {
	method   methodFlags
	input    inputFlags
	study    studyFlags
	asJSON   jsonFlag
	database databaseFlag
	top      int
	caseName string
}

// question is a candidate with all that screening it needs.
type question struct {
	base     *sensitivity.Base
	options  sensitivity.Options
	change   *lp.Change
	study    cases.Study
	warnings []string
}

func explainCommand() *cobra.Command {
	var f explainFlags
	cmd := &cobra.Command{
		Use:   "explain {BATCH | MODEL CANDIDATES} CANDIDATE",
		Short: "Tell why one candidate got its result",
		Long: `Screen one candidate again, and tell why its branch was taken, which rows' prices
make it pay or not, and which activities it displaces.

With BATCH, the base, the candidate, the study and the method come from Postgres, and
nothing stored changes. With MODEL and CANDIDATES, no server is needed.`,
		Example: `  enqueue explain spring rye
  enqueue explain plan.mps candidates.csv rye --break-even
  enqueue explain plan.mps offers.csv rye --cases prices.csv --case dear --watch row:CO2
  enqueue explain plan.mps scenarios.jsonl night_shift --format json`,
		Args: func(_ *cobra.Command, arguments []string) error {
			if len(arguments) != 2 && len(arguments) != 3 {
				return errors.New("explain takes BATCH and CANDIDATE, or MODEL, CANDIDATES and CANDIDATE")
			}
			return nil
		},
		RunE: f.run,
	}
	f.method.register(cmd)
	f.input.register(cmd)
	f.study.register(cmd)
	f.asJSON.register(cmd)
	f.database.add(cmd)
	cmd.Flags().IntVar(&f.top, "top", report.DefaultExplainRows, "show `N` lines of each list; 0 shows all, as JSON does")
	cmd.Flags().StringVar(&f.caseName, "case", "", "give the reasons under the case of this `name` (default: the first)")
	return cmd
}

func (f *explainFlags) run(cmd *cobra.Command, arguments []string) error {
	options, methodErr := f.method.options()
	if err := errors.Join(methodErr, checkTop(f.top)); err != nil {
		return err
	}
	find := f.fromFiles
	if len(arguments) == 2 {
		find = f.fromBatch
	}
	q, err := find(cmd, arguments, options)
	if err != nil {
		return err
	}
	bar := newProgress(cmd, "screening", 0)
	explained, err := q.answer(cmd.Context(), f.caseName)
	bar.close()
	if err != nil {
		return err
	}
	warn(cmd, explained.Heading.CaseWarnings()...)
	explained.Rows, explained.Terminal = f.top, isTerminal(cmd.OutOrStdout())
	write := explained.WriteText
	if f.asJSON {
		write = explained.WriteJSON
	}
	if err := write(cmd.OutOrStdout()); err != nil {
		return err
	}
	for _, result := range append(explained.Cases, explained.Result) {
		if report.Unanswered(&result) {
			return cli.Unanswered(1)
		}
	}
	return caseFailure(explained.Heading.Cases)
}

// answer screens the candidate under every case, and explains it under the one that is named, or else the first.
func (q *question) answer(ctx context.Context, caseName string) (*report.Explained, error) {
	if caseName != "" && !slices.ContainsFunc(q.study.Cases, func(c cases.Case) bool { return c.Name == caseName }) {
		return nil, cli.BadInputf("--case names %q, but there is no such case", caseName)
	}
	solved, err := q.study.Solve(ctx, q.base, runtime.GOMAXPROCS(0))
	if err != nil {
		return nil, err
	}
	x := &report.Explained{Heading: report.Heading{
		Maximize: q.base.Model.Maximize, Warnings: q.warnings, Watched: q.study.Watch.Keys(), Cases: cases.Outcomes(solved),
	}}
	if err := cases.RequireOptimum(x.Heading.Cases); err != nil {
		return nil, err
	}
	for _, under := range solved {
		var result sensitivity.Result
		switch {
		case under.Status != lp.Optimal && under.Name == caseName:
			return nil, cli.BadInputf("the case %s has no optimum (%s): %s", under.Name, under.Status, under.Message)
		case under.Status != lp.Optimal:
			continue
		case x.Explanation == nil && (caseName == "" || under.Name == caseName):
			if x.Explanation, err = under.NewScreener(q.options).Explain(ctx, q.change); err == nil {
				result = x.Result
			}
		default:
			result, err = under.NewScreener(q.options).Screen(ctx, q.change)
		}
		if err != nil {
			return nil, err
		}
		if len(q.study.Cases) > 0 {
			x.Cases = append(x.Cases, result)
		}
	}
	return x, nil
}

// fromBatch keeps the method of the batch, so that the branch is the one that was stored.
func (f *explainFlags) fromBatch(cmd *cobra.Command, arguments []string, asked sensitivity.Options) (q question, err error) {
	ctx := cmd.Context()
	s, err := f.database.open(ctx)
	if err != nil {
		return q, err
	}
	defer s.Close()
	batch, err := s.Batch(ctx, arguments[0])
	if err != nil {
		return q, err
	}
	q.options = batch.Options
	q.options.BreakEven = q.options.BreakEven || asked.BreakEven
	q.options.CompareCold = q.options.CompareCold || asked.CompareCold
	if cmd.Flags().Changed("time-limit") {
		q.options.TimeLimit = asked.TimeLimit
	}
	if q.change, err = s.Candidate(ctx, batch, arguments[1]); err != nil {
		return q, err
	}
	q.warnings = batchHeading(batch).Warnings
	warn(cmd, q.warnings...)
	if q.base, err = s.LoadBase(ctx, batch.Base.ID); err != nil {
		return q, err
	}
	q.study, err = f.study.read(cmd, q.base.Model, f.input.Options)
	return q, err
}

func (f *explainFlags) fromFiles(cmd *cobra.Command, arguments []string, options sensitivity.Options) (q question, err error) {
	if err := f.study.check(arguments[:2]...); err != nil {
		return q, err
	}
	loaded, err := loadModel(cmd, arguments[0])
	if err != nil {
		return q, err
	}
	if q.study, err = f.study.read(cmd, loaded.Model, f.input.Options); err != nil {
		return q, err
	}
	find := func(list *candidates.List) (err error) {
		q.change, err = findCandidate(list, inputName(arguments[1]), arguments[2])
		return err
	}
	base, list, err := f.input.prepareLoaded(cmd, loaded, arguments[1], sensitivity.BaseOptions{Threads: runtime.GOMAXPROCS(0)}, find)
	if err != nil {
		return q, err
	}
	defer list.Close()
	options.BatchSize = list.Len() // so that the branch is the one that screen takes
	q.base, q.options, q.warnings = base, options, slices.Concat(base.Model.Warnings, f.study.warnings, list.Warnings())
	return q, nil
}

func findCandidate(list *candidates.List, file, name string) (*lp.Change, error) {
	hint, folded := "", strings.ToLower(name)
	for change, err := range list.All() {
		switch {
		case err != nil || change.Name == name:
			return change, err
		case hint == "" && strings.Contains(strings.ToLower(change.Name), folded):
			hint = fmt.Sprintf("; did you mean %q?", change.Name)
		}
	}
	return nil, cli.BadInputf("%s has no candidate named %q%s", file, name, hint)
}
