package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/study"
)

// refusalLimit is how many refused candidates an error names.
const refusalLimit = 10

type chooseFlags struct {
	questionFlags
	input     inputFlags
	atMost    int
	minimums  bool
	budget    float64
	timeLimit time.Duration
}

func chooseCommand() *cobra.Command {
	var f chooseFlags
	cmd := &cobra.Command{
		Use:   "choose MODEL CANDIDATES",
		Short: "Find the best set of candidates under a count and a budget",
		Long: `Find the set of candidates that is best together, and prove it. Candidates compete
for the same resources or need each other, so this is seldom the top of the ranking.

A candidate is a column, or a bundle with its own rows, that may stay unused. Its
investment counts against the budget, and its fixed_cost worsens the objective when
it is chosen. MODEL is an MPS or LP file, or a saved base.

At the time limit, or at Ctrl-C, it gives the best set so far, with a bound on all others.`,
		Example: `  enqueue choose plan.mps offers.csv --at-most 5
  enqueue choose plan.mps projects.jsonl --budget 2e6 --time-limit 10m --format json
  enqueue choose --base plan offers.xlsx --at-most 3 --budget 500`,
		Args: func(cmd *cobra.Command, arguments []string) error { return f.expect(cmd, arguments, "CANDIDATES") },
		RunE: f.run,
	}
	f.register(cmd, report.Table, report.JSON)
	f.input.register(cmd)
	flags := cmd.Flags()
	flags.IntVar(&f.atMost, "at-most", 0, "choose no more than `K` candidates (default: any number)")
	flags.Float64Var(&f.budget, "budget", 0, "the most that their investments add up to (default: no limit)")
	flags.BoolVar(&f.minimums, "minimums", false, "take a candidate that must be used as a minimum lot: all that it asks, or nothing")
	flags.DurationVar(&f.timeLimit, "time-limit", time.Minute, "stop the search after this long; 0 means never")
	return cmd
}

func (f *chooseFlags) limits(cmd *cobra.Command) (study.Limits, error) {
	limits := study.Limits{Count: math.MaxInt, Budget: math.Inf(1)}
	if cmd.Flags().Changed("at-most") {
		limits.Count = f.atMost
	}
	if cmd.Flags().Changed("budget") {
		limits.Budget = f.budget
	}
	if limits.Count < 0 || !(limits.Budget >= 0) || f.timeLimit < 0 {
		return limits, cli.BadInputf("--at-most, --budget and --time-limit must be zero or more")
	}
	return limits, nil
}

func (f *chooseFlags) run(cmd *cobra.Command, arguments []string) error {
	limits, err := f.limits(cmd)
	if err != nil {
		return err
	}
	q, err := f.open(cmd, arguments)
	if err != nil {
		return err
	}
	defer q.output.discard()
	changes, invalid, err := f.readOptions(cmd, q)
	if err != nil {
		return err
	}
	base, err := q.solve(cmd)
	if err != nil {
		return err
	}
	ctx := cmd.Context()
	if f.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, f.timeLimit)
		defer cancel()
	}
	bar := newProgress(cmd, "choosing", 0)
	choice, err := study.Choose(ctx, base, changes, study.ChooseOptions{
		Limits: limits, Minimums: f.minimums, Threads: q.solving.Threads,
		Progress: func(gain, bound float64) {
			bar.say(fmt.Sprintf("choosing: the best set gains %s, and none more than %s", report.Number(gain), report.Number(bound)))
		},
	})
	bar.close()
	if err != nil {
		return questionError(err)
	}
	heading := q.heading(base)
	heading.Candidates = len(changes)
	if err := q.finish(report.WriteChoice(q.output, heading, choice, q.options.Format)); err != nil {
		return err
	}
	if !choice.Proven && !choice.Stopped {
		return questionError(fmt.Errorf("the choice is not proven: %w", study.ErrUnchecked))
	}
	return cli.Unanswered(invalid)
}

// readOptions reads the candidates, and refuses those that cannot be chosen. It leaves out and counts invalid ones.
func (f *chooseFlags) readOptions(cmd *cobra.Command, q *inquiry) (changes []*lp.Change, invalid int, err error) {
	f.input.Choosing = true
	list, err := f.input.readCandidates(cmd, q.arguments[0], q.Model)
	if err != nil {
		return nil, 0, err
	}
	defer list.Close()
	if list.Len() > study.MaxOptions {
		return nil, 0, cli.BadInputf("choose takes at most %s candidates, and %s has %s",
			report.Count(study.MaxOptions), inputName(q.arguments[0]), report.Count(list.Len()))
	}
	var refusals []error
	invested := false
	for change, err := range list.All() {
		if err != nil {
			return nil, 0, err
		}
		switch err := study.CheckOption(q.Model, change, f.minimums); {
		case err == nil:
			changes, invested = append(changes, change), invested || change.Investment > 0
		case f.input.SkipInvalid:
			invalid++
			warn(cmd, err.Error()+"; it is left out")
		default:
			refusals = append(refusals, fmt.Errorf("%s: %w", inputName(q.arguments[0]), err))
		}
	}
	if len(refusals) > 0 {
		return nil, 0, refuseOptions(refusals)
	}
	if cmd.Flags().Changed("budget") && !invested {
		warn(cmd, "no candidate has an investment, so --budget limits nothing")
	}
	return changes, invalid, nil
}

func refuseOptions(refusals []error) error {
	if more := len(refusals) - refusalLimit; more > 0 {
		refusals = append(refusals[:refusalLimit], fmt.Errorf("… and %s more", report.Count(more)))
	}
	return cli.BadInput(errors.Join(append(refusals,
		errors.New("choose takes columns and bundles that may stay unused: --minimums admits minimum lots, and --skip-invalid leaves the others out"))...))
}
