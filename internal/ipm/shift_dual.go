package ipm

import (
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/vec"
)

// ShiftDual looks for duals that prove answer.X optimal in the changed model, under
// the base's partition: d = c − Aᵀy is zero on B, and keeps its sign on N and on the
// added columns. It takes the shortest move that prices the added columns out; if
// that crosses a constraint of N, it adds the constraint and moves again.
//
// It reports whether it wrote such duals to answer.Y. They are still to be checked.
// A changed coefficient counts as a change of cost, at the duals in answer.Y.
func (s *Shifter) ShiftDual(face *Face, change *lp.Change, changed *lp.Model, answer *lp.Answer) bool {
	f := face.form
	s.begin(f, change)
	s.y, s.z = append(s.y[:0], face.y...), append(s.z[:0], face.z...)
	c, newCosts := face.c, len(change.Costs)+len(change.Coefficients) > 0
	if newCosts {
		c = s.changedCosts(f, face.c, change, changed, answer.Y)
		if face.fitDual(&s.scratch, s.y, s.z, c, face.inB, 0) > projectionError*(1+vec.MaxAbs(s.y)) {
			return false
		}
	}
	for clean, rounds := true, 0; ; {
		shortfall, violated := s.violatedColumn(face, changed, answer.X)
		// One constraint can mend many that an added column has broken, but not many that new costs have.
		if newCosts && violated > maxCuts {
			return false
		}
		if shortfall == 0 && clean {
			break
		}
		if shortfall == 0 {
			face.fitDual(&s.scratch, s.y, s.z, c, face.inB, 0)
			clean = true
			continue
		}
		move, ok := s.open(len(s.y))
		if rounds++; !ok || rounds > face.rounds || s.repeats(shortfall) {
			return false
		}
		face.solve(&s.scratch, move)
		energy := s.impose(s.y, shortfall, 0)
		f.mulT(s.z, s.y)
		vec.Difference(s.z, c, s.z)
		// If no optimal duals satisfy the constraints, the move violates the penalised equations of B instead.
		vec.Product(s.col, s.z, face.inB)
		if !(vec.Dot(s.col, s.col) < penaltyShare*energy) {
			return false
		}
		clean = false
	}
	face.polishDual(&s.scratch, s.y, s.changedCosts(f, f.c, change, changed, answer.Y), face.inB)
	f.duals(answer.Y[:len(s.y)], s.y, changed.Sense())
	return true
}

func (s *Shifter) changedCosts(f *Form, c []float64, change *lp.Change, changed *lp.Model, duals []float64) []float64 {
	s.c = append(s.c[:0], c...)
	bump := func(j int32, step float64) {
		if int(j) < len(f.cols) && f.cols[j].column != none {
			s.c[f.cols[j].column] += changed.Sense() * step * f.cols[j].scale
		}
	}
	for _, cost := range change.Costs {
		bump(cost.Index, cost.Value-f.model.Cost[cost.Index])
	}
	for k, c := range change.Coefficients {
		bump(c.Column, -s.steps.values[k]*duals[c.Row])
	}
	return s.c
}

// violatedColumn finds an added column that does not price out at its level, or else
// the column of N whose reduced cost is most wrong. It pushes the normal of that
// constraint, and returns how far to go, with a margin: zero if nothing is violated.
// It also counts the violated columns.
func (s *Shifter) violatedColumn(face *Face, changed *lp.Model, levels []float64) (shortfall float64, violated int) {
	f := face.form
	s.normal = s.normal[:0]
	for j := len(f.cols); j < changed.Cols(); j++ {
		rows, values := changed.A.Column(j)
		d := changed.Sense() * changed.Cost[j]
		size := math.Abs(d)
		for k, i := range rows {
			if int(i) < len(s.y) {
				term := values[k] * f.rowScale[i] * s.y[i]
				d, size = d-term, size+math.Abs(term)
			}
		}
		if levels[j] == lp.Weighed(d, changed.ColLower[j], changed.ColUpper[j]) || math.Abs(d) <= cancellation*size {
			continue
		}
		for k, i := range rows {
			if int(i) < len(s.y) {
				s.push(i, math.Copysign(f.rowScale[i], d)*values[k])
			}
		}
		margin := 1 + shiftMargin
		if levels[j] != lp.Weighed(-d, changed.ColLower[j], changed.ColUpper[j]) {
			margin = 1
		}
		return math.Abs(d) * margin, 1
	}
	id, worst := none, cancellation
	for j, pull := range face.pull {
		if violation := -pull * s.z[j]; violation > cancellation {
			if violated++; violation > worst {
				id, worst = j, violation
			}
		}
	}
	if id == none {
		return 0, 0
	}
	rows, values := f.column(id)
	for k, i := range rows {
		s.push(i, -face.side[id]*values[k])
	}
	return (worst + shiftMargin) / math.Abs(face.pull[id]), violated
}
