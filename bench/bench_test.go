package main

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"lpscreen/internal/cli"
	"lpscreen/internal/sensitivity"
)

// TestMain lets the test binary serve as the launcher.
func TestMain(m *testing.M) {
	launchIfAsked()
	os.Exit(m.Run())
}

func TestAllSuitesRun(t *testing.T) {
	folder := t.TempDir()
	if output, err := exec.Command("env", "CGO_ENABLED=0", "go", "build", "-o", folder, "../cmd/enqueue").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	var tables, log strings.Builder
	cmd, plot := command(), filepath.Join(folder, "plot.svg")
	cmd.SetOut(&tables)
	cmd.SetErr(&log)
	if cli.Run(cmd, []string{"--only", "plan-12x6,grid-10x12", "--buses", "10", "--python", filepath.Join(folder, "none"), "--count", "30", "--columns", "1", "--runs", "1", "--enqueue", filepath.Join(folder, "enqueue"), "--plot", plot}) != cli.ExitDone {
		t.Fatal(&log)
	}
	for _, want := range []string{
		"| δ = 0.01, published | 7.1 | 9.7 | 11.7 | 13.9 |", "| Disagrees with `cold`, `interior` | 0 | 0 | 0 | 0 |",
		"| plan-12x6 | 30 |", "| plan-12x6 | 102 | 30 |", "`auto` 0, `cold` 0", "## Threads and memory", "## Further questions", "| yes |",
		"## One solve", "| grid-10x12.batteries | 720 | 7 |", "| grid-10x12.losses | 7 |", "by more than 1e-06: 0.", "| grid-10x120, s |",
	} {
		if !strings.Contains(tables.String(), want) {
			t.Errorf("no %q in:\n%s", want, &tables)
		}
	}
	if drawing, err := os.ReadFile(plot); !strings.Contains(string(drawing), "plan-12x6") {
		t.Errorf("the plot lacks the model (%v)", err)
	}
}

// The example is a maximisation, in which a column prices in with a positive reduced cost.
func TestPaperColumnsPriceInByXi(t *testing.T) {
	const xi = 5
	s, w := &session{scratch: t.TempDir()}, &workload{modelFile: "../examples/bakery.mps"}
	if err := s.load(t.Context(), w); err != nil {
		t.Fatal(err)
	}
	changes := paperColumns(w.base, s.random("test"), xi, 10)
	results, err := w.screen(t.Context(), sensitivity.Options{}, changes)
	if err != nil || len(results) != len(changes) {
		t.Fatal(len(results), err)
	}
	for k, r := range results {
		squares := 0.0
		for _, entry := range changes[k].Plain().Entries {
			squares += entry.Value * entry.Value
		}
		if want := xi * math.Sqrt(squares); math.Abs(r.ReducedCost.Value-want) > 1e-9 {
			t.Errorf("the reduced cost is %v, want %v", r.ReducedCost.Value, want)
		}
	}
}
