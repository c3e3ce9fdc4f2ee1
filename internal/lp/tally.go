package lp

import "math"

// tally is the one test of an optimum. It asks that x and y be complementary:
//
//   - each row holds, and is at its side unless its dual is zero;
//   - each column is on the bound that the sign of its reduced cost picks, unless that is zero.
//
// A residual is a violation over the size of its sum. By the theorem of Oettli and
// Prager, x and y are then the exact optimum of a model whose numbers differ from
// the user's by no more than the largest residual, in relative terms.
type tally struct {
	rigour
	sense        float64
	primal, dual float64
	gap          float64 // Σ |multiplier × distance to its bound|
	// coarse tells that some violation is not small beside its grain, and blurred that the rounding of a sum is not.
	coarse, blurred bool
}

// row judges a row whose activity is that of g plus drift, where terms is the size of the drift's
// terms. It returns the dual, which is zero if the row is slack, and how far the row is off that dual's side.
func (t *tally) row(g *gauge, drift, terms, y float64) (dual, off float64) {
	size := g.size + terms
	above, below := (g.value.Hi-g.upper)+(g.value.Lo+drift), (g.value.Hi-g.lower)+(g.value.Lo+drift)
	violation := above
	if !(-below <= above) {
		violation = -below
	}
	if y != 0 {
		if off = below; t.sense*y < 0 {
			off = above
		}
		if distance := math.Abs(off); distance <= Limit*(size+g.floor) {
			violation, dual = distance, y
			t.gap += math.Abs(y) * distance
		} else {
			off = 0
		}
	}
	if !(violation < -leastResidual*size) {
		t.note(&t.primal, g, violation, size)
	}
	return dual, off
}

// column judges a column at the level x, whose reduced cost is that of g plus drift.
func (t *tally) column(g *gauge, drift, terms, x float64) {
	d, size := t.sense*(g.value.Hi+drift), g.size+terms
	violation := math.Abs(d)
	switch {
	case g.lower == g.upper:
		return
	case x == g.lower:
		violation = -d
	case x == g.upper:
		violation = d
	}
	if !(violation < -leastResidual*size) {
		t.gap += math.Abs(x * d)
		t.note(&t.dual, g, violation, size)
	}
}

func (t *tally) note(worst *float64, g *gauge, violation, size float64) {
	if !(violation <= *worst*(size+g.floor)) {
		*worst = max(*worst, violation/(size+g.floor)) // which keeps a NaN
	}
	if rounding := leastResidual * size; violation+rounding > t.resolution*g.grain && g.grain > 0 {
		t.coarse = t.coarse || violation > max(t.resolution*g.grain, t.rounding*size)
		t.blurred = t.blurred || rounding > t.blur*g.grain
	}
}

func (t *tally) evidence() Evidence {
	rough := t.coarse || !(max(t.primal, t.dual) <= t.residual)
	return Evidence{PrimalResidual: t.primal, DualResidual: t.dual, Doubt: rough || t.blurred, Rough: rough, Blurred: t.blurred}
}

// clamp puts a level within its bounds, and on one that only rounding keeps it from.
func clamp(level, lower, upper float64) float64 {
	near := leastResidual * math.Abs(level)
	switch {
	case level-lower <= near:
		return lower
	case upper-level <= near:
		return upper
	default:
		return level
	}
}
