package endtoend

import (
	"context"
	"encoding/csv"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"lpscreen/internal/testserver"
)

const (
	bakery            = "../../examples/bakery.mps"
	exampleCandidates = "../../examples/candidates.csv"
)

// site is a database with the base "bakery", a Redis, and the processes that use them.
type site struct {
	t                     *testing.T
	databaseURL, redisURL string
	db                    *pgxpool.Pool
	redis                 *testserver.Redis
	folder                string
}

func newSite(t *testing.T) *site {
	t.Helper()
	t.Parallel()
	return emptySite(t, testserver.Database(t)).withBase()
}

func emptySite(t *testing.T, databaseURL string) *site {
	t.Helper()
	db, err := pgxpool.New(t.Context(), databaseURL)
	must(t, err)
	t.Cleanup(db.Close)
	// The cache of test results must know that these depend on the programs' sources.
	for _, folder := range []string{"../../cmd/enqueue", "../../cmd/worker", "../cli", "../report", "../jobs/monitor"} {
		_, err := os.ReadDir(folder)
		must(t, err)
	}
	redis := testserver.NewRedis(t)
	return &site{t: t, databaseURL: databaseURL, redisURL: redis.URL(), db: db, redis: redis, folder: t.TempDir()}
}

func (s *site) withBase() *site {
	s.t.Helper()
	s.enqueue("base", "add", "bakery", bakery).exits(0)
	return s
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (s *site) start(program string, environment []string, arguments ...string) *process {
	s.t.Helper()
	cmd := exec.Command(program, arguments...)
	cmd.Env = append([]string{
		"DATABASE_URL=" + s.databaseURL, "REDIS_URL=" + s.redisURL, "TMPDIR=" + s.folder, "GORACE=atexit_sleep_ms=0",
	}, environment...)
	var secrets []string
	for _, address := range []string{s.databaseURL, s.redisURL} {
		if parsed, err := url.Parse(address); err == nil {
			if password, ok := parsed.User.Password(); ok {
				secrets = append(secrets, password)
			}
		}
	}
	return start(s.t, cmd, secrets)
}

func (s *site) enqueue(arguments ...string) *process {
	s.t.Helper()
	return s.start(filepath.Join(programs, "enqueue"), nil, arguments...)
}

// submit stores a batch against the bakery, and does not wait for it.
func (s *site) submit(batch, file string, flags ...string) *process {
	s.t.Helper()
	return s.enqueue(append([]string{"submit", "bakery", file, "--name", batch}, flags...)...).exits(0)
}

// worker starts the real program, to which the names of candidates mean nothing.
func (s *site) worker(flags ...string) *process {
	s.t.Helper()
	flags = append([]string{"--lease", testLease.String(), "--concurrency", "2", "--log-level", "debug"}, flags...)
	return s.start(filepath.Join(programs, "worker"), nil, flags...)
}

func (s *site) faultyWorker(concurrency int) *process {
	s.t.Helper()
	self, err := os.Executable()
	must(s.t, err)
	return s.start(self, []string{gateVariable + "=" + filepath.Join(s.folder, "gate"), "LPSCREEN_CONCURRENCY=" + strconv.Itoa(concurrency)})
}

func (s *site) openGates() { s.file("gate", "") }

func (s *site) file(name, content string) string {
	s.t.Helper()
	path := filepath.Join(s.folder, name)
	must(s.t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// candidates writes a file in which some price out and some in. Faults maps positions,
// counted from 1, to the words that misbehave knows.
func (s *site) candidates(count int, faults map[int]string) string {
	s.t.Helper()
	var text strings.Builder
	text.WriteString("candidate,profit,upper,OVEN,PROOFER,LABOUR,FLOUR\n")
	for k := 1; k <= count; k++ {
		kind := "loaf"
		if fault, ok := faults[k]; ok {
			kind = fault
		}
		fmt.Fprintf(&text, "%s-%d,%d,%d,0.4,0.8,0.4,5\n", kind, k, 8+k%13, 5+k%7)
	}
	return s.file(fmt.Sprintf("%d.csv", count), text.String())
}

func (s *site) exec(sql string, arguments ...any) {
	s.t.Helper()
	_, err := s.db.Exec(s.t.Context(), sql, arguments...)
	must(s.t, err)
}

// value returns the one value of a query, as text.
func (s *site) value(query string) string {
	s.t.Helper()
	var text string
	must(s.t, s.db.QueryRow(s.t.Context(), `SELECT coalesce((`+query+`)::text, 'NULL')`).Scan(&text))
	return text
}

func (s *site) want(query, want string) {
	s.t.Helper()
	if got := s.value(query); got != want {
		s.t.Fatalf("%s\n got %s\nwant %s", query, got, want)
	}
}

func (s *site) await(query, want string) {
	s.t.Helper()
	eventually(s.t, query+" to be "+want, func() bool { return s.value(query) == want })
}

// lock holds a table until the function that it returns is called.
func (s *site) lock(table string) (unlock func()) {
	s.t.Helper()
	tx, err := s.db.BeginTx(s.t.Context(), pgx.TxOptions{BeginQuery: "BEGIN; LOCK TABLE " + table})
	must(s.t, err)
	unlock = func() { _ = tx.Rollback(context.Background()) } // it fails only if called again
	s.t.Cleanup(unlock)
	return unlock
}

func (s *site) awaitBlocked(table string) {
	s.t.Helper()
	s.await(`SELECT count(*) > 0 FROM pg_locks l JOIN pg_database d ON d.oid = l.database
		WHERE NOT granted AND datname = current_database() AND relation = '`+table+`'::regclass`, "true")
}

// rows returns the CSV that a process has printed, without the times.
func (p *process) rows() [][]string {
	p.t.Helper()
	rows, err := csv.NewReader(strings.NewReader(p.stdout.String())).ReadAll()
	must(p.t, err)
	seconds := slices.Index(rows[0], "seconds")
	for k := range rows {
		rows[k] = slices.Delete(rows[k], seconds, seconds+1)
	}
	return rows
}

// finishes waits for a batch, and checks that each candidate has one result: the same, to the
// last digit, as screen gives with these flags.
func (s *site) finishes(batch, file string, flags ...string) {
	s.t.Helper()
	s.finishesBut(nil, batch, file, flags...)
}

// finishesBut is finishes with some candidates failed, each with given words in its message.
func (s *site) finishesBut(failed map[string]string, batch, file string, flags ...string) {
	s.t.Helper()
	screenStatus := 0
	if slices.Contains(flags, "--skip-invalid") {
		screenStatus = 3
	}
	status := screenStatus
	if len(failed) > 0 {
		status = 3
	}
	want := s.enqueue(append([]string{"screen", bakery, file, "--format", "csv"}, flags...)...).exits(screenStatus).rows()
	s.enqueue("status", batch, "--wait").exits(status)
	got := s.enqueue("results", batch, "--format", "csv").exits(status).rows()
	if len(got) != len(want) {
		s.t.Fatalf("%d results for %d candidates", len(got)-1, len(want)-1)
	}
	for k, row := range got {
		if words, ok := failed[want[k][0]]; ok {
			if row[0] != want[k][0] || row[1] != "failed" || !strings.Contains(row[slices.Index(got[0], "message")], words) {
				s.t.Errorf("got %q, want %s to fail with %q", row, want[k][0], words)
			}
		} else if !slices.Equal(row, want[k]) {
			s.t.Fatalf("result %d:\n got %q\nwant %q", k, row, want[k])
		}
	}
	count := len(want) - 1
	s.want(`SELECT (state, done, failed, (SELECT count(*) FROM lpscreen.results WHERE batch = b.batch))
		FROM lpscreen.batches b WHERE batch = '`+batch+`'`, fmt.Sprintf("(done,%d,%d,%d)", count, len(failed), count))
	s.want(`SELECT count(*) FROM lpscreen.task t JOIN lpscreen.batch b ON b.id = t.batch_id WHERE b.name = '`+batch+`'`, "0")
}
