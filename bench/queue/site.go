package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"
)

// site is a fresh database with the base, and an idle worker.
type site struct {
	*bench
	url    string
	conn   *pgx.Conn
	worker *exec.Cmd
}

// usage is what a process took.
type usage struct{ seconds, megabytes float64 }

// withSite runs a measurement on a site of its own, and returns the peak memory of the worker.
func (b *bench) withSite(ctx context.Context, measure func(*site) error) (workerMegabytes float64, err error) {
	s := &site{bench: b}
	if s.url, err = b.postgres.NewDatabase(); err != nil {
		return 0, err
	}
	if s.conn, err = pgx.Connect(ctx, s.url); err != nil {
		return 0, err
	}
	defer s.conn.Close(ctx)
	if _, err := s.enqueue(ctx, "base", "add", "base", b.model); err != nil {
		return 0, err
	}
	s.worker = s.command(ctx, "worker", "--log-level", "warn")
	s.worker.Stderr = os.Stderr
	if err := s.worker.Start(); err != nil {
		return 0, err
	}
	if err = s.awaitWorker(ctx); err == nil {
		err = measure(s)
	}
	if err := errors.Join(err, s.worker.Process.Signal(syscall.SIGTERM), s.worker.Wait()); err != nil {
		return 0, err
	}
	// Autovacuum would otherwise work on these rows during the next measurement.
	_, err = s.conn.Exec(ctx, `DROP SCHEMA lpscreen CASCADE`)
	return peakMegabytes(s.worker), err
}

func (s *site) awaitWorker(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	for alive := false; !alive; time.Sleep(10 * time.Millisecond) {
		if err := s.conn.QueryRow(ctx, `SELECT EXISTS (SELECT FROM lpscreen.workers)`).Scan(&alive); err != nil {
			return fmt.Errorf("waiting for the worker: %w", err)
		}
	}
	return nil
}

func (s *site) command(ctx context.Context, program string, arguments ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(s.programs, program), arguments...)
	// Settings in the environment would change what is measured.
	cmd.Env = []string{"DATABASE_URL=" + s.url, "REDIS_URL=" + s.redis.URL(), "TMPDIR=" + s.scratch}
	return cmd
}

// enqueue times a command, from a state in which Postgres has nothing left to write.
func (s *site) enqueue(ctx context.Context, arguments ...string) (usage, error) {
	if _, err := s.conn.Exec(ctx, `CHECKPOINT`); err != nil {
		return usage{}, err
	}
	var messages bytes.Buffer
	cmd := s.command(ctx, "enqueue", arguments...)
	cmd.Stderr = &messages
	started := time.Now()
	if err := cmd.Run(); err != nil {
		return usage{}, fmt.Errorf("enqueue %s: %w: %s", arguments[0], err, &messages)
	}
	return usage{time.Since(started).Seconds(), peakMegabytes(cmd)}, nil
}

// peakMegabytes may overstate: on Linux a child's peak starts at that of its parent. So this
// program streams all its data, and stays small.
func peakMegabytes(cmd *exec.Cmd) float64 {
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return peak / 1e6
	}
	return peak * 1024 / 1e6
}
