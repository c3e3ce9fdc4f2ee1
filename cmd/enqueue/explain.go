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
	"lpscreen/internal/jobs"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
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
	change  *lp.Change
	options sensitivity.Options
	heading report.Heading // with at least one case
	// under returns the solve of the case of that index, which has an optimum.
	under func(k int) (*cases.Solved, error)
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
	return find(cmd, arguments, options, func(q *question) error { return f.explain(cmd, q) })
}

func (f *explainFlags) explain(cmd *cobra.Command, q *question) error {
	bar := newProgress(cmd, "screening", 0)
	explained, err := q.answer(cmd.Context(), f.caseName)
	bar.close()
	if err != nil {
		return err
	}
	explained.Rows, explained.Terminal = f.top, isTerminal(cmd.OutOrStdout())
	write := explained.WriteText
	if f.asJSON {
		write = explained.WriteJSON
		warn(cmd, explained.Heading.CaseWarnings()...)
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
	outcomes := q.heading.Cases
	chosen := slices.IndexFunc(outcomes, func(c cases.Outcome) bool { return c.Name == caseName || caseName == "" && c.Status == lp.Optimal })
	switch err := cases.RequireOptimum(outcomes); {
	case err != nil:
		return nil, err
	case chosen < 0:
		return nil, cli.BadInputf("--case names %q, but there is no such case", caseName)
	case outcomes[chosen].Status != lp.Optimal:
		return nil, cli.BadInputf("the case %s has no optimum (%s): %s", caseName, outcomes[chosen].Status, outcomes[chosen].Message)
	}
	x := &report.Explained{Heading: q.heading}
	for k, outcome := range outcomes {
		if outcome.Status != lp.Optimal {
			continue
		}
		under, err := q.under(k)
		if err != nil {
			return nil, err
		}
		var result sensitivity.Result
		if screener := under.NewScreener(q.options); k != chosen {
			result, err = screener.Screen(ctx, q.change)
		} else if x.Explanation, err = screener.Explain(ctx, q.change); err == nil {
			result = x.Result
		}
		if err != nil {
			return nil, err
		}
		if outcome.Name != "" {
			x.Cases = append(x.Cases, result)
		}
	}
	return x, nil
}

// solveStudy gives the question the cases and the watched values of a study.
func (q *question) solveStudy(ctx context.Context, base *sensitivity.Base, study cases.Study) error {
	solved, err := study.Solve(ctx, base, runtime.GOMAXPROCS(0))
	if err == nil {
		q.heading.Maximize, q.heading.Watched, q.heading.Cases = base.Model.Maximize, study.Watch.Keys(), cases.Outcomes(solved)
		q.under = func(k int) (*cases.Solved, error) { return solved[k], nil }
	}
	return err
}

// fromBatch keeps the method of the batch, so that the branch is the one that was stored.
func (f *explainFlags) fromBatch(cmd *cobra.Command, arguments []string, asked sensitivity.Options, explain func(*question) error) error {
	ctx := cmd.Context()
	s, err := f.database.open(ctx)
	if err != nil {
		return err
	}
	defer s.Close()
	batch, err := s.Batch(ctx, arguments[0])
	if err != nil {
		return err
	}
	q := &question{options: batch.Options, heading: batchHeading(batch)}
	q.options.BatchSize = batch.Candidates
	q.options.BreakEven = q.options.BreakEven || asked.BreakEven
	q.options.CompareCold = q.options.CompareCold || asked.CompareCold
	if cmd.Flags().Changed("time-limit") {
		q.options.TimeLimit = asked.TimeLimit
	}
	if q.change, err = s.Candidate(ctx, batch, arguments[1]); err != nil {
		return err
	}
	warn(cmd, q.heading.Warnings...)
	if err := f.studyOfBatch(cmd, s, batch, q); err != nil {
		return err
	}
	return explain(q)
}

func (f *explainFlags) studyOfBatch(cmd *cobra.Command, s *store.Store, batch store.Batch, q *question) error {
	ctx, stored := cmd.Context(), q.heading.Cases
	hasCases := len(stored) > 0 && stored[0].Name != ""
	asked := len(f.study.watch) > 0 || f.study.measures != ""
	switch {
	// A batch without cases has not kept which values of its scenarios are relative.
	case f.study.cases != "", asked && hasCases:
		return cli.BadInputf("a batch keeps its own cases: for others, or to watch more under them, give explain the files")
	case !asked && len(stored) > 0:
		q.under = func(k int) (*cases.Solved, error) { return jobs.LoadCase(ctx, s, batch, stored[k].Name) }
		return nil
	}
	base, err := s.LoadBase(ctx, batch.Base.ID)
	if err != nil {
		return err
	}
	study, err := f.study.read(cmd, base.Model, f.input.Options)
	if err != nil {
		return err
	}
	return q.solveStudy(ctx, base, study)
}

func (f *explainFlags) fromFiles(cmd *cobra.Command, arguments []string, options sensitivity.Options, explain func(*question) error) error {
	if err := f.study.check(arguments[:2]...); err != nil {
		return err
	}
	loaded, err := loadModel(cmd, arguments[0])
	if err != nil {
		return err
	}
	study, err := f.study.read(cmd, loaded.Model, f.input.Options)
	if err != nil {
		return err
	}
	q := &question{options: options}
	find := func(list *candidates.List) (err error) {
		q.change, err = findCandidate(list, inputName(arguments[1]), arguments[2])
		return err
	}
	base, list, err := f.input.prepareLoaded(cmd, loaded, arguments[1], sensitivity.BaseOptions{Threads: runtime.GOMAXPROCS(0)}, find)
	if err != nil {
		return err
	}
	defer list.Close()
	q.options.BatchSize = list.Len() // so that the branch is the one that screen takes
	q.heading.Warnings = slices.Concat(base.Model.Warnings, f.study.warnings, list.Warnings())
	if err := q.solveStudy(cmd.Context(), base, study); err != nil {
		return err
	}
	return explain(q)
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
