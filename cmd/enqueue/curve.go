package main

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/input/names"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/study"
)

type curveFlags struct {
	questionFlags
	input           inputFlags
	over, rhs, cost string
	from, to        float64
}

func curveCommand() *cobra.Command {
	var f curveFlags
	cmd := &cobra.Command{
		Use:   "curve MODEL {CANDIDATES NAME --over level|cost | --rhs ROW | --cost COLUMN}",
		Short: "Trace the objective along one volume, price or right-hand side",
		Long: `Trace the exact piecewise-linear objective along one quantity: the level or the cost
of the candidate NAME, the right-hand side of a row, or the cost of a column. The
points are both ends and every kink. Over a level, each stretch also has the price
that is worth paying for it.

A level is fixed whatever the candidate's own bounds. A bundle needs a main column.
Without --from and --to the curve shows every kink; a level then starts at 0, unless
its bounds allow less. MODEL is an MPS or LP file, or a saved base.`,
		Example: `  enqueue curve plan.mps offers.csv butter --over level
  enqueue curve plan.mps offers.csv butter --over cost --from 2 --to 9 --format json
  enqueue curve plan.mps --rhs LABOUR -o labour.svg
  enqueue curve --base plan --cost gas -o gas.html`,
		Args: f.check,
		RunE: f.run,
	}
	f.register(cmd, report.Table, report.CSV, report.JSON, report.JSONL, report.Workbook, report.SVG, report.HTML)
	flags := cmd.Flags()
	flags.StringVar(&f.over, "over", "", "the `quantity` of the candidate to move: level or cost")
	flags.StringVar(&f.rhs, "rhs", "", "move the right-hand side of this `row`")
	flags.Float64Var(&f.from, "from", 0, "the lower end (default: below the first kink)")
	flags.Float64Var(&f.to, "to", 0, "the upper end (default: above the last kink)")
	flags.StringVar(&f.cost, "cost", "", "move the cost of this `column`; with --over, what --cost is in screen")
	reader := &cobra.Command{}
	f.input.register(reader)
	flags.AddFlagSet(reader.Flags()) // all but its --cost
	return cmd
}

func (f *curveFlags) check(cmd *cobra.Command, arguments []string) error {
	span := f.span(cmd)
	switch ofBase := f.over == ""; {
	case ofBase && (f.rhs == "") == (f.cost == "") || !ofBase && f.rhs != "":
		return cli.BadInputf("curve takes one of --over level, --over cost, --rhs ROW and --cost COLUMN")
	case !(f.from < lp.Infinity && f.to > -lp.Infinity):
		return cli.BadInputf("--from and --to must be numbers below %g in size", lp.Infinity)
	case span.From.Valid && span.To.Valid && f.from > f.to:
		return cli.BadInputf("--from %v lies above --to %v", f.from, f.to)
	case ofBase:
		return f.expect(cmd, arguments)
	case f.over != string(study.OverLevel) && f.over != string(study.OverCost):
		return cli.BadInputf("--over takes level or cost, not %q", f.over)
	default:
		return f.expect(cmd, arguments, "CANDIDATES", "NAME")
	}
}

// span reads a huge end as a model file does: as none.
func (f *curveFlags) span(cmd *cobra.Command) study.Span {
	end := func(name string, value float64) sensitivity.Optional[float64] {
		if math.Abs(value) >= lp.Infinity {
			value = math.Copysign(math.Inf(1), value)
		}
		return sensitivity.Optional[float64]{Value: value, Valid: cmd.Flags().Changed(name)}
	}
	return study.Span{From: end("from", f.from), To: end("to", f.to)}
}

// tracing finds a curve once the base is solved.
type tracing func(context.Context, *sensitivity.Base, study.Span) (*study.Curve, error)

func (f *curveFlags) run(cmd *cobra.Command, arguments []string) error {
	q, err := f.open(cmd, arguments)
	if err != nil {
		return err
	}
	defer q.output.discard()
	var trace tracing
	switch {
	case f.rhs != "":
		trace, err = alongBase("row", q.Model.RowNames, f.rhs, study.RHSCurve)
	case f.over == "":
		trace, err = alongBase("column", q.Model.ColNames, f.cost, study.CostCurve)
	default:
		trace, err = f.alongCandidate(cmd, q)
	}
	if err != nil {
		return err
	}
	base, err := q.solve(cmd)
	if err != nil {
		return err
	}
	bar := newProgress(cmd, "tracing", 0)
	curve, err := trace(cmd.Context(), base, f.span(cmd))
	bar.close()
	if err != nil {
		return questionError(err)
	}
	return q.finish(report.WriteCurve(q.output, q.heading(base), curve, q.options))
}

func alongBase(
	noun string, list []string, name string, curve func(context.Context, *sensitivity.Base, int32, study.Span) (*study.Curve, error),
) (tracing, error) {
	matches, err := names.NewIndex(noun, list).Match(name)
	if err != nil {
		return nil, cli.BadInput(err)
	}
	if len(matches) > 1 {
		return nil, cli.BadInputf("%q matches %d %ss, and a curve runs along one", name, len(matches), noun)
	}
	return func(ctx context.Context, base *sensitivity.Base, span study.Span) (*study.Curve, error) {
		return curve(ctx, base, matches[0], span)
	}, nil
}

func (f *curveFlags) alongCandidate(cmd *cobra.Command, q *inquiry) (tracing, error) {
	f.input.Cost = f.cost
	list, err := f.input.readCandidates(cmd, q.arguments[0], q.Model)
	if err != nil {
		return nil, err
	}
	defer list.Close()
	change, err := findCandidate(list, inputName(q.arguments[0]), q.arguments[1])
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, base *sensitivity.Base, span study.Span) (*study.Curve, error) {
		return study.CandidateCurve(ctx, base, change, study.Quantity(f.over), span)
	}, cli.BadInput(study.CheckCurve(change))
}
