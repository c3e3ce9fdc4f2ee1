package endtoend

import (
	"context"
	"flag"
	"fmt"
	"log"
	"log/slog"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"lpscreen/internal/jobs"
	"lpscreen/internal/lp"
)

const (
	// testLease is short, and all that a worker does on its own goes at its pace.
	testLease = 3 * time.Second
	// gateVariable makes the test binary a faulty worker, and names the file that opens its gates.
	gateVariable = "ENDTOEND_GATE"
	// The tests mostly wait, so more of them run at once than there are cores.
	parallelTests = 5
)

// programs is the folder of the built enqueue and worker.
var programs string

func TestMain(m *testing.M) {
	if gate := os.Getenv(gateVariable); gate != "" {
		if err := faultyWorker(gate); err != nil {
			log.Fatal(err)
		}
		return
	}
	if err := flag.Set("test.parallel", strconv.Itoa(parallelTests)); err != nil {
		log.Fatal(err)
	}
	flag.Parse()
	var err error
	if programs, err = os.MkdirTemp("", "lpscreen-programs-"); err != nil {
		log.Fatal(err)
	}
	if err := build(); err != nil {
		log.Fatal(err, os.RemoveAll(programs))
	}
	defer os.RemoveAll(programs)
	m.Run()
}

// build gives the programs the race detector if the tests have it.
func build() error {
	arguments := []string{"build", "-buildvcs=false", "-o", programs + string(filepath.Separator)}
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		arguments = append(arguments, "-race")
	}
	if output, err := exec.Command("go", append(arguments, "lpscreen/cmd/...")...).CombinedOutput(); err != nil {
		return fmt.Errorf("building the programs: %w\n%s", err, output)
	}
	return nil
}

// faultyWorker is a worker on which a candidate does what its name says.
func faultyWorker(gate string) error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	concurrency, err := strconv.Atoi(os.Getenv("LPSCREEN_CONCURRENCY"))
	if err != nil {
		return err
	}
	logger := slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelDebug}))
	worker, err := jobs.NewWorker(jobs.Config{
		DatabaseURL: os.Getenv("DATABASE_URL"), RedisURL: os.Getenv("REDIS_URL"),
		Concurrency: concurrency, Lease: testLease, Log: logger,
		BeforeScreen: func(change *lp.Change) { misbehave(change, gate, logger) },
	})
	if err != nil {
		return err
	}
	return worker.Run(ctx)
}

func misbehave(change *lp.Change, gate string, logger *slog.Logger) {
	switch fault, _, _ := strings.Cut(change.Name, "-"); fault {
	case "gate":
		logger.Info("reached " + change.Name)
		for _, err := os.Stat(gate); err != nil; _, err = os.Stat(gate) {
			time.Sleep(pollInterval)
		}
	case "panic":
		change.Columns[0].Entries[0].Index = -1
	case "hang":
		select {}
	case "kill":
		_ = syscall.Kill(os.Getpid(), syscall.SIGKILL) // it cannot fail for this process
		select {}
	}
}
