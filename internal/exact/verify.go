package exact

import (
	"math/big"
	"slices"

	"lpscreen/internal/lp"
)

// verify checks the certificate of a status against the data, without the basis or its inverse.
func (s *solver) verify(status lp.Status) bool {
	if status == lp.Infeasible {
		return s.refutes()
	}
	levels := make([]*big.Rat, len(s.variables))
	for v := range s.variables {
		if levels[v] = s.variables[v].level; s.variables[v].violation() != 0 {
			return false
		}
	}
	if !s.balanced(levels) {
		return false
	}
	if status == lp.Unbounded {
		return s.improves()
	}
	for v := range s.variables {
		if s.variables[v].canMove(-s.reducedCost(v, true).Sign()) {
			return false
		}
	}
	return true
}

// balanced reports whether [A −I] z = 0.
func (s *solver) balanced(z []*big.Rat) bool {
	sums := zeros(len(s.head))
	for v, w := range s.variables {
		for _, e := range w.column {
			s.addProduct(sums[e.index], z[v], e.value)
		}
	}
	return !slices.ContainsFunc(sums, func(sum *big.Rat) bool { return sum.Sign() != 0 })
}

// improves reports whether the ray meets no bound and lowers the objective.
func (s *solver) improves() bool {
	change := new(big.Rat)
	for v, step := range s.ray {
		if step.Sign() != 0 && s.variables[v].bound(step.Sign()) != nil {
			return false
		}
		s.addProduct(change, step, s.variables[v].cost)
	}
	return change.Sign() < 0 && s.balanced(s.ray)
}

// refutes reports whether the duals are a Farkas certificate: −yᵀ[A −I] z is positive for all z within the bounds.
func (s *solver) refutes() bool {
	least := new(big.Rat)
	for v := range s.variables {
		if d := s.reducedCost(v, false); d.Sign() != 0 {
			bound := s.variables[v].bound(-d.Sign())
			if bound == nil {
				return false
			}
			s.addProduct(least, d, bound)
		}
	}
	return least.Sign() > 0
}
