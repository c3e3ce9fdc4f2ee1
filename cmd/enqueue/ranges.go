package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/input/names"
	"lpscreen/internal/report"
	"lpscreen/internal/study"
)

type rangesFlags struct {
	questionFlags
	rows, columns []string
}

func rangesCommand() *cobra.Command {
	var f rangesFlags
	cmd := &cobra.Command{
		Use:   "ranges MODEL",
		Short: "Find the true price of each right-hand side and cost, and how far it holds",
		Long: `For each row's right-hand side and each column's cost, find the slope of the objective
on either side, and the value at which that slope ends. Unlike the ranging of one
basis, this is right on degenerate models, and looks past changes of basis.

A slope is infinite where any move leaves no optimum. MODEL is an MPS or LP file, or
a saved base. Without --row and --column, all rows and columns are listed.`,
		Example: `  enqueue ranges plan.mps
  enqueue ranges plan.mps --row 'DEMAND*' --row CO2 --column gas
  enqueue ranges --base plan --row '*' -o prices.csv`,
		Args: func(cmd *cobra.Command, arguments []string) error { return f.expect(cmd, arguments) },
		RunE: f.run,
	}
	f.register(cmd, report.Table, report.CSV, report.JSONL, report.Workbook)
	cmd.Flags().StringArrayVar(&f.rows, "row", nil, "list the rows with this `name`, in which * is any run of characters; repeatable")
	cmd.Flags().StringArrayVar(&f.columns, "column", nil, "list the columns with this `name`, likewise")
	return cmd
}

func (f *rangesFlags) run(cmd *cobra.Command, arguments []string) error {
	q, err := f.open(cmd, arguments)
	if err != nil {
		return err
	}
	defer q.output.discard()
	all := len(f.rows)+len(f.columns) == 0
	rows, rowsErr := selectNames("row", q.Model.RowNames, f.rows, all)
	columns, columnsErr := selectNames("column", q.Model.ColNames, f.columns, all)
	if err := errors.Join(rowsErr, columnsErr); err != nil {
		return err
	}
	base, err := q.solve(cmd)
	if err != nil {
		return err
	}
	bar := newProgress(cmd, "ranging", len(rows)+len(columns))
	ranges, err := study.Ranges(cmd.Context(), base, study.RangeOptions{Rows: rows, Columns: columns, Threads: q.solving.Threads, Progress: bar.set})
	bar.close()
	if err != nil {
		return questionError(err)
	}
	if err := q.finish(report.WriteRanges(q.output, q.heading(base), ranges, q.options)); err != nil {
		return err
	}
	if failed := slices.DeleteFunc(ranges, func(r study.Range) bool { return r.Message == "" }); len(failed) > 0 {
		return cli.WithStatus(cli.ExitUnanswered, fmt.Errorf("%d of %d ranges lack a side: %s", len(failed), len(ranges), failed[0].Message))
	}
	return nil
}

// selectNames returns the indices that any of the patterns matches, or all, in ascending order.
func selectNames(noun string, list, patterns []string, all bool) (selected []int32, err error) {
	index, chosen := names.NewIndex(noun, list), slices.Repeat([]bool{all}, len(list))
	for _, pattern := range patterns {
		matches, err := index.Match(pattern)
		if err != nil {
			return nil, cli.BadInput(fmt.Errorf("--%s: %w", noun, err))
		}
		for _, k := range matches {
			chosen[k] = true
		}
	}
	for k := range list {
		if chosen[k] {
			selected = append(selected, int32(k))
		}
	}
	return selected, nil
}
