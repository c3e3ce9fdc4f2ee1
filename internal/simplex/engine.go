package simplex

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sparse"
	"lpscreen/internal/sparse/lu"
)

// freedom tells which ways a variable can move. It is zero for a fixed nonbasic one.
type freedom uint8

const (
	canRise freedom = 1 << iota
	canFall
	basic
)

// against returns the move that goes against the sign of a number, without a branch.
func against(value float64) freedom { return canFall - freedom(math.Float64bits(value)>>63) }

// ifAny is one for any way and zero for none, without a branch.
func (f freedom) ifAny() int { return int(f+3) >> 2 }

// point is a basic solution.
type point struct {
	x, d []float64 // levels and reduced costs
	free []freedom
	head []int32 // the basic variable in each place
}

// engine is the bounded simplex method, primal and dual.
//
// Pivots update x and d. Where a ratio test or the guard against stalling moves a
// level or a reduced cost by itself, the point is exact for slightly different
// right-hand sides or costs. Such shifts are not recorded: computing x or d afresh
// removes them.
type engine struct {
	*problem
	variables     // the problem's, with the changes of a candidate
	rows      int // the problem's, and those that a candidate adds
	// A column that a candidate adds or edits is in added, at own[v] − 1. Extra lists what those
	// columns have beyond the problem's matrix, with variables in place of columns.
	added sparse.Matrix
	own   []int32
	extra []lp.Coefficient
	// vertex is where the engine started, or nil. Departed lists its basic columns that may have left the basis since.
	vertex   *Vertex
	departed []int32
	point
	xShifted, dShifted bool

	place      []int32 // of each basic variable in head
	inverse    lu.Inverse
	factors    lu.LU
	eliminator lu.Eliminator
	basis      sparse.Matrix
	factorWork int // what the last elimination cost

	column      lu.Vector // B⁻¹a of the entering variable, by place
	rho         lu.Vector // a row of B⁻¹
	row         lu.Vector // rhoᵀ[A −I], by variable
	rhs, spare  lu.Vector
	picked      []int32 // some variables of row
	blockers    []blocker
	breakpoints []breakpoint
	flips       []int32
	flipped     residual
	sums        []lp.Sum  // one for each row
	dense       []float64 // one number for each variable

	queue   queue
	weights weights
	// Only the variables in these journals need to be priced, reported and restored.
	moved    journal // their level or state may differ from the vertex
	repriced journal // their reduced cost or weight may

	effort
	tolerance, perturbation float64
	random                  rand.PCG
	stalled                 int

	// The variable and direction that prove the problem unbounded or infeasible.
	witness   int32
	direction float64
}

// effort is what an engine has spent, and may spend.
type effort struct {
	pivots, steps, work int
	maxSteps            int
	maxWork             float64
	longestStep         float64
}

func newEngine(p *problem, own variables) *engine {
	n := len(p.cost)
	e := &engine{problem: p, variables: own, rows: p.rows, place: make([]int32, n, n+spareVariables), own: make([]int32, n, n+spareVariables)}
	e.added.Reset(p.rows)
	e.queue.member = make([]freedom, n, n+spareVariables)
	e.weights.primal, e.weights.dual = make([]float64, n, n+spareVariables), make([]float64, n, n+spareVariables)
	e.moved.fit(n)
	e.repriced.fit(n)
	return e
}

// begin resets all that could carry over from an earlier run.
func (e *engine) begin() {
	e.effort = effort{maxSteps: pivotsAtLeast + pivotsPerVariable*len(e.cost), maxWork: math.Inf(1)}
	e.inverse.Work, e.tolerance = 0, firstTolerance
	e.xShifted, e.dShifted = false, false
	e.random.Seed(1, 1)
}

// exhausted counts a step, and reports whether the run must stop.
func (e *engine) exhausted(ctx context.Context) bool {
	e.steps++
	return e.steps > e.maxSteps || float64(e.work+e.inverse.Work) > e.maxWork || ctx.Err() != nil
}

