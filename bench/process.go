package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"lpscreen/internal/cli"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// launchWord as the first argument makes this program a launcher. On Linux a child's
// peak memory starts at its parent's, so the parent must be a fresh, small process.
const launchWord = "launch-and-measure"

const usageFormat = "\nusage: %g %g %g\n"

func launchIfAsked() {
	if len(os.Args) > 2 && os.Args[1] == launchWord {
		os.Exit(launch(os.Args[2:]))
	}
}

// launch runs a command, and ends its standard error with what it used.
func launch(command []string) int {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	started := time.Now()
	if err := cmd.Run(); cmd.ProcessState == nil {
		fmt.Fprintln(os.Stderr, err)
		return cli.ExitFailure
	}
	wall, state := time.Since(started), cmd.ProcessState
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	fmt.Fprintf(os.Stderr, usageFormat, wall.Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), peak)
	return state.ExitCode()
}

// answer is one line of the CSV that enqueue or the Clp loop prints.
type answer struct {
	verdict
	branch  sensitivity.Branch
	seconds float64
}

// run is one measured process.
type run struct {
	wall, cpu, peakBytes float64
	answers              []answer
	messages             string
}

func measureProcess(ctx context.Context, command ...string) (run, error) {
	self, err := os.Executable()
	if err != nil {
		return run{}, err
	}
	var messages bytes.Buffer
	cmd := exec.CommandContext(ctx, self, append([]string{launchWord}, command...)...)
	cmd.Stderr = &messages
	// Settings in the environment would change what is measured.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "LPSCREEN_") })
	output, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != cli.ExitUnanswered) {
		return run{}, errors.Join(ctx.Err(), fmt.Errorf("%s: %w: %s", strings.Join(command, " "), err, &messages))
	}
	r := run{messages: messages.String()}
	_, usage, _ := strings.Cut(r.messages, "\nusage:")
	if _, err := fmt.Sscan(usage, &r.wall, &r.cpu, &r.peakBytes); err != nil {
		return r, err
	}
	r.answers, err = parseAnswers(output)
	return r, err
}

func parseAnswers(output []byte) (answers []answer, err error) {
	_, lines, found := bytes.Cut(output, []byte("candidate,status,")) // Clp may chatter first
	if !found {
		return nil, nil // a single solve prints no table
	}
	records, err := csv.NewReader(bytes.NewReader(append([]byte("candidate,status,"), lines...))).ReadAll()
	if err != nil {
		return nil, errors.Join(errors.New("the output is not a table of results"), err)
	}
	for _, record := range records[1:] {
		field := func(name string) string {
			if k := slices.Index(records[0], name); k >= 0 {
				return record[k]
			}
			return ""
		}
		objective, _ := strconv.ParseFloat(field("objective"), 64) // an empty field is zero
		seconds, _ := strconv.ParseFloat(field("seconds"), 64)
		answers = append(answers, answer{verdict{lp.Status(field("status")), objective}, sensitivity.Branch(field("branch")), seconds})
	}
	return answers, nil
}

// fastest runs the commands in turn, round after round, so that all meet the same
// state of the machine. It returns each one's best run by the given clock.
func (s *session) fastest(ctx context.Context, clock func(run) float64, commands ...[]string) ([]run, error) {
	best := make([]run, len(commands))
	for round := range s.runs {
		for k, command := range commands {
			r, err := measureProcess(ctx, command...)
			if err != nil {
				return nil, err
			}
			if round == 0 || clock(r) < clock(best[k]) {
				best[k] = r
			}
		}
	}
	return best, nil
}

func (s *session) screenCommand(w *workload, candidates string, method sensitivity.Method, threads int) []string {
	return []string{s.enqueue, "screen", w.modelFile, candidates, "--format", "csv", "--method", string(method), "--threads", strconv.Itoa(threads)}
}
