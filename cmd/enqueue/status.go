package main

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"lpscreen/internal/cli"
	"lpscreen/internal/jobs"
	"lpscreen/internal/report"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/store"
)

func statusCommand() *cobra.Command {
	var wait bool
	var asJSON jsonFlag
	var redis cli.Server
	cmd := &cobra.Command{
		Use:   "status [BATCH]",
		Short: "Show the progress of one batch, or of all",
		Long: `Show the progress of BATCH: its counts by branch, its rate and the time left.
Without BATCH, list all batches. Either way, say when no worker is alive, and what is
wrong with Postgres or, if its URL is given, with Redis.

With --wait, the exit status tells how the batches that were waited for ended: 3 if
some candidates are failed or invalid, and 1 if a batch was cancelled.`,
		Example: "  enqueue status\n  enqueue status spring --wait\n  enqueue status spring --format json",
		Args:    cobra.MaximumNArgs(1),
	}
	cmd.Flags().BoolVar(&wait, "wait", false, "first wait until the batch is done, or all that are open now")
	asJSON.register(cmd)
	redis.Redis(cmd.Flags())
	return withStore(cmd, func(cmd *cobra.Command, s *store.Store, arguments []string) error {
		batches, err := chosenBatches(cmd.Context(), s, arguments)
		if err != nil {
			return err
		}
		warnOfServers(cmd, s, &redis)
		var awaited []store.Batch
		for k := range batches {
			if wait && (len(arguments) > 0 || batches[k].State.Open()) {
				if batches[k], err = await(cmd, s, batches[k]); err != nil {
					return err
				}
				awaited = append(awaited, batches[k])
			}
		}
		if len(arguments) > 0 {
			err = showBatch(cmd, s, batches[0], asJSON)
		} else {
			err = listBatches(cmd, s, batches, asJSON)
		}
		if err != nil {
			return err
		}
		return outcome(awaited...)
	})
}

// redisPatience keeps a Redis that hangs from holding up a command that does not need it.
const redisPatience = time.Second

// warnOfServers prints a line for each server that is not fit for work. None of this is an error of the command.
func warnOfServers(cmd *cobra.Command, s *store.Store, redis *cli.Server) {
	if err := s.CheckWritable(cmd.Context()); err != nil {
		warn(cmd, "Postgres: "+err.Error())
	}
	if crew, err := s.Crew(cmd.Context()); err == nil && crew.RedisTrouble != "" {
		warn(cmd, "a worker is "+crew.RedisTrouble)
	} else if url, err := redis.URL(); err == nil {
		if err := checkRedis(cmd.Context(), s, url); err != nil {
			warn(cmd, "Redis: "+err.Error())
		}
	}
}

func checkRedis(ctx context.Context, s *store.Store, url string) error {
	client, err := jobs.NewRedis(url)
	if err != nil {
		return err
	}
	defer client.Close()
	queue, err := jobs.NewQueue(ctx, s, client)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, redisPatience)
	defer cancel()
	return queue.Check(ctx)
}

func chosenBatches(ctx context.Context, s *store.Store, names []string) ([]store.Batch, error) {
	if len(names) == 0 {
		return s.Batches(ctx)
	}
	batch, err := s.Batch(ctx, names[0])
	return []store.Batch{batch}, err
}

func await(cmd *cobra.Command, s *store.Store, batch store.Batch) (store.Batch, error) {
	bar := newProgress(cmd, batch.Name, batch.Candidates)
	defer func() { bar.close() }()
	bar.set(batch.Done)
	return jobs.Wait(cmd.Context(), s, batch, jobs.Observer{
		Progress: func(done int) { bar.set(done) },
		Warn: func(text string) {
			bar.close()
			warn(cmd, text)
			bar = newProgress(cmd, batch.Name, batch.Candidates)
		},
	})
}

// follow ends a command that has started a batch: it waits, or says if the batch would wait in vain.
func follow(cmd *cobra.Command, s *store.Store, batch store.Batch, wait bool) error {
	if !wait {
		// The batch is stored, and a failure to count workers must not suggest otherwise.
		if crew, err := s.Crew(cmd.Context()); err == nil && crew.Workers == 0 && batch.State.Open() {
			warn(cmd, jobs.NoWorker)
		}
		return nil
	}
	batch, err := await(cmd, s, batch)
	if err != nil {
		return err
	}
	if batch.State == store.Done {
		tell(cmd, "batch %s is done; see it with 'enqueue results'", batch.Name)
	}
	return outcome(batch)
}

// outcome turns the end of batches into an exit status.
func outcome(batches ...store.Batch) error {
	unanswered := 0
	for _, batch := range batches {
		if batch.State == store.Cancelled {
			return fmt.Errorf("batch %s was cancelled at %s; 'enqueue retry' runs the rest", batch.Name, share(batch))
		}
		if batch.FailedCases > 0 {
			return cli.WithStatus(cli.ExitUnanswered, fmt.Errorf("the solve of %d of the cases of batch %s failed", batch.FailedCases, batch.Name))
		}
		unanswered += batch.Failed + batch.Invalid
	}
	return cli.Unanswered(unanswered)
}

func share(batch store.Batch) string {
	return report.Count(batch.Done) + " of " + report.Count(batch.Candidates)
}