// optimise alternates the dual method, which reaches a feasible point, and the
// primal method, which reaches an optimal one, until neither has left a shift
// whose removal gives the other work.
func (e *engine) optimise(ctx context.Context) lp.Status {
	e.perturbation = perturbation * e.tolerance / firstTolerance
	for range maxRounds {
		if status := e.dual(ctx); status != lp.Optimal {
			return status
		}
		if e.dShifted {
			e.computeReducedCosts()
		}
		before := e.steps
		status := e.primal(ctx)
		if status == lp.Failed || (e.steps == before && !e.xShifted) {
			return status
		}
		if e.xShifted {
			e.computeLevels()
		}
		if !e.queueViolated() {
			return status
		}
		e.perturbation *= calming
	}
	return lp.Failed
}

func (e *engine) columnOf(v int32) ([]int32, []float64) {
	if own := e.own[v]; own != 0 {
		return e.added.Column(int(own) - 1)
	}
	return e.a.Column(int(v))
}

// columnNumber returns the number of v among the columns of the changed model, if it is one.
func (e *engine) columnNumber(v int32) (j int, column bool) {
	if int(v) < e.cols {
		return int(v), true
	}
	return int(v) - e.rows, int(v) >= e.cols+e.rows
}

// rest makes v nonbasic at a level.
func (e *engine) rest(v int32, level float64) {
	e.x[v], e.free[v] = level, 0
	if level < e.upper[v] {
		e.free[v] |= canRise
	}
	if level > e.lower[v] {
		e.free[v] |= canFall
	}
	e.moved.note(v)
}

// nearestBound returns the bound of v that is nearest to a level. Zero stands in for
// a bound that is missing or far, since a plan out there would have no digits left.
func (e *engine) nearestBound(v int32, level float64) float64 {
	lower, upper := e.lower[v], e.upper[v]
	if lower <= 0 && upper >= 0 && math.Abs(lp.Weighed(upper-level-(level-lower), lower, upper)) > farBound {
		return 0
	}
	switch {
	case lp.Finite(lower) && level-lower <= upper-level:
		return lower
	case lp.Finite(upper):
		return upper
	default:
		return 0
	}
}

// solveColumn sets e.column for variable q.
func (e *engine) solveColumn(q int32) {
	index, value := e.columnOf(q)
	e.inverse.SolveColumn(&e.column, index, value)
	e.work += entryWork * len(e.column.Index)
}

// solveRow sets e.rho and e.row for place p.
func (e *engine) solveRow(p int32) {
	e.inverse.SolveRow(&e.rho, p)
	if e.vertex == nil {
		e.multiplyRow(e.byRow, nil)
		return
	}
	// A basic column has zero in every other row, so the shared matrix leaves out those of the vertex.
	e.depart(e.head[p])
	e.multiplyRow(e.vertex.nonbasic, e.departed)
}

// price sets e.rho = B⁻ᵀ e.rhs, and e.row.
func (e *engine) price() {
	e.inverse.SolveTransposed(&e.rho, &e.rhs)
	e.multiplyRow(e.byRow, nil)
}

// multiplyRow sets e.row from the rows of a matrix and from some columns that it lacks.
func (e *engine) multiplyRow(byRow *sparse.Matrix, others []int32) {
	e.row.Reset(len(e.x))
	e.work += e.row.AddProduct(byRow, &e.rho) + len(e.extra)
	for _, v := range others {
		e.row.Add(v, e.rho.Dot(e.columnOf(v)))
	}
	for _, entry := range e.extra {
		if factor := e.rho.Value[entry.Row]; factor != 0 && (byRow == e.byRow || !e.vertex.basicColumn(entry.Column)) {
			e.row.Add(entry.Column, factor*entry.Value)
		}
	}
	e.row.Gather()
	e.work += entryWork*(len(e.rho.Index)+len(e.row.Index)) + len(e.x)/64
}

// moveBasics subtracts a multiple of e.column from the basic levels.
func (e *engine) moveBasics(step float64) {
	if step == 0 {
		return
	}
	e.longestStep = max(e.longestStep, math.Abs(step))
	x, head, column := e.x, e.head, e.column.Value
	for _, p := range e.column.Index {
		x[head[p]] -= step * column[p]
	}
	e.moved.notePlaces(e.column.Index, head)
}

