package cases

import (
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// cancellation is the share of its terms below which a mean is the rounding of gains and losses that cancel.
const cancellation = 1e-12

// Summary is one candidate's gain across the cases. A gain is the change of the objective,
// signed so that positive is good: +∞ where the result is unbounded, −∞ where it is infeasible.
type Summary struct {
	// Status is failed or invalid if any result is, and the gains are then NaN. Otherwise it
	// follows Mean: infeasible for −∞, unbounded for +∞, or else optimal.
	Status lp.Status
	// Mean weighs the cases by their shares. An infeasible case outweighs an unbounded one,
	// and a case without a share does not count.
	Worst, Mean, Best   float64
	WorstCase, BestCase string // the first, among equals
}

// Shares returns the weights of the cases that have an optimum, in order, scaled to a sum of
// one. If these weights are all zero, the shares are equal.
func Shares(outcomes []Outcome) []float64 {
	var shares []float64
	largest, total := 0.0, 0.0
	for _, outcome := range outcomes {
		if outcome.Status == lp.Optimal {
			shares = append(shares, outcome.Weight)
			largest = max(largest, outcome.Weight)
		}
	}
	// Dividing by the largest first keeps the sum finite.
	for k := range shares {
		if largest == 0 {
			shares[k] = 1
		} else {
			shares[k] /= largest
		}
		total += shares[k]
	}
	for k := range shares {
		shares[k] /= total
	}
	return shares
}

// Summarize sums up the results of one candidate, one for each share.
func Summarize(results []sensitivity.Result, shares []float64, maximize bool) Summary {
	s := Summary{Status: lp.Optimal}
	size := 0.0
	for k := range results {
		r := &results[k]
		if r.Status == lp.Failed || r.Status == lp.Invalid {
			return Summary{Status: r.Status, Worst: math.NaN(), Mean: math.NaN(), Best: math.NaN()}
		}
		gained := gain(r, maximize)
		if k == 0 || gained < s.Worst {
			s.Worst, s.WorstCase = gained, r.Case
		}
		if k == 0 || gained > s.Best {
			s.Best, s.BestCase = gained, r.Case
		}
		switch {
		case shares[k] == 0 || s.Status == lp.Infeasible:
		case r.Status != lp.Optimal:
			s.Status, s.Mean = r.Status, gained
		case s.Status == lp.Optimal:
			s.Mean += shares[k] * gained
			size += shares[k] * math.Abs(gained)
		}
	}
	if math.Abs(s.Mean) <= cancellation*size {
		s.Mean = 0
	}
	// The shares add up to one only within rounding.
	s.Mean = min(max(s.Mean, s.Worst), s.Best)
	return s
}

func gain(r *sensitivity.Result, maximize bool) float64 {
	switch {
	case r.Status == lp.Unbounded:
		return math.Inf(1)
	case r.Status == lp.Infeasible:
		return math.Inf(-1)
	case maximize:
		return r.ObjectiveChange.Value
	default:
		return 0 - r.ObjectiveChange.Value // never −0
	}
}
