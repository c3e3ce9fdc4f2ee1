package ipm

import (
	"math"

	"lpscreen/internal/lp"
)

// Start is a point near a base's central path: a blend of a waypoint with the last iterate.
type Start struct {
	Waypoint int
	Share    float64 // of the waypoint
}

// Starts returns the starts to try in turn for the loaded form, which the change has made
// of the path's. There are none if the change is so large that a cold start is better.
// The list is valid until the next call.
func (s *Solver) Starts(path *Path, change *lp.Change) []Start {
	if path.Len() == 0 {
		return nil
	}
	s.steps.set(path.form.model, change)
	k, strain := path.choose(change, s.steps.values, s.form.model)
	if !(strain <= hopelessStrain) {
		return nil
	}
	s.starts = append(s.starts[:0], Start{k, min(max(strain/blendedStrain, leastShare), 1)})
	if k > 0 {
		s.starts = append(s.starts, Start{k / 2, 1})
	}
	return s.starts
}

// choose returns the last waypoint that the change strains little or, failing that, not much
// more than it strains any. The strain may fall over the first waypoints, which are far from
// feasible. Once it has risen well above its least, a later fall is an error of the sketch.
func (p *Path) choose(change *lp.Change, steps []float64, changed *lp.Model) (k int, strain float64) {
	least := math.Inf(1)
	strain = least
	for next := range p.Len() {
		value := p.strain(next, change, steps, changed)
		if value > strainRise*max(least, strainLimit) {
			break
		}
		if least = min(least, value); value <= max(strainLimit, strainSlack*least) {
			k, strain = next, value
		}
	}
	return k, strain
}
