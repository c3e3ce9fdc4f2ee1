package ipm

import (
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/vec"
)

// ShiftPrimal is the mirror image of ShiftDual. It looks for a solution of the
// changed model with the columns of N on their bounds, which the base's duals then
// prove optimal. Columns that the base lacks or has fixed keep their level in answer.X.
//
// It reports whether it wrote such a solution to answer.X. It is still to be checked.
// A changed coefficient counts as a change of right-hand side, at the levels in answer.X.
func (s *Shifter) ShiftPrimal(face *Face, change *lp.Change, changed *lp.Model, answer *lp.Answer) bool {
	f := face.form
	s.begin(f, change)
	if !s.changedBounds(face, changed) {
		return false
	}
	s.changedRHS(f, change, changed, answer.X)
	size := 1 + vec.MaxAbs(s.x)
	for rounds := 0; ; rounds++ {
		if face.fitPrimal(&s.scratch, s.x, s.b, face.inB, exactError*size) > projectionError*size {
			return false
		}
		if len(change.Rows) > 0 {
			s.writeLevels(face, changed, answer.X)
		}
		shortfall, violated := s.violatedBound(face, change, answer.X)
		if shortfall == 0 {
			break
		}
		move, ok := s.open(len(s.x))
		if !ok || rounds == face.rounds || violated > maxCuts || s.repeats(shortfall) {
			return false
		}
		// H⁻¹n = Wn − WAᵀM⁻¹AWn.
		vec.Product(s.colSize, move, face.inB)
		weight := vec.Dot(move, s.colSize)
		copy(move, s.colSize)
		face.fitPrimal(&s.scratch, move, nil, face.inB, exactError*vec.MaxAbs(move))
		// If no optimal plan satisfies the constraints, the ridge absorbs the shortfall instead.
		ridge := primalRidge * weight
		if energy := s.impose(s.x, shortfall, ridge); !(square(s.lambda[s.count-1])*ridge < penaltyShare*energy) {
			return false
		}
	}
	face.polishPrimal(&s.scratch, s.x, s.b, face.inB)
	s.writeLevels(face, changed, answer.X)
	for j, level := range answer.X {
		answer.X[j] = min(max(level, changed.ColLower[j]), changed.ColUpper[j])
	}
	return true
}

// changedBounds scales the changed bounds, and starts x with N on them. It fails if one is gone.
func (s *Shifter) changedBounds(face *Face, changed *lp.Model) bool {
	f := face.form
	s.x = append(s.x[:0], face.x...)
	resizeAll(len(f.c), &s.lower, &s.upper)
	set := func(links []link, lower, upper []float64) bool {
		for v, l := range links {
			if j := l.column; j != none {
				from, to := (lower[v]-l.shift)/l.scale, (upper[v]-l.shift)/l.scale
				s.lower[j], s.upper[j] = min(from, to), max(from, to)
				if face.side[j] != 0 {
					s.x[j] = lp.Weighed(face.side[j], s.lower[j], s.upper[j])
				}
				if !lp.Finite(s.x[j]) {
					return false
				}
			}
		}
		return true
	}
	return set(f.cols, changed.ColLower, changed.ColUpper) && set(f.rows, changed.RowLower, changed.RowUpper)
}

func (s *Shifter) changedRHS(f *Form, change *lp.Change, changed *lp.Model, levels []float64) {
	s.b = append(s.b[:0], f.b...)
	bump := func(i int32, term float64) {
		if int(i) < len(s.b) {
			s.b[i] += f.rowScale[i] * term
		}
	}
	for j, level := range levels {
		model := changed
		if j < len(f.cols) {
			if f.cols[j].column != none {
				continue
			}
			model, level = f.model, level-f.cols[j].shift
		}
		rows, values := model.A.Column(j)
		for k, i := range rows {
			bump(i, -values[k]*level)
		}
	}
	for _, rhs := range change.RHS {
		if l := f.rows[rhs.Index]; l.column == none {
			bump(rhs.Index, changed.RowLower[rhs.Index]-l.shift)
		}
	}
	for k, c := range change.Coefficients {
		bump(c.Row, -s.steps.values[k]*levels[c.Column])
	}
}

func (s *Shifter) writeLevels(face *Face, changed *lp.Model, levels []float64) {
	for j, l := range face.form.cols {
		switch {
		case l.column == none:
		case face.side[l.column] != 0:
			levels[j] = lp.Weighed(face.side[l.column]*l.scale, changed.ColLower[j], changed.ColUpper[j])
		default:
			levels[j] = l.level(s.x)
		}
	}
}

// violatedBound finds an added row that is violated, or else the column of B that is
// farthest out of its bounds. It pushes the normal, and returns as violatedColumn does.
func (s *Shifter) violatedBound(face *Face, change *lp.Change, levels []float64) (shortfall float64, violated int) {
	f := face.form
	s.normal = s.normal[:0]
	for _, row := range change.Rows {
		level, size := 0.0, 0.0
		for _, e := range row.Entries {
			level, size = level+e.Value*levels[e.Index], size+math.Abs(e.Value*levels[e.Index])
		}
		step := min(max(level, row.Lower), row.Upper) - level
		if math.Abs(step) <= shiftTolerance*size {
			continue
		}
		for _, e := range row.Entries {
			if int(e.Index) < len(f.cols) && f.cols[e.Index].column != none {
				l := f.cols[e.Index]
				s.push(l.column, math.Copysign(1, step)*e.Value*l.scale)
			}
		}
		return math.Abs(step) + min(shiftMargin*math.Abs(step), (row.Upper-row.Lower)/2), 1
	}
	id, worst, direction := none, 0.0, 0.0
	for j, weight := range face.inB {
		if s.x[j] >= s.lower[j] && s.x[j] <= s.upper[j] || weight == 0 {
			continue
		}
		step := min(max(s.x[j], s.lower[j]), s.upper[j]) - s.x[j]
		if math.Abs(step) > shiftTolerance*(1+math.Abs(face.x[j])) {
			if violated++; square(step) > worst*weight {
				id, worst, direction = j, square(step)/weight, step
			}
		}
	}
	if id == none {
		return 0, 0
	}
	s.push(int32(id), math.Copysign(1, direction))
	return math.Abs(direction) + min(shiftMargin*math.Abs(direction), (s.upper[id]-s.lower[id])/2), violated
}
