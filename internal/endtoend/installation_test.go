package endtoend

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"lpscreen/internal/testserver"
)

// dropConnections ends the sessions of the programs, as a failover does.
func (s *site) dropConnections() {
	s.t.Helper()
	s.exec(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'lpscreen'`)
}

// withURL returns the address with a change made.
func withURL(t *testing.T, address string, change func(*url.URL)) string {
	t.Helper()
	parsed, err := url.Parse(address)
	must(t, err)
	change(parsed)
	return parsed.String()
}

func TestAWorkerGetsOverAFailover(t *testing.T) {
	s := newSite(t)
	// Settings apply to new sessions only, so this one can still undo them.
	admin, err := s.db.Acquire(t.Context())
	must(t, err)
	defer admin.Release()
	alter := func(setting string) {
		_, err := admin.Exec(t.Context(), `ALTER DATABASE `+admin.Conn().Config().Database+` `+setting)
		must(t, err)
	}
	worker := s.monitoredWorker()
	worker.awaitHealth("ok")
	alter(`SET default_transaction_read_only = on`)
	s.dropConnections()
	worker.awaitHealth("read-only")
	s.enqueue("status").exits(0).says("read-only: point DATABASE_URL at the primary")

	alter(`RESET default_transaction_read_only`)
	s.submit("b", exampleCandidates)
	s.finishes("b", exampleCandidates)
	worker.awaitHealth("ok")
}

func TestManyMigrateAtOnceBehindPgBouncer(t *testing.T) {
	t.Parallel()
	direct := testserver.Database(t)
	s := emptySite(t, direct)
	s.databaseURL = testserver.NewPgBouncer(t, direct, 4).URL()
	// The lock is held until waiters have taken all the pooler's connections.
	holder, err := s.db.Begin(t.Context())
	must(t, err)
	defer holder.Rollback(t.Context())
	_, err = holder.Exec(t.Context(), `SELECT pg_advisory_xact_lock(x'6c7073637265656e'::bigint)`)
	must(t, err)
	var commands []*process
	for range 6 {
		commands = append(commands, s.enqueue("status"))
	}
	s.await(`SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'`, "4")
	must(t, holder.Commit(t.Context()))
	for _, command := range commands {
		command.exits(0)
	}

	s.withBase().worker()
	file := s.candidates(100, nil)
	s.submit("b", file, "--chunk", "1")
	s.finishes("b", file)
}

func TestPgBouncersRefusalEndsAWorker(t *testing.T) {
	s := newSite(t)
	pooled := testserver.NewPgBouncer(t, s.databaseURL, 4).URL()
	s.databaseURL = withURL(t, pooled, func(u *url.URL) { u.User = url.UserPassword("lpscreen", "hunter2") })
	s.worker().exits(1).says("check the user and password")
	s.databaseURL = withURL(t, pooled, func(u *url.URL) { u.Path = "absent" })
	s.worker().exits(1).says("create the database")
}

func TestAChangedPasswordEndsARunningWorker(t *testing.T) {
	t.Parallel()
	t.Run("Postgres", func(t *testing.T) {
		t.Parallel()
		s := emptySite(t, testserver.NewPostgres(t).URL())
		worker := s.worker().says("ready")
		s.exec(`ALTER ROLE lpscreen PASSWORD 'another'`)
		s.dropConnections()
		worker.exits(1).says("password authentication failed", "check the user and password in DATABASE_URL")
	})
	t.Run("Redis", func(t *testing.T) {
		s := newSite(t)
		s.useRedisUser("~* &* +@all")
		worker := s.worker().says("ready")
		s.redisDo("ACL SETUSER planner resetpass >another")
		s.redisDo("CLIENT KILL USER planner")
		worker.exits(1).says("check the user and password in REDIS_URL")
	})
}

func TestALatin1DatabaseKeepsMessagesThatItCannotSpell(t *testing.T) {
	t.Parallel()
	first := emptySite(t, testserver.Database(t))
	name := first.value(`SELECT current_database()`) + "_latin1"
	first.exec(fmt.Sprintf(`CREATE DATABASE %s ENCODING LATIN1 TEMPLATE template0`, name))
	s := emptySite(t, withURL(t, first.databaseURL, func(u *url.URL) {
		u.Path, u.RawQuery = name, u.RawQuery+"&client_encoding=UTF8"
	})).withBase()
	s.worker()
	s.submit("b", s.file("euro.csv", "candidate,cost,row,value\ncafé,20,OVEN,1\nbad,20,é€,1\n"), "--skip-invalid")
	s.enqueue("status", "b", "--wait").exits(3)
	s.want(`SELECT status FROM lpscreen.results WHERE candidate = 'café'`, "optimal")
	if got := s.value(`SELECT status || ' ' || message FROM lpscreen.results WHERE candidate = 'bad'`); !strings.HasPrefix(got, "invalid") || !strings.Contains(got, `é\u20ac`) {
		t.Errorf("the result is %s", got)
	}
	s.enqueue("submit", "bakery", s.file("name.csv", "candidate,cost,row,value\n5€,20,OVEN,1\n")).exits(2).says("use a database in UTF8")
}

func TestAResultThatPostgresRefusesSaysSo(t *testing.T) {
	s := newSite(t)
	s.exec(`ALTER TABLE lpscreen.result ADD CHECK (1 / (CASE status WHEN 'unbounded' THEN 0 ELSE 1 END) = 1)`)
	s.worker()
	s.submit("b", exampleCandidates)
	s.enqueue("status", "b", "--wait").exits(3)
	s.want(`SELECT message LIKE 'Postgres refused its result%division by zero%' FROM lpscreen.results WHERE candidate = 'bought_in_rolls'`, "true")
}
