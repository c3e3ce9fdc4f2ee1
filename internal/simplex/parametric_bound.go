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
)

// Prober bounds the gain of changes by dual pivots, in the work space of a Pivoter.
type Prober struct {
	p          *Pivoter
	reach      float64 // of a first artificial bound: the size of the vertex's levels
	artificial []artificialBound
	attractive []int32
}

type artificialBound struct {
	variable     int32
	lower, upper float64 // the true bounds
	reach        float64 // the distance of the last move, with its direction
}

// Probe is what dual pivots have found. A gain is an improvement of the objective over that of the vertex.
type Probe struct {
	// Bound is the most that the change can gain. It may be infinite.
	Bound float64
	// Estimate is the bound under the artificial bounds. It proves nothing.
	Estimate float64
	// Optimal tells that the pivots have reached the optimum, which the pivoter's Resume now reports.
	Optimal bool
}

// NewProber returns a prober that shares the pivoter's work space.
func (p *Pivoter) NewProber() *Prober {
	return &Prober{p: p, reach: min(sizeOf(p.vertex.x), farBound)}
}

// Probe pivots until the bound falls below a goal, for at most so many steps, and within a budget as for Pivoter.Solve.
func (b *Prober) Probe(ctx context.Context, change *lp.Change, goal float64, steps int, budget float64) Probe {
	e := b.p.engine
	b.start(change)
	e.maxSteps, e.maxWork = min(e.maxSteps, steps), budget/nanosecondsPerWork
	money := 1 / math.Abs(e.costScale)
	for moves, look, stopped := 0, 0, false; ; {
		b.release()
		probe, v := Probe{Bound: math.Inf(1), Estimate: math.Inf(1)}, e.chooseLeaving()
		stopped = stopped || v >= 0 && e.exhausted(ctx) || v < 0 && moves == artificialMoves
		if stopped || v < 0 || e.steps >= look && len(b.artificial) == 0 {
			probe.Estimate, look = b.gain()*money, e.steps+e.steps/lookShare
		}
		if len(b.artificial) == 0 && (probe.Estimate < goal || stopped || v < 0) {
			probe.Bound, probe.Optimal = b.dualBound()*money, v < 0
		}
		switch {
		case probe.Bound < goal || probe.Optimal || stopped:
			return probe
		case v < 0:
			moves++
			b.moveOut(artificialGrowth)
		case e.stale():
			e.refreshDual()
		default:
			stopped = !e.dualStep(v)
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
