package ipm

import (
	"context"
	"math"

	"lpscreen/internal/vec"
)

// coldStart sets Mehrotra's starting point: the least-squares solutions of
// Ax = b and Aᵀy + z = c, shifted into the interior and then balanced.
func (s *Solver) coldStart(ctx context.Context) error {
	f, x, z, y := s.form, s.at.x, s.at.z, s.at.y
	free, n := f.free, len(f.c)
	vec.Fill(s.theta, 1)
	if err := s.system.factorise(ctx, startRegularisation, 0); err != nil {
		return err
	}
	copy(s.row, f.b)
	s.solve(&s.scratch, s.row)
	f.mulT(x, s.row)
	f.mul(y, f.c)
	s.solve(&s.scratch, y)
	f.mulT(z, y)
	vec.Difference(z[:n], f.c, z)
	clear(z[:free])
	for k, j := range f.boxed {
		x[n+k] = f.upper[k] - x[j]
		z[j], z[n+k] = max(z[j], 0), max(-z[j], 0)
	}

	x, z = x[free:], z[free:]
	xSum := liftAboveZero(x, startFloor*f.levelUnit)
	zSum := liftAboveZero(z, startFloor*f.costUnit)
	// A far upper bound says nothing about the size of the solution.
	far := farBound * max(f.levelUnit, vec.MaxAbs(s.at.x[:n]))
	for k := n - free; k < len(x); k++ {
		if x[k] > far {
			xSum -= x[k] - far
		}
	}
	slackness := 0.0
	for k := range x {
		slackness += min(x[k], far) * z[k]
	}
	for k := range x {
		x[k] += slackness / (2 * zSum)
		z[k] += slackness / (2 * xSum)
		if x[k] > far && k >= n-free {
			z[k] *= math.Min(1, far/x[k])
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
