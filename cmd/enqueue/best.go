package main

import (
	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
)

// bestFlag is --best of screen: how many of the ranking are wanted, or zero for all.
type bestFlag int

func (b *bestFlag) register(cmd *cobra.Command) {
	cmd.Flags().IntVar((*int)(b), "best", 0, "the first `N` of the ranking, without solving those that provably rank lower")
}

// apply checks the flag, and makes the output keep that many.
func (b *bestFlag) apply(cmd *cobra.Command, output *outputFlags) error {
	switch flags := cmd.Flags(); {
	case !flags.Changed("best"):
		return nil
	case *b < 1:
		return cli.BadInputf("--best must be 1 or more")
	case flags.Changed("top"):
		return cli.BadInputf("use --best or --top, not both: they give the same rows")
	case output.worst || flags.Changed("report"):
		return cli.BadInputf("--worst and --report need every result, which --best does not compute: use --top")
	}
	output.top = int(*b)
	return nil
}
