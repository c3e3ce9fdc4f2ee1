package exact

import (
	"context"
	"math"
	"math/big"

	"lpscreen/internal/lp"
)

// solver is the bounded primal simplex method. While some level is outside its bounds it
// minimises the sum of the violations. After a step of length zero it follows Bland's rule, so it cannot cycle.
type solver struct {
	inverse
	model     *lp.Model
	variables []variable
	head      []int
	pivots    int

	duals, ray []*big.Rat
	forgiven   int       // times that the data were moved within their uncertainty
	moved      []float64 // how far, for the bounds of each variable
	repriced   []float64 // and for its cost
}

func (s *solver) exhausted(ctx context.Context) bool { return s.work > s.budget || ctx.Err() != nil }

func (s *solver) run(ctx context.Context) lp.Status {
	for stalled := false; !s.exhausted(ctx); {
		feasible := s.computeDuals()
		q, direction := s.chooseEntering(feasible, stalled)
		switch {
		case q < 0 && feasible:
			return lp.Optimal
		case q < 0 && !s.forgiveViolation():
			return lp.Infeasible
		case q < 0:
			continue
		}
		solved := s.solveColumn(q)
		p, step := s.ratioTest(q, direction, solved)
		if step == nil {
			if s.setRay(q, direction, solved); !s.forgiveRay(q) {
				return lp.Unbounded
			}
			continue
		}
		s.move(q, direction, step, solved)
		if stalled = step.Sign() == 0; p >= 0 {
			s.exchange(p, q, solved)
			s.pivots++
		}
	}
	return lp.Failed
}

// violation returns 1 above the bounds, -1 below them, and otherwise zero.
func (w *variable) violation() int {
	switch {
	case w.lower != nil && w.level.Cmp(w.lower) < 0:
		return -1
	case w.upper != nil && w.level.Cmp(w.upper) > 0:
		return 1
	default:
		return 0
	}
}

// bound returns the bound that lies in a direction.
func (w *variable) bound(direction int) *big.Rat {
	if direction > 0 {
		return w.upper
	}
	return w.lower
}

func (w *variable) canMove(direction int) bool {
	bound := w.bound(direction)
	return direction != 0 && (bound == nil || bound.Cmp(w.level) != 0)
}

// computeDuals uses the true costs if the levels are feasible, and reports whether they are.
func (s *solver) computeDuals() (feasible bool) {
	s.duals, feasible = zeros(len(s.head)), true
	for p, v := range s.head {
		if violation := s.variables[v].violation(); violation != 0 {
			s.duals[p].SetInt64(int64(violation))
			feasible = false
		}
	}
	if feasible {
		for p, v := range s.head {
			s.duals[p].Set(s.variables[v].cost)
		}
	}
	s.solveTransposed(s.duals)
	return feasible
}

func (s *solver) reducedCost(v int, withCost bool) *big.Rat {
	w, d := &s.variables[v], new(big.Rat)
	for _, e := range w.column {
		s.addProduct(d, s.duals[e.index], e.value)
	}
	if d.Neg(d); withCost {
		d.Add(d, w.cost)
	}
	return d
}

func (s *solver) chooseEntering(feasible, first bool) (q, direction int) {
	q, best := -1, -1.0
	for v := range s.variables {
		if w := &s.variables[v]; w.place < 0 && (w.canMove(1) || w.canMove(-1)) {
			d := s.reducedCost(v, feasible)
			if !w.canMove(-d.Sign()) {
				continue
			}
			if first {
				return v, -d.Sign()
			}
			if size := math.Abs(nearest(d)); size > best {
				q, direction, best = v, -d.Sign(), size
			}
		}
	}
	return q, direction
}

func (s *solver) solveColumn(q int) []*big.Rat {
	solved := zeros(len(s.head))
	for _, e := range s.variables[q].column {
		solved[e.index].Set(e.value)
	}
	s.solve(solved)
	return solved
}

// ratioTest returns the first step at which a variable meets a bound, from inside or outside,
// and its place, or -1 for q itself. The step is nil if there is none.
func (s *solver) ratioTest(q, direction int, solved []*big.Rat) (place int, step *big.Rat) {
	place = -1
	if w := &s.variables[q]; w.bound(direction) != nil {
		step = new(big.Rat).Sub(w.bound(direction), w.level)
		step.Abs(step)
	}
	for p, v := range s.head {
		w, way := &s.variables[v], -direction*solved[p].Sign()
		violation := w.violation()
		if way == 0 || violation == way {
			continue
		}
		bound := w.bound(way)
		if violation != 0 {
			bound = w.bound(violation)
		}
		if bound == nil {
			continue
		}
		ratio := new(big.Rat).Sub(bound, w.level)
		ratio.Abs(ratio.Quo(ratio, solved[p]))
		s.work += operationWork
		if step == nil || ratio.Cmp(step) < 0 || ratio.Cmp(step) == 0 && place >= 0 && v < s.head[place] {
			place, step = p, ratio
		}
	}
	return place, step
}

func (s *solver) move(q, direction int, length *big.Rat, solved []*big.Rat) {
	step := new(big.Rat).Mul(length, big.NewRat(int64(direction), 1))
	s.variables[q].level.Add(s.variables[q].level, step)
	step.Neg(step)
	for p, v := range s.head {
		s.addProduct(s.variables[v].level, step, solved[p])
	}
}

func (s *solver) exchange(p, q int, solved []*big.Rat) {
	s.variables[s.head[p]].place, s.variables[q].place, s.head[p] = -1, p, q
	s.replace(p, solved)
}

func (s *solver) setRay(q, direction int, solved []*big.Rat) {
	s.ray = zeros(len(s.variables))
	s.ray[q].SetInt64(int64(direction))
	for p, v := range s.head {
		s.ray[v].Mul(solved[p], big.NewRat(int64(-direction), 1))
	}
}
