package presolve

import (
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// A row with one entry, lower ≤ a xⱼ ≤ upper, is a limit: it becomes bounds of column j, and a
// new right-hand side becomes new bounds. Where such a bound binds, the row takes the column's
// reduced cost as its dual, y = dⱼ/a. A new or changed entry brings the row back.

// bounds are the tightest of a column's own and its limits'.
type bounds struct {
	lower, upper       float64
	lowerRow, upperRow int32 // the limit that sets each, or none
}

func ownBounds(lower, upper float64) bounds { return bounds{lower, upper, none, none} }

// tighten applies limit row i with the given sides. It reports false, and changes nothing, if the bounds would cross.
func (b *bounds) tighten(i int32, w *row, lowerSide, upperSide float64) bool {
	lower, upper := w.shift.from(lowerSide)/w.entry+0, w.shift.from(upperSide)/w.entry+0
	if w.entry < 0 {
		lower, upper = upper, lower
	}
	if lower > b.upper+rounding*math.Abs(b.upper) || upper < b.lower-rounding*math.Abs(b.lower) || lower >= lp.Infinity || upper <= -lp.Infinity {
		return false
	}
	if lower > b.lower {
		b.lower, b.lowerRow = min(lower, b.upper), i
	}
	if upper < b.upper {
		b.upper, b.upperRow = max(upper, b.lower), i
	}
	return true
}

func (p *reducer) absorbSingleton(i int32) bool {
	if p.entries[i] != 1 {
		return false
	}
	w := &p.rows[i]
	index, value := p.byRow.Column(int(i))
	k := slices.IndexFunc(index, func(j int32) bool { return p.cols[j].role == kept })
	c := &p.cols[index[k]]
	if w.entry = value[k]; !c.tighten(i, w, p.Original.RowLower[i], p.Original.RowUpper[i]) {
		return false
	}
	w.role, w.index, w.next, c.limits = limit, index[k], c.limits, i
	return true
}

// orderLimited puts each column before those that were removed earlier, which may have entries in its limits.
func (p *reducer) orderLimited() {
	add := func(j int32) {
		if c := &p.cols[j]; c.limits != none {
			c.rank, p.limited = int32(len(p.limited)), append(p.limited, j)
		}
	}
	for j := range int32(len(p.cols)) {
		if role := p.cols[j].role; role == kept || role == merged {
			add(j)
		}
	}
	for _, j := range slices.Backward(p.fixedOrder) {
		add(j)
	}
}

// liftLimits sets the duals of the limits of column j, once all its other duals are known.
func (l *Lifter) liftLimits(m *Mapper, j int32) {
	model, b := l.Original, m.boundsOf(j)
	level, binding, dual := l.x.values[j], int32(none), 0.0
	onLower := b.lowerRow != none && (l.ray || level-b.lower <= nearBound*math.Abs(level))
	onUpper := b.upperRow != none && (l.ray || b.upper-level <= nearBound*math.Abs(level))
	if onLower || onUpper {
		d, sense := shift{l.edits[j], math.Abs(l.edits[j])}, 1.0
		if !l.ray {
			d.add(model.Cost[j])
			sense = model.Sense()
		}
		index, value := model.A.Column(int(j))
		for k, i := range index {
			if y := l.y.values[i]; y != 0 && !m.isLimitOf(i, j) {
				d.add(-value[k] * y)
			}
		}
		switch dual = -d.from(0); {
		case onLower && sense*dual > 0:
			binding = b.lowerRow
		case onUpper && sense*dual < 0:
			binding = b.upperRow
		}
	}
	for i := l.cols[j].limits; i != none; i = l.rows[i].next {
		if i == binding {
			l.setDual(i, dual/l.rows[i].entry, j)
		} else if m.isLimitOf(i, j) {
			l.setDual(i, 0, j)
		}
	}
}
