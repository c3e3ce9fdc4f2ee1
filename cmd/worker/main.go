// Command worker pulls tasks from Redis, screens their candidates and stores the results in
// Postgres. docs/operations.md is its manual.
package main

import (
	"errors"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/cli/bigpages"
	"lpscreen/internal/jobs"
	"lpscreen/internal/jobs/monitor"
)

// These guard against a slip of the finger.
const (
	maxConcurrency = 1024
	maxLease       = time.Hour
	maxCacheMB     = 1 << 30
)

const headerTimeout = 10 * time.Second

type workerFlags struct {
	database, redis     cli.Server
	concurrency         int
	lease               time.Duration
	cacheMB             int64
	listen              string
	logFormat, logLevel string
}

func main() {
	bigpages.Prepare(0)
	os.Exit(cli.Run(rootCommand(), os.Args[1:]))
}

func rootCommand() *cobra.Command {
	var f workerFlags
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Screen the candidates that enqueue has submitted",
		Long: `Pull tasks from Redis, screen their candidates and store the results in Postgres.
Run as many workers as you like, on any machines. Each also fires schedules and takes
over from workers that die.

A worker waits for servers that are down. On SIGTERM or SIGINT it saves what is
finished, hands the rest back, and exits with status 0.`,
		Example: `  export DATABASE_URL=postgres://planner@db.example.com/plans
  export REDIS_URL=redis://queue.example.com:6379/0
  worker
  worker --concurrency 8 --listen 127.0.0.1:9090 --log-format json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	f.database.Postgres(flags)
	f.redis.Redis(flags)
	flags.IntVar(&f.concurrency, "concurrency", 0, "how many candidates to screen at once; 0 means one for each core")
	flags.DurationVar(&f.lease, "lease", jobs.DefaultLease, "how long a silent worker keeps its tasks")
	flags.Int64Var(&f.cacheMB, "cache-mb", 1024, "the memory for bases that are kept between tasks, in MiB")
	flags.StringVar(&f.listen, "listen", "", "serve /metrics and /healthz at this `HOST:PORT` (default: off)")
	flags.StringVar(&f.logFormat, "log-format", "text", "text or json")
	flags.StringVar(&f.logLevel, "log-level", "info", "debug, info, warn or error")
	cli.Settings(flags, "concurrency", "lease", "cache-mb", "listen", "log-format", "log-level")
	return cmd
}

func (f *workerFlags) run(cmd *cobra.Command) error {
	config, err := f.config(cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	worker, err := jobs.NewWorker(config)
	if err != nil {
		return err
	}
	if f.listen != "" {
		if _, _, err := net.SplitHostPort(f.listen); err != nil {
			return cli.BadInputf("--listen takes HOST:PORT, such as 127.0.0.1:9090: %w", err)
		}
		listener, err := net.Listen("tcp", f.listen)
		if err != nil {
			return err
		}
		server := &http.Server{Handler: monitor.Handler(worker), ReadHeaderTimeout: headerTimeout}
		defer server.Close()
		config.Log.Info("serving /metrics and /healthz", "address", listener.Addr().String())
		go func() {
			if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
				config.Log.Error("no longer serving /metrics and /healthz", "error", err)
			}
		}()
	}
	return worker.Run(cmd.Context())
}

func (f *workerFlags) config(stderr io.Writer) (config jobs.Config, err error) {
	switch {
	case f.concurrency < 0 || f.concurrency > maxConcurrency:
		return config, cli.BadInputf("--concurrency must be from 0 to %d, not %d", maxConcurrency, f.concurrency)
	case f.lease < jobs.MinLease || f.lease > maxLease:
		return config, cli.BadInputf("--lease must be from %v to %v, not %v", jobs.MinLease, maxLease, f.lease)
	case f.cacheMB < 0 || f.cacheMB > maxCacheMB:
		return config, cli.BadInputf("--cache-mb must be from 0 to %d, not %d", maxCacheMB, f.cacheMB)
	}
	config = jobs.Config{Concurrency: f.concurrency, Lease: f.lease, CacheBytes: f.cacheMB << 20}
	if config.Concurrency == 0 {
		config.Concurrency = runtime.GOMAXPROCS(0)
	}
	var databaseErr, redisErr, logErr error
	config.Log, logErr = f.logger(stderr)
	config.DatabaseURL, databaseErr = f.database.URL()
	config.RedisURL, redisErr = f.redis.URL()
	return config, errors.Join(logErr, databaseErr, redisErr)
}

func (f *workerFlags) logger(stderr io.Writer) (*slog.Logger, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(f.logLevel)) != nil {
		return nil, cli.BadInputf("unknown log level %q: use debug, info, warn or error", f.logLevel)
	}
	options := &slog.HandlerOptions{Level: level}
	switch f.logFormat {
	case "text":
		return slog.New(slog.NewTextHandler(stderr, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(stderr, options)), nil
	default:
		return nil, cli.BadInputf("unknown log format %q: use text or json", f.logFormat)
	}
}
