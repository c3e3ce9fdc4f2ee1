package main

import (
	"strings"
	"time"

	"github.com/spf13/cobra"

	"lpscreen/internal/jobs"
	"lpscreen/internal/report"
	"lpscreen/internal/store"
)

func scheduleCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "schedule",
		Short: "Submit a batch again and again, by the clock",
		Long: `Submit a batch again and again, by the clock. The workers fire the schedules:
however many run, a tick makes one batch.`,
		Example: `  enqueue schedule add nightly --cron '30 2 * * *' --tz Europe/Berlin --base plan --from-table offers
  enqueue schedule list`,
	}
	cmd.AddCommand(scheduleAddCommand(), scheduleListCommand(), schedulePauseCommand(),
		scheduleResumeCommand(), scheduleRunCommand(), scheduleRemoveCommand())
	return cmd
}

// withSchedule is withStore for a command whose one argument names a schedule.
func withSchedule(cmd *cobra.Command, run func(*cobra.Command, *store.Store, store.Schedule) error) *cobra.Command {
	cmd.Args, cmd.Example = expect("NAME"), "  enqueue schedule "+cmd.Name()+" nightly"
	return withStore(cmd, func(cmd *cobra.Command, s *store.Store, arguments []string) error {
		schedule, err := s.Schedule(cmd.Context(), arguments[0])
		if err != nil {
			return err
		}
		return run(cmd, s, schedule)
	})
}

func scheduleListCommand() *cobra.Command {
	var asJSON jsonFlag
	cmd := &cobra.Command{
		Use: "list", Short: "List the schedules, each with its next tick and its last", Args: cobra.NoArgs,
		Long:    "List the schedules, each with its next tick and the outcome of its last.\nThe SQL view lpscreen.schedule_ticks has the earlier ones, and errors in full.",
		Example: "  enqueue schedule list\n  enqueue schedule list --format json",
	}
	asJSON.register(cmd)
	return withStore(cmd, func(cmd *cobra.Command, s *store.Store, _ []string) error {
		schedules, err := s.Schedules(cmd.Context())
		if err != nil {
			return err
		}
		grid := report.NewGrid("schedule", "cron", "zone", "base", "source", "next tick", "last tick", "outcome")
		for _, one := range schedules {
			next := clockIn(one.NextAt, one.TimeZone)
			if one.Paused {
				next = "paused"
			}
			grid.Add(one.Name, one.Cron, one.TimeZone, one.Base, one.Source, next, clockIn(one.LastDueAt, one.TimeZone), lastOutcome(one))
		}
		if err := writeList(cmd, asJSON, schedules, grid, "there are no schedules"); err != nil || len(schedules) == 0 {
			return err
		}
		return warnWithoutWorker(cmd, s)
	})
}

func warnWithoutWorker(cmd *cobra.Command, s *store.Store) error {
	crew, err := s.Crew(cmd.Context())
	if err == nil && crew.Workers == 0 {
		warn(cmd, "no worker is alive; schedules fire only while one is")
	}
	return err
}

func clockIn(moment *time.Time, zoneName string) string {
	if zone, err := time.LoadLocation(zoneName); err == nil && moment != nil {
		return clock(new(moment.In(zone)))
	}
	return clock(moment)
}

func lastOutcome(schedule store.ScheduleStatus) string {
	switch {
	case schedule.LastError != nil:
		return "failed: " + strings.Join(strings.Fields(*schedule.LastError), " ")
	case schedule.LastBatch != nil:
		return "batch " + *schedule.LastBatch
	case schedule.LastState != nil:
		return *schedule.LastState
	default:
		return ""
	}
}

func schedulePauseCommand() *cobra.Command {
	return withSchedule(&cobra.Command{Use: "pause NAME", Short: "Stop a schedule from firing"},
		func(cmd *cobra.Command, s *store.Store, schedule store.Schedule) error {
			err := s.PauseSchedule(cmd.Context(), schedule.ID)
			if err == nil {
				tell(cmd, "schedule %s is paused", schedule.Name)
			}
			return err
		})
}

func scheduleResumeCommand() *cobra.Command {
	return withSchedule(&cobra.Command{Use: "resume NAME", Short: "Let a paused schedule fire again, without making up for the pause"},
		func(cmd *cobra.Command, s *store.Store, schedule store.Schedule) error {
			if schedule.NextAt == nil {
				next, err := jobs.NextTick(cmd.Context(), s, schedule)
				if err != nil {
					return err
				}
				if err := s.ResumeSchedule(cmd.Context(), schedule.ID, next); err != nil {
					return err
				}
				schedule.NextAt = &next
			}
			return tellNextTick(cmd, s, schedule)
		})
}

func tellNextTick(cmd *cobra.Command, s *store.Store, schedule store.Schedule) error {
	tell(cmd, "schedule %s fires next at %s", schedule.Name, clockIn(schedule.NextAt, schedule.TimeZone))
	return warnWithoutWorker(cmd, s)
}

func scheduleRunCommand() *cobra.Command {
	var start startFlags
	cmd := &cobra.Command{
		Use: "run NAME", Short: "Fire a schedule now, and print the name of the batch",
		Long: "Fire a schedule now, even if it is paused, and print the name of the batch.\nIts timetable stays as it is.",
	}
	start.register(cmd)
	return withSchedule(cmd, func(cmd *cobra.Command, s *store.Store, schedule store.Schedule) error {
		return start.start(cmd, s, func() (store.Batch, error) {
			batch, err := jobs.RunSchedule(cmd.Context(), s, schedule)
			if err == nil {
				tellStored(cmd, batch, nil)
			}
			return batch, err
		})
	})
}

func scheduleRemoveCommand() *cobra.Command {
	return withSchedule(&cobra.Command{Use: "remove NAME", Short: "Remove a schedule, and keep its batches"},
		func(cmd *cobra.Command, s *store.Store, schedule store.Schedule) error {
			err := s.RemoveSchedule(cmd.Context(), schedule.ID)
			if err == nil {
				tell(cmd, "schedule %s is removed", schedule.Name)
			}
			return err
		})
}
