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
	dx, dz, xInv := d.x[free:], d.z[free:], s.newton.xInv[free:]
	copy(q, z)
	vec.Scale(q, -1)
	s.solveNewton(d, &s.at.residuals, false)
	s.measureReach()

	primal, dual := s.stepLengths()
	fall := vec.StepProducts(q, x, dx, z, dz, primal, dual) / max(s.at.slackness, math.SmallestNonzeroFloat64)
	target := s.at.mu * min(max(math.Pow(fall, sigmaPower), minCentring), maxCentring)
	// After a short predictor the second-order term, made for a full one, is far too large.
	vec.SecondOrder(q, dx, dz, xInv, target, min(1, math.Sqrt(primal*dual)/trustedStep))
	vec.Axpy(q, -1, z)
	s.relax(target)
	s.solveNewton(d, &s.at.residuals, true)
	s.measureReach()

	for range s.correctors {
		if primal, dual = s.stepLengths(); min(primal, dual) >= goodStep {
			break
		}
		// Aim at a longer step, and pull the products that would be outliers there towards the target.
		vec.StepProducts(q, x, dx, z, dz, min(1, aimFactor*primal+aimMargin), min(1, aimFactor*dual+aimMargin))
		vec.Recentre(q, xInv, lowProduct*target, highProduct*target)
		s.solveNewton(&s.corrector, nil, false)
		s.addCorrector()
		if longerPrimal, longerDual := s.stepLengths(); !(longerPrimal*longerDual > (1+correctorGain)*primal*dual) {
			break
		}
	}
	s.advance()
	return nil
}

func (s *Solver) stepLengths() (primal, dual float64) {
	return min(1, s.primalReach), min(1, s.dualReach)
}

func (s *Solver) measureReach() {
	free, d := s.form.free, &s.direction
	s.primalReach = 1 / vec.SteepestFalls(d.x[free:], d.x[free:], s.newton.xInv[free:], &vec.Shares{})[0]
	s.dualReach = 1 / vec.SteepestFalls(d.z[free:], d.z[free:], s.newton.zInv[free:], &vec.Shares{})[0]
}

// addCorrector adds the share of the corrector that gives the longest step (Colombo and
// Gondzio), or none. The primal and the dual part each get their own share.
func (s *Solver) addCorrector() {
	free, d, c := s.form.free, &s.direction, &s.corrector
	if share := bestShare(d.x[free:], c.x[free:], s.newton.xInv[free:], &s.primalReach); share > 0 {
		vec.Axpy(d.x, share, c.x)
	}
	if share := bestShare(d.z[free:], c.z[free:], s.newton.zInv[free:], &s.dualReach); share > 0 {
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

// advance moves along the direction. By Mehrotra's rule, the pair that blocks the step
// keeps a share of the mean product, so steps come very near the boundary only
// when that is safe.
func (s *Solver) advance() {
	d := &s.direction
	if !s.usable() {
		s.primalStep, s.dualStep = 0, 0
		return
	}
	free := s.form.free
	x, z, dx, dz := s.at.x[free:], s.at.z[free:], d.x[free:], d.z[free:]
	primal, dual := s.stepLengths()
	keep := blockingShare * vec.StepProducts(s.q[free:], x, dx, z, dz, primal, dual) / float64(max(1, len(x)))
	s.primalStep = damp(s.primalReach, keep, dx, s.newton.xInv[free:], z, dz, dual)
	s.dualStep = damp(s.dualReach, keep, dz, s.newton.zInv[free:], x, dx, primal)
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
