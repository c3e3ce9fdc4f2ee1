package endtoend

import (
	"syscall"
	"testing"
)

// midBatch submits the batch "b", and returns when a worker is held up in its middle, with
// the results before the gate stored.
func (s *site) midBatch() (file string, worker *process) {
	s.t.Helper()
	file = s.candidates(200, map[int]string{90: "gate"})
	s.submit("b", file, "--chunk", "20")
	worker = s.faultyWorker(1).says("reached gate-90")
	s.await(`SELECT count(*) FROM lpscreen.results WHERE candidate = 'loaf-89'`, "1")
	return file, worker
}

func TestAKilledWorkersTaskRunsAgain(t *testing.T) {
	s := newSite(t)
	file, victim := s.midBatch()
	victim.kill()
	s.worker().says("took back a task")
	s.finishes("b", file)
}

func TestAFrozenWorkerAddsNothingWhenItResumes(t *testing.T) {
	s := newSite(t)
	file, frozen := s.midBatch()
	frozen.signal(syscall.SIGSTOP)
	other := s.worker()
	s.finishes("b", file)
	other.stop()
	const stored = `SELECT md5(string_agg(r::text, '' ORDER BY position)) FROM lpscreen.result r WHERE batch_id = 1`
	before := s.value(stored)

	s.openGates()
	frozen.signal(syscall.SIGCONT)
	frozen.says("left a task")
	s.submit("after", exampleCandidates)
	s.finishes("after", exampleCandidates)
	s.want(stored, before)
}

// The worker freezes after it has sent results, while Postgres cannot take them yet.
func TestAWorkerFrozenInASaveHoldsNoLock(t *testing.T) {
	s := newSite(t)
	file, frozen := s.midBatch()
	unlock := s.lock("lpscreen.result")
	s.openGates()
	s.awaitBlocked("lpscreen.result")
	frozen.signal(syscall.SIGSTOP)
	unlock()
	s.worker()
	s.finishes("b", file)
}

func TestSIGTERMSavesAndHandsBack(t *testing.T) {
	s := newSite(t)
	file, worker := s.midBatch()
	worker.stop()
	s.want(`SELECT (first, token) FROM lpscreen.task WHERE first <= 90 AND 90 <= last`, "(90,)")
	s.want(`SELECT count(*) FROM lpscreen.workers`, "0")
	s.worker()
	s.finishes("b", file)
}

func TestAPanicFailsOnlyItsCandidate(t *testing.T) {
	s := newSite(t)
	file := s.candidates(60, map[int]string{1: "panic", 31: "panic"})
	s.submit("b", file)
	faulty := s.faultyWorker(2)
	s.finishesBut(map[string]string{"panic-1": "index out of range", "panic-31": "index out of range"}, "b", file)

	faulty.stop()
	s.worker()
	s.enqueue("retry", "b", "--wait").exits(0).says("2 left")
	s.finishes("b", file)
}

func TestAHangFailsOnlyItsCandidate(t *testing.T) {
	s := newSite(t)
	file := s.candidates(30, map[int]string{10: "hang"})
	s.submit("b", file, "--time-limit", "4s", "--chunk", "30")
	faulty := s.faultyWorker(1)
	s.finishesBut(map[string]string{"hang-10": "time limit of 4s"}, "b", file)

	faulty.stop()
	s.worker()
	s.enqueue("retry", "b", "--time-limit", "1h", "--wait").exits(0)
	s.want(`SELECT time_limit FROM lpscreen.batch`, "01:00:00")
	s.finishes("b", file)
}

func TestACandidateThatKillsItsWorkerFailsAlone(t *testing.T) {
	s := newSite(t)
	file := s.candidates(120, map[int]string{25: "kill"})
	s.submit("b", file, "--chunk", "40")
	worker, deaths := s.faultyWorker(3), 0
	eventually(t, "the end of the batch", func() bool {
		if worker.hasEnded() { // as a supervisor would
			worker, deaths = s.faultyWorker(3), deaths+1
		}
		return s.value(`SELECT state FROM lpscreen.batches`) == "done"
	})
	if deaths > 4 {
		t.Errorf("the candidate killed %d workers", deaths)
	}
	s.finishesBut(map[string]string{"kill-25": "worker died"}, "b", file)
}

func TestADamagedBaseFailsItsBatchAndNoOther(t *testing.T) {
	s := newSite(t)
	s.submit("damaged", exampleCandidates)
	s.exec(`UPDATE lpscreen.start_part SET data = substr(data, 1, 100)`)
	s.enqueue("base", "add", "other", bakery).exits(0)
	s.worker()
	s.enqueue("status", "damaged", "--wait").exits(3)
	s.want(`SELECT count(*) FROM lpscreen.results WHERE message LIKE '%damaged%'`, "10")
	s.enqueue("submit", "other", exampleCandidates, "--wait").exits(0)
}
