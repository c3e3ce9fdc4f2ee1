package ipm

import (
	"math"

	"lpscreen/internal/lp"
)

// Start is a point near a base's central path: a blend of a waypoint with the last iterate.
type Start struct {
	Waypoint  int
	Share     float64 // of the waypoint
	Inflation float64 // the factor on y and z, and so on μ
}

// Starts returns the starts to try in turn for the loaded form, which the change has made
// of the path's. There are none if the change is so large that a cold start is better.
// The list is valid until the next call.
func (s *Solver) Starts(path *Path, change *lp.Change) []Start {
	if path.Len() == 0 {
		return nil
	}
	s.steps.set(path.form.model, change)
	strainAt := func(k int) (all, ofCosts float64) { return path.strain(k, change, s.steps.values, s.form.model) }
	k, strain := chooseWaypoint(path.Len(), strainAt)
	first := path.startAt(k, strain)

	// New costs may be too much for any waypoint but the first, which are far from feasible.
	// Near the analytic centre the old costs play no part, so there μ can be made to fit the new ones.
	if centre := path.centre(); centre > k {
		all, ofCosts := strainAt(centre)
		if rest := math.Sqrt(max(square(all)-square(ofCosts), 0)); ofCosts > inflatedStrain && rest <= inflatedStrain {
			strain, first = inflatedStrain, Start{centre, inflatedShare, ofCosts / inflatedStrain}
		}
	}
	if !(strain <= hopelessStrain) {
		return nil
	}
	s.starts = append(s.starts[:0], first)
	if first.Waypoint > 0 {
		s.starts = append(s.starts, Start{min(k, first.Waypoint) / 2, 1, 1})
	}
	return s.starts
}

// startAt blends waypoint k, or an earlier one if its μ is too small for the strain.
func (p *Path) startAt(k int, strain float64) Start {
	leastMu := leastMuShare * min(strain, 1) * p.waypoints[0].mu
	for k > 0 && p.waypoints[k].mu < leastMu {
		k--
	}
	return Start{k, min(max(strain/blendedStrain, leastShare, leastMu/p.waypoints[k].mu), 1), 1}
}

// chooseWaypoint returns the last that the change strains little or, failing that, not much
// more than it strains any. The strain may fall over the first waypoints, which are far from
// feasible. Once it has risen well above its least, a later fall is an error of the sketch.
func chooseWaypoint(count int, strainAt func(int) (all, ofCosts float64)) (k int, strain float64) {
	least := math.Inf(1)
	strain = least
	for next := range count {
		value, _ := strainAt(next)
		if value > strainRise*max(least, strainLimit) {
			break
		}
		if least = min(least, value); value <= max(strainLimit, strainSlack*least) {
			k, strain = next, value
		}
	}
	return k, strain
}

// centre returns the last waypoint at which the objective hardly matters, or zero.
func (p *Path) centre() int {
	k, _ := chooseWaypoint(p.Len(), func(k int) (all, ofCosts float64) { return p.waypoints[k].objectiveStrain, 0 })
	if !(p.waypoints[k].objectiveStrain <= strainLimit) {
		return 0
	}
	return k
}
