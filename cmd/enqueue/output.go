package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"lpscreen/internal/cases"
	"lpscreen/internal/cli"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
)

// outputFlags choose how and where results are written.
type outputFlags struct {
	format, path string
	top          int
	worst        bool
}

func (o *outputFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&o.format, "format", "", "table, csv, jsonl or xlsx (default: by the extension of --output, else table)")
	flags.StringVarP(&o.path, "output", "o", "", "write to this `file`, not to standard output")
	flags.IntVar(&o.top, "top", 0, fmt.Sprintf("only the first `N` of the ranking (default: up to %d in a table, else all in file order)", report.DefaultTableRows))
	flags.BoolVar(&o.worst, "worst", false, "rank the worst first: infeasible candidates, then the largest loss")
}

func (o *outputFlags) options() (options report.Options, err error) {
	options = report.Options{Format: report.FormatOf(o.path), Top: o.top, Worst: o.worst}
	if o.format != "" {
		options.Format, err = report.ParseFormat(o.format)
	}
	if o.worst && o.top == 0 && (options.Format == report.CSV || options.Format == report.JSONL) {
		options.Top = math.MaxInt // the order is all that the flag can mean here
	}
	return options, errors.Join(cli.BadInput(err), checkTop(o.top))
}

// reserve checks the flags and opens the destination, before any long work.
func (o *outputFlags) reserve(cmd *cobra.Command) (*sink, error) {
	options, err := o.options()
	if err != nil {
		return nil, err
	}
	s := &sink{format: options.Format}
	d, err := s.add(cmd, o.path, func(w io.Writer, heading report.Heading) report.Writer {
		return report.NewWriter(w, heading, options)
	})
	if err != nil {
		return nil, err
	}
	options.Terminal = isTerminal(d.Writer)
	s.streamsToTerminal = options.Terminal && options.Format != report.Table && options.Top == 0
	if options.Terminal && options.Format == report.Workbook {
		s.discard()
		return nil, cli.BadInputf("a workbook cannot be shown on a terminal: name a file with -o")
	}
	return s, nil
}

// open is reserve followed by start.
func (o *outputFlags) open(cmd *cobra.Command, heading report.Heading) (*sink, error) {
	s, err := o.reserve(cmd)
	if err == nil {
		s.start(heading)
	}
	return s, err
}

// sink writes the results of a command to each of its destinations.
type sink struct {
	cmd               *cobra.Command
	outputs           []output
	format            report.Format
	refusal           error // why the format cannot hold the batch
	unanswered        int
	caseFailure       error
	streamsToTerminal bool
}

type output struct {
	destination *destination
	newWriter   func(io.Writer, report.Heading) report.Writer
	writer      report.Writer
}

func (s *sink) add(cmd *cobra.Command, path string, newWriter func(io.Writer, report.Heading) report.Writer) (*destination, error) {
	d, err := openDestination(cmd, path)
	if err == nil {
		s.cmd, s.outputs = cmd, append(s.outputs, output{destination: d, newWriter: newWriter})
	}
	return d, err
}

// addPage adds the HTML report, with the top best candidates.
func (s *sink) addPage(cmd *cobra.Command, path string, top int) error {
	d, err := s.add(cmd, path, func(w io.Writer, heading report.Heading) report.Writer {
		return report.NewPage(w, heading, top)
	})
	if err == nil && isTerminal(d.Writer) {
		return cli.BadInputf("an HTML page cannot be shown on a terminal: name a file for it")
	}
	return err
}

// start also warns of each case without an optimum, unless a table on standard output will.
func (s *sink) start(heading report.Heading) {
	if s.format != report.Table || s.outputs[0].destination.file != nil {
		warn(s.cmd, heading.CaseWarnings()...)
	}
	s.caseFailure = caseFailure(heading.Cases)
	s.refusal = cli.BadInput(s.format.Check(&heading))
	for k, o := range s.outputs {
		s.outputs[k].writer = o.newWriter(o.destination, heading)
	}
}

// Write takes the next result, and does not retain it.
func (s *sink) Write(result *sensitivity.Result) error {
	if s.refusal != nil {
		return s.refusal
	}
	if report.Unanswered(result) {
		s.unanswered++
	}
	for _, o := range s.outputs {
		if err := o.writer.Write(result); err != nil {
			return err
		}
	}
	return nil
}

// finish completes the outputs. Its error also tells of failed or invalid candidates, and of failed cases.
func (s *sink) finish() error {
	if s.refusal != nil {
		return s.refusal
	}
	for _, o := range s.outputs {
		if err := o.writer.Close(); err != nil {
			return err
		}
		if err := o.destination.commit(); err != nil {
			return err
		}
	}
	return cmp.Or(cli.Unanswered(s.unanswered), s.caseFailure)
}

// caseFailure ends a finished job in which the solve of a case failed. It is nil if none did.
func caseFailure(outcomes []cases.Outcome) error {
	for _, outcome := range outcomes {
		if outcome.Status == lp.Failed {
			return cli.WithStatus(cli.ExitUnanswered, fmt.Errorf("the solve of the case %s failed", outcome.Name))
		}
	}
	return nil
}

// discard removes the files that finish has not completed.
func (s *sink) discard() {
	for _, o := range s.outputs {
		o.destination.discard()
	}
}
