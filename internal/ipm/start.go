package ipm

import (
	"context"

	"lpscreen/internal/vec"
)

// coldStart sets Mehrotra's starting point: the least-squares solutions of
// Ax = b and Aᵀy + z = c, shifted into the interior and then balanced.
func (s *Solver) coldStart(ctx context.Context) error {
	f, x, z, y := s.form, s.at.x, s.at.z, s.at.y
	free, n := f.free, len(f.c)
	normal, work := &s.newton.normal, &s.newton.work
	vec.Fill(normal.theta, 1)
	if err := normal.factorise(ctx, startRegularisation, 0); err != nil {
		return err
	}
	normal.solve(work, f.fromBounds(work.row))
	f.mulT(x, work.row)
	f.mul(y, f.c)
	normal.solve(work, y)
	f.mulT(z, y)
	vec.Difference(z[:n], f.c, z)
	clear(z[:free])
	for k, j := range f.boxed {
		x[j] -= f.lower[j]
		x[n+k] = f.upper[k] - x[j]
		z[j], z[n+k] = max(z[j], 0), max(-z[j], 0)
	}

	x, z = x[free:], z[free:]
	liftAboveZero(x, startFloor*f.levelUnit)
	zSum := liftAboveZero(z, startFloor*f.costUnit)
	// A far bound says nothing about the size of the solution.
	s.at.setLevels(f)
	far := farBound * max(f.levelUnit, vec.MaxAbs(s.at.level))
	slackness, xSum := 0.0, 0.0
	for k := range x {
		xSum += min(x[k], far)
		slackness += min(x[k], far) * z[k]
	}
	for k := range x {
		x[k] += slackness / (2 * zSum)
		z[k] += max(slackness/(2*xSum), startDual*f.costUnit)
		if x[k] > far {
			z[k] *= far / x[k]
		}
	}
	return nil
}

// liftAboveZero adds one amount to all entries, so that they are at least floor, and returns their sum.
func liftAboveZero(x []float64, floor float64) (sum float64) {
	lowest := 0.0
	for _, value := range x {
		lowest = min(lowest, value)
	}
	for k := range x {
		x[k] += floor - startOvershoot*lowest
		sum += x[k]
	}
	return sum
}
