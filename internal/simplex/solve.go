package simplex

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
)

// Solved is the outcome of Solve.
type Solved struct {
	lp.Answer
	Basis    Basis // filled when optimal
	Pivots   int
	Accepted bool
}

// Solve solves a model by the simplex method, from the point x, y if there is one.
// From a nearly optimal point this is a crossover, and takes few pivots. Any other
// point will do as well. The answer has passed lp.Checker, or else its status is
// lp.Failed. The error is that of the context.
func Solve(ctx context.Context, model *lp.Model, x, y []float64) (Solved, error) {
	var checker lp.Checker
	solved, err := SolveUntil(ctx, model, x, y, func(claim *lp.Answer) bool {
		_, ok := checker.Measure(model, claim)
		return ok
	})
	if !solved.Accepted {
		solved = Solved{Answer: lp.Answer{Status: lp.Failed}, Pivots: solved.Pivots}
	}
	return solved, err
}

// SolveUntil is Solve with the caller's own check, which sees ever more exact answers. If it
// accepts none, the last is returned. It is not called for bounds that cross.
func SolveUntil(ctx context.Context, model *lp.Model, x, y []float64, accept func(*lp.Answer) bool) (Solved, error) {
	if _, crossed := model.Crossed(); crossed {
		return Solved{Answer: lp.Answer{Status: lp.Infeasible, Y: make([]float64, model.Rows())}, Accepted: true}, nil
	}
	p := newProblem(model)
	solved := Solved{Answer: p.newAnswer()}
	if usable(x, p.cols) && usable(y, p.rows) {
		e := newSolver(p)
		e.crossOver(ctx, x, y)
		e.finish(ctx, &solved, accept)
	}
	if solved.Status == lp.Failed && ctx.Err() == nil {
		e := newSolver(p)
		e.startLogical()
		e.finish(ctx, &solved, accept)
	}
	if solved.Accepted {
		return solved, nil
	}
	return solved, ctx.Err()
}

// SolveFrom is SolveUntil from a basis. If that does not fit the model, the status is lp.Failed.
func SolveFrom(ctx context.Context, model *lp.Model, basis Basis, accept func(*lp.Answer) bool) Solved {
	e := newSolver(newProblem(model))
	solved := Solved{Answer: e.newAnswer()}
	if e.load(basis) == nil {
		e.finish(ctx, &solved, accept)
	}
	return solved
}

// CrossOver returns the vertex at which the pushes from a very exact optimum end, or nil if that is not
// optimal. It saves the factorisation and the check with which Solve confirms a basis. It is the vertex that NewVertex makes of its basis.
func CrossOver(ctx context.Context, model *lp.Model, x, y []float64) *Vertex {
	e := newSolver(newProblem(model))
	e.crossOver(ctx, x, y)
	e.begin()
	v, _ := e.vertexOf(e.states()) // the caller goes on to Solve, whatever the reason
	return v
}

// Push returns the point and the basis at which the pushes from a very exact optimum end. Nothing confirms them.
func Push(ctx context.Context, model *lp.Model, x, y []float64) (lp.Answer, Basis) {
	e := newSolver(newProblem(model))
	e.crossOver(ctx, x, y)
	e.computeReducedCosts()
	answer := e.newAnswer()
	e.report(lp.Optimal, &answer)
	return answer, e.states()
}

// newSolver returns an engine that works on the problem as it is, and so keeps no journals.
func newSolver(p *problem) *engine {
	e, n := newEngine(p, p.variables), len(p.cost)
	e.x, e.d, e.free = make([]float64, n), make([]float64, n), make([]freedom, n)
	e.moved.full, e.repriced.full = true, true
	e.begin()
	return e
}

func usable(vector []float64, length int) bool {
	return vector != nil && len(vector) >= length &&
		!slices.ContainsFunc(vector, func(value float64) bool { return !(math.Abs(value) < lp.Infinity) })
}

// finish optimises from the present basis, ever more strictly, until an answer is accepted.
func (e *engine) finish(ctx context.Context, solved *Solved, accept func(*lp.Answer) bool) {
	for round := 0; round <= refinements && !solved.Accepted; round++ {
		status := e.converge(ctx)
		if status == lp.Failed && round > 0 {
			break
		}
		e.report(status, &solved.Answer)
		if solved.Basis = nil; status == lp.Optimal {
			solved.Basis = e.states()
		}
		solved.Accepted = status != lp.Failed && accept(&solved.Answer)
		e.tolerance *= tightening
	}
	solved.Pivots += e.pivots
}

// converge optimises until a vertex with freshly computed values needs no pivot, or nearly none.
func (e *engine) converge(ctx context.Context) lp.Status {
	status := lp.Failed
	for range confirmations {
		e.recompute()
		before := e.pivots
		if status = e.optimise(ctx); status == lp.Optimal {
			e.pushLevels(ctx) // the repair of a singular basis leaves variables between their bounds
		}
		if status == lp.Failed || e.pivots == before {
			break
		}
	}
	return status
}
