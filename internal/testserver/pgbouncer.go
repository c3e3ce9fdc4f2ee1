package testserver

import (
	"errors"
	"fmt"
	"net/url"
	"os/exec"
	"syscall"
	"testing"
)

// PgBouncer is a private pooler in transaction mode, in front of one database.
type PgBouncer struct{ process }

// NewPgBouncer starts a pooler for one test, with at most so many connections to the database.
func NewPgBouncer(tb testing.TB, databaseURL string, poolSize int) *PgBouncer {
	tb.Helper()
	return forTest(tb, func(Durability) (*PgBouncer, error) { return startPgBouncer(databaseURL, poolSize) })
}

func startPgBouncer(databaseURL string, poolSize int) (*PgBouncer, error) {
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		if program, err = exec.LookPath("/usr/sbin/pgbouncer"); err != nil {
			return nil, missing("PgBouncer")
		}
	}
	target, err := url.Parse(databaseURL)
	if err != nil {
		return nil, err
	}
	b := &PgBouncer{}
	b.ready, b.crash = "process up", syscall.SIGKILL
	b.arguments = func() []string { return []string{program, b.path("pgbouncer.ini")} }
	b.configure = func() error {
		password, _ := target.User.Password()
		settings := fmt.Sprintf(`[databases]
pooled = host=%s port=%s dbname=%s user=%s password=%s
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = md5
auth_file = %s
pool_mode = transaction
default_pool_size = %d
`, target.Hostname(), target.Port(), target.Path[1:], target.User.Username(), password, b.port, b.path("users"), poolSize)
		return errors.Join(b.writeFile("pgbouncer.ini", settings), b.writeFile("users", fmt.Sprintf("%q %q\n", "lpscreen", b.password)))
	}
	if b.user, err = unprivilegedUser(); err != nil {
		return nil, err
	}
	if err = b.prepare(); err == nil {
		err = b.startOnFreePort()
	}
	if err != nil {
		return nil, errors.Join(err, b.Close())
	}
	return b, nil
}

// URL returns the address of the database through the pooler.
func (b *PgBouncer) URL() string {
	return fmt.Sprintf("postgres://lpscreen:%s@%s/pooled?sslmode=disable", b.password, b.Addr())
}
