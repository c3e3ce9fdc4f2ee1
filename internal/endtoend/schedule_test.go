package endtoend

import (
	"os"
	"strings"
	"syscall"
	"testing"
)

const offers = `CREATE TABLE offers (candidate text, cost float8, "row" text, value float8);
	INSERT INTO offers VALUES ('rye', 20, 'OVEN', 1)`

// farOff is a cron spec that does not come due during a test, but for makeDue.
const farOff = "@every 24h"

func (s *site) makeDue(ago string) {
	s.t.Helper()
	s.exec(`UPDATE lpscreen.schedule SET next_at = date_trunc('second', now()) - $1::text::interval`, ago)
}

func TestManyWorkersMakeOneBatchPerTick(t *testing.T) {
	s := newSite(t)
	for _, worker := range []*process{s.worker(), s.worker(), s.worker()} {
		worker.says("ready")
	}
	content, err := os.ReadFile("../../examples/candidates.xlsx")
	must(t, err)
	file := s.file("gone.xlsx", string(content))
	s.enqueue("schedule", "add", "often", file, "--base", "bakery", "--cron", "@every 1s", "--method", "hybrid").exits(0)
	must(t, os.Remove(file))
	s.await(`SELECT count(*) >= 4 FROM lpscreen.batches`, "true")
	s.enqueue("schedule", "pause", "often").exits(0)
	s.await(`SELECT count(*) FROM lpscreen.schedule_ticks WHERE state <> 'submitted'`, "0")

	// Each second from the first tick to the last is fired once or counted as missed.
	s.want(`SELECT count(DISTINCT batch) = count(*) AND count(*) = (SELECT count(*) FROM lpscreen.batches)
		AND sum(1 + missed) = 1 + extract(epoch FROM max(due_at) - min(due_at - missed * interval '1s'))
		FROM lpscreen.schedule_ticks`, "true")
	s.finishes(s.value(`SELECT last_batch FROM lpscreen.schedules`), exampleCandidates, "--method", "hybrid")
	s.enqueue("schedule", "list").exits(0).says("often", "paused", "batch often-")

	ticks := s.value(`SELECT count(*) FROM lpscreen.schedule_ticks`)
	s.enqueue("schedule", "resume", "often").exits(0).says("fires next")
	s.await(`SELECT count(*) > `+ticks+` FROM lpscreen.batches`, "true")
	s.enqueue("schedule", "remove", "often").exits(0)
	s.want(`SELECT (count(*) > `+ticks+`, count(schedule)) FROM lpscreen.batches`, "(t,0)")
}

func TestMissedTicksMakeOneBatchOnTheNewestBaseAndRows(t *testing.T) {
	s := newSite(t)
	s.exec(offers)
	s.enqueue("schedule", "add", "daily", "--from-table", "offers", "--base", "bakery", "--cron", farOff, "--tz", "Asia/Tokyo").
		exits(0).says("JST", "no worker is alive")
	s.enqueue("base", "remove", "bakery").exits(2).says("schedule daily")
	s.enqueue("base", "add", "bakery", s.file("new.lp", "max\n 3 x\nst\n OVEN: x <= 5\nend\n")).exits(0)
	s.exec(`INSERT INTO offers VALUES ('spelt', 4, 'OVEN', 1)`)
	s.makeDue("73 hours")
	s.worker()
	s.worker()
	s.await(`SELECT (state, candidates, base_version) FROM lpscreen.batches`, "(done,2,2)")
	s.want(`SELECT (missed, state) FROM lpscreen.schedule_ticks`, "(3,submitted)")
	s.want(`SELECT next_at > now() FROM lpscreen.schedules`, "true")
}

func TestATickOutlivesItsWorker(t *testing.T) {
	t.Parallel()
	for name, signal := range map[string]syscall.Signal{"killed": syscall.SIGKILL, "frozen": syscall.SIGSTOP} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.exec(offers)
			s.enqueue("schedule", "add", "daily", "--from-table", "offers", "--base", "bakery", "--cron", farOff).exits(0)
			unlock := s.lock("offers")
			s.makeDue("1 second")
			victim := s.worker()
			s.awaitBlocked("offers")
			victim.signal(signal)
			unlock()
			s.worker()
			s.await(`SELECT state FROM lpscreen.batches`, "done")
			if signal == syscall.SIGSTOP {
				victim.signal(syscall.SIGCONT)
				victim.says("left a tick").stop()
			}
			s.want(`SELECT (count(*), (SELECT count(*) FROM lpscreen.batches)) FROM lpscreen.schedule_ticks`, "(1,1)")
		})
	}
}

func TestAFailedTickIsVisibleAndHistoryIsBounded(t *testing.T) {
	s := newSite(t)
	s.exec(offers)
	s.enqueue("schedule", "add", "daily", "--from-table", "offers", "--base", "bakery", "--cron", farOff, "--keep", "2").exits(0)
	s.worker()
	var names []string
	for range 4 {
		names = append(names, strings.TrimSpace(s.enqueue("schedule", "run", "daily", "--wait").exits(0).stdout.String()))
	}
	const history = `SELECT string_agg(batch, ' ' ORDER BY submitted_at) FROM lpscreen.batches`
	s.await(history, strings.Join(names[2:], " "))

	s.exec(`UPDATE offers SET "row" = 'OVN'`)
	s.enqueue("schedule", "run", "daily").exits(2).says("OVN")
	s.enqueue("schedule", "list").exits(0).says("failed: ", "OVN")
	s.exec(`DROP TABLE offers`)
	s.makeDue("1 second")
	s.await(`SELECT last_state = 'failed' AND last_error LIKE '%no table or view%' FROM lpscreen.schedules`, "true")
	// Failures push out no results.
	s.await(`SELECT string_agg(state, ' ' ORDER BY tick) FROM lpscreen.schedule_ticks`, "submitted submitted failed failed")
	s.want(history, strings.Join(names[2:], " "))
}

func TestAUselessBatchDisplacesNoGoodOne(t *testing.T) {
	s := newSite(t)
	s.enqueue("schedule", "add", "daily", exampleCandidates, "--base", "bakery", "--cron", farOff, "--keep", "1", "--skip-invalid").exits(0)
	s.worker()
	run := func(status int) string { return s.runSchedule("daily", status) }
	const history = `SELECT string_agg(batch, ' ' ORDER BY submitted_at) FROM lpscreen.batches`
	good := run(0)
	s.enqueue("base", "add", "bakery", s.file("renamed.lp", "max\n 3 x\nst\n STOVE: x <= 5\nend\n")).exits(0)
	run(3)
	s.await(history, good+" "+run(3))

	s.withBase()
	s.await(history, run(0))
}

func TestAZoneThatAWorkerLacksIsAVisibleFailure(t *testing.T) {
	s := newSite(t)
	s.enqueue("schedule", "add", "daily", exampleCandidates, "--base", "bakery", "--cron", farOff).exits(0)
	s.exec(`UPDATE lpscreen.schedule SET time_zone = 'Local/Elsewhere'`)
	s.makeDue("1 second")
	worker := s.monitoredWorker()
	worker.awaitMetric("lpscreen_ticks_failed_total 1")
	s.enqueue("schedule", "list").exits(0).says("failed: ", `unknown time zone "Local/Elsewhere"`)

	// The tick is not lost for a worker that has the zone.
	s.exec(`UPDATE lpscreen.schedule SET time_zone = 'UTC'`)
	s.await(`SELECT string_agg(state, ' ') FROM lpscreen.schedule_ticks`, "submitted")
}
