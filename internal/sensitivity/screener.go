package sensitivity

import (
	"context"
	"fmt"
	"time"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// Screener screens candidates on one goroutine.
type Screener struct {
	base    *Base
	options Options
	candidate
	interiorWork

	editor      lp.Editor
	checker     lp.Checker
	pivoter     *simplex.Pivoter
	coneEditor  lp.Editor
	conePivoter *simplex.Pivoter
}

// candidate is the state of the one being screened.
type candidate struct {
	ctx      context.Context //nolint:containedctx // it lives for one call of Screen
	clock    clock
	change   *lp.Change
	model    *lp.Model // the base with the change made, once something needs it
	form     *ipm.Form // of the changed core, once a branch needs it
	result   Result
	answer   lp.Answer   // what proves the result, unless the candidate priced out
	evidence lp.Evidence // of answer
	trouble  string      // why the cold start failed
	shifted  bool
	pivoting bool
	pivots   int     // from the base's vertex
	steps    *[]Step // not nil when the reasons are wanted
}

// NewScreener is cheap: large work space is made when first needed, then reused. So keep screeners.
func (b *Base) NewScreener(options Options) *Screener {
	if options.Method == "" {
		options.Method = Auto
	}
	if options.Delta == 0 {
		options.Delta = DefaultDelta
	}
	return &Screener{base: b, options: options}
}

// Screen settles one candidate. The error is that of the context. A panic or the
// time limit gives a result with the status lp.Failed. The change is not retained.
func (s *Screener) Screen(ctx context.Context, change *lp.Change) (Result, error) {
	return s.screen(ctx, change, nil)
}

func (s *Screener) screen(ctx context.Context, change *lp.Change, steps *[]Step) (result Result, err error) {
	if change.Invalid != "" {
		s.candidate = candidate{}
		return Result{Candidate: change.Name, Status: lp.Invalid, Message: change.Invalid}, nil
	}
	s.candidate = candidate{change: change, result: Result{Candidate: change.Name}, steps: steps}
	s.clock.started = time.Now()
	defer func() {
		if cause := recover(); cause != nil {
			s.fail(fmt.Sprintf("internal error: %v", cause))
			// The work space may be half updated.
			*s = Screener{base: s.base, options: s.options, candidate: s.candidate}
		}
		s.result.Seconds = time.Since(s.clock.started).Seconds()
		result = s.result
	}()

	s.priceOut()
	if s.settled() && !s.options.CompareCold && !s.options.BreakEven {
		return s.result, nil
	}
	limited, release := s.clock.arm(ctx, s.options.TimeLimit)
	defer release()
	s.ctx = limited
	switch err := s.complete(); {
	case err == nil:
	case ctx.Err() != nil:
		return s.result, ctx.Err()
	case limited.Err() != nil:
		s.fail(fmt.Sprintf("no answer within the time limit of %v", s.options.TimeLimit))
	default:
		s.fail(err.Error())
	}
	return s.result, nil
}

// complete settles the candidate, unless it has priced out, and adds the fields that were asked for.
func (s *Screener) complete() error {
	if !s.settled() {
		if err := s.settle(); err != nil {
			return err
		}
	}
	if s.result.Status == lp.Failed {
		return nil
	}
	if err := s.compareCold(); err != nil {
		return err
	}
	return s.breakEven()
}

func (c *candidate) settled() bool { return c.result.Status != "" }

func (c *candidate) fail(message string) {
	r := &c.result
	*r = Result{
		Candidate: r.Candidate, Status: lp.Failed, Message: message,
		ReducedCost: r.ReducedCost, Iterations: r.Iterations, Pivots: r.Pivots, StartFeasible: r.StartFeasible,
	}
}
