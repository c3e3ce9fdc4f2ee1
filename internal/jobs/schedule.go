package jobs

import (
	"context"
	"errors"
	"io"
	"runtime"
	"time"

	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
	"lpscreen/internal/store"
)

// NextTick returns when a schedule would fire next, were it started now.
func NextTick(ctx context.Context, s *store.Store, schedule store.Schedule) (time.Time, error) {
	timetable, err := ParseTimetable(schedule.Cron, schedule.TimeZone)
	if err != nil {
		return time.Time{}, err
	}
	now, err := s.Now(ctx)
	return timetable.Next(now), err
}

// RunSchedule fires a schedule now, paused or not, and leaves its timetable alone. The
// tick is recorded like any other, with its batch or its error.
func RunSchedule(ctx context.Context, s *store.Store, schedule store.Schedule) (store.Batch, error) {
	tick, err := s.ManualTick(ctx, schedule)
	if err != nil {
		return store.Batch{}, err
	}
	batch, err := submitTick(ctx, s, tick, runtime.GOMAXPROCS(0))
	if err != nil && ctx.Err() == nil {
		return batch, errors.Join(err, s.FailTick(ctx, tick, err))
	}
	return batch, err
}

// submitTick reads the candidates and the study of a schedule afresh, and stores their batch.
func submitTick(ctx context.Context, s *store.Store, tick *store.Tick, threads int) (store.Batch, error) {
	schedule := tick.Schedule
	if zone, err := time.LoadLocation(schedule.TimeZone); err == nil {
		tick.DueAt = tick.DueAt.In(zone) // for the name of the batch
	}
	study, err := s.ScheduleStudy(ctx, schedule)
	if err != nil {
		return store.Batch{}, err
	}
	batch, _, err := Submit(ctx, s, Request{
		Base: schedule.Base, Settings: schedule.Settings, Study: study, Input: schedule.Input, Threads: threads, tick: tick,
		Read: func(model *lp.Model) (*candidates.List, error) {
			if schedule.FromTable {
				return s.ReadTable(ctx, schedule.Source, model, schedule.Input)
			}
			reader, writer := io.Pipe()
			defer reader.Close()
			go func() { writer.CloseWithError(s.ScheduleFile(ctx, schedule.ID, writer)) }()
			return candidates.Read(ctx, schedule.Source, reader, model, schedule.Input)
		},
	})
	return batch, err
}
