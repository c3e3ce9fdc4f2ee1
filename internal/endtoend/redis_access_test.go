package endtoend

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"lpscreen/internal/jobs"
)

// redisDo runs a command as the administrator, and returns the reply as text.
func (s *site) redisDo(command string) string {
	s.t.Helper()
	client, err := jobs.NewRedis(s.redis.URL())
	must(s.t, err)
	defer client.Close()
	var arguments []any
	for word := range strings.FieldsSeq(command) {
		arguments = append(arguments, word)
	}
	reply, err := client.Do(s.t.Context(), arguments...).Result()
	must(s.t, err)
	return fmt.Sprint(reply)
}

// useRedisUser makes the programs log in as the user "planner", who has these rights.
func (s *site) useRedisUser(rules string) {
	s.t.Helper()
	s.redisDo("ACL SETUSER planner on >hunter2 " + rules)
	s.redisURL = "redis://planner:hunter2@" + s.redis.Addr()
}

type monitored struct {
	*process
	address string
}

func (s *site) monitoredWorker() monitored {
	s.t.Helper()
	worker := s.worker("--listen", "127.0.0.1:0", "--log-format", "json").says(`"address":`)
	return monitored{worker, regexp.MustCompile(`"address":"([^"]+)"`).FindStringSubmatch(worker.stderr.String())[1]}
}

func (m monitored) get(path string) (status int, body string) {
	m.t.Helper()
	response, err := http.Get("http://" + m.address + path)
	must(m.t, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	must(m.t, err)
	return response.StatusCode, string(data)
}

// awaitHealth waits for "ok" with status 200, or for other words on one line with status 503.
func (m monitored) awaitHealth(words string) {
	m.t.Helper()
	want := http.StatusServiceUnavailable
	if words == "ok" {
		want = http.StatusOK
	}
	eventually(m.t, "health to say "+words, func() bool {
		status, body := m.get("/healthz")
		return status == want && strings.Contains(body, words) && strings.Count(body, "\n") == 1
	})
}

func (m monitored) awaitMetric(line string) {
	m.t.Helper()
	eventually(m.t, line, func() bool {
		_, metrics := m.get("/metrics")
		return strings.Contains(metrics, line+"\n")
	})
}

// The rules have no channels. A refused subscription would leak its connection.
func TestTheDocumentedRedisUserIsRefusedNothing(t *testing.T) {
	s := newSite(t)
	page, err := os.ReadFile("../../docs/operations.md")
	must(t, err)
	s.useRedisUser(string(regexp.MustCompile("(?s)ACL SETUSER lpscreen on >PASSWORD (.*?)```").FindSubmatch(page)[1]))
	s.redisURL += "/2"
	worker := s.monitoredWorker()
	s.submit("b", exampleCandidates, "--chunk", "2")
	s.finishes("b", exampleCandidates)
	worker.awaitHealth("ok")
	if warnings := s.enqueue("status").exits(0).stderr.String(); warnings != "" {
		t.Errorf("status says %s", warnings)
	}
	worker.stop()
	if refused := s.redisDo("ACL LOG"); refused != "[]" {
		t.Errorf("Redis refused %s", refused)
	}
}

func TestWhateverStopsTheQueueShowsInHealthAndIsWorkedAround(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ fault, cure, remedy string }{
		"keys":     {"ACL SETUSER planner resetkeys ~*lpscreen*", "ACL SETUSER planner ~*", "~asynq:*"},
		"commands": {"ACL SETUSER planner -lpush -hset", "ACL SETUSER planner +@all", "the commands in"},
		"paused":   {"SET asynq:{LANE}:paused 1", "DEL asynq:{LANE}:paused", "unpause"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			_, _, lane := s.queue()
			s.useRedisUser("~* &* +@all")
			s.redisDo(strings.ReplaceAll(c.fault, "LANE", lane))
			worker := s.monitoredWorker()
			s.submit("b", exampleCandidates, "--chunk", "3")
			s.finishes("b", exampleCandidates)
			worker.awaitHealth(c.remedy)
			s.await(`SELECT redis_trouble IS NOT NULL FROM lpscreen.workers`, "true")
			s.enqueue("status").exits(0).says("straight from Postgres", c.remedy)

			s.redisDo(strings.ReplaceAll(c.cure, "LANE", lane))
			worker.awaitHealth("ok")
		})
	}
}

func TestStatusTellsWhatIsWrongWithRedis(t *testing.T) {
	s := newSite(t)
	must(t, s.redis.Fill())
	s.enqueue("status").exits(0).says("raise maxmemory")
	s.redis.Stop()
	s.enqueue("status").exits(0).says("check that Redis is running")
}

func TestSIGTERMWhileRedisHangs(t *testing.T) {
	s := newSite(t)
	// A crash at the exit is a race, which one worker alone might miss.
	workers := []*process{s.worker(), s.worker(), s.worker()}
	for _, worker := range workers {
		worker.says("ready")
	}
	must(t, s.redis.Freeze())
	s.submit("b", exampleCandidates).says("the batch is stored")
	s.finishes("b", exampleCandidates)
	for _, worker := range workers {
		worker.signal(syscall.SIGTERM)
	}
	for _, worker := range workers {
		worker.exits(0)
	}
}
