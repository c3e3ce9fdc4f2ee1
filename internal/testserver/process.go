package testserver

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	mathrand "math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"time"
)

const (
	// Ports lie below those that the kernel gives to outgoing connections, so that
	// no client takes the port of a server while it is down.
	firstPort, lastPort = 15000, 32000
	portAttempts        = 20
	startTimeout        = 2 * time.Minute
	pollInterval        = 5 * time.Millisecond
)

// janitorScript waits for the end of its input, which comes when the owning
// process closes the pipe or dies. Then it ends the server with the signal $2
// and removes the folder $1.
const janitorScript = `read -r _
if read -r pid <"$1/pid" && kill "-$2" "$pid"; then
	for _ in $(seq 100); do [ -e "$1/data/postmaster.pid" ] || break; sleep 0.1; done
fi
rm -rf "$1" || { sleep 2; rm -rf "$1"; }`

// launchScript records the server's process id before the server can exist.
const launchScript = `echo $$ >"$0" && exec "$@"`

var errPortTaken = errors.New("the port is taken")

// process is one server program with a folder, a port and a password of its own.
// Its methods are for one goroutine at a time.
type process struct {
	ready     string // the log says this once the server accepts connections
	crash     syscall.Signal
	arguments func() []string
	configure func() error        // if not nil, writes the files that name the port
	user      *syscall.Credential // nil for the current user

	folder, password string
	port             int
	janitor          *exec.Cmd
	leash            io.Closer
	running          *exec.Cmd
	exited           chan struct{}
}

// prepare makes the folder and starts its janitor.
func (p *process) prepare() (err error) {
	p.password = rand.Text()
	if p.folder, err = os.MkdirTemp("", "lpscreen-server-"); err != nil {
		return err
	}
	p.janitor = exec.Command("sh", "-c", janitorScript, "janitor", p.folder, strconv.Itoa(int(p.crash)))
	p.janitor.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // out of reach of Ctrl-C
	if p.leash, err = p.janitor.StdinPipe(); err == nil {
		err = p.janitor.Start()
	}
	if err != nil {
		return errors.Join(err, os.Remove(p.folder))
	}
	if p.user != nil {
		return os.Chown(p.folder, int(p.user.Uid), int(p.user.Gid))
	}
	return nil
}

func (p *process) path(name string) string { return filepath.Join(p.folder, name) }

// writeFile makes a file that only the server's user can read.
func (p *process) writeFile(name, content string) error {
	if err := os.WriteFile(p.path(name), []byte(content), 0o600); err != nil || p.user == nil {
		return err
	}
	return os.Chown(p.path(name), int(p.user.Uid), int(p.user.Gid))
}

// command runs a program as the server's user, with a process id that the janitor knows.
func (p *process) command(arguments ...string) *exec.Cmd {
	cmd := exec.Command("sh", append([]string{"-c", launchScript, p.path("pid")}, arguments...)...)
	cmd.Dir = p.folder
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "LC_ALL=C"}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: p.user}
	return cmd
}

// forget keeps the janitor from signalling a process id that has been given up.
func (p *process) forget() { _ = os.Remove(p.path("pid")) }

// Addr returns the server's host and port.
func (p *process) Addr() string { return net.JoinHostPort("127.0.0.1", strconv.Itoa(p.port)) }

func (p *process) startOnFreePort() (err error) {
	for range portAttempts {
		p.port = firstPort + mathrand.IntN(lastPort-firstPort)
		if err = p.Start(); !errors.Is(err, errPortTaken) {
			break
		}
	}
	return err
}

// Start starts a stopped server on its old port, and waits until it is ready.
func (p *process) Start() error {
	if p.running != nil {
		return errors.New("the server is already running")
	}
	if p.configure != nil {
		if err := p.configure(); err != nil {
			return err
		}
	}
	log, err := os.Create(p.path("log"))
	if err != nil {
		return err
	}
	cmd := p.command(p.arguments()...)
	cmd.Stdout, cmd.Stderr = log, log
	err = cmd.Start()
	_ = log.Close() // only the server writes to it
	if err != nil {
		return err
	}
	exited := make(chan struct{})
	p.running, p.exited = cmd, exited
	go func() {
		_ = cmd.Wait() // the log tells more than the exit status
		p.forget()
		close(exited)
	}()
	if err := p.awaitReady(); err != nil {
		p.Kill()
		return err
	}
	return nil
}

func (p *process) awaitReady() error {
	deadline := time.After(startTimeout)
	for gaveUp := false; ; {
		log, err := os.ReadFile(p.path("log"))
		switch {
		case err != nil:
			return err
		case bytes.Contains(log, []byte("Address already in use")):
			return fmt.Errorf("%s: %w", p.Addr(), errPortTaken)
		case gaveUp:
			return fmt.Errorf("%s did not start:\n%s", p.arguments()[0], log)
		case bytes.Contains(log, []byte(p.ready)):
			return nil
		}
		select {
		case <-p.exited:
			gaveUp = true
		case <-deadline:
			gaveUp = true
		case <-time.After(pollInterval):
		}
	}
}

// Stop drops all connections, shuts the server down in good order and waits for its end.
func (p *process) Stop() { p.end(syscall.SIGINT) }

// Kill ends the server as a crash would, and waits for its end.
func (p *process) Kill() { p.end(p.crash) }

func (p *process) end(signal syscall.Signal) {
	if p.running != nil {
		_ = p.running.Process.Signal(signal) // fails only if it has ended already
		<-p.exited
		p.running = nil
	}
}

// Restart is Stop followed by Start.
func (p *process) Restart() error {
	p.Stop()
	return p.Start()
}

// Close ends the server for good and removes its files.
func (p *process) Close() error {
	p.Kill()
	if p.janitor == nil || p.janitor.Process == nil {
		return nil
	}
	janitor := p.janitor
	p.janitor = nil
	return errors.Join(p.leash.Close(), janitor.Wait())
}

func missing(program string) error {
	return fmt.Errorf(`%s is not installed. Run "make test", or install the servers yourself:
  Debian, Ubuntu:  sudo apt-get install postgresql redis-server pgbouncer
  Fedora:          sudo dnf install postgresql-server redis pgbouncer
  macOS:           brew install postgresql@17 redis pgbouncer`, program)
}
