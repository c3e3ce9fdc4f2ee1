package simplex

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// The dual simplex method approaches the optimum from the side of the bound: each of its bases
// proves that the change gains no more than so much. To start it, every variable that the change
// makes attractive moves to its other bound. Where there is none, an artificial one stands in until
// the variable has entered the basis or gone back. The pivots do not depend on the goal.

const (
	// artificialGrowth moves an artificial bound further out when it binds at the optimum, at most artificialMoves times.
	artificialGrowth = 32
	artificialMoves  = 4
	// lookShare: the bound is looked at again once the pivots have grown by one in so many.
	lookShare = 8
	// flipShare: long steps pay if more than one column in so many has two bounds.
	flipShare = 8
)

// Prober bounds the gain of changes by dual pivots, in the work space of a Pivoter.
type Prober struct {
	p          *Pivoter
	reach      float64 // of a first artificial bound: the size of the vertex's levels
	flips      bool
	artificial []artificialBound
	attractive []int32
}

type artificialBound struct {
	variable     int32
	lower, upper float64 // the true bounds
	reach        float64 // the distance of the last move, with its direction
}

// NewProber returns a prober that shares the pivoter's work space.
func (p *Pivoter) NewProber() *Prober {
	vertex, boxed := p.vertex, 0
	for v, free := range vertex.free {
		if free != basic && free != 0 && vertex.upper[v]-vertex.lower[v] <= farBound {
			boxed++
		}
	}
	return &Prober{p: p, reach: min(sizeOf(vertex.x), farBound), flips: boxed*flipShare > vertex.cols}
}

// Flips reports whether many variables have two bounds, so that dual pivots take long steps.
func (b *Prober) Flips() bool { return b.flips }

// Promise returns the gain before the first pivot, under the artificial bounds. A gain is
// an improvement of the objective over that of the vertex, in the user's units.
func (b *Prober) Promise(change *lp.Change) float64 {
	b.start(change)
	return b.gain() / math.Abs(b.p.engine.costScale)
}

// Probe pivots until the bound on the gain falls below a goal, within a budget as for Pivoter.Solve. The bound is
// infinite if it would miss the goal. If the pivots have reached the optimum, the pivoter's Resume now reports it.
func (b *Prober) Probe(ctx context.Context, change *lp.Change, goal, budget float64) (bound float64, optimal bool) {
	e := b.p.engine
	b.start(change)
	e.maxWork = budget / nanosecondsPerWork
	money := 1 / math.Abs(e.costScale)
	for moves, look := 0, 0; ; {
		b.release()
		v, proper := e.chooseLeaving(), len(b.artificial) == 0
		if proper && v < 0 {
			if bound = math.Inf(1); b.gain()*money < goal {
				bound = b.dualBound() * money
			}
			return bound, true
		}
		if proper && e.steps >= look {
			if look = e.steps + e.steps/lookShare; b.gain()*money < goal {
				if bound = b.dualBound() * money; bound < goal {
					return bound, false
				}
			}
		}
		switch {
		case e.exhausted(ctx) || v < 0 && moves == artificialMoves:
			return math.Inf(1), false
		case v < 0:
			moves++
			b.moveOut(artificialGrowth)
		case e.stale():
			e.refreshDual()
		case !e.dualStep(v):
			return math.Inf(1), false
		}
	}
}

// start makes the change, and a dual feasible point.
func (b *Prober) start(change *lp.Change) {
	p, e := b.p, b.p.engine
	p.undo()
	e.begin()
	p.refinements, p.crossed, e.stalled, e.perturbation = 0, false, 0, perturbation
	p.apply(change)
	p.moves.reset()
	b.artificial, b.attractive = b.artificial[:0], append(b.attractive[:0], e.repriced.list(len(e.x))...)
	for _, v := range b.attractive {
		switch bound := lp.Weighed(e.d[v], e.lower[v], e.upper[v]); {
		case !e.attractive(v):
		case math.Abs(bound-e.x[v]) <= b.reach:
			p.settle(v, bound)
		default:
			b.artificial = append(b.artificial, artificialBound{v, e.lower[v], e.upper[v], math.Copysign(b.reach, -e.d[v])})
			p.edited = append(p.edited, v)
		}
	}
	e.absorb(&p.moves)
	b.moveOut(1)
}

// moveOut puts the artificial bounds further away, but not past true ones. Their variables follow.
func (b *Prober) moveOut(growth float64) {
	p, e := b.p, b.p.engine
	p.moves.reset()
	for k := range b.artificial {
		a := &b.artificial[k]
		a.reach *= growth
		v := a.variable
		level := min(max(e.x[v]+a.reach, a.lower), a.upper)
		if a.reach > 0 {
			e.upper[v] = level
		} else {
			e.lower[v] = level
		}
		p.settle(v, level)
	}
	e.absorb(&p.moves)
	e.queueViolated()
}

// release drops the artificial bounds on which no variable rests.
func (b *Prober) release() {
	e := b.p.engine
	b.artificial = slices.DeleteFunc(b.artificial, func(a artificialBound) bool {
		v := a.variable
		if e.free[v] != basic && e.x[v] != a.lower && e.x[v] != a.upper {
			return false
		}
		e.lower[v], e.upper[v] = a.lower, a.upper
		return true
	})
}

// gain is that of the present levels, which may be infeasible.
func (b *Prober) gain() (gain float64) {
	e, vertex := b.p.engine, b.p.vertex
	for _, v := range e.moved.list(len(e.x)) {
		if gain -= e.cost[v] * e.x[v]; int(v) < len(vertex.x) {
			gain += vertex.cost[v] * vertex.x[v]
		}
	}
	return gain
}

// dualBound proves a bound from the duals y alone, whatever pivots and perturbations have made of the other numbers.
// With d = c − [A −I]ᵀy, no feasible point costs less than Σ min { dⱼ x : lⱼ ≤ x ≤ uⱼ }. The terms of variables
// that were never repriced are those of the vertex. A reduced cost within the tolerance counts at its variable's level.
func (b *Prober) dualBound() float64 {
	e, vertex := b.p.engine, b.p.vertex
	gain, terms, y := 0.0, 0.0, e.d[e.cols:]
	for _, v := range e.repriced.list(len(e.x)) {
		d, level := e.cost[v], e.x[v]
		index, value := e.columnOf(v)
		for k, i := range index {
			d -= value[k] * y[i]
		}
		if math.Abs(d) > e.tolerance {
			level = lp.Weighed(d, e.lower[v], e.upper[v])
		}
		if gain, terms = gain-d*level, terms+math.Abs(d*level); int(v) < len(vertex.x) {
			gain += vertex.d[v] * vertex.x[v]
		}
	}
	if !lp.Finite(terms) {
		return math.Inf(1)
	}
	return gain + roundingShare*terms
}
