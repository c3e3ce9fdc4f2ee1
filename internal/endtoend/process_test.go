package endtoend

import (
	"bytes"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

const (
	pollInterval = 20 * time.Millisecond
	// patience only ends a test that is already lost.
	patience = 3 * time.Minute
)

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

// output can be read while a process writes it.
type output struct {
	mutex  sync.Mutex
	buffer bytes.Buffer
}

func (o *output) Write(data []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.buffer.Write(data)
}

func (o *output) String() string {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.buffer.String()
}

type process struct {
	t              *testing.T
	cmd            *exec.Cmd
	stdout, stderr output
	ended          chan struct{}
}

// start runs a command until the test ends. The test fails if the process meets a data
// race or prints a secret.
func start(t *testing.T, cmd *exec.Cmd, secrets []string) *process {
	t.Helper()
	p := &process{t: t, cmd: cmd, ended: make(chan struct{})}
	cmd.Stdout, cmd.Stderr = &p.stdout, &p.stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		defer close(p.ended)
		_ = cmd.Wait() // the state of the process tells
	}()
	t.Cleanup(func() {
		p.kill()
		for _, text := range append(secrets, "DATA RACE") {
			if strings.Contains(p.stdout.String()+p.stderr.String(), text) {
				t.Errorf("%v printed %q", cmd.Args, text)
			}
		}
		if t.Failed() {
			t.Logf("%v: %v\n%s", cmd.Args, cmd.ProcessState, &p.stderr)
		}
	})
	return p
}

func (p *process) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

func (p *process) signal(signal syscall.Signal) {
	p.t.Helper()
	if err := p.cmd.Process.Signal(signal); err != nil {
		p.t.Fatal(err)
	}
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // it may have ended
	<-p.ended
}

// stop sends SIGTERM, which must end a worker in good order.
func (p *process) stop() {
	p.t.Helper()
	p.signal(syscall.SIGTERM)
	p.exits(0)
}

func (p *process) exits(status int) *process {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatalf("%v did not end", p.cmd.Args)
	}
	if got := p.cmd.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("%v ended with status %d, want %d", p.cmd.Args, got, status)
	}
	return p
}

func (p *process) hasSaid(text string) bool {
	return strings.Contains(p.stderr.String(), text) || strings.Contains(p.stdout.String(), text)
}

// says waits until the process has printed each text.
func (p *process) says(texts ...string) *process {
	p.t.Helper()
	for _, text := range texts {
		eventually(p.t, "the words "+text, func() bool { return p.hasEnded() || p.hasSaid(text) })
		if !p.hasSaid(text) {
			p.t.Fatalf("%v ended without saying %q:\n%s", p.cmd.Args, text, &p.stdout)
		}
	}
	return p
}
