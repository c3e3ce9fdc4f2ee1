package ipm

import (
	"context"
	"math"

	"lpscreen/internal/vec"
)

// safeguards are the defences against rounding that a run has had to switch on.
type safeguards struct {
	capScale float64 // the factor on the cap of Θ, which is off at zero: see capWeights
	careful  bool    // every direction is refined, not only the main one
	lift     float64 // of the diagonal: see normalEquations.factorise
}

// factorise chooses the proximal terms, and factorises the Newton system. A proximal
// term μ/R² acts like a bound at the distance R: it stops a drift along an unbounded
// optimal face, and lets an iterate that must diverge grow by a constant factor.
func (s *Solver) factorise(ctx context.Context) error {
	f, at, rho := s.form, &s.at, s.rho
	mu := at.mu
	if len(at.x) == f.free {
		mu = 1
	}
	vec.Fill(rho, mu/square(primalRadius*at.primalSize))
	typical := 0.0
	if f.free > 0 || s.capScale > 0 {
		typical = rootMeanSquare(at.level) + startFloor*f.levelUnit
	}
	if s.capScale > 0 {
		s.capWeights(mu, thetaCap*typical/(rootMeanSquare(at.y)+f.costUnit))
	}
	// A free column near zero needs room at first, but later its Θ would swamp the small ones beside it.
	room := typical * min(max(math.Pow(max(at.gap(), at.infeasibility()), freePower), freeFloor), 1)
	for j, level := range at.level[:f.free] {
		rho[j] += mu / square(freeRadius*(math.Abs(level)+room))
	}
	return s.newton.factorise(ctx, &at.point, rho, mu/square(dualRadius*at.dualSize), s.lift)
}

// capWeights keeps Θ near the limit for each column that has stopped moving.
//
// Θ grows as x²/μ. Where large levels that nothing pins down, such as the loops of a flux
// model, share rows with tiny but essential ones, those rows' pivots are lost in
// rounding and the residual stops falling. The cap costs a dual residual of ρ dx, so
// it is raised for a column whose last step was long.
func (s *Solver) capWeights(mu, limit float64) {
	for j, step := range s.direction.x[:len(s.rho)] {
		s.rho[j] += mu / (s.capScale * (mu*limit + square(stepRadius*step)))
	}
}

// tolerance returns the error that a direction may leave in Ax = b.
func (s *Solver) tolerance() float64 {
	at := &s.at
	return max(refineShare*at.rowError, refineFloor*at.primalSize*min(1, max(refineGapFloor, at.gap()*refineGapScale)))
}

// solveNewton computes a direction, refined if it is the main one or if an earlier one needed it.
func (s *Solver) solveNewton(d *point, r *residuals, main bool) {
	tolerance := math.Inf(1)
	if main || s.careful {
		tolerance = s.tolerance()
	}
	before, after := s.newton.solve(d, s.q, r, tolerance)
	s.careful = s.careful || before > tolerance
	if main {
		s.rawError, s.mainError, s.newtonError = before, after, 0
	}
	s.newtonError = max(s.newtonError, after)
}

// usable strengthens the safeguards after a noisy direction, and reports whether a step along it does more good than harm.
func (s *Solver) usable() bool {
	floor := capFloor * s.at.primalSize
	// A step that lowers μ but not the residual would make the lost pivots smaller still.
	aimedAt := s.at.rowError * max(leastResidualShare, 1-s.primalReach)
	lost := !(s.mainError <= max(lostShare*aimedAt, floor))
	switch {
	case s.capScale == 0 && s.rawError > max(capShare*s.at.rowError, floor):
		if s.capScale = 1; lost {
			return false
		}
	case lost && s.capScale > leastCapScale:
		s.capScale *= capTightening
		return false
	case s.rawError < floor && s.at.dualError*s.at.primalSize > capHindrance*s.at.primalError*s.at.dualSize:
		// The directions are clean and the dual residual lags, so the cap holds back a long move.
		s.capScale = min(mostCapScale, s.capScale*capRelease)
	case !lost && s.capScale < 1:
		s.capScale = min(1, s.capScale*capRecovery)
	}
	allowed := max(s.at.rowError, noisyError*s.at.primalSize)
	if !(s.newtonError <= ruinousError*allowed) && s.lift < maxLift {
		s.lift = max(minLift, liftGrowth*s.lift)
		return false
	}
	if s.newtonError > allowed {
		s.lift = max(s.lift, minLift)
	}
	return true
}

// relax gives the problem an interior, which real models often lack: it aims at
// x ≥ −μ/Y and z ≥ −μ/X instead of zero. Without that, the partner of a variable that
// the constraints force to zero grows until it swamps all digits; now it stays near X or Y.
func (s *Solver) relax(mu float64) {
	// It never grows again, or it would hide a true infeasibility.
	s.relaxation = min(s.relaxation, mu)
	f, mu := s.form, s.relaxation
	vec.Add(s.at.rc[f.free:], mu/(primalDrift*f.levelUnit))
	room := mu / (dualDrift * f.costUnit)
	vec.Axpy(s.at.rb, room, s.rowSums)
	vec.Add(s.at.ru, 2*room)
}

func rootMeanSquare(x []float64) float64 { return math.Sqrt(vec.Dot(x, x) / float64(max(1, len(x)))) }

func square(x float64) float64 { return x * x }
