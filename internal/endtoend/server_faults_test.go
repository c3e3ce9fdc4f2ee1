package endtoend

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hibiken/asynq"

	"lpscreen/internal/jobs"
	"lpscreen/internal/testserver"
)

func TestRedisFailsInMidBatch(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]func(*testing.T, *testserver.Redis){
		"flushed":         func(t *testing.T, r *testserver.Redis) { must(t, r.Flush()) },
		"restarted empty": func(t *testing.T, r *testserver.Redis) { must(t, r.RestartEmpty()) },
		"full for good":   func(t *testing.T, r *testserver.Redis) { must(t, r.Fill()) },
		"down for good":   func(_ *testing.T, r *testserver.Redis) { r.Kill() },
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			file, worker := s.midBatch()
			fault(t, s.redis)
			s.openGates()
			s.finishes("b", file)
			worker.stop()
		})
	}
}

func TestRedisFailsDuringSubmit(t *testing.T) {
	t.Parallel()
	for name, steps := range map[string][2]func(*testserver.Redis) error{
		"down": {func(r *testserver.Redis) error { r.Stop(); return nil }, (*testserver.Redis).Start},
		"full": {(*testserver.Redis).Fill, (*testserver.Redis).Unfill},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			file := s.candidates(100, nil)
			must(t, steps[0](s.redis))
			s.submit("b", file, "--chunk", "10").says("the batch is stored")
			must(t, steps[1](s.redis))
			s.worker()
			s.finishes("b", file)
		})
	}
}

func TestTasksThatFillRedisAreTakenOutAgain(t *testing.T) {
	s := newSite(t)
	s.submit("b", s.candidates(100, map[int]string{1: "gate"}), "--chunk", "1")
	must(t, s.redis.Fill())
	s.faultyWorker(1).says("straight from Postgres", "reached gate-1")
	eventually(t, "empty queues", func() bool { return len(s.pending()) == 0 })
}

func TestPostgresFailsInMidBatch(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]func(*testserver.Postgres){"restart": (*testserver.Postgres).Stop, "crash": (*testserver.Postgres).Kill} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			postgres := testserver.NewPostgres(t)
			s := emptySite(t, postgres.URL()).withBase()
			waiting := s.enqueue("submit", "bakery", s.candidates(200, map[int]string{90: "gate"}), "--name", "b", "--chunk", "20", "--wait")
			waiting.says("no worker is alive")
			file, worker := s.midBatch()
			fault(postgres)
			s.openGates()
			worker.says("waiting for Postgres")
			waiting.says("waiting for Postgres")
			must(t, postgres.Start())
			s.db.Reset()
			waiting.exits(0)
			s.finishes("b", file)
		})
	}
}

func TestAWorkerWaitsForItsServers(t *testing.T) {
	t.Parallel()
	postgres := testserver.NewPostgres(t)
	s := emptySite(t, postgres.URL())
	postgres.Stop()
	s.redis.Stop()
	s.enqueue("status").exits(1).says("reaching Postgres")
	s.worker().says("waiting for Postgres").stop()
	worker := s.worker().says("waiting for Postgres")
	must(t, postgres.Start())
	worker.says("waiting for Redis")
	must(t, s.redis.Start())
	s.withBase().submit("b", exampleCandidates)
	s.finishes("b", exampleCandidates)
}

func TestAWrongPasswordEndsAWorkerAndStaysSecret(t *testing.T) {
	s := newSite(t)
	right := *s
	s.redisURL = fmt.Sprintf("redis://:hunter2@%s/0", s.redis.Addr())
	s.worker().exits(1).says("reaching Redis")
	_, rest, _ := strings.Cut(right.databaseURL, "@")
	s.redisURL, s.databaseURL = right.redisURL, "postgres://lpscreen:hunter3@"+rest
	s.worker().exits(1).says("password authentication failed")
}

func TestAKilledSubmitLeavesNothing(t *testing.T) {
	s := newSite(t)
	file := s.candidates(1500, nil)
	unlock := s.lock("lpscreen.task") // which is written after the candidates
	submit := s.enqueue("submit", "bakery", file, "--name", "b")
	s.awaitBlocked("lpscreen.task")
	submit.kill()
	unlock()
	s.await(`SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'lpscreen'`, "0")
	s.want(`SELECT ((SELECT count(*) FROM lpscreen.batch), (SELECT count(*) FROM lpscreen.candidate_block))`, "(0,0)")
	s.submit("b", file)
	s.worker()
	s.finishes("b", file)
}