// moveDuals subtracts a multiple of e.row from the reduced costs.
func (e *engine) moveDuals(step float64) {
	d, row := e.d, e.row.Value
	for _, v := range e.row.Index {
		d[v] -= step * row[v]
	}
	e.repriced.noteAll(e.row.Index)
}

// doubtful reports whether the pivot of e.row and e.column should wait for fresh factors.
func (e *engine) doubtful(p, q int32) bool {
	pivot := math.Abs(e.column.Value[p])
	agreed := math.Abs(e.column.Value[p]-e.row.Value[q]) <= pivotAgreement*pivot
	return e.inverse.Updates() > 0 && (!agreed || pivot < smallPivot)
}

// exchange lets q, whose column is solved, take place p. The variable there rests at the level.
func (e *engine) exchange(p, q int32, level float64) {
	e.swap(p, q, level)
	e.inverse.Replace(p, &e.column)
}

// swap is exchange without the update of the factors.
func (e *engine) swap(p, q int32, level float64) {
	e.depart(e.head[p])
	e.rest(e.head[p], level)
	e.repriced.note(e.head[p])
	e.head[p], e.place[q], e.free[q], e.d[q] = q, p, basic, 0
	e.moved.note(q)
	e.repriced.note(q)
	e.pivots++
}

func (e *engine) depart(v int32) {
	if e.vertex != nil && e.vertex.basicColumn(v) && !slices.Contains(e.departed, v) {
		e.departed = append(e.departed, v)
	}
}

func (e *engine) stale() bool { return e.inverse.Stale() || e.inverse.Updates() >= maxUpdates }

// factorise factorises the basis, which reorders head. It replaces dependent
// columns by logicals, leaving all levels as they are, and reports whether it did not have to.
func (e *engine) factorise() (intact bool) {
	e.moved.full = true
	repairs := 0
	for ; !e.eliminate(singularPivot); repairs++ {
		if repairs == maxRepairs {
			e.eliminator.Rows, e.eliminator.Cols = nil, nil
		}
		e.completeBasis()
		e.dShifted, e.repriced.full = true, true
	}
	e.eliminator.Factors(&e.factors)
	e.inverse.Reset(&e.factors)
	for p, k := range e.eliminator.Cols {
		e.place[e.head[k]] = int32(p)
	}
	for _, v := range append(e.eliminator.Cols[:0], e.head...) {
		e.head[e.place[v]] = v
	}
	return repairs == 0
}

func (e *engine) eliminate(leastPivot float64) bool {
	b := &e.basis
	b.Reset(e.rows)
	for _, v := range e.head {
		index, value := e.columnOf(v)
		b.Index, b.Value = append(b.Index, index...), append(b.Value, value...)
		b.EndColumn()
	}
	nonsingular, work := e.eliminator.Eliminate(b, leastPivot)
	e.work, e.factorWork = e.work+work, work
	return nonsingular
}

// completeBasis makes a basis of the columns that the last elimination pivoted
// on, and the logicals of the rows that it did not.
func (e *engine) completeBasis() {
	tried := slices.Clone(e.head)
	for _, v := range tried {
		e.rest(v, min(max(e.x[v], e.lower[v]), e.upper[v]))
	}
	e.head = sparse.Resize(e.head, e.rows)
	for i := range e.head {
		e.head[i] = int32(e.cols + i)
	}
	for k, i := range e.eliminator.Rows {
		e.head[i] = tried[e.eliminator.Cols[k]]
	}
	for _, v := range e.head {
		e.free[v] = basic
	}
	for _, v := range tried {
		if e.free[v] != basic {
			e.depart(v)
		}
	}
	e.xShifted = true
}

// jitter returns a random shift for a number of the given size.
func (e *engine) jitter(size float64) float64 {
	const scale = 1.0 / (1 << 53)
	return e.perturbation * (1 + float64(e.random.Uint64()>>11)*scale) * (1 + jitterGrowth*math.Abs(size))
}

// stalls notes the progress of a pivot, and reports whether it is time for a perturbation.
func (e *engine) stalls(progress float64) bool {
	if e.stalled++; progress > e.tolerance {
		e.stalled = 0
	}
	if e.stalled < stallLimit {
		return false
	}
	e.stalled = 0
	e.work += len(e.x)
	return true
}
