package ipm

import (
	"context"
	"math"

	"lpscreen/internal/vec"
)

// step makes one iteration: Mehrotra's predictor and corrector, then Gondzio's
// centrality correctors for as long as they lengthen the step.
func (s *Solver) step(ctx context.Context) error {
	if err := s.factorise(ctx); err != nil {
		return err
	}
	free, d := s.form.free, &s.direction
	q, x, z := s.q[free:], s.at.x[free:], s.at.z[free:]
	dx, dz, xInv := d.x[free:], d.z[free:], s.xInv[free:]
	copy(q, z)
	vec.Scale(q, -1)
	s.newton(d, s.rb, s.careful)
	s.measureReach()

	primal, dual := s.steps()
	fall := vec.StepProducts(q, x, dx, z, dz, primal, dual) / max(s.slackness, math.SmallestNonzeroFloat64)
	target := s.mu * min(max(math.Pow(fall, sigmaPower), minCentring), maxCentring)
	// After a short predictor the second-order term, made for a full one, is far too large.
	vec.SecondOrder(q, dx, dz, xInv, target, min(1, math.Sqrt(primal*dual)/trustedStep))
	vec.Axpy(q, -1, z)
	s.relax(target)
	s.newtonError = s.newton(d, s.rb, true)
	s.measureReach()

	for range s.correctors {
		if primal, dual = s.steps(); min(primal, dual) >= goodStep {
			break
		}
		// Aim at a longer step, and pull the products that would be outliers there towards the target.
		vec.StepProducts(q, x, dx, z, dz, min(1, aimFactor*primal+aimMargin), min(1, aimFactor*dual+aimMargin))
		vec.Recentre(q, xInv, lowProduct*target, highProduct*target)
		s.newtonError = max(s.newtonError, s.newton(&s.corrector, nil, s.careful))
		s.addCorrector()
		if longerPrimal, longerDual := s.steps(); !(longerPrimal*longerDual > (1+correctorGain)*primal*dual) {
			break
		}
	}
	s.advance()
	return nil
}

func (s *Solver) steps() (primal, dual float64) { return min(1, s.primalReach), min(1, s.dualReach) }

func (s *Solver) measureReach() {
	free, d := s.form.free, &s.direction
	s.primalReach = 1 / vec.SteepestFalls(d.x[free:], d.x[free:], s.xInv[free:], &vec.Shares{})[0]
	s.dualReach = 1 / vec.SteepestFalls(d.z[free:], d.z[free:], s.zInv[free:], &vec.Shares{})[0]
}

// addCorrector adds the share of the corrector that gives the longest step (Colombo and
// Gondzio), or none. The primal and the dual part each get their own share.
func (s *Solver) addCorrector() {
	free, d, c := s.form.free, &s.direction, &s.corrector
	if share := bestShare(d.x[free:], c.x[free:], s.xInv[free:], &s.primalReach); share > 0 {
		vec.Axpy(d.x, share, c.x)
	}
	if share := bestShare(d.z[free:], c.z[free:], s.zInv[free:], &s.dualReach); share > 0 {
		vec.Axpy(d.z, share, c.z)
		vec.Axpy(d.y, share, c.y)
	}
}

// bestShare updates reach. Among the shares that reach far enough it takes the largest.
func bestShare(d, c, inverse []float64, reach *float64) (share float64) {
	for k, fall := range vec.SteepestFalls(d, c, inverse, &correctorShares) {
		if min(1/fall, longReach) >= min(*reach, longReach) {
			share, *reach = correctorShares[k], 1/fall
		}
	}
	return share
}

// relax gives the problem an interior, which real models often lack: it aims at
// x ≥ −μ/Y and z ≥ −μ/X instead of zero. Without that, the partner of a variable that
// the constraints force to zero grows until it swamps all digits; now it stays near X or Y.
func (s *Solver) relax(mu float64) {
	// It never grows again, or it would hide a true infeasibility.
	s.relaxation = min(s.relaxation, mu)
	f, mu := s.form, s.relaxation
	vec.Add(s.rc[f.free:], mu/(primalDrift*f.levelUnit))
	room := mu / (dualDrift * f.costUnit)
	vec.Axpy(s.rb, room, s.rowSums)
	vec.Add(s.ru, 2*room)
}

// advance moves along the direction. By Mehrotra's rule, the pair that blocks the step
// keeps a share of the mean product, so steps come very near the boundary only
// when that is safe.
func (s *Solver) advance() {
	d := &s.direction
	if allowed := max(s.rowError, noisyError*s.primalSize); !(s.newtonError <= ruinousError*allowed) && s.lift < maxLift {
		s.lift, s.primalStep, s.dualStep = max(minLift, liftGrowth*s.lift), 0, 0
		return
	} else if s.newtonError > allowed {
		s.lift = max(s.lift, minLift)
	}
	free := s.form.free
	x, z, dx, dz := s.at.x[free:], s.at.z[free:], d.x[free:], d.z[free:]
	primal, dual := s.steps()
	keep := blockingShare * vec.StepProducts(s.q[free:], x, dx, z, dz, primal, dual) / float64(max(1, len(x)))
	s.primalStep = damp(s.primalReach, keep, dx, s.xInv[free:], z, dz, dual)
	s.dualStep = damp(s.dualReach, keep, dz, s.zInv[free:], x, dx, primal)
	vec.Axpy(s.at.x, s.primalStep, d.x)
	vec.Axpy(s.at.z, s.dualStep, d.z)
	vec.Axpy(s.at.y, s.dualStep, d.y)
}

// damp returns the step along move that leaves the blocking pair the product keep.
func damp(reach, keep float64, move, inverse, partner, partnerMove []float64, partnerStep float64) float64 {
	if reach*minStepShare >= 1 {
		return 1
	}
	share := minStepShare
	if k := vec.FirstBelow(move, inverse, -(1-cancellation)/reach); k < len(move) {
		if value := partner[k] + partnerStep*partnerMove[k]; value > 0 {
			share = min(max(1-keep*inverse[k]/value, minStepShare), maxStepShare)
		}
	}
	return min(1, share*reach)
}
