package cases

import (
	"context"
	"errors"
	"fmt"

	"golang.org/x/sync/errgroup"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/watch"
)

// Solved is a case, or a base without cases, that is ready for candidates. Goroutines may share it.
type Solved struct {
	Outcome
	// Base is the base with the case's change made. It is nil unless the status is optimal.
	Base *sensitivity.Base

	// plain has the numbers of rows and columns that candidates were read against. It is nil without a case.
	plain *lp.Model
	gauge *watch.Gauge // nil if nothing is watched
}

// Solve solves a case, starting from the base. If the case is nil, it takes the base as it is.
// A case without an optimum is no error: its outcome says so.
func Solve(ctx context.Context, base *sensitivity.Base, c *Case, list watch.List) (*Solved, error) {
	if c == nil || len(c.Columns) == 0 && c.OnlyColumns() {
		return Restore(ctx, base, c, list)
	}
	under, err := base.Under(ctx, c)
	if none, ok := errors.AsType[*sensitivity.NoOptimumError](err); ok {
		return &Solved{Outcome: Outcome{Name: c.Name, Weight: c.Weight, Status: none.Status, Message: none.Message}}, nil
	}
	if err != nil {
		return nil, fmt.Errorf("solving the case %q: %w", c.Name, err)
	}
	return Restore(ctx, under, c, list)
}

// Restore is Solve for a base that already has the case's change made, such as a stored Solved.Base.
func Restore(ctx context.Context, under *sensitivity.Base, c *Case, list watch.List) (*Solved, error) {
	s := &Solved{Base: under, Outcome: Outcome{Weight: 1, Status: lp.Optimal, Objective: under.Solution.Objective}}
	if m := under.Model; c != nil {
		s.Name, s.Weight = c.Name, c.Weight
		s.plain = &lp.Model{Cost: m.Cost[:m.Cols()-len(c.Columns)], RowLower: m.RowLower[:m.Rows()-len(c.Rows)]}
	}
	if len(list) == 0 {
		return s, nil
	}
	plan, err := under.Plan(ctx)
	if err != nil {
		return nil, err
	}
	s.gauge = watch.NewGauge(list, under.Model, plan)
	for _, reading := range s.gauge.Unchanged() {
		s.Watched = append(s.Watched, reading.Base)
	}
	return s, nil
}

// Solve solves all cases, several at a time. A study without cases gives the base alone.
func (s Study) Solve(ctx context.Context, base *sensitivity.Base, threads int) ([]*Solved, error) {
	solved := make([]*Solved, max(1, len(s.Cases)))
	if len(s.Cases) == 0 {
		var err error
		solved[0], err = Solve(ctx, base, nil, s.Watch)
		return solved, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, threads))
	for k := range s.Cases {
		group.Go(func() (err error) {
			solved[k], err = Solve(ctx, base, &s.Cases[k], s.Watch)
			return err
		})
	}
	return solved, group.Wait()
}

// Outcomes returns the outcome of each case.
func Outcomes(solved []*Solved) []Outcome {
	outcomes := make([]Outcome, len(solved))
	for k, s := range solved {
		outcomes[k] = s.Outcome
	}
	return outcomes
}

// RequireOptimum returns an error, which wraps a *sensitivity.NoOptimumError, unless some case has an optimum.
func RequireOptimum(outcomes []Outcome) error {
	for _, outcome := range outcomes {
		if outcome.Status == lp.Optimal {
			return nil
		}
	}
	first := outcomes[0]
	return &noCaseError{first.Name, &sensitivity.NoOptimumError{Status: first.Status, Message: first.Message}}
}

type noCaseError struct {
	first string
	cause *sensitivity.NoOptimumError
}

func (e *noCaseError) Error() string {
	return fmt.Sprintf("no case has an optimum; the first, %q, is %s: %s", e.first, e.cause.Status, e.cause.Message)
}

func (e *noCaseError) Unwrap() error { return e.cause }
