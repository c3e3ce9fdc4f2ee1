package main

import (
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

func baseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "base",
		Short:   "Solve and store the models that batches are judged against",
		Example: "  enqueue base add plan plan.mps\n  enqueue base list",
	}
	cmd.AddCommand(baseAddCommand(), baseListCommand(), baseShowCommand(), baseRemoveCommand())
	return cmd
}

func baseAddCommand() *cobra.Command {
	var threads threadsFlag
	var asJSON jsonFlag
	cmd := &cobra.Command{
		Use:   "add NAME MODEL",
		Short: "Solve a model and store it as a base",
		Long: `Solve MODEL, and store it with its solution as the next version of the base NAME.
A base saved by 'enqueue solve --save' is stored without a solve. If the newest
version has the same content, nothing changes. Batches keep the version that they
were submitted against.`,
		Example: "  enqueue base add plan plan.mps\n  enqueue base add plan - < plan.lp.gz",
		Args:    expect("NAME", "MODEL"),
	}
	threads.register(cmd)
	asJSON.register(cmd)
	return withStore(cmd, func(cmd *cobra.Command, s *store.Store, arguments []string) error {
		count, err := threads.apply()
		if err != nil {
			return err
		}
		info, added, err := addBase(cmd, s, arguments[0], arguments[1], count)
		if err != nil {
			return err
		}
		if asJSON {
			return writeJSON(cmd, describeBase(info))
		}
		outcome := "stored"
		if !added {
			outcome = "unchanged"
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "base %s version %d %s: objective %s\n",
			report.Printable(info.Name), info.Version, outcome, report.Number(info.Objective))
		return err
	})
}

// addBase solves the model only if it is not saved, and differs from the newest version.
func addBase(cmd *cobra.Command, s *store.Store, name, path string, threads int) (info store.BaseInfo, added bool, err error) {
	if err := store.CheckName("base", name); err != nil {
		return info, false, err
	}
	loaded, err := loadModel(cmd, path)
	if err != nil {
		return info, false, err
	}
	if info, same, err := s.FindCurrent(cmd.Context(), name, loaded.Model); same || err != nil {
		return info, false, err
	}
	defer newProgress(cmd, "solving the base", 0).close()
	base, err := loaded.base(cmd.Context(), sensitivity.BaseOptions{Threads: threads, Vertex: true, Path: true})
	if err != nil {
		return info, false, err
	}
	return s.AddBase(cmd.Context(), name, base)
}

// baseJSON has the names of the view lpscreen.bases.
type baseJSON struct {
	Base               string    `json:"base"`
	Version            int       `json:"base_version"`
	Maximize           bool      `json:"maximize"`
	Objective          float64   `json:"objective"`
	Rows               int       `json:"row_count"`
	Cols               int       `json:"column_count"`
	Nonzeros           int       `json:"nonzeros"`
	Iterations         int       `json:"iterations"`
	PartitionConfirmed bool      `json:"partition_confirmed"`
	Warnings           []string  `json:"warnings"`
	CreatedAt          time.Time `json:"created_at"`
}

func describeBase(b store.BaseInfo) baseJSON {
	return baseJSON{b.Name, b.Version, b.Maximize, b.Objective, b.Rows, b.Cols, b.Nonzeros, b.Iterations, b.PartitionConfirmed, b.Warnings, b.CreatedAt}
}

func senseOf(b store.BaseInfo) string {
	if b.Maximize {
		return "maximise"
	}
	return "minimise"
}

func baseListCommand() *cobra.Command {
	var asJSON jsonFlag
	cmd := &cobra.Command{
		Use: "list", Short: "List all versions of all bases", Args: cobra.NoArgs,
		Example: "  enqueue base list\n  enqueue base list --format json",
	}
	asJSON.register(cmd)
	return withStore(cmd, func(cmd *cobra.Command, s *store.Store, _ []string) error {
		bases, err := s.Bases(cmd.Context())
		if err != nil {
			return err
		}
		described := make([]baseJSON, len(bases))
		grid := report.NewGrid("base", ">version", "sense", ">objective", ">rows", ">columns", "stored")
		for k, b := range bases {
			described[k] = describeBase(b)
			grid.Add(b.Name, strconv.Itoa(b.Version), senseOf(b), report.Number(b.Objective), report.Count(b.Rows), report.Count(b.Cols), clock(&b.CreatedAt))
		}
		return writeList(cmd, asJSON, described, grid, "there are no bases; store one with 'enqueue base add'")
	})
}

func checkVersion(cmd *cobra.Command, version int) error {
	if cmd.Flags().Changed("version") && version < 1 {
		return cli.BadInputf("--version must be at least 1")
	}
	return nil
}

func baseShowCommand() *cobra.Command {
	var version int
	var asJSON jsonFlag
	cmd := &cobra.Command{
		Use: "show NAME", Short: "Describe a base", Args: expect("NAME"),
		Long:    "Describe a base. Its levels, duals and partition are in the SQL views\nlpscreen.base_columns and lpscreen.base_rows.",
		Example: "  enqueue base show plan\n  enqueue base show plan --version 2 --format json",
	}
	cmd.Flags().IntVar(&version, "version", store.Newest, "this version, not the newest")
	asJSON.register(cmd)
	return withStore(cmd, func(cmd *cobra.Command, s *store.Store, arguments []string) error {
		if err := checkVersion(cmd, version); err != nil {
			return err
		}
		b, err := s.Base(cmd.Context(), arguments[0], version)
		if err != nil {
			return err
		}
		if asJSON {
			return writeJSON(cmd, describeBase(b))
		}
		partition := "confirmed"
		if !b.PartitionConfirmed {
			partition = "not confirmed; answers do not rest on it"
		}
		grid := report.NewGrid("base", b.Name)
		grid.Add("version", strconv.Itoa(b.Version))
		grid.Add("stored", clock(&b.CreatedAt))
		grid.Add("size", fmt.Sprintf("%s rows, %s columns, %s nonzeros", report.Count(b.Rows), report.Count(b.Cols), report.Count(b.Nonzeros)))
		grid.Add("objective", report.Number(b.Objective)+" ("+senseOf(b)+")")
		grid.Add("iterations", report.Count(b.Iterations))
		grid.Add("partition", partition)
		for _, warning := range b.Warnings {
			grid.Add("warning", warning)
		}
		_, err = grid.WriteTo(cmd.OutOrStdout())
		return err
	})
}

func baseRemoveCommand() *cobra.Command {
	var version int
	cmd := &cobra.Command{
		Use: "remove NAME", Short: "Remove a base that no batch or schedule uses", Args: expect("NAME"),
		Example: "  enqueue base remove plan\n  enqueue base remove plan --version 1",
	}
	cmd.Flags().IntVar(&version, "version", store.AllVersions, "only this version, not all")
	return withStore(cmd, func(cmd *cobra.Command, s *store.Store, arguments []string) error {
		if err := checkVersion(cmd, version); err != nil {
			return err
		}
		removed, err := s.RemoveBase(cmd.Context(), arguments[0], version)
		if err == nil {
			tell(cmd, "base %s: versions removed: %d", arguments[0], removed)
		}
		return err
	})
}
