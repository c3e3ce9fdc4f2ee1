package ipm

import "math"

func fill(x []float64, value float64) {
	for k := range x {
		x[k] = value
	}
}

func scale(x []float64, alpha float64) {
	for k := range x {
		x[k] *= alpha
	}
}

// axpy adds αx to y.
func axpy(y []float64, alpha float64, x []float64) {
	x = x[:len(y)]
	for k := range y {
		y[k] += alpha * x[k]
	}
}

// product sets dst = x∘y.
func product(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for k := range dst {
		dst[k] = x[k] * y[k]
	}
}

// addProduct adds x∘y to dst.
func addProduct(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for k := range dst {
		dst[k] += x[k] * y[k]
	}
}

// difference sets dst = x − y.
func difference(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for k := range dst {
		dst[k] = x[k] - y[k]
	}
}

// reciprocal sets dst = 1/x.
func reciprocal(dst, x []float64) {
	x = x[:len(dst)]
	for k := range dst {
		dst[k] = 1 / x[k]
	}
}

func dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for k := range x {
		sum += x[k] * y[k]
	}
	return sum
}

func maxAbs(x []float64) (largest float64) {
	for _, value := range x {
		if value = math.Abs(value); value > largest {
			largest = value
		}
	}
	return largest
}

// maxAbsWhere is maxAbs over the entries whose mask is not zero.
func maxAbsWhere(x, mask []float64) (largest float64) {
	x = x[:len(mask)]
	for k, value := range x {
		if value = math.Abs(value); value > largest && mask[k] != 0 {
			largest = value
		}
	}
	return largest
}

// completePairs sets dz = q − ratio∘dx.
func completePairs(dz, q, ratio, dx []float64) {
	q, ratio, dx = q[:len(dz)], ratio[:len(dz)], dx[:len(dz)]
	for k := range dz {
		dz[k] = q[k] - ratio[k]*dx[k]
	}
}

// weights are the shares of a corrector that are tried together.
type weights [4]float64

// steepestFalls returns max(0, −(d + ωc)∘inverse) for each share ω.
func steepestFalls(d, c, inverse []float64, shares *weights) (falls weights) {
	c, inverse = c[:len(d)], inverse[:len(d)]
	for k := range d {
		a, b := -d[k]*inverse[k], -c[k]*inverse[k]
		for t, share := range shares {
			if fall := a + share*b; fall > falls[t] {
				falls[t] = fall
			}
		}
	}
	return falls
}

// stepProducts sets dst = (x + αdx)∘(z + βdz), and returns its sum.
func stepProducts(dst, x, dx, z, dz []float64, alpha, beta float64) (sum float64) {
	n := len(dst)
	x, dx, z, dz = x[:n], dx[:n], z[:n], dz[:n]
	for k := range dst {
		dst[k] = (x[k] + alpha*dx[k]) * (z[k] + beta*dz[k])
		sum += dst[k]
	}
	return sum
}

// secondOrder sets q = (target − weight·dx∘dz)∘xInv.
func secondOrder(q, dx, dz, xInv []float64, target, weight float64) {
	n := len(q)
	dx, dz, xInv = dx[:n], dz[:n], xInv[:n]
	for k := range q {
		q[k] = (target - weight*dx[k]*dz[k]) * xInv[k]
	}
}

// recentre turns the products p into t∘xInv, where t is the move that brings
// each product into [low, high], and is no less than −high.
func recentre(p, xInv []float64, low, high float64) {
	xInv = xInv[:len(p)]
	for k, value := range p {
		p[k] = max(min(max(value, low), high)-value, -high) * xInv[k]
	}
}

// weighted sets dx = θ∘(dx − h).
func weighted(dx, theta, h []float64) {
	theta, h = theta[:len(dx)], h[:len(dx)]
	for k := range dx {
		dx[k] = theta[k] * (dx[k] - h[k])
	}
}
