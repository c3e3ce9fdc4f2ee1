package testserver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"sync/atomic"
	"syscall"

	"github.com/jackc/pgx/v5"
)

// Postgres is a private Postgres server. Its user is a superuser.
type Postgres struct {
	process
	programs  string
	databases atomic.Int64
}

// StartPostgres makes a cluster and starts its server. The caller closes it.
func StartPostgres(durability Durability) (*Postgres, error) {
	programs, err := postgresPrograms()
	if err != nil {
		return nil, err
	}
	p := &Postgres{programs: programs}
	// SIGQUIT skips the checkpoint as a crash does, but unlike SIGKILL it leaves
	// no backends or shared memory behind.
	p.ready, p.crash = "database system is ready to accept connections", syscall.SIGQUIT
	p.arguments = func() []string {
		arguments := []string{
			p.Program("postgres"), "-D", p.path("data"), "-h", "127.0.0.1", "-p", strconv.Itoa(p.port),
			"-c", "unix_socket_directories=", "-c", "max_connections=300",
		}
		if durability == Fast {
			arguments = append(arguments, "-c", "fsync=off", "-c", "full_page_writes=off", "-c", "shared_buffers=64MB")
		}
		return arguments
	}
	if p.user, err = unprivilegedUser(); err != nil {
		return nil, err
	}
	for _, step := range []func() error{p.prepare, p.makeCluster, p.startOnFreePort} {
		if err := step(); err != nil {
			return nil, errors.Join(err, p.Close())
		}
	}
	return p, nil
}

func (p *Postgres) makeCluster() error {
	if err := p.writeFile("password", p.password); err != nil {
		return err
	}
	defer p.forget()
	output, err := p.command(p.Program("initdb"), "-D", p.path("data"), "--username=lpscreen", "--auth=password",
		"--pwfile="+p.path("password"), "--encoding=UTF8", "--locale=C", "--no-sync").CombinedOutput()
	if err != nil {
		return fmt.Errorf("initdb: %w\n%s", err, output)
	}
	return nil
}

// Program returns the path of one of the programs that come with the server, such as psql.
func (p *Postgres) Program(name string) string { return filepath.Join(p.programs, name) }

// URL returns the address of the database that the server starts with.
func (p *Postgres) URL() string { return p.url("postgres") }

func (p *Postgres) url(database string) string {
	return fmt.Sprintf("postgres://lpscreen:%s@%s/%s?sslmode=disable", p.password, p.Addr(), database)
}

// NewDatabase makes an empty database and returns its URL. Goroutines may call it together.
func (p *Postgres) NewDatabase() (string, error) {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, p.URL())
	if err != nil {
		return "", err
	}
	name := fmt.Sprintf("test%d", p.databases.Add(1))
	_, err = conn.Exec(ctx, "CREATE DATABASE "+name+" TEMPLATE template0")
	return p.url(name), errors.Join(err, conn.Close(ctx))
}

// postgresPrograms finds the folder of initdb, which most systems keep off the PATH.
// scripts/require.sh looks in the same places.
func postgresPrograms() (string, error) {
	if initdb, err := exec.LookPath("initdb"); err == nil {
		initdb, err = filepath.EvalSymlinks(initdb)
		return filepath.Dir(initdb), err
	}
	for _, place := range []string{"/usr/lib/postgresql/*", "/usr/pgsql-*", "/opt/homebrew/opt/postgresql*", "/usr/local/opt/postgresql*"} {
		if found, _ := filepath.Glob(place + "/bin/initdb"); len(found) > 0 {
			return filepath.Dir(found[len(found)-1]), nil
		}
	}
	return "", missing("Postgres")
}

// unprivilegedUser returns whom to run Postgres as, since it refuses to run as root.
func unprivilegedUser() (*syscall.Credential, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	account, err := user.Lookup("postgres")
	if err != nil {
		if account, err = user.Lookup("nobody"); err != nil {
			return nil, fmt.Errorf("no user to run Postgres as: %w", err)
		}
	}
	uid, uidErr := strconv.ParseUint(account.Uid, 10, 32)
	gid, gidErr := strconv.ParseUint(account.Gid, 10, 32)
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, errors.Join(uidErr, gidErr)
}
