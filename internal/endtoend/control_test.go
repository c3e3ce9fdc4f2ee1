package endtoend

import (
	"fmt"
	"strings"
	"testing"
)

func TestCancelKeepsResultsAndRetryRunsTheRest(t *testing.T) {
	s := newSite(t)
	file, worker := s.midBatch()
	s.enqueue("cancel", "b").exits(0).says("cancelled")
	worker.says("left a task")
	s.enqueue("status", "b", "--wait").exits(1).says("was cancelled")
	kept := s.value(`SELECT count(*) FROM lpscreen.results`)

	// The worker is free at once, though the candidate at the gate never returns.
	s.submit("next", exampleCandidates, "--wait")
	s.want(`SELECT count(*) FROM lpscreen.results WHERE batch = 'b'`, kept)
	s.enqueue("results", "b").exits(0).says("is cancelled, with " + kept + " of 200")

	s.openGates()
	s.enqueue("retry", "b").exits(0)
	s.finishes("b", file)
	s.enqueue("cancel", "b").exits(0).says("is done")
}

func TestDeleteStopsARunningBatch(t *testing.T) {
	s := newSite(t)
	_, worker := s.midBatch()
	s.enqueue("delete", "b").exits(0)
	s.openGates()
	worker.says("left a task")
	s.submit("b", exampleCandidates)
	s.finishes("b", exampleCandidates)
	s.want(`SELECT ((SELECT count(*) FROM lpscreen.result), (SELECT count(*) FROM lpscreen.candidate_block))`, "(10,1)")
}

func TestAnUrgentBatchPassesOthers(t *testing.T) {
	s := newSite(t)
	s.submit("idle", s.candidates(40, nil), "--priority", "low", "--chunk", "5")
	huge := s.candidates(300, map[int]string{1: "gate"})
	s.submit("huge", huge, "--chunk", "5")
	s.faultyWorker(1).says("reached gate-1")
	s.submit("urgent", exampleCandidates, "--priority", "high", "--chunk", "2")
	s.openGates()
	s.finishes("huge", huge)
	s.enqueue("status", "--wait").exits(0)
	s.want(`SELECT string_agg(batch, ' ' ORDER BY finished_at) FROM lpscreen.batches`, "urgent huge idle")
}

func TestTinyTasksShareTheirStatements(t *testing.T) {
	s := newSite(t)
	const count = 600
	var text strings.Builder
	text.WriteString("candidate,cost,LABOUR\n")
	for k := range count {
		fmt.Fprintf(&text, "idle-%d,1,1\n", k)
	}
	file := s.file("idle.csv", text.String())
	s.submit("b", file, "--chunk", "1")
	s.worker()
	s.worker()
	s.finishes("b", file)
	// The results of one statement have one time.
	s.want(fmt.Sprintf(`SELECT count(DISTINCT finished_at) < %d / 2 FROM lpscreen.result`, count), "true")
}
