// Command bench measures lpscreen on a folder of models and prints Markdown
// tables. bench/README.md describes the suites and their figures.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
)

// settings are the flags.
type settings struct {
	models, only, suites        []string
	candidates, enqueue, plot   string
	maxNonzeros, count, columns int
	runs, coldSample            int
	seed                        uint64
	studies, python             string
	highsSeconds                float64
	buses                       int
}

// session is one run of the benchmark.
type session struct {
	settings
	out, log io.Writer
	scratch  string
}

// suite gathers figures model by model, and prints them at the end.
type suite interface {
	measure(ctx context.Context, w *workload) error
	print() error
}

func main() {
	launchIfAsked()
	os.Exit(cli.Run(command(), os.Args[1:]))
}

func command() *cobra.Command {
	var s session
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Measure lpscreen, and print Markdown tables",
		Example: `  make bench
  make bench BENCHFLAGS="--models netlib --suites paper --max-nonzeros 30000"
  make bench BENCHFLAGS="--models netlib --candidates cases --suites speed,iterations,threads"
  make bench BENCHFLAGS="--studies studies --suites studies,iterations"`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			s.out, s.log = cmd.OutOrStdout(), cmd.ErrOrStderr()
			return s.run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&s.models, "models", nil, "folders of MPS or LP files (default: generated planning models)")
	flags.StringVar(&s.candidates, "candidates", "", "a folder with NAME.csv or NAME.jsonl for each model to use (default: seeded variants)")
	flags.StringSliceVar(&s.only, "only", nil, "use only the models or studies with these names")
	flags.IntVar(&s.maxNonzeros, "max-nonzeros", 0, "leave out larger models")
	flags.StringSliceVar(&s.suites, "suites", []string{"paper", "iterations", "speed", "threads", "questions", "solve", "studies", "growth"}, "what to measure")
	flags.StringVar(&s.studies, "studies", "", "a folder with models, and MODEL.STUDY.jsonl for each study (default: a generated grid)")
	flags.StringVar(&s.python, "python", "python3", "a Python that has highspy, for the HiGHS loop")
	flags.Float64Var(&s.highsSeconds, "highs-seconds", 8, "stop the HiGHS loop after so long, and scale its time up")
	flags.IntVar(&s.buses, "buses", 200, "the size of the generated grid")
	flags.IntVar(&s.count, "count", 200, "seeded candidates for each model")
	flags.IntVar(&s.columns, "columns", 3, "random columns for each model and ξ in the paper's experiment")
	flags.IntVar(&s.runs, "runs", 3, "runs of each timed process; the fastest counts")
	flags.IntVar(&s.coldSample, "cold-sample", 20, "time the cold method on so many candidates, and scale up; 0 means all")
	flags.Uint64Var(&s.seed, "seed", 1, "the seed of all random choices")
	flags.StringVar(&s.enqueue, "enqueue", "bin/enqueue", "the program to time")
	flags.StringVar(&s.plot, "plot", "bench.svg", "where the speed suite draws its plot; empty for nowhere")
	return cmd
}

func (s *session) newSuite(ctx context.Context, name string) (suite, error) {
	switch name {
	case "paper":
		return &paperSuite{session: s}, nil
	case "iterations":
		return &iterationSuite{session: s}, nil
	case "speed":
		return &speedSuite{session: s, peer: s.buildPeer(ctx)}, nil
	case "threads":
		return &threadSuite{session: s}, nil
	case "questions":
		return &questionSuite{session: s}, nil
	case "solve":
		return &solveSuite{session: s}, nil
	case "studies":
		return s.newStudySuite(ctx), nil
	case "growth":
		return &growthSuite{session: s}, nil
	default:
		return nil, cli.BadInputf("unknown suite %q: use paper, iterations, speed, threads, questions, solve, studies or growth", name)
	}
}

func (s *session) run(ctx context.Context) (err error) {
	if min(s.count, s.columns, s.runs) < 1 || min(s.coldSample, s.maxNonzeros) < 0 || s.buses < leastBuses {
		return cli.BadInputf("--count, --columns and --runs must be positive, --buses at least %d, and no number negative", leastBuses)
	}
	if s.scratch, err = os.MkdirTemp("", "lpscreen-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(s.scratch)
	suites := make([]suite, len(s.suites))
	for k, name := range s.suites {
		if suites[k], err = s.newSuite(ctx, name); err != nil {
			return err
		}
	}
	workloads, err := s.findWorkloads()
	if err != nil {
		return err
	}
	var leftOut []string
	for _, w := range workloads {
		if err := s.measure(ctx, w, suites); errors.Is(err, errUnsuitable) {
			leftOut = append(leftOut, fmt.Sprintf("%s (%v)", w.name, err))
		} else if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
	}
	for _, suite := range suites {
		if growth, ok := suite.(*growthSuite); ok {
			if err := growth.measureOwn(ctx); err != nil {
				return err
			}
		}
	}
	s.paragraph("lpscreen %s, %s, %s/%s, %d cores%s. Seed %d.", cli.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH,
		runtime.NumCPU(), processorName(), s.seed)
	if len(leftOut) > 0 {
		s.paragraph("%s.", strings.Join(leftOut, ", "))
	}
	for _, suite := range suites {
		if err := suite.print(); err != nil {
			return err
		}
	}
	return nil
}

// measure takes the workload by value, so that its model and base are freed afterwards.
func (s *session) measure(ctx context.Context, w workload, suites []suite) error {
	suites = slices.DeleteFunc(slices.Clone(suites), func(suite suite) bool { return !s.takes(suite, &w) })
	if len(suites) == 0 {
		return nil
	}
	fmt.Fprintln(s.log, w.name)
	if err := s.load(ctx, &w); err != nil {
		return err
	}
	for _, suite := range suites {
		if err := suite.measure(ctx, &w); err != nil {
			return err
		}
	}
	return nil
}

// takes reports whether a suite has a use for a workload.
func (s *session) takes(suite suite, w *workload) bool {
	switch suite.(type) {
	case *growthSuite:
		return false
	case *studySuite:
		return w.study
	case *iterationSuite:
		return true
	case *questionSuite, *threadSuite:
		return !w.study || s.studies != ""
	default:
		return !w.study
	}
}

func processorName() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return " (" + strings.TrimSpace(name) + ")"
		}
	}
	return ""
}

func (s *session) paragraph(format string, arguments ...any) {
	fmt.Fprintf(s.out, format+"\n\n", arguments...)
}

// table prints a Markdown table whose first row is its header.
func (s *session) table(rows [][]string) {
	rule := append([]string{"---"}, slices.Repeat([]string{"---:"}, len(rows[0])-1)...)
	for _, row := range slices.Insert(rows, 1, rule) {
		fmt.Fprintf(s.out, "| %s |\n", strings.Join(row, " | "))
	}
	fmt.Fprintln(s.out)
}
