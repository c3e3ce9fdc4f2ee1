package exact

import "math/big"

// inverse is the inverse of a basis in product form, starting from the basis −I of all
// logicals. Without rounding it never needs to be renewed. It also counts the work.
type inverse struct {
	etas         []eta
	work, budget float64
	product      big.Rat
}

// eta is a solved column, with its pivot apart.
type eta struct {
	place   int
	pivot   *big.Rat
	entries []entry
}

// The cost of one operation in nanoseconds: a constant, and the square of its length for the common divisor.
const (
	operationWork = 400
	wordWork      = 30
)

// addProduct adds a × b to sum.
func (f *inverse) addProduct(sum, a, b *big.Rat) {
	if a.Sign() == 0 || b.Sign() == 0 {
		return
	}
	sum.Add(sum, f.product.Mul(a, b))
	words := float64(len(f.product.Num().Bits()) + len(sum.Denom().Bits()))
	f.work += operationWork + wordWork*words*(4+words/8)
}

func zeros(n int) []*big.Rat {
	values, out := make([]big.Rat, n), make([]*big.Rat, n)
	for k := range out {
		out[k] = &values[k]
	}
	return out
}

// solve replaces a by B⁻¹a.
func (f *inverse) solve(a []*big.Rat) {
	for _, value := range a {
		value.Neg(value)
	}
	var minus big.Rat
	for _, e := range f.etas {
		if level := a[e.place]; level.Sign() != 0 {
			minus.Neg(level.Quo(level, e.pivot))
			for _, entry := range e.entries {
				f.addProduct(a[entry.index], &minus, entry.value)
			}
		}
	}
	f.work += wordWork * float64(len(a)+len(f.etas))
}

// solveTransposed replaces c by B⁻ᵀc.
func (f *inverse) solveTransposed(c []*big.Rat) {
	for k := len(f.etas) - 1; k >= 0; k-- {
		e := &f.etas[k]
		level := c[e.place]
		level.Neg(level)
		for _, entry := range e.entries {
			f.addProduct(level, c[entry.index], entry.value)
		}
		level.Neg(level.Quo(level, e.pivot))
	}
	for _, value := range c {
		value.Neg(value)
	}
}

// replace puts a new column in place p, given its solved form.
func (f *inverse) replace(p int, solved []*big.Rat) {
	e := eta{place: p, pivot: new(big.Rat).Set(solved[p])}
	for i, value := range solved {
		if i != p && value.Sign() != 0 {
			e.entries = append(e.entries, entry{i, new(big.Rat).Set(value)})
		}
	}
	f.etas = append(f.etas, e)
}