func TestARepeatedSubmitMakesNoSecondBatch(t *testing.T) {
	s := newSite(t)
	unlock := s.lock("lpscreen.task")
	twins := []*process{s.enqueue("submit", "bakery", exampleCandidates, "--name", "b"), s.enqueue("submit", "bakery", exampleCandidates, "--name", "b")}
	s.await(`SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`, "2")
	unlock()
	for _, twin := range twins {
		twin.exits(0)
	}
	s.submit("b", "../../examples/candidates.jsonl").says("submitted before")
	s.enqueue("submit", "bakery", s.candidates(10, nil), "--name", "b").exits(2).says("other candidates")
	s.enqueue("submit", "bakery", exampleCandidates, "--name", "b", "--method", "cold").exits(2).says("another method")
	s.want(`SELECT ((SELECT count(*) FROM lpscreen.batches), (SELECT count(*) FROM lpscreen.candidate_block))`, "(1,1)")
	s.worker()
	s.finishes("b", exampleCandidates)
}

func (s *site) queue() (*asynq.Client, *asynq.Inspector, string) {
	s.t.Helper()
	client, err := jobs.NewRedis(s.redisURL)
	must(s.t, err)
	s.t.Cleanup(func() { must(s.t, client.Close()) })
	name := "lpscreen:" + s.value(`SELECT id FROM lpscreen.installation`) + ":normal"
	return asynq.NewClientFromRedisClient(client), asynq.NewInspectorFromRedisClient(client), name
}

func (s *site) pending() []*asynq.TaskInfo {
	s.t.Helper()
	_, inspector, name := s.queue()
	tasks, err := inspector.ListPendingTasks(name, asynq.PageSize(1000))
	must(s.t, err)
	return tasks
}

func TestTasksDeliveredTwiceLeaveOneResult(t *testing.T) {
	s := newSite(t)
	file := s.candidates(100, map[int]string{15: "gate"})
	s.submit("b", file, "--chunk", "10")
	tasks := s.pending()
	if len(tasks) != 10 {
		t.Fatalf("%d tasks are in Redis, want 10", len(tasks))
	}
	client, _, name := s.queue()
	s.faultyWorker(3).says("reached gate-15")
	// The copies meet one task while it runs and others when they are done.
	for _, task := range tasks {
		_, err := client.Enqueue(asynq.NewTask(task.Type, task.Payload), asynq.Queue(name))
		must(t, err)
	}
	eventually(t, "the copies to be taken", func() bool { return len(s.pending()) == 0 })
	s.openGates()
	s.finishes("b", file)
}

func TestAWorkerTouchesNothingOfANewerSchema(t *testing.T) {
	s := newSite(t)
	_, running := s.midBatch()
	s.exec(`INSERT INTO lpscreen.schema_version (version_id, is_applied) VALUES (9999, true)`)
	running.exits(1).says("schema is newer", "9999")
	const state = `SELECT ((SELECT count(*) FROM lpscreen.result), string_agg(t::text, '' ORDER BY last)) FROM lpscreen.task t`
	before := s.value(state)
	s.worker().exits(1).says("schema is newer")
	s.enqueue("delete", "b").exits(1).says("schema is newer")
	s.want(state, before)
	s.want(`SELECT token IS NOT NULL FROM lpscreen.task WHERE first = 90`, "true")
}

func TestAWorkerLeavesNewerFormatsToOthers(t *testing.T) {
	s := newSite(t)
	s.enqueue("base", "add", "later", bakery).exits(0)
	s.enqueue("submit", "later", exampleCandidates, "--name", "newer-base").exits(0)
	s.enqueue("schedule", "add", "nightly", exampleCandidates, "--base", "later", "--cron", "@every 1s").exits(0)
	s.submit("newer-candidates", exampleCandidates)
	s.exec(`UPDATE lpscreen.base SET format = 99 WHERE name = 'later';
		UPDATE lpscreen.batch SET format = 99 WHERE name = 'newer-candidates'`)
	client, inspector, name := s.queue()
	task, err := client.Enqueue(asynq.NewTask("lpscreen:screen", []byte(`{"format":99,"batch":"other"}`)), asynq.Queue(name))
	must(t, err)

	worker := s.worker().says(`work="batch newer-base"`, `work="batch newer-candidates"`, `work="schedule nightly"`, "format 99")
	s.submit("known", exampleCandidates)
	s.finishes("known", exampleCandidates)
	worker.stop()
	s.want(`SELECT (count(*), (SELECT count(*) FROM lpscreen.tick)) FROM lpscreen.batches WHERE state = 'queued'`, "(2,0)")
	if kept, err := inspector.GetTaskInfo(name, task.ID); err != nil || kept.Retried > 0 || kept.State == asynq.TaskStateArchived {
		t.Errorf("the newer task is %+v, %v", kept, err)
	}
}
