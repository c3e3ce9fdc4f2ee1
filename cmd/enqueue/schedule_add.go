package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/design"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/input/text"
	"lpscreen/internal/jobs"
	"lpscreen/internal/lp"
	"lpscreen/internal/store"
)

type scheduleFlags struct {
	batch    batchFlags
	schedule store.Schedule
	study    design.Source
}

func scheduleAddCommand() *cobra.Command {
	var f scheduleFlags
	cmd := &cobra.Command{
		Use:   "add NAME [CANDIDATES]",
		Short: "Add a schedule",
		Long: `Add a schedule. Each tick submits a batch against the newest version of the base.
Files are stored as they are now; a table or view is read afresh each time. Names,
patterns and relative values are resolved at each tick.

Ticks that pass while no worker is alive make one catch-up batch. A time that a clock
change skips fires at the change, and one that it repeats fires once.`,
		Example: `  enqueue schedule add nightly --cron '30 2 * * *' --tz Europe/Berlin --base plan --from-table offers --keep 14
  enqueue schedule add weekly candidates.xlsx --cron @weekly --base plan --method hybrid`,
		Args: nameAndFile("NAME"),
	}
	f.batch.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.schedule.Cron, "cron", "", "when to fire: minute, hour, day, month and weekday; or @daily, '@every 10m' and the like")
	flags.StringVar(&f.schedule.TimeZone, "tz", "UTC", "the time `ZONE` of --cron, such as Europe/Berlin")
	flags.StringVar(&f.schedule.Base, "base", "", "the name of the `BASE`")
	flags.IntVar(&f.schedule.Keep, "keep", 0, "keep only the `N` newest finished batches (default: all)")
	return withStore(cmd, f.run)
}

func (f *scheduleFlags) run(cmd *cobra.Command, s *store.Store, arguments []string) (err error) {
	schedule := &f.schedule
	schedule.Name, schedule.Input = arguments[0], f.batch.input.Options
	switch {
	case schedule.Cron == "" || schedule.Base == "":
		return cli.BadInputf("a schedule needs --cron and --base")
	case schedule.Keep < 0:
		return cli.BadInputf("--keep must not be negative")
	}
	schedule.Settings, err = f.batch.settings(arguments[1:])
	next, cronErr := jobs.NextTick(cmd.Context(), s, *schedule)
	if err := errors.Join(err, cronErr, store.CheckName("schedule", schedule.Name)); err != nil {
		return err
	}
	schedule.NextAt = &next
	_, base, err := s.NewestOutline(cmd.Context(), schedule.Base)
	if err != nil {
		return err
	}
	if err := f.readStudy(cmd, base.Model); err != nil {
		return err
	}
	if f.batch.table != "" {
		err = f.addWithTable(cmd, s, base.Model)
	} else {
		err = f.addWithFile(cmd, s, base.Model, arguments[1])
	}
	if err != nil {
		return err
	}
	return tellNextTick(cmd, s, *schedule)
}

// readStudy checks the study against the base as it is today.
func (f *scheduleFlags) readStudy(cmd *cobra.Command, model *lp.Model) (err error) {
	if f.study, err = f.batch.study.source(cmd); err != nil || f.study.IsZero() {
		return err
	}
	_, warnings, err := f.study.Resolve(cmd.Context(), model, f.schedule.Input)
	warn(cmd, warnings...)
	return err
}

// addWithTable only warns of faulty rows: they may be mended by the first tick.
func (f *scheduleFlags) addWithTable(cmd *cobra.Command, s *store.Store, model *lp.Model) (err error) {
	f.schedule.FromTable = true
	if f.schedule.Source, err = s.TableName(cmd.Context(), f.batch.table); err != nil {
		return err
	}
	candidates, err := f.batch.readTable(cmd, s, model)
	if _, ok := errors.AsType[*text.Error](err); ok {
		cmd.PrintErrln("warning: a tick would fail now:")
		for line := range strings.SplitSeq(err.Error(), "\n") {
			tell(cmd, "%s", line)
		}
	} else if err != nil {
		return err
	} else if err := candidates.Close(); err != nil {
		return err
	}
	return s.AddSchedule(cmd.Context(), f.schedule, f.study, nil)
}

// addWithFile checks and stores one and the same copy, as a pipe can be read only once.
func (f *scheduleFlags) addWithFile(cmd *cobra.Command, s *store.Store, model *lp.Model, path string) error {
	name, file, err := openInput(cmd, path)
	if err != nil {
		return err
	}
	defer file.Close()
	copied, err := os.CreateTemp("", "lpscreen-")
	if err != nil {
		return err
	}
	defer os.Remove(copied.Name())
	defer copied.Close()
	list, err := candidates.Read(cmd.Context(), name, io.TeeReader(file, copied), model, f.schedule.Input)
	if err != nil {
		return err
	}
	defer list.Close()
	warn(cmd, list.Warnings()...)
	if _, err := copied.Seek(0, io.SeekStart); err != nil {
		return err
	}
	f.schedule.Source = filepath.Base(name)
	return s.AddSchedule(cmd.Context(), f.schedule, f.study, io.MultiReader(copied, file))
}
