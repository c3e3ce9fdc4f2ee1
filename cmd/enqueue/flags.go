package main

import (
	"math"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/sensitivity"
)

// expect accepts exactly the named arguments, and names them when it refuses.
func expect(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, arguments []string) error {
		if len(arguments) != len(names) {
			return cli.BadInputf("%s takes %s", cmd.Name(), strings.Join(names, " and "))
		}
		return nil
	}
}

// methodFlags choose how candidates are screened.
type methodFlags struct {
	method                 string
	delta                  float64
	compareCold, breakEven bool
	timeLimit              time.Duration
}

func (m *methodFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&m.method, "method", string(sensitivity.Auto), "auto, interior, hybrid, paper or cold")
	flags.Float64Var(&m.delta, "delta", sensitivity.DefaultDelta, "the least dual slack in the start of --method paper")
	flags.BoolVar(&m.compareCold, "compare-cold", false, "also solve from scratch, to fill cold_iterations")
	flags.BoolVar(&m.breakEven, "break-even", false, "also find the cost at which each column starts to pay")
	flags.DurationVar(&m.timeLimit, "time-limit", 0, "fail a candidate that takes longer, such as 30s or 5m")
	cli.Settings(flags, "method", "delta", "compare-cold", "break-even", "time-limit")
}

func (m *methodFlags) options() (sensitivity.Options, error) {
	method, err := sensitivity.ParseMethod(m.method)
	switch {
	case err != nil:
		err = cli.BadInput(err)
	case !(m.delta > 0) || math.IsInf(m.delta, 0):
		err = cli.BadInputf("--delta must be a positive number, not %v", m.delta)
	case m.timeLimit < 0:
		err = cli.BadInputf("--time-limit must not be negative")
	}
	return sensitivity.Options{
		Method: method, Delta: m.delta, CompareCold: m.compareCold, BreakEven: m.breakEven, TimeLimit: m.timeLimit,
	}, err
}

// maxThreads guards against a slip of the finger: each thread has work space of its own.
const maxThreads = 1024

// threadsFlag chooses how many cores a command uses.
type threadsFlag struct{ threads int }

func (t *threadsFlag) register(cmd *cobra.Command) {
	cmd.Flags().IntVar(&t.threads, "threads", 0, "how many threads to use; 0 means one for each core")
	cli.Settings(cmd.Flags(), "threads")
}

// apply returns the number of threads, and holds the runtime to it, so that idle
// cores do not spin in search of work.
func (t *threadsFlag) apply() (int, error) {
	if t.threads < 0 || t.threads > maxThreads {
		return 0, cli.BadInputf("--threads must be from 0 to %d, not %d", maxThreads, t.threads)
	}
	cores := runtime.GOMAXPROCS(0)
	if t.threads == 0 {
		return cores, nil
	}
	if t.threads < cores {
		runtime.GOMAXPROCS(t.threads)
	}
	return t.threads, nil
}

func checkTop(top int) error {
	if top < 0 {
		return cli.BadInputf("--top must not be negative")
	}
	return nil
}
