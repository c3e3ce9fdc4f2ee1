package ipm

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/vec"
)

// Solver runs the method on one goroutine, in storage that it reuses: an
// iteration allocates nothing. Load a form, set a start, and Run. The zero value is ready.
type Solver struct {
	// Threads is the number of goroutines in a factorisation. It changes no result.
	Threads int

	system
	scratch
	at                   point
	blended              waypoint
	trial                point
	direction, corrector point
	q                    []float64
	// primalReach and dualReach are the steps along direction to the boundary, and may be infinite.
	primalReach, dualReach float64
	newtonError            float64 // what the directions leave of the first Newton equation

	rb, rc, ru        []float64
	xInv, zInv, ratio []float64 // 1/x, 1/z and z/x at the last factorisation
	weight            []float64
	rowSums           []float64 // A times ones on the bounded columns

	objective, slackness, mu         float64
	rowError, primalError, dualError float64
	primalSize, dualSize             float64
	proximal, lift                   float64 // δ, and the lift of system.factorise
	relaxation                       float64 // the μ of relax
	primalStep, dualStep             float64
	correctors                       int
	careful                          bool // a direction needed refining, so all later ones are refined

	tester        tester
	check         func(*lp.Answer) bool // Goal.Accept
	accepted      bool                  // the answer passed that check
	answer, claim lp.Answer
	evidence      lp.Evidence
}

// Load makes the solver work on a form.
func (s *Solver) Load(f *Form) {
	s.load(f, max(1, s.Threads))
	s.reserve(f)
	for _, p := range [...]*point{&s.at, &s.trial, &s.direction, &s.corrector} {
		p.resize(f)
		clear(p.z[:f.free])
	}
	s.rb = slices.Grow(s.rb, 1) // never nil: see newton
	resizeAll(len(f.b), &s.rb, &s.rowSums)
	resizeAll(len(f.boxed), &s.ru)
	resizeAll(len(f.c), &s.rc, &s.weight)
	resizeAll(f.pairs(), &s.xInv, &s.zInv, &s.ratio, &s.q)
	clear(s.q[:f.free])
	vec.Fill(s.col, 1)
	clear(s.col[:f.free])
	f.mul(s.rowSums, s.col)
	s.correctors = min(maxCorrectors, minCorrectors+int(math.Log2(1+f.analysis.FactorWork()/(1+f.directionWork()))))
}

// gap returns the complementarity relative to the objective.
func (s *Solver) gap() float64 { return s.slackness / (1 + math.Abs(s.objective)) }

// infeasibility returns the larger of the relative residuals.
func (s *Solver) infeasibility() float64 {
	return max(s.primalError/s.primalSize, s.dualError/s.dualSize)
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
	s.careful, s.lift, s.answer.Status, s.answer.Ray = false, 0, lp.Failed, s.answer.Ray[:0]
	s.relaxation, s.check, s.accepted = math.Inf(1), goal.Accept, false
	var out Outcome
	watch := newWatch(goal)
	for s.measure(); ; {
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
		s.measure()
		if !lp.Finite(s.slackness + s.objective + s.dualSize) {
			out.Stop = Breakdown
			break
		}
		out.NearOptimum = out.NearOptimum || max(s.gap(), s.infeasibility()) <= nearOptimum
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
	switch {
	case s.accepted:
		out.Stop = Solved
	case s.answer.Status != lp.Failed:
		out.Stop = TurnedDown
	case len(s.answer.Ray) > 0:
		out.Stop = RayOnly
	}
	if s.answer.Status == lp.Failed {
		s.answer.X, s.answer.Y = s.form.levels(s.answer.X, s.at.x), s.form.duals(s.answer.Y, s.at.y, s.form.model.Sense())
	}
	out.Answer, out.Evidence = s.answer, s.evidence
	return out, nil
}

// conclude looks for an answer at the iterate, and reports whether the run is over.
func (s *Solver) conclude(ctx context.Context, goal Goal, out *Outcome) (bool, error) {
	gap, infeasibility := s.gap(), s.infeasibility()
	converged := gap <= convergedGap && infeasibility <= convergedInfeasibility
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
	if converged && !s.accepted {
		s.form.optimum(&s.claim, &s.at)
		if s.accept() && goal.Partition {
			s.guessPartition()
			out.Partition = s.partition(false)
		}
	}
	if s.answer.Status == lp.Optimal {
		return s.accepted && !goal.Partition, nil
	}
	return s.findRay(ctx, goal)
}

// accept makes the claim the answer if it passes the termination test, unless
// the caller turns it down and has accepted an earlier one.
func (s *Solver) accept() bool {
	evidence, ok := s.tester.passes(s.form.model, &s.claim)
	if !ok {
		return false
	}
	accepted := s.check == nil || s.check(&s.claim)
	if s.accepted && !accepted {
		return false
	}
	s.answer, s.claim, s.evidence, s.accepted = s.claim, s.answer, evidence, accepted
	return true
}

// watch ends a run that has stopped making progress.
type watch struct {
	left, patience, idle int
	afterAnswer          int
	best                 [3]float64
}

func newWatch(goal Goal) watch {
	w := watch{left: maxIterations, patience: coldPatience}
	if goal.Warm {
		w.patience = warmPatience
	}
	vec.Fill(w.best[:], math.Inf(1))
	return w
}

func (w *watch) hopeless(s *Solver) (Stop, bool) {
	w.left--
	w.idle++
	if s.answer.Status == lp.Optimal {
		w.afterAnswer++
	}
	floors := [3]float64{settledError * (1 + math.Abs(s.objective)), settledError * s.primalSize, settledError * s.dualSize}
	for k, value := range [3]float64{s.slackness, s.primalError, s.dualError} {
		if value < progressShare*w.best[k] && w.best[k] > floors[k] {
			w.best[k], w.idle = value, 0
		}
	}
	// The products may have to grow before they fall again.
	if s.slackness > w.best[0] && w.idle == 0 {
		w.best[0] = s.slackness
	}
	switch {
	case w.left == 0:
		return IterationLimit, true
	case s.lift >= maxLift:
		return Breakdown, w.idle >= w.patience
	}
	return Stalled, w.idle >= w.patience || w.afterAnswer > partitionIterations || s.gap() < exhaustedGap
}
