package main

import (
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
)

type explainFlags struct {
	method   methodFlags
	input    inputFlags
	asJSON   jsonFlag
	database databaseFlag
	top      int
}

// question is a candidate with all that screening it needs.
type question struct {
	base    *sensitivity.Base
	options sensitivity.Options
	change  *lp.Change
}

func explainCommand() *cobra.Command {
	var f explainFlags
	cmd := &cobra.Command{
		Use:   "explain {BATCH | MODEL CANDIDATES} CANDIDATE",
		Short: "Tell why one candidate got its result",
		Long: `Screen one candidate again, and tell why its branch was taken, which rows' prices
make it pay or not, and which activities it displaces.

With BATCH, the base, the candidate and the method come from Postgres, and nothing
stored changes. With MODEL and CANDIDATES, no server is needed.`,
		Example: `  enqueue explain spring rye
  enqueue explain plan.mps candidates.csv rye --break-even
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
	f.asJSON.register(cmd)
	f.database.add(cmd)
	cmd.Flags().IntVar(&f.top, "top", report.DefaultExplainRows, "show `N` lines of each list; 0 shows all, as JSON does")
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
	explanation, err := q.base.NewScreener(q.options).Explain(cmd.Context(), q.change)
	bar.close()
	switch {
	case err != nil:
	case bool(f.asJSON):
		err = report.WriteExplanationJSON(cmd.OutOrStdout(), explanation)
	default:
		err = report.WriteExplanation(cmd.OutOrStdout(), explanation, f.top)
	}
	if err == nil && report.Unanswered(&explanation.Result) {
		return cli.Unanswered(1)
	}
	return err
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
	q.base, err = s.LoadBase(ctx, batch.Base.ID)
	return q, err
}

func (f *explainFlags) fromFiles(cmd *cobra.Command, arguments []string, options sensitivity.Options) (question, error) {
	var change *lp.Change
	find := func(candidates *candidates.List) (err error) {
		change, err = findCandidate(candidates, inputName(arguments[1]), arguments[2])
		return err
	}
	base, candidates, err := f.input.prepare(cmd, arguments[0], arguments[1],
		sensitivity.BaseOptions{Threads: runtime.GOMAXPROCS(0), Vertex: options.Method == sensitivity.Hybrid}, find)
	if err != nil {
		return question{}, err
	}
	defer candidates.Close()
	return question{base, options, change}, nil
}

func findCandidate(candidates *candidates.List, file, name string) (*lp.Change, error) {
	hint, folded := "", strings.ToLower(name)
	for change, err := range candidates.All() {
		switch {
		case err != nil || change.Name == name:
			return change, err
		case hint == "" && strings.Contains(strings.ToLower(change.Name), folded):
			hint = fmt.Sprintf("; did you mean %q?", change.Name)
		}
	}
	return nil, cli.BadInputf("%s has no candidate named %q%s", file, name, hint)
}
