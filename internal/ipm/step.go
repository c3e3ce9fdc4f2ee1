package ipm

import (
	"context"
	"math"
)

// step makes one iteration: Mehrotra's predictor and corrector, then Gondzio's
// centrality correctors for as long as they lengthen the step.
func (s *Solver) step(ctx context.Context) error {
	if err := s.factorise(ctx); err != nil {
		return err
	}
	free, d := s.form.free, s.best
	copy(d.q, s.at.z)
	scale(d.q, -1)
	s.newton(d)

	primal, dual := d.steps()
	fall := s.products(s.other.q, d, primal, dual) / max(s.slackness, math.SmallestNonzeroFloat64)
	target := s.mu * min(max(math.Pow(fall, sigmaPower), minCentring), maxCentring)
	// After a short predictor the second-order term, made for a full one, is far too large.
	weight := min(1, math.Sqrt(primal*dual)/trustedStep)
	secondOrder(d.q[free:], d.x[free:], d.z[free:], s.xInv[free:], s.at.z[free:], target, weight)
	s.relax(target)
	s.newton(d)
	s.correct(target, s.correctors)
	s.advance()
	return nil
}

// relax gives the problem an interior, which real models often lack: it aims at
// x ≥ −μ/Y and z ≥ −μ/X instead of zero. Without that, the partner of a variable that
// the constraints force to zero grows until it swamps all digits; now it stays near X or Y.
func (s *Solver) relax(mu float64) {
	f := s.form
	for j, push := f.free, mu/(primalDrift*f.levelUnit); j < len(s.rc); j++ {
		s.rc[j] += push
	}
	room := mu / (dualDrift * f.costUnit)
	axpy(s.rb, room, s.rowSums)
	for k := range s.ru {
		s.ru[k] += 2 * room
	}
}

// products leaves in dst the complementary products after a step, and returns their sum.
func (s *Solver) products(dst []float64, d *direction, primal, dual float64) float64 {
	free := s.form.free
	return stepProducts(dst[free:], s.at.x[free:], d.x[free:], s.at.z[free:], d.z[free:], primal, dual)
}

// correct aims at a longer step than s.best allows, and pulls the products that
// would be outliers there towards the target.
func (s *Solver) correct(target float64, limit int) {
	free := s.form.free
	for range limit {
		d, next := s.best, s.other
		primal, dual := d.steps()
		if min(primal, dual) >= goodStep {
			return
		}
		s.products(next.q, d, min(1, aimFactor*primal+aimMargin), min(1, aimFactor*dual+aimMargin))
		recentre(next.q[free:], d.q[free:], s.xInv[free:], lowProduct*target, highProduct*target)
		s.newton(next)
		nextPrimal, nextDual := next.steps()
		gain := nextPrimal*nextDual/(primal*dual) - 1
		if !(gain > 0) {
			return
		}
		s.best, s.other = next, d
		if gain < correctorGain {
			return
		}
	}
}

// advance moves along s.best. By Mehrotra's rule, the pair that blocks the step
// keeps a share of the mean product, so steps come very near the boundary only
// when that is safe.
func (s *Solver) advance() {
	d := s.best
	if !s.careful && s.refine(d) {
		s.careful = true
		s.complete(d)
	}
	if allowed := max(s.rowError, noisyError*s.primalSize); !(d.error <= ruinousError*allowed) && s.lift < maxLift {
		s.lift, s.primalStep, s.dualStep = max(minLift, liftGrowth*s.lift), 0, 0
		return
	} else if d.error > allowed {
		s.lift = max(s.lift, minLift)
	}
	free := s.form.free
	primal, dual := d.steps()
	keep := blockingShare * s.products(s.other.q, d, primal, dual) / float64(max(1, len(d.x)-free))
	x, z, dx, dz := s.at.x[free:], s.at.z[free:], d.x[free:], d.z[free:]
	s.primalStep = damp(d.primalReach, keep, dx, s.xInv[free:], z, dz, dual)
	s.dualStep = damp(d.dualReach, keep, dz, s.zInv[free:], x, dx, primal)
	axpy(s.at.x, s.primalStep, d.x)
	axpy(s.at.z, s.dualStep, d.z)
	axpy(s.at.y, s.dualStep, d.y)
}

// damp returns the step along move that leaves the blocking pair the product keep.
func damp(reach, keep float64, move, inverse, partner, partnerMove []float64, partnerStep float64) float64 {
	if reach*minStepShare >= 1 {
		return 1
	}
	share := minStepShare
	if k := firstBelow(move, inverse, -(1-cancellation)/reach); k < len(move) {
		if value := partner[k] + partnerStep*partnerMove[k]; value > 0 {
			share = min(max(1-keep*inverse[k]/value, minStepShare), maxStepShare)
		}
	}
	return min(1, share*reach)
}

// firstBelow returns the first k with x[k]·y[k] ≤ limit, or len(x).
func firstBelow(x, y []float64, limit float64) int {
	y = y[:len(x)]
	for k := range x {
		if x[k]*y[k] <= limit {
			return k
		}
	}
	return len(x)
}
