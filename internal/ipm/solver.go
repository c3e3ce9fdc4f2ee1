package ipm

import (
	"context"
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/vec"
)

// Solver runs the method on one goroutine, in storage that it reuses: an
// iteration allocates nothing. Load a form, set a start, and Run. The zero value is ready.
type Solver struct {
	// Threads is the number of goroutines in a factorisation. It changes no result.
	Threads int

	form   *Form
	newton newtonSystem
	safeguards

	at                   iterate
	direction, corrector point
	q, rho               []float64 // as in newtonSystem
	rowSums              []float64 // A times ones on the bounded columns
	// primalReach and dualReach are the steps along direction to the boundary, and may be infinite.
	primalReach, dualReach float64
	primalStep, dualStep   float64
	newtonError            float64 // what the directions leave of the first Newton equation
	rawError, mainError    float64 // that of the main direction, before and after refinement
	relaxation             float64 // the μ of relax
	correctors             int

	trial   point     // a projection of the iterate, or a ray
	weight  []float64 // Θ on the guessed B, and zero on N
	blended waypoint
	steps   coefficientSteps
	starts  []Start

	tester        tester
	check         func(*lp.Answer) bool // Goal.Accept
	accepted      bool                  // the answer passed that check
	projected     bool                  // the answer is a projection, and not a plain iterate
	answer, claim lp.Answer
}

// Load makes the solver work on a form.
func (s *Solver) Load(f *Form) {
	s.form = f
	s.newton.load(f, max(1, s.Threads))
	s.at.resize(f)
	for _, p := range [...]*point{&s.at.point, &s.trial, &s.direction, &s.corrector} {
		p.resize(f)
		clear(p.z[:f.free])
	}
	resizeAll(len(f.b), &s.rowSums)
	resizeAll(len(f.c), &s.rho, &s.weight)
	resizeAll(f.pairs(), &s.q)
	clear(s.q[:f.free])
	vec.Fill(s.weight, 1)
	clear(s.weight[:f.free])
	f.mul(s.rowSums, s.weight)
	s.correctors = min(maxCorrectors, minCorrectors+int(math.Log2(1+f.analysis.FactorWork()/(1+f.directionWork()))))
}

// Solve runs from a cold start.
func (s *Solver) Solve(ctx context.Context, f *Form, goal Goal) (Outcome, error) {
	s.Load(f)
	if err := s.coldStart(ctx); err != nil {
		return Outcome{}, err
	}
	return s.Run(ctx, goal)
}

// Run iterates from the start that was set. The error is that of the context.
func (s *Solver) Run(ctx context.Context, goal Goal) (Outcome, error) {
	s.safeguards, s.answer.Status, s.answer.Ray = safeguards{}, lp.Failed, s.answer.Ray[:0]
	s.relaxation, s.check, s.accepted, s.projected = math.Inf(1), goal.Accept, false, false
	var out Outcome
	watch := newWatch(goal)
	for s.at.measure(s.form); ; {
		if err := ctx.Err(); err != nil {
			return out, err
		}
		if goal.Path != nil && s.answer.Status == lp.Failed {
			goal.Path.record(s)
		}
		if err := s.step(ctx); err != nil {
			return out, err
		}
		out.Iterations++
		s.at.measure(s.form)
		if !lp.Finite(s.at.slackness + s.at.objective + s.at.dualSize) {
			out.Stop = Breakdown
			break
		}
		out.NearOptimum = out.NearOptimum || max(s.at.gap(), s.at.infeasibility()) <= nearOptimum
		done, err := s.conclude(ctx, goal, &out)
		if err != nil {
			return out, err
		}
		if !done {
			out.Stop, done = watch.hopeless(s)
		}
		if done {
			break
		}
	}
	if s.answer.Status == lp.Optimal && !s.projected {
		s.accepted = s.check == nil || s.check(&s.answer)
	}
	switch {
	case s.accepted:
		out.Stop = Solved
	case s.answer.Status != lp.Failed:
		out.Stop = TurnedDown
	case len(s.answer.Ray) > 0:
		out.Stop = RayOnly
	}
	if s.answer.Status == lp.Failed {
		s.answer.X, s.answer.Y = s.form.levels(s.answer.X, s.at.level), s.form.duals(s.answer.Y, s.at.y, s.form.model.Sense())
	}
	out.Answer = s.answer
	return out, nil
}

// conclude looks for an answer at the iterate, and reports whether the run is over.
func (s *Solver) conclude(ctx context.Context, goal Goal, out *Outcome) (bool, error) {
	gap, infeasibility := s.at.gap(), s.at.infeasibility()
	converged := s.at.converged()
	if gap <= projectionGap && infeasibility <= projectionGap && (converged || s.partitionIsClear()) {
		tolerance := projectionError
		if goal.Partition && !converged {
			tolerance = exactError
		}
		found, strict, err := s.project(ctx, tolerance, converged && goal.Partition)
		if err != nil {
			return false, err
		}
		if found && goal.Partition {
			out.Partition = s.partition(strict)
		}
		if found && s.accepted && (strict || !goal.Partition) {
			return true, nil
		}
	}
	if converged && !s.projected {
		// The plain iterate is not complementary, so it is only kept in case no projection succeeds.
		s.form.optimum(&s.claim, s.at.level, s.at.y)
		if s.tester.passes(s.form.model, &s.claim) {
			s.answer, s.claim = s.claim, s.answer
			if goal.Partition {
				s.guessPartition()
				out.Partition = s.partition(false)
			}
		}
	}
	if s.answer.Status == lp.Optimal {
		return s.accepted && !goal.Partition, nil
	}
	return s.findRay(ctx, goal)
}

// accept makes the claim the answer if it passes the termination test, unless the caller turns it down
// and has accepted an earlier one. The caller's check of an optimum is the stricter, and spares the test.
func (s *Solver) accept() bool {
	first := s.check != nil && s.claim.Status == lp.Optimal
	accepted := first && s.check(&s.claim)
	if !accepted && !s.tester.passes(s.form.model, &s.claim) {
		return false
	}
	if !first {
		accepted = s.check == nil || s.check(&s.claim)
	}
	if s.accepted && !accepted {
		return false
	}
	s.answer, s.claim, s.accepted = s.claim, s.answer, accepted
	return true
}
