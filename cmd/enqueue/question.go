package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/study"
)

// questionFlags are those that ranges, curve and choose share.
type questionFlags struct {
	stored       string
	database     databaseFlag
	threads      threadsFlag
	formats      []report.Format // the first is the default
	format, path string
}

func (f *questionFlags) register(cmd *cobra.Command, formats ...report.Format) {
	f.formats = formats
	flags := cmd.Flags()
	flags.StringVar(&f.stored, "base", "", "in place of MODEL, the newest version of the stored base with this `name`")
	flags.StringVar(&f.format, "format", "", f.formatNames()+" (default: by the extension of --output, else table)")
	flags.StringVarP(&f.path, "output", "o", "", "write to this `file`, not to standard output")
	f.database.add(cmd)
	f.threads.register(cmd)
}

func (f *questionFlags) formatNames() string {
	names := make([]string, len(f.formats))
	for k, format := range f.formats {
		names[k] = string(format)
	}
	return strings.Join(names[:len(names)-1], ", ") + " or " + names[len(names)-1]
}

// expect accepts MODEL, unless --base stands for it, and then exactly the named arguments.
func (f *questionFlags) expect(cmd *cobra.Command, arguments []string, names ...string) error {
	switch {
	case f.stored == "":
		return expect(append([]string{"MODEL (or --base NAME)"}, names...)...)(cmd, arguments)
	case len(arguments) == len(names):
		return nil
	default:
		return cli.BadInputf("%s --base takes %s", cmd.Name(), cmp.Or(strings.Join(names, " and "), "no MODEL"))
	}
}

// inquiry is a question whose model has been read and whose output is open.
type inquiry struct {
	*loadedModel
	name      string
	arguments []string // those after MODEL
	solving   sensitivity.BaseOptions
	output    *destination
	options   report.Options
}

// open checks the flags and opens the output before it reads the model. The caller discards the output.
func (f *questionFlags) open(cmd *cobra.Command, arguments []string) (*inquiry, error) {
	q := &inquiry{name: f.stored, arguments: arguments, solving: sensitivity.BaseOptions{Vertex: true}}
	var threadsErr, formatErr error
	q.solving.Threads, threadsErr = f.threads.apply()
	q.options.Format, formatErr = f.chosenFormat()
	err := errors.Join(threadsErr, formatErr, refuseOverwrite(f.path, arguments[:min(len(arguments), f.files())]...))
	if err != nil {
		return nil, err
	}
	if q.output, err = openDestination(cmd, f.path); err != nil {
		return nil, err
	}
	q.options.Terminal = isTerminal(q.output.Writer)
	switch {
	case q.options.Terminal && slices.Contains([]report.Format{report.Workbook, report.SVG, report.HTML}, q.options.Format):
		err = cli.BadInputf("the format %s cannot be shown on a terminal: name a file with -o", q.options.Format)
	case f.stored != "":
		err = q.loadStored(cmd, &f.database)
	case len(arguments) > 1 && arguments[0] == standardStream && arguments[1] == standardStream:
		err = cli.BadInputf("the model and the candidates cannot both come from standard input")
	default:
		q.name, q.arguments = filepath.Base(inputName(arguments[0])), arguments[1:]
		q.loadedModel, err = loadModel(cmd, arguments[0])
	}
	if err != nil {
		q.output.discard()
		return nil, err
	}
	return q, nil
}

// files is how many of the first arguments may name files.
func (f *questionFlags) files() int {
	if f.stored != "" {
		return 1
	}
	return 2
}

func (f *questionFlags) chosenFormat() (report.Format, error) {
	name := cmp.Or(f.format, strings.TrimPrefix(filepath.Ext(f.path), "."))
	switch format := report.Format(strings.ToLower(name)); {
	case slices.Contains(f.formats, format):
		return format, nil
	case f.format != "":
		return "", cli.BadInputf("unknown format %q: use %s", f.format, f.formatNames())
	case format == "" || format == "txt" || strings.HasPrefix(f.path, "/dev/"):
		return f.formats[0], nil
	default:
		return "", cli.BadInputf("the extension of %s names no format: use %s, or --format", f.path, f.formatNames())
	}
}

func (q *inquiry) loadStored(cmd *cobra.Command, database *databaseFlag) error {
	base, err := database.loadBase(cmd, q.name)
	if err == nil {
		q.loadedModel = &loadedModel{Model: base.Model, saved: base}
	}
	return err
}

func (q *inquiry) solve(cmd *cobra.Command) (*sensitivity.Base, error) {
	defer newProgress(cmd, "solving the base", 0).close()
	return q.base(cmd.Context(), q.solving)
}

func (q *inquiry) heading(base *sensitivity.Base) report.Heading {
	return report.Heading{Base: q.name, Maximize: base.Model.Maximize, BaseObjective: base.Solution.Objective, Warnings: base.Model.Warnings}
}

// finish puts the output in its place, unless writing it has failed.
func (q *inquiry) finish(writeErr error) error {
	if writeErr != nil {
		return fmt.Errorf("cannot write the results: %w", writeErr)
	}
	return q.output.commit()
}

// questionError gives an error of package study its exit status.
func questionError(err error) error {
	if errors.Is(err, study.ErrUnchecked) {
		return cli.WithStatus(cli.ExitUnanswered, err)
	}
	return err
}
