package jobs_test

import (
	"fmt"
	"log"
	"time"

	"lpscreen/internal/jobs"
)

// On 28 March 2027 the clocks in Berlin jump from 02:00 to 03:00.
func ExampleTimetable() {
	timetable, err := jobs.ParseTimetable("30 2 * * *", "Europe/Berlin")
	if err != nil {
		log.Fatal(err)
	}
	tick := time.Date(2027, 3, 27, 0, 0, 0, 0, time.UTC)
	for range 3 {
		tick = timetable.Next(tick)
		fmt.Println(tick.Format("2 Jan 15:04 MST"))
	}
	// Output:
	// 27 Mar 02:30 CET
	// 28 Mar 03:00 CEST
	// 29 Mar 02:30 CEST
}
