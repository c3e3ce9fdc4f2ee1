package vec

// ScanForward multiplies x by I less the part of v uᵀ below the diagonal:
// xₖ ← xₖ − vₖ Σ uᵢxᵢ over i < k.
func ScanForward(x, u, v []float64) {
	u, v = u[:len(x)], v[:len(x)]
	done, sum := 0, 0.0
	if wide {
		done = len(x) &^ 3
		sum = scanForwardAVX2(x[:done], u, v)
	}
	for k := done; k < len(x); k++ {
		x[k], sum = x[k]-v[k]*sum, sum+u[k]*x[k]
	}
}

// ScanBackward is ScanForward with the sum over i > k.
func ScanBackward(x, u, v []float64) {
	u, v = u[:len(x)], v[:len(x)]
	left, sum := len(x), 0.0
	if wide {
		left &= 3
		sum = scanBackwardAVX2(x[left:], u[left:], v[left:])
	}
	for k := left - 1; k >= 0; k-- {
		x[k], sum = x[k]-v[k]*sum, sum+u[k]*x[k]
	}
}
