package jobs

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"lpscreen/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func moment(t *testing.T, text string) time.Time {
	t.Helper()
	parsed, err := time.Parse(time.RFC3339, text)
	must(t, err)
	return parsed
}

func TestTicksAcrossClockChanges(t *testing.T) {
	for _, c := range []struct{ spec, zone, after, want string }{
		{"30 2 * * *", "America/New_York", "2027-03-13T03:00:00-05:00", "14 03:00-04, 15 02:30-04"},
		{"30 1 * * *", "America/New_York", "2027-11-06T03:00:00-04:00", "07 01:30-04, 08 01:30-05"},
		{"30 1 * * *", "America/New_York", "2027-11-07T01:10:00-05:00", "08 01:30-05"},
		{"0,30 2,3 * * *", "Europe/Berlin", "2027-03-28T00:00:00+01:00", "28 03:00+02, 28 03:30+02, 29 02:00+02"},
		{"30 * * * *", "Europe/Berlin", "2027-10-31T02:00:00+02:00", "31 02:30+02, 31 02:30+01, 31 03:30+01"},
		{"0 * * * *", "Europe/Berlin", "2027-03-28T00:30:00+01:00", "28 01:00+01, 28 03:00+02, 28 04:00+02"},
		{"@daily", "America/Havana", "2027-03-13T12:00:00-05:00", "14 01:00-04, 15 00:00-04"},
		{"@every 90m", "Europe/Berlin", "2027-03-28T01:00:00+01:00", "28 03:30+02"},
	} {
		timetable, err := ParseTimetable(c.spec, c.zone)
		must(t, err)
		var got []string
		for at := moment(t, c.after); len(got) <= strings.Count(c.want, ","); {
			at = timetable.Next(at)
			got = append(got, at.Format("02 15:04-07"))
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("%s in %s: got %q, want %s", c.spec, c.zone, got, c.want)
		}
	}
}

// The years include leap years beyond the zones' tables, where the rules take over.
func TestADailyRunFiresOnceEachDay(t *testing.T) {
	for _, zone := range []string{"UTC", "Europe/London", "America/Santiago", "Australia/Lord_Howe", "Africa/Casablanca", "America/New_York"} {
		for _, spec := range []string{"0 0 * * *", "30 1 * * *", "15 2 * * *", "30 23 * * *"} {
			timetable, err := ParseTimetable(spec, zone)
			must(t, err)
			at := timetable.Next(moment(t, "2027-01-01T00:00:00Z"))
			for range 15 * 365 {
				next := timetable.Next(at)
				if year, month, day := at.Date(); next.YearDay() != time.Date(year, month, day+1, 0, 0, 0, 0, time.UTC).YearDay() {
					t.Fatalf("%s in %s: %v follows %v", spec, zone, next, at)
				}
				at = next
			}
		}
	}
}

func TestAnHourlyRunFiresOnceEachHour(t *testing.T) {
	timetable, err := ParseTimetable("@hourly", "Europe/Berlin")
	must(t, err)
	for at := moment(t, "2028-01-01T00:00:00Z"); at.Year() < 2030; at = at.Add(time.Hour) {
		if next := timetable.Next(at); next.Sub(at) != time.Hour {
			t.Fatalf("%v follows %v", next, at)
		}
	}
}

func TestMissedTicksFoldIntoOne(t *testing.T) {
	due, now := moment(t, "2027-01-01T06:00:00Z"), moment(t, "2027-01-04T07:00:00Z")
	for _, spec := range []string{"0 6 * * *", "@every 24h"} {
		timetable, err := ParseTimetable(spec, "UTC")
		must(t, err)
		if f := timetable.firing(due, now); f.Missed != 3 || !f.Due.Equal(due.AddDate(0, 0, 3)) || !f.Next.Equal(due.AddDate(0, 0, 4)) {
			t.Errorf("%s: %+v", spec, f)
		}
	}
}

func TestBadTimetablesAreRefused(t *testing.T) {
	for _, c := range [][2]string{
		{"", "UTC"}, {"CRON_TZ=UTC", "UTC"}, {"* * * * * *", "UTC"}, {"0 0 30 2 *", "UTC"}, {"61 * * * *", "UTC"},
		{"@every 10ms", "UTC"}, {"@every -1h", "UTC"}, {"@daily", "Mars/Olympus"}, {"@daily", "Local"}, {"@daily", ""},
	} {
		if _, err := ParseTimetable(c[0], c[1]); !errors.Is(err, store.ErrRefused) {
			t.Errorf("%q gives %v", c, err)
		}
	}
}

func TestSevenIsSundayToo(t *testing.T) {
	for weekdays, want := range map[string]string{
		"7": "0", "1-7": "0123456", "0-7": "0123456", "5-7": "056", "1-7/2": "0135", "2-7/2": "246", "FRI-SUN": "056",
		"3,7": "03", "mon-7": "0123456", "7-7": "0", "sun-sun": "0", "1-5": "12345", "*/7": "0", "8": "", "7-1": "", "8-7": "", "1-7/0": "",
	} {
		timetable, err := ParseTimetable("0 12 * * "+weekdays, "UTC")
		got, sunday := "", time.Date(2027, 1, 3, 0, 0, 0, 0, time.UTC)
		for at := sunday; err == nil; got += fmt.Sprint(int(at.Weekday())) {
			if at = timetable.Next(at); at.After(sunday.AddDate(0, 0, 7)) {
				break
			}
		}
		if got != want {
			t.Errorf("%s fires on the days %q (%v), want %q", weekdays, got, err, want)
		}
	}
}
