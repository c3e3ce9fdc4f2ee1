package ipm

import (
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/vec"
)

// strain estimates how far a change moves the central path at waypoint k, in radii
// of the Dikin ellipsoid. One Newton step absorbs a strain of about one. Changed is
// the base with the change made. It also returns the strain of the changed costs alone.
//
// Each edit either cuts the iterate off, and counts as the depth of the cut over the
// radius, or pushes with a force, and counts as force × radius / μ.
func (p *Path) strain(k int, change *lp.Change, steps []float64, changed *lp.Model) (all, ofCosts float64) {
	// The values are the last iterate's: early iterates are infeasible, and say little about them.
	v := view{p.form, &p.waypoints[k], &p.last, 1}
	base, total := p.form.model, 0.0
	for j := base.Cols(); j < changed.Cols(); j++ {
		d, radius := v.price(changed, j)
		total += square(v.columnStrain(d, radius, changed.ColLower[j], changed.ColUpper[j]))
	}
	for _, row := range change.Rows {
		var level float64
		var along probe
		for _, e := range row.Entries {
			if int(e.Index) < base.Cols() {
				level += e.Value * v.addLevel(&along, e.Value, p.form.cols[e.Index])
			}
		}
		total += square(max(row.Lower-level, level-row.Upper, 0) / v.radius(&along))
	}
	costs := 0.0
	for _, cost := range change.Costs {
		_, radius := v.level(p.form.cols[cost.Index])
		costs += square((cost.Value - base.Cost[cost.Index]) * radius / v.mu)
	}
	for _, rhs := range change.RHS {
		total += square(v.rhsStrain(int(rhs.Index), changed))
	}
	for _, b := range change.Bounds {
		total += square(v.boundsStrain(b, changed))
	}
	for k, c := range change.Coefficients {
		if int(c.Row) < base.Rows() && int(c.Column) < base.Cols() {
			step := steps[k]
			level, primalRadius := v.level(p.form.cols[c.Column])
			dual, dualRadius := v.dual(int(c.Row))
			total += square(step*level*dualRadius/v.mu) + square(step*dual*primalRadius/v.mu)
		}
	}
	return math.Sqrt(total + costs), math.Sqrt(costs)
}

// view reads a waypoint in the model's units, as a minimisation. Each value comes with its radius.
type view struct {
	form *Form
	*waypoint
	values *point
	shrink float64 // of the radii
}

// radius returns how far a linear form can move within the Dikin ellipsoid.
func (v view) radius(along *probe) float64 {
	return max(v.shrink*math.Sqrt(vec.Dot(along[:], along[:])/sketchSize), smallestRadius)
}

func (v view) addLevel(along *probe, coefficient float64, l link) float64 {
	if l.column != none {
		along.add(coefficient*l.scale, &v.h[l.column])
	}
	return v.form.levelAt(l, v.values.x)
}

func (v view) level(l link) (level, radius float64) {
	var along probe
	return v.addLevel(&along, 1, l), v.radius(&along)
}

func (v view) dual(i int) (dual, radius float64) {
	var along probe
	along.add(v.form.rowScale[i], &v.g[i])
	return v.form.rowScale[i] * v.values.y[i], v.radius(&along)
}

// price returns the reduced cost of column j of a changed model.
func (v view) price(changed *lp.Model, j int) (d, radius float64) {
	var along probe
	d = changed.Sense() * changed.Cost[j]
	rows, values := changed.A.Column(j)
	for k, i := range rows {
		if int(i) < len(v.y) {
			coefficient := values[k] * v.form.rowScale[i]
			d -= coefficient * v.values.y[i]
			along.add(coefficient, &v.g[i])
		}
	}
	return d, v.radius(&along)
}

// columnStrain is for a new column with the reduced cost d. It must reach its
// nearest bound. Beyond that, either the duals move until it prices out, or it goes to
// the bound that d points to.
func (v view) columnStrain(d, radius, lower, upper float64) float64 {
	forced := min(max(0, lower), upper)
	wanted := lp.Weighed(d, lower, upper)
	return math.Abs(forced)*radius/v.mu + min(math.Abs(d)/radius, math.Abs(wanted-forced)*radius/v.mu)
}

func (v view) rhsStrain(i int, changed *lp.Model) float64 {
	base := v.form.model
	_, dualRadius := v.dual(i)
	return v.sideStrain(v.form.rows[i], 1, dualRadius, base.RowLower[i], changed.RowLower[i]) +
		v.sideStrain(v.form.rows[i], -1, dualRadius, base.RowUpper[i], changed.RowUpper[i])
}

func (v view) boundsStrain(b lp.Bounds, changed *lp.Model) float64 {
	base, l := v.form.model, v.form.cols[b.Column]
	d, dualRadius := v.price(changed, int(b.Column))
	if l.column == none {
		return v.columnStrain(d, dualRadius, b.Lower-l.shift, b.Upper-l.shift)
	}
	return v.sideStrain(l, 1, dualRadius, base.ColLower[b.Column], b.Lower) +
		v.sideStrain(l, -1, dualRadius, base.ColUpper[b.Column], b.Upper)
}

// sideStrain is for a lower (side > 0) or upper bound that moves from before to after.
func (v view) sideStrain(l link, side, dualRadius, before, after float64) float64 {
	if before == after {
		return 0
	}
	level, primalRadius := v.level(l)
	cut := max(side*(after-level), 0)
	k, bounded := v.form.pair(l, side)
	switch gap := math.Abs(level - before); {
	case l.column == none:
		return math.Abs(after-before) * dualRadius / v.mu
	case !bounded:
		return cut / primalRadius
	case !lp.Finite(after):
		return v.mu / max(gap, smallestRadius) / dualRadius
	case side*(after-before) > 0:
		// The other constraints hold a level that is far from its bound, so a cut
		// there needs more force than a shift of the bound: by its distance over its radius.
		stiffness := max(v.x[k]*math.Abs(l.scale)/primalRadius, 1)
		return cut * min(stiffness*dualRadius/v.mu, 1/primalRadius)
	default:
		return math.Abs(after-before) * min(dualRadius/v.mu, 1/gap)
	}
}
