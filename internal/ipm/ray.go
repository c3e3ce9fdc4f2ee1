package ipm

import (
	"context"
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/vec"
)

// findRay looks for a certificate in the last direction. When the dual cannot
// become feasible its steps shorten and dx turns into a ray of the primal, and the
// other way round. It reports whether the run is over.
func (s *Solver) findRay(ctx context.Context, goal Goal) (bool, error) {
	if s.dualStep < blockedStep && s.at.dualError > 0 {
		found, err := s.improvingRay(ctx)
		if err != nil {
			return false, err
		}
		if found {
			s.claim.Status, s.claim.Y = lp.Unbounded, s.claim.Y[:0]
			if goal.Feasible != nil {
				s.claim.X = append(s.claim.X[:0], goal.Feasible...)
			} else {
				s.claim.X = s.form.levels(s.claim.X, s.at.level)
			}
			// Far out along the ray, the check would forgive a large violation.
			if (goal.Feasible == nil && s.form.pairs() > 0) || !s.accept() {
				s.answer.Ray = append(s.answer.Ray[:0], s.claim.Ray...)
			}
			return true, nil
		}
	}
	if goal.Feasible == nil && (s.primalStep < blockedStep || s.at.rowError > 0 && s.at.gap() < projectionGap) {
		return s.farkasRay(ctx)
	}
	return false, nil
}

// improvingRay tries to turn dx into d ≥ 0 with Ad = 0 and cᵀd < 0, in s.claim.Ray.
func (s *Solver) improvingRay(ctx context.Context) (bool, error) {
	f := s.form
	d := s.trial.x[:len(f.c)]
	copy(d, s.direction.x)
	dropped := s.at.rowError
	for _, j := range f.boxed {
		dropped, d[j] = max(dropped, math.Abs(d[j])), 0
	}
	for j := f.free; j < len(d); j++ {
		if d[j] < 0 {
			dropped, d[j] = max(dropped, -d[j]), 0
		}
	}
	length := vec.MaxAbs(d)
	if !(dropped < rayImpurity*length && vec.Dot(f.c, d) < -dropped*vec.MaxAbs(f.c)*rayGainShare) {
		return false, nil
	}
	vec.Scale(d, 1/length)
	for round := 0; ; round++ {
		s.claim.Ray = f.steps(s.claim.Ray, d)
		if s.tester.improvingRay(f.model, s.claim.Ray) <= rayTolerance {
			return true, nil
		}
		if round == rayRounds || !(vec.Dot(f.c, d) < 0) {
			return false, nil
		}
		// Project on Ad = 0. With Θ = d², no entry changes its sign, and those that are noise fade.
		for j, step := range d {
			if math.Abs(step) < rayCut*dropped/length || (j >= f.free && step < 0) {
				d[j] = 0
			}
			s.newton.normal.theta[j] = math.Abs(d[j])
		}
		if err := s.newton.normal.factorise(ctx, rayRegularisation, minLift); err != nil {
			return false, err
		}
		s.newton.normal.fitPrimal(&s.newton.work, d, nil, s.newton.normal.theta, 0)
	}
}

// farkasRay tries to turn dy into y with bᵀy > max (Aᵀy)ᵀx over the bounds, and to accept it.
func (s *Solver) farkasRay(ctx context.Context) (bool, error) {
	f, y := s.form, s.trial.y
	d := s.trial.z[:len(f.c)] // −Aᵀy, which must not be negative
	copy(y, s.direction.y)
	length := vec.MaxAbs(y)
	if !(length > 0) {
		return false, nil
	}
	vec.Scale(y, 1/length)
	f.mulT(d, y)
	vec.Scale(d, -1)
	clear(s.newton.normal.theta)
	for round := 0; ; round++ {
		gain := vec.Dot(f.b, y) + vec.Dot(f.lower, d)
		for k, j := range f.boxed {
			gain += min(d[j], 0) * f.upper[k]
			d[j] = math.Inf(1)
		}
		wrong := vec.MaxAbs(d[:f.free])
		for _, value := range d[f.free:] {
			if -value > wrong {
				wrong = -value
			}
		}
		if !(wrong < rayImpurity && gain > wrong*s.at.primalSize*rayGainShare) {
			return false, nil
		}
		s.claim.Status, s.claim.X, s.claim.Ray = lp.Infeasible, s.claim.X[:0], s.claim.Ray[:0]
		s.claim.Y = f.duals(s.claim.Y, y, 1)
		if s.accept() {
			return true, nil
		}
		if round == rayRounds {
			return false, nil
		}
		// Project on Aⱼᵀy = 0 for the columns where it is wrong or nearly so.
		for j, value := range d {
			if j < f.free || value <= rayCut*wrong {
				s.newton.normal.theta[j] = 1
			}
		}
		if err := s.newton.normal.factorise(ctx, rayRegularisation, minLift); err != nil {
			return false, err
		}
		s.newton.normal.fitDual(&s.newton.work, y, d, nil, s.newton.normal.theta, 0)
	}
}
