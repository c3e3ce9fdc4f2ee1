package ipm

import "math"

// Each loop here starts where its assembly twin stopped, which is at zero on a
// processor without one. The first slice sets the length. NaN never wins a maximum.

func fill(x []float64, value float64) {
	for k := fillWide(x, value); k < len(x); k++ {
		x[k] = value
	}
}

func scale(x []float64, alpha float64) {
	for k := scaleWide(x, alpha); k < len(x); k++ {
		x[k] *= alpha
	}
}

func add(x []float64, value float64) {
	for k := addWide(x, value); k < len(x); k++ {
		x[k] += value
	}
}

// axpy adds αx to y.
func axpy(y []float64, alpha float64, x []float64) {
	x = x[:len(y)]
	for k := axpyWide(y, alpha, x); k < len(y); k++ {
		y[k] += alpha * x[k]
	}
}

// product sets dst = x∘y.
func product(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for k := productWide(dst, x, y); k < len(dst); k++ {
		dst[k] = x[k] * y[k]
	}
}

// addProduct adds x∘y to dst.
func addProduct(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for k := addProductWide(dst, x, y); k < len(dst); k++ {
		dst[k] += x[k] * y[k]
	}
}

// difference sets dst = x − y.
func difference(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for k := differenceWide(dst, x, y); k < len(dst); k++ {
		dst[k] = x[k] - y[k]
	}
}

// reciprocal sets dst = 1/x.
func reciprocal(dst, x []float64) {
	x = x[:len(dst)]
	for k := reciprocalWide(dst, x); k < len(dst); k++ {
		dst[k] = 1 / x[k]
	}
}

func dot(x, y []float64) float64 {
	y = y[:len(x)]
	k, sum := dotWide(x, y)
	for ; k < len(x); k++ {
		sum += x[k] * y[k]
	}
	return sum
}

func maxAbs(x []float64) float64 {
	k, largest := maxAbsWide(x)
	for ; k < len(x); k++ {
		if value := math.Abs(x[k]); value > largest {
			largest = value
		}
	}
	return largest
}

// maxAbsWhere is maxAbs over the entries whose mask is not zero.
func maxAbsWhere(x, mask []float64) float64 {
	mask = mask[:len(x)]
	k, largest := maxAbsWhereWide(x, mask)
	for ; k < len(x); k++ {
		if value := math.Abs(x[k]); value > largest && mask[k] != 0 {
			largest = value
		}
	}
	return largest
}

// firstBelow returns the first k with x[k]·y[k] ≤ limit, or len(x).
func firstBelow(x, y []float64, limit float64) int {
	y = y[:len(x)]
	for k := firstBelowWide(x, y, limit); k < len(x); k++ {
		if x[k]*y[k] <= limit {
			return k
		}
	}
	return len(x)
}

// weighted sets dx = θ∘(dx − h).
func weighted(dx, theta, h []float64) {
	theta, h = theta[:len(dx)], h[:len(dx)]
	for k := weightedWide(dx, theta, h); k < len(dx); k++ {
		dx[k] = theta[k] * (dx[k] - h[k])
	}
}

// completePairs sets dz = q − ratio∘dx.
func completePairs(dz, q, ratio, dx []float64) {
	q, ratio, dx = q[:len(dz)], ratio[:len(dz)], dx[:len(dz)]
	for k := completePairsWide(dz, q, ratio, dx); k < len(dz); k++ {
		dz[k] = q[k] - ratio[k]*dx[k]
	}
}

// weights are the shares of a corrector that are tried together.
type weights [4]float64

// steepestFalls returns max(0, −(d + ωc)∘inverse) for each share ω.
func steepestFalls(d, c, inverse []float64, shares *weights) (falls weights) {
	c, inverse = c[:len(d)], inverse[:len(d)]
	for k := steepestFallsWide(d, c, inverse, shares, &falls); k < len(d); k++ {
		for t, share := range shares {
			if fall := -(d[k] + share*c[k]) * inverse[k]; fall > falls[t] {
				falls[t] = fall
			}
		}
	}
	return falls
}

// stepProducts sets dst = (x + αdx)∘(z + βdz), and returns its sum.
func stepProducts(dst, x, dx, z, dz []float64, alpha, beta float64) float64 {
	n := len(dst)
	x, dx, z, dz = x[:n], dx[:n], z[:n], dz[:n]
	k, sum := stepProductsWide(dst, x, dx, z, dz, alpha, beta)
	for ; k < n; k++ {
		dst[k] = (x[k] + alpha*dx[k]) * (z[k] + beta*dz[k])
		sum += dst[k]
	}
	return sum
}

// secondOrder sets q = (target − weight·dx∘dz)∘xInv.
func secondOrder(q, dx, dz, xInv []float64, target, weight float64) {
	dx, dz, xInv = dx[:len(q)], dz[:len(q)], xInv[:len(q)]
	for k := secondOrderWide(q, dx, dz, xInv, target, weight); k < len(q); k++ {
		q[k] = (target - weight*dx[k]*dz[k]) * xInv[k]
	}
}

// recentre turns the products p into t∘xInv, where t is the move that brings
// each product into [low, high], and is no less than −high.
func recentre(p, xInv []float64, low, high float64) {
	xInv = xInv[:len(p)]
	for k := recentreWide(p, xInv, low, high); k < len(p); k++ {
		p[k] = max(min(max(p[k], low), high)-p[k], -high) * xInv[k]
	}
}