// batchStatus has the names of the view lpscreen.batches, and the pace.
type batchStatus struct {
	Batch       string             `json:"batch"`
	Base        string             `json:"base"`
	BaseVersion int                `json:"base_version"`
	State       store.State        `json:"state"`
	Candidates  int                `json:"candidates"`
	Done        int                `json:"done"`
	Failed      int                `json:"failed"`
	Invalid     int                `json:"invalid"`
	Method      sensitivity.Method `json:"method"`
	Priority    store.Priority     `json:"priority"`
	SubmittedAt time.Time          `json:"submitted_at"`
	StartedAt   *time.Time         `json:"started_at"`
	FinishedAt  *time.Time         `json:"finished_at"`
	Cases       int                `json:"cases"`
	Rate        float64            `json:"rate"`
	SecondsLeft *float64           `json:"seconds_left"`
	Workers     int                `json:"workers"`
	// Branches is filled only for a single batch, as it takes a pass over the results.
	Branches map[sensitivity.Branch]int `json:"branches,omitzero"`
}

func describeBatch(ctx context.Context, s *store.Store, b store.Batch, crew store.Crew) (batchStatus, error) {
	rate, err := s.Rate(ctx, b)
	status := batchStatus{
		Batch: b.Name, Base: b.Base.Name, BaseVersion: b.Base.Version, State: b.State,
		Candidates: b.Candidates, Done: b.Done, Failed: b.Failed, Invalid: b.Invalid, Method: b.Options.Method, Priority: b.Priority,
		SubmittedAt: b.SubmittedAt, StartedAt: b.StartedAt, FinishedAt: b.FinishedAt, Cases: b.Cases, Rate: rate, Workers: crew.Workers,
	}
	if b.State.Open() && rate > 0 && crew.Workers > 0 {
		status.SecondsLeft = new(float64(b.Candidates-b.Done) / rate)
	}
	return status, err
}

func (b batchStatus) rate() string {
	switch {
	case b.Rate == 0:
		return ""
	case b.Rate < 10:
		return strconv.FormatFloat(b.Rate, 'g', 2, 64) + "/s"
	default:
		return report.Count(int(math.Round(b.Rate))) + "/s"
	}
}

func (b batchStatus) timeLeft() string {
	const longest = 1e9 // seconds that a Duration can hold
	switch {
	case b.SecondsLeft != nil:
		return (time.Duration(math.Ceil(min(*b.SecondsLeft, longest))) * time.Second).String()
	case b.State.Open():
		return "unknown"
	default:
		return ""
	}
}

func countOrBlank(n int) string {
	if n == 0 {
		return ""
	}
	return report.Count(n)
}

func describeCrew(crew store.Crew) string {
	if crew.Workers == 0 {
		return jobs.NoWorker
	}
	return fmt.Sprintf("%d alive, screening up to %d at once", crew.Workers, crew.Slots)
}

func listBatches(cmd *cobra.Command, s *store.Store, batches []store.Batch, asJSON jsonFlag) error {
	crew, err := s.Crew(cmd.Context())
	if err != nil {
		return err
	}
	list := make([]batchStatus, len(batches))
	grid := report.NewGrid("batch", "base", ">version", "priority", "state", ">done", ">failed", ">invalid", ">rate", ">time left", "submitted")
	for k, b := range batches {
		if list[k], err = describeBatch(cmd.Context(), s, b, crew); err != nil {
			return err
		}
		grid.Add(b.Name, b.Base.Name, strconv.Itoa(b.Base.Version), string(b.Priority), string(b.State), share(b),
			countOrBlank(b.Failed), countOrBlank(b.Invalid), list[k].rate(), list[k].timeLeft(), clock(&b.SubmittedAt))
	}
	if err := writeList(cmd, asJSON, list, grid, "there are no batches"); err != nil || bool(asJSON) {
		return err
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), "\nworkers:", describeCrew(crew))
	return err
}

func showBatch(cmd *cobra.Command, s *store.Store, b store.Batch, asJSON jsonFlag) error {
	crew, err := s.Crew(cmd.Context())
	if err != nil {
		return err
	}
	status, err := describeBatch(cmd.Context(), s, b, crew)
	if err != nil {
		return err
	}
	if status.Branches, err = s.BranchCounts(cmd.Context(), b.ID); err != nil {
		return err
	}
	if asJSON {
		return writeJSON(cmd, status)
	}
	grid := report.NewGrid("batch", b.Name)
	add := func(label, value string) {
		if value != "" {
			grid.Add(label, value)
		}
	}
	add("base", fmt.Sprintf("%s version %d", b.Base.Name, b.Base.Version))
	if b.Cases > 0 {
		add("candidates", batchSize(b))
	}
	add("method", string(b.Options.Method))
	add("priority", string(b.Priority))
	add("submitted", clock(&b.SubmittedAt))
	add("finished", clock(b.FinishedAt))
	add("state", string(b.State))
	add("done", share(b))
	for _, branch := range sensitivity.Branches() {
		add("  "+string(branch), countOrBlank(status.Branches[branch]))
	}
	add("  failed", countOrBlank(b.Failed))
	add("  invalid", countOrBlank(b.Invalid))
	add("rate", status.rate())
	add("time left", status.timeLeft())
	add("workers", describeCrew(crew))
	_, err = grid.WriteTo(cmd.OutOrStdout())
	return err
}
