package jobs

import (
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // every worker must know every zone, whatever its machine has

	"github.com/robfig/cron/v3"

	"lpscreen/internal/store"
)

// Timetable tells when a schedule fires.
//
// A spec that names hours follows the wall clock: each of its times fires once, at the
// first moment that the clock shows that time or a later one. So a time that a clock change
// skips fires at the change, and one that it repeats fires only the first time. A spec for
// every hour, or with @every, follows real time.
type Timetable struct {
	zone     *time.Location
	schedule cron.Schedule // in UTC, which stands for the wall clock
}

// ParseTimetable reads five cron fields, or a word such as @daily or "@every 10m".
func ParseTimetable(spec, zoneName string) (*Timetable, error) {
	zone, err := time.LoadLocation(zoneName)
	if err != nil || zoneName == "" || zoneName == "Local" {
		return nil, store.Refuse("unknown time zone %q: use a name such as UTC or Europe/Berlin", zoneName)
	}
	spec = strings.TrimSpace(spec)
	if strings.Contains(spec, "TZ=") {
		return nil, store.Refuse("give the time zone with --tz, not in the cron spec")
	}
	schedule, err := cron.ParseStandard("TZ=UTC " + withSundayAsZero(spec))
	if err != nil {
		return nil, store.Refuse("the cron spec %q is not valid: %v", spec, err)
	}
	if period, ok := strings.CutPrefix(spec, "@every "); ok {
		if d, _ := time.ParseDuration(period); d < time.Second { // the library would round it up
			return nil, store.Refuse("@every needs a period of at least 1s")
		}
	}
	// The library searches five years, and these include a leap day.
	if schedule.Next(time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)).IsZero() {
		return nil, store.Refuse("the cron spec %q names a day that never comes", spec)
	}
	return &Timetable{zone, schedule}, nil
}

// withSundayAsZero rewrites the weekday 7, which cron allows for Sunday and the library does
// not. A range that ends on Sunday, such as 5-7, 1-7/2 or FRI-SUN, is spelt out.
func withSundayAsZero(spec string) string {
	const weekdays, sunday = 4, 7
	fields := strings.Fields(spec)
	if len(fields) != weekdays+1 {
		return spec
	}
	names := []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}
	var items []string
	for item := range strings.SplitSeq(strings.ToLower(fields[weekdays]), ",") {
		span, stepText, hasStep := strings.Cut(item, "/")
		from, to, isRange := strings.Cut(span, "-")
		first, firstErr := strconv.Atoi(from)
		if day := slices.Index(names, from); day >= 0 {
			first, firstErr = day, nil
		}
		step, stepErr := strconv.Atoi(stepText)
		if !hasStep {
			step, stepErr = 1, nil
		}
		endsOnSunday := to == "7" || to == "sun" && first > 0 || !isRange && first == sunday
		if !endsOnSunday || firstErr != nil || stepErr != nil || first > sunday || step < 1 {
			items = append(items, item) // the library reads it, or says what is wrong
			continue
		}
		for day := first; day <= sunday; day += min(step, sunday+1) {
			items = append(items, strconv.Itoa(day%sunday))
		}
	}
	fields[weekdays] = strings.Join(items, ",")
	return strings.Join(fields, " ")
}

// Next returns the first tick after a moment.
func (t *Timetable) Next(after time.Time) time.Time {
	const everyHour = 1<<24 - 1
	spec, ok := t.schedule.(*cron.SpecSchedule)
	if !ok {
		return t.schedule.Next(after).In(t.zone)
	}
	after = after.In(t.zone)
	if spec.Hour&everyHour == everyHour {
		return t.nextInRealTime(after)
	}
	for wall := wallClock(after); ; {
		wall = t.schedule.Next(wall)
		if moment := t.firstMoment(wall); moment.After(after) || wall.IsZero() {
			return moment
		}
	}
}

// nextInRealTime returns the first moment at which the clock matches the spec.
func (t *Timetable) nextInRealTime(after time.Time) time.Time {
	for within := after; ; {
		shift := offset(within)
		moment := t.schedule.Next(after.UTC().Add(shift)).Add(-shift).In(t.zone)
		end := offsetEnd(within)
		if end.IsZero() || moment.Before(end) {
			return moment
		}
		within, after = end, end.Add(-time.Second)
	}
}

// firstMoment returns when the clock first shows a time, or jumps past it.
func (t *Timetable) firstMoment(wall time.Time) time.Time {
	const beyondAnyOffset = 24 * time.Hour
	for within := wall.Add(-beyondAnyOffset).In(t.zone); ; {
		moment := wall.Add(-offset(within)).In(t.zone)
		if moment.Before(within) {
			return within
		}
		end := offsetEnd(within)
		if end.IsZero() || moment.Before(end) {
			return moment
		}
		within = end
	}
}

// offsetEnd returns a later moment up to which the offset stays the same, or zero for never.
func offsetEnd(moment time.Time) time.Time {
	_, end := moment.ZoneBounds()
	if !end.IsZero() && !end.After(moment) {
		// Where a zone goes by a rule, ZoneBounds ends a leap year a day early.
		return moment.Add(time.Hour)
	}
	return end
}

func offset(moment time.Time) time.Duration {
	_, seconds := moment.Zone()
	return time.Duration(seconds) * time.Second
}

func wallClock(moment time.Time) time.Time { return moment.UTC().Add(offset(moment)) }

// firing folds the ticks from due to now into one.
func (t *Timetable) firing(due, now time.Time) store.Firing {
	f := store.Firing{Due: due}
	if every, ok := t.schedule.(cron.ConstantDelaySchedule); ok {
		f.Missed = max(0, int(now.Sub(due)/every.Delay))
		f.Due = due.Add(time.Duration(f.Missed) * every.Delay)
	}
	for f.Next = t.Next(f.Due); f.Next.After(f.Due) && !f.Next.After(now); f.Next = t.Next(f.Due) {
		f.Due, f.Missed = f.Next, f.Missed+1
	}
	return f
}
