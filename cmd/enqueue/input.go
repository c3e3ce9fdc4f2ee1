package main

import (
	"context"
	"io"
	"os"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/cli/bigpages"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
)

// standardStream is the path that means standard input or output.
const standardStream = "-"

// inputFlags settle what a file of candidates leaves open.
type inputFlags struct{ candidates.Options }

func (f *inputFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.Sheet, "sheet", "", "the worksheet that holds the candidates")
	flags.BoolVar(&f.SkipInvalid, "skip-invalid", false, "record faulty candidates as invalid and run the rest")
	flags.StringVar(&f.Decimal, "decimal", "", "the decimal mark, where the file leaves it open: point or comma")
	flags.StringVar(&f.Encoding, "encoding", "", "the encoding of text that is not Unicode, such as windows-1250")
	flags.StringVar(&f.Profit, "profit", "", "what a profit is in a minimisation: negate or as-cost")
	flags.StringVar(&f.Cost, "cost", "", "what a cost is in a maximisation: negate or as-profit")
	cli.Settings(flags, "decimal", "encoding")
}

// readCandidates reads and checks a whole file, and prints its warnings. The caller closes the list.
func (f *inputFlags) readCandidates(cmd *cobra.Command, path string, model *lp.Model) (*candidates.List, error) {
	if err := f.Validate(); err != nil {
		return nil, cli.BadInput(err)
	}
	name, file, err := openInput(cmd, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	list, err := candidates.Read(cmd.Context(), name, file, model, f.Options)
	if err != nil {
		return nil, err
	}
	warn(cmd, list.Warnings()...)
	return list, nil
}

func inputName(path string) string {
	if path == standardStream {
		return "standard input"
	}
	return path
}

// openInput opens a file or standard input, and returns its name for messages.
func openInput(cmd *cobra.Command, path string) (string, io.ReadCloser, error) {
	if path == standardStream {
		return inputName(path), interruptible(cmd.Context(), io.NopCloser(cmd.InOrStdin())), nil
	}
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		return "", nil, cli.BadInputf("%s is a folder, not a file", path)
	}
	file, err := os.Open(path)
	switch {
	case err != nil:
		return "", nil, cli.BadInput(err)
	case info != nil && info.Mode().IsRegular():
		if info.Size() >= bigpages.WorthwhileInput {
			bigpages.Prepare(info.Size())
		}
		return path, file, nil
	default:
		return path, interruptible(cmd.Context(), file), nil
	}
}

// interruptible lets a signal end the wait for a terminal or a pipe.
func interruptible(ctx context.Context, source io.ReadCloser) io.ReadCloser {
	reader, writer := io.Pipe()
	stop := context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	go func() {
		defer source.Close()
		defer stop()
		_, err := io.Copy(writer, source)
		writer.CloseWithError(err)
	}()
	return reader
}

func warn(cmd *cobra.Command, warnings ...string) {
	for _, warning := range warnings {
		cmd.PrintErrln("warning:", report.Printable(warning))
	}
}
