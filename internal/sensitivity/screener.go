package sensitivity

import (
	"context"
	"fmt"
	"time"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/presolve"
	"lpscreen/internal/simplex"
)

// Screener screens candidates on one goroutine.
type Screener struct {
	base    *Base
	options Options
	order   []stage
	sharp   bool // the change of the objective must have its digits, however large the objective
	candidate
	interiorWork

	mapper             *presolve.Mapper
	editor, coreEditor lp.Editor
	pivoter            *simplex.Pivoter
	prober             *simplex.Prober
	checker            lp.Checker
	atBase, atVertex   frame
	delta              lp.Delta
	secants, tangents  *Screener  // for break-even costs
	padded             *lp.Answer // the plan that paddedX extends by an unused column
	paddedX            []float64
}

// candidate is the state of the one being screened.
type candidate struct {
	ctx    context.Context //nolint:containedctx // it lives for one call of Screen
	clock  clock
	change *lp.Change
	probed *lp.Change // the change, if RulesOut has left the pivoter at its optimum
	result Result
	steps  *[]Step // not nil when the reasons are wanted

	// These are made when something needs them.
	mapped           *lp.Change // to the core
	model, coreModel *lp.Model  // with the change made
	form             *ipm.Form  // of coreModel

	// The last claim, in the user's model.
	answer   lp.Answer
	evidence lp.Evidence
	unused   *lp.Answer // the answer is this plan of the base, with the added column at zero
	onVertex bool
	trouble  string // why none has passed the check

	shifted, pivoting, outOfBudget bool
	pivots                         int // from the base's vertex
}

// NewScreener is cheap: large work space is made when first needed, then reused. So keep screeners.
func (b *Base) NewScreener(options Options) *Screener {
	if options.Method == "" {
		options.Method = Auto
	}
	if options.Delta == 0 {
		options.Delta = DefaultDelta
	}
	return &Screener{base: b, options: options, order: b.stages(options)}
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
	resumes := s.probed == change
	s.candidate = candidate{change: change, result: Result{Candidate: change.Name}, steps: steps, pivoting: resumes, outOfBudget: resumes}
	s.clock.started = time.Now()
	defer func() {
		if cause := recover(); cause != nil {
			s.fail(fmt.Sprintf("internal error: %v", cause))
			// The work space may be half updated.
			*s = Screener{base: s.base, options: s.options, order: s.order, sharp: s.sharp, candidate: s.candidate}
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
