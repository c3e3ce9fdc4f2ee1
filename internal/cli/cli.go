// Package cli holds what the two programs share: exit statuses, signals,
// environment fallbacks for flags, and the version.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"lpscreen/internal/report"
)

// Run runs a command line and returns its exit status. SIGINT and SIGTERM cancel
// the command's context; a second signal ends the process at once.
func Run(root *cobra.Command, arguments []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)

	root.Version = Version()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetArgs(append([]string{}, arguments...)) // nil would mean os.Args
	accepted := false
	prepare(root, &accepted)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return ExitDone
	}
	status, message := exitStatus(err), strings.TrimSpace(err.Error())
	switch {
	case !accepted:
		status, message = ExitBadInput, fmt.Sprintf("%s\nSee '%s --help'.", message, cmd.CommandPath())
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		message = "interrupted"
	}
	root.PrintErr(root.Name(), ": ")
	for line := range strings.SplitSeq(message, "\n") {
		root.PrintErrln(report.Printable(line))
	}
	return status
}

// prepare makes each command read the environment before it runs, and notes when
// a command line is accepted: any error before that is one of usage.
func prepare(cmd *cobra.Command, accepted *bool) {
	for _, child := range cmd.Commands() {
		prepare(child, accepted)
	}
	run := cmd.RunE
	if run == nil {
		cmd.Args, cmd.RunE = cobra.ArbitraryArgs, runGroup
		return
	}
	cmd.RunE = func(cmd *cobra.Command, arguments []string) error {
		if err := readEnvironment(cmd.Flags()); err != nil {
			return err
		}
		*accepted = true
		return run(cmd, arguments)
	}
}

// runGroup stands in for a command that only holds others, where cobra would let
// a misspelt name pass with status 0.
func runGroup(cmd *cobra.Command, arguments []string) error {
	if len(arguments) == 0 {
		return cmd.Help()
	}
	cmd.SuggestionsMinimumDistance = 2
	if near := cmd.SuggestionsFor(arguments[0]); len(near) > 0 {
		return fmt.Errorf("unknown command %q; did you mean %q?", arguments[0], near[0])
	}
	return fmt.Errorf("unknown command %q", arguments[0])
}
