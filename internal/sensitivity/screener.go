package sensitivity

import (
	"context"
	"fmt"
	"math"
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

	editor      lp.Editor
	checker     lp.Checker
	solver      ipm.Solver
	shifter     ipm.Shifter
	extended    ipm.Form
	pivoter     *simplex.Pivoter
	coneEditor  lp.Editor
	conePivoter *simplex.Pivoter
	claim       lp.Answer
	start       []float64
}

// candidate is the state of the one being screened.
type candidate struct {
	ctx    context.Context //nolint:containedctx // it lives for one call of Screen
	clock  clock
	change *lp.Change
	model  *lp.Model // the base with the change made
	form   *ipm.Form // of model, once a branch needs it
	result Result
	answer lp.Answer // what proves the result, unless the candidate priced out
	steps  *[]string // not nil when the reasons are wanted
}

// NewScreener is cheap: large work space is made when first needed, then reused. So keep screeners.
func (b *Base) NewScreener(options Options) *Screener {
	if options.Method == "" {
		options.Method = Interior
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

func (s *Screener) screen(ctx context.Context, change *lp.Change, steps *[]string) (result Result, err error) {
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
	switch err := s.settle(); {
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

// settle tries the branches of the method in turn, then adds the fields that were asked for.
func (s *Screener) settle() error {
	s.model = s.editor.Apply(s.base.Model, s.change)
	if len(s.change.Bounds) > 0 {
		if answer := crossedAnswer(s.model); answer.Status == lp.Infeasible {
			s.note("The change puts a lower bound above its upper bound.")
			s.conclude(ColdStart, &Solution{Answer: answer})
			return nil
		}
	}
	branches := []func() error{s.keepSolution, s.shift, s.warmStart, s.coldStart}
	switch s.options.Method {
	case Cold:
		branches = []func() error{s.coldStart}
	case Hybrid:
		branches = []func() error{s.keepSolution, s.pivot, s.shift, s.warmStart, s.coldStart}
	case Interior, Paper:
	}
	for _, branch := range branches {
		if s.settled() {
			break
		}
		if err := branch(); err != nil {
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

func (c *candidate) explaining() bool { return c.steps != nil }

func (c *candidate) note(step string) {
	if c.explaining() {
		*c.steps = append(*c.steps, step)
	}
}

func (c *candidate) fail(message string) {
	r := &c.result
	*r = Result{
		Candidate: r.Candidate, Status: lp.Failed, Message: message,
		ReducedCost: r.ReducedCost, Iterations: r.Iterations, Pivots: r.Pivots, StartFeasible: r.StartFeasible,
	}
}

// conclude fills the result from a solution of the changed model that has passed the check.
func (s *Screener) conclude(branch Branch, solution *Solution) {
	if solution.Status == lp.Failed {
		s.fail(solution.Message)
		return
	}
	r := &s.result
	s.answer, r.Status, r.Branch = solution.Answer, solution.Status, branch
	r.Message = describe(s.base.Model, s.change, s.model, solution)
	r.DualResidual = Some(solution.DualResidual)
	if r.Status != lp.Infeasible {
		r.PrimalResidual = Some(solution.PrimalResidual)
	}
	if r.Status != lp.Optimal {
		return
	}
	base := s.base.Solution
	r.Objective, r.ObjectiveChange, r.Gap = Some(solution.Objective), Some(solution.Objective-base.Objective), Some(solution.Gap)
	if noise := objectiveNoise + 2*(base.Gap+solution.Gap); math.Abs(r.ObjectiveChange.Value) <= min(noise, lp.GapTolerance)*(1+math.Abs(base.Objective)) {
		r.Objective, r.ObjectiveChange = Some(base.Objective), Some(0.0)
	}
	if s.change.Plain() != nil {
		r.Activity = Some(solution.X[s.base.Model.Cols()] + 0)
	}
}
