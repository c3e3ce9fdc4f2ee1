package vec

import "math"

// Each loop here starts where its assembly twin stopped, which is at zero on a
// processor without one. The first slice sets the length. NaN never wins a maximum.

// Fill sets every entry to the value.
func Fill(x []float64, value float64) {
	for k := fillWide(x, value); k < len(x); k++ {
		x[k] = value
	}
}

// Scale multiplies x by α.
func Scale(x []float64, alpha float64) {
	for k := scaleWide(x, alpha); k < len(x); k++ {
		x[k] *= alpha
	}
}

// Add adds the value to every entry.
func Add(x []float64, value float64) {
	for k := addWide(x, value); k < len(x); k++ {
		x[k] += value
	}
}

// Axpy adds αx to y.
func Axpy(y []float64, alpha float64, x []float64) {
	x = x[:len(y)]
	if wide {
		axpyAVX2(y, alpha, x)
		return
	}
	for k := range y {
		y[k] += alpha * x[k]
	}
}

// Product sets dst = x∘y.
func Product(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for k := productWide(dst, x, y); k < len(dst); k++ {
		dst[k] = x[k] * y[k]
	}
}

// AddProduct adds x∘y to dst.
func AddProduct(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for k := addProductWide(dst, x, y); k < len(dst); k++ {
		dst[k] += x[k] * y[k]
	}
}

// Difference sets dst = x − y.
func Difference(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for k := differenceWide(dst, x, y); k < len(dst); k++ {
		dst[k] = x[k] - y[k]
	}
}

// Reciprocal sets dst = 1/x.
func Reciprocal(dst, x []float64) {
	x = x[:len(dst)]
	for k := reciprocalWide(dst, x); k < len(dst); k++ {
		dst[k] = 1 / x[k]
	}
}

// Dot returns xᵀy.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	if wide {
		return dotAVX2(x, y)
	}
	sum := 0.0
	for k := range x {
		sum += x[k] * y[k]
	}
	return sum
}

// MaxAbs returns the largest magnitude in x.
func MaxAbs(x []float64) float64 {
	k, largest := maxAbsWide(x)
	for ; k < len(x); k++ {
		if value := math.Abs(x[k]); value > largest {
			largest = value
		}
	}
	return largest
}

// MaxAbsWhere is MaxAbs over the entries whose mask is not zero.
func MaxAbsWhere(x, mask []float64) float64 {
	mask = mask[:len(x)]
	k, largest := maxAbsWhereWide(x, mask)
	for ; k < len(x); k++ {
		if value := math.Abs(x[k]); value > largest && mask[k] != 0 {
			largest = value
		}
	}
	return largest
}

// FirstBelow returns the first k with x[k]·y[k] ≤ limit, or len(x).
func FirstBelow(x, y []float64, limit float64) int {
	y = y[:len(x)]
	for k := firstBelowWide(x, y, limit); k < len(x); k++ {
		if x[k]*y[k] <= limit {
			return k
		}
	}
	return len(x)
}

// Weighted sets dx = θ∘(dx − h).
func Weighted(dx, theta, h []float64) {
	theta, h = theta[:len(dx)], h[:len(dx)]
	for k := weightedWide(dx, theta, h); k < len(dx); k++ {
		dx[k] = theta[k] * (dx[k] - h[k])
	}
}

// CompletePairs sets dz = q − ratio∘dx.
func CompletePairs(dz, q, ratio, dx []float64) {
	q, ratio, dx = q[:len(dz)], ratio[:len(dz)], dx[:len(dz)]
	for k := completePairsWide(dz, q, ratio, dx); k < len(dz); k++ {
		dz[k] = q[k] - ratio[k]*dx[k]
	}
}

// Shares are the shares of a corrector that are tried together.
type Shares [4]float64

// SteepestFalls returns max(0, −(d + ωc)∘inverse) for each share ω.
func SteepestFalls(d, c, inverse []float64, shares *Shares) (falls Shares) {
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

// StepProducts sets dst = (x + αdx)∘(z + βdz), and returns its sum.
func StepProducts(dst, x, dx, z, dz []float64, alpha, beta float64) float64 {
	n := len(dst)
	x, dx, z, dz = x[:n], dx[:n], z[:n], dz[:n]
	k, sum := stepProductsWide(dst, x, dx, z, dz, alpha, beta)
	for ; k < n; k++ {
		dst[k] = (x[k] + alpha*dx[k]) * (z[k] + beta*dz[k])
		sum += dst[k]
	}
	return sum
}

// SecondOrder sets q = (target − weight·dx∘dz)∘xInv.
func SecondOrder(q, dx, dz, xInv []float64, target, weight float64) {
	dx, dz, xInv = dx[:len(q)], dz[:len(q)], xInv[:len(q)]
	for k := secondOrderWide(q, dx, dz, xInv, target, weight); k < len(q); k++ {
		q[k] = (target - weight*dx[k]*dz[k]) * xInv[k]
	}
}

// Recentre turns the products p into t∘xInv, where t is the move that brings
// each product into [low, high], and is no less than −high.
func Recentre(p, xInv []float64, low, high float64) {
	xInv = xInv[:len(p)]
	for k := recentreWide(p, xInv, low, high); k < len(p); k++ {
		p[k] = max(min(max(p[k], low), high)-p[k], -high) * xInv[k]
	}
}

// Gather sets dst[k] = src[index[k]]. The assembly does not check the indices.
func Gather(dst, src []float64, index []int32) {
	dst = dst[:len(index)]
	if wide {
		gatherAVX2(dst, src, index)
		return
	}
	for k, i := range index {
		dst[k] = src[i]
	}
}

// GatherTimes sets dst[k] = src[index[k]]·factor[k].
func GatherTimes(dst, src []float64, index []int32, factor []float64) {
	dst, factor = dst[:len(index)], factor[:len(index)]
	if wide {
		gatherTimesAVX2(dst, src, index, factor)
		return
	}
	for k, i := range index {
		dst[k] = src[i] * factor[k]
	}
}
