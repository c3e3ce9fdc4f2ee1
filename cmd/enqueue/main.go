// Command enqueue screens candidates against a linear program, in one process or
// through Postgres, Redis and workers. docs/commands.md is its manual.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
)

func main() { os.Exit(cli.Run(rootCommand(), os.Args[1:])) }

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "enqueue",
		Short: "Find out which candidates would improve a solved linear program",
		Long: `Find out which new activities, constraints or changed data would improve a solved
linear program, and by how much, without solving each from scratch.

Exit status: 0 done (infeasible and unbounded are answers); 1 a server or system
failure; 2 bad input or usage; 3 done, but some candidates are failed or invalid.`,
		Example: `  # In one process, without servers
  enqueue screen plan.mps candidates.csv

  # Through workers, with DATABASE_URL and REDIS_URL set
  enqueue base add plan plan.mps
  enqueue submit plan candidates.csv --name spring --wait
  enqueue results spring --top 10`,
	}
	for _, group := range []struct {
		cobra.Group
		commands []*cobra.Command
	}{
		{cobra.Group{ID: "local", Title: "Without servers:"}, []*cobra.Command{solveCommand(), screenCommand(), explainCommand()}},
		{cobra.Group{ID: "questions", Title: "Further questions, on a file or a stored base:"}, []*cobra.Command{rangesCommand(), curveCommand(), chooseCommand()}},
		{cobra.Group{ID: "servers", Title: "With servers:"}, append(serverCommands(), reportCommand())},
	} {
		root.AddGroup(&group.Group)
		for _, cmd := range group.commands {
			cmd.GroupID = group.ID
			root.AddCommand(cmd)
		}
	}
	return root
}
