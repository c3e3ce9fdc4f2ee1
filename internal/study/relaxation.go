package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// relaxation is the choice as a linear program. Each option k gets a share 0 ≤ zₖ ≤ 1, which
// bears its fixed cost and scales all its limits:
//
//	l zₖ ≤ x ≤ u zₖ   for its columns, and likewise for the sides of its own rows,
//	Σ zₖ ≤ count,     Σ investmentₖ zₖ ≤ budget.
//
// Its optimum is the least bound that any duals of the base give for all sets at once. An
// infinite limit cannot be scaled, so a column may be in use while its share is zero. No
// big number stands in for it: an option that is left out has its columns fixed at zero.
type relaxation struct {
	base     *lp.Model
	model    *lp.Model
	resolver *simplex.Resolver
	parts    map[*option]part
	firstTie int       // the rows from here on tie one column to its share
	plan     []float64 // the levels with all options left out

	// The last answer, and the most that a set with the decisions of that time can gain.
	// That is +∞ if the answer is unbounded or failed.
	answer *lp.Answer
	gain   float64
}

// part is where an option lies in the relaxation: its columns from first on, followed by its share.
type part struct{ first, share int32 }

// decision is what a node of the search says of an option.
type decision uint8

const (
	undecided decision = iota
	taken
	leftOut
)

// newRelaxation starts from the base's optimal basis, with all options undecided.
func newRelaxation(ctx context.Context, base *lp.Model, basis simplex.Basis, options []*option, limits Limits) (*relaxation, error) {
	r := &relaxation{base: base, parts: make(map[*option]part, len(options))}
	var editor lp.Editor
	model := *editor.Apply(base, r.change(options, limits))
	model.ColLower, model.ColUpper = slices.Clone(model.ColLower), slices.Clone(model.ColUpper)
	r.model = &model
	start := slices.Concat(basis[:base.Cols()], slices.Repeat(simplex.Basis{simplex.AtLower}, model.Cols()-base.Cols()),
		basis[base.Cols():], slices.Repeat(simplex.Basis{simplex.Basic}, model.Rows()-base.Rows()))
	for j := base.Cols(); j < model.Cols(); j++ {
		if lower, upper := model.Bounds(j); !lp.Finite(lower) && lp.Finite(upper) {
			start[j] = simplex.AtUpper
		} else if !lp.Finite(lower) {
			start[j] = simplex.AtZero
		}
	}
	var err error
	if r.resolver, err = simplex.NewResolver(r.model, start); err != nil {
		return nil, fmt.Errorf("%w (%w)", ErrUnchecked, err)
	}
	for _, o := range options {
		r.decide(o, leftOut)
	}
	if r.answer, err = r.resolver.Solve(ctx); err != nil {
		return nil, err
	}
	if r.answer.Status != lp.Optimal {
		return nil, ErrUnchecked
	}
	r.plan = slices.Clone(r.answer.X)
	for _, o := range options {
		r.decide(o, undecided)
	}
	return r, nil
}

// change returns what the relaxation adds to the base.
func (r *relaxation) change(options []*option, limits Limits) *lp.Change {
	change, ties := &lp.Change{}, []lp.Row(nil)
	count := lp.Row{Lower: math.Inf(-1), Upper: float64(limits.Count)}
	budget := lp.Row{Lower: math.Inf(-1), Upper: limits.Budget}
	for _, o := range options {
		first, own := int32(r.base.Cols()+len(change.Columns)), len(change.Rows)
		p := part{first, first + int32(len(o.columns))}
		r.parts[o] = p
		o.addTo(change, r.base)
		change.Columns = append(change.Columns, lp.Column{Cost: r.base.Sense() * o.fixedCost, Upper: 1})
		rows := slices.Clone(change.Rows[own:])
		change.Rows = change.Rows[:own]
		for _, row := range rows {
			if reachesBase(row, first) || row.Lower == 0 && row.Upper == 0 {
				change.Rows = append(change.Rows, row)
			} else {
				change.Rows = appendScaled(change.Rows, row, p.share, true)
			}
		}
		for j, column := range o.columns {
			bounds := lp.Row{Lower: column.Lower, Upper: column.Upper, Entries: []lp.Entry{{Index: first + int32(j), Value: 1}}}
			ties = appendScaled(ties, bounds, p.share, false)
		}
		count.Entries = append(count.Entries, lp.Entry{Index: p.share, Value: 1})
		budget.Entries = append(budget.Entries, lp.Entry{Index: p.share, Value: o.investment})
	}
	if limits.Count < len(options) {
		change.Rows = append(change.Rows, count)
	}
	if lp.Finite(limits.Budget) {
		change.Rows = append(change.Rows, budget)
	}
	r.firstTie = r.base.Rows() + len(change.Rows)
	change.Rows = append(change.Rows, ties...)
	return change
}

// appendScaled appends a row for each finite side of a row, with that side multiplied by a share.
func appendScaled(rows []lp.Row, row lp.Row, share int32, zeroToo bool) []lp.Row {
	add := func(side, lower, upper float64) {
		if lp.Finite(side) && (side != 0 || zeroToo) {
			rows = append(rows, lp.Row{Lower: lower, Upper: upper, Entries: append(slices.Clip(row.Entries), lp.Entry{Index: share, Value: -side})})
		}
	}
	add(row.Lower, 0, math.Inf(1))
	add(row.Upper, math.Inf(-1), 0)
	return rows
}

func (r *relaxation) decide(o *option, d decision) {
	p := r.parts[o]
	for j, column := range o.columns {
		if d == leftOut {
			column.Lower, column.Upper = 0, 0
		}
		// A minimum is kept by the row that ties the column to its share.
		r.resolver.SetBounds(p.first+int32(j), min(0, column.Lower), max(0, column.Upper))
	}
	switch d {
	case undecided:
		r.resolver.SetBounds(p.share, 0, 1)
	case taken:
		r.resolver.SetBounds(p.share, 1, 1)
	case leftOut:
		r.resolver.SetBounds(p.share, 0, 0)
	}
}

func (r *relaxation) solve(ctx context.Context) (err error) {
	switch r.answer, err = r.resolver.Solve(ctx); r.answer.Status {
	case lp.Optimal:
		r.gain = 0
		for j, cost := range r.model.Cost {
			r.gain -= r.model.Sense() * cost * (r.answer.X[j] - r.plan[j])
		}
	case lp.Infeasible:
		r.gain = math.Inf(-1)
	default:
		r.gain = math.Inf(1)
	}
	return err
}

// share returns the option's share in the last answer, and whether that answer uses it at all.
func (r *relaxation) share(o *option) (share float64, used bool) {
	p := r.parts[o]
	nonzero := func(levels []float64) bool {
		return slices.ContainsFunc(levels[p.first:p.share], func(level float64) bool { return level != 0 })
	}
	switch share = r.answer.X[p.share]; r.answer.Status {
	case lp.Optimal:
		return share, nonzero(r.answer.X)
	case lp.Unbounded:
		return 0, nonzero(r.answer.Ray) || o.minimum && nonzero(r.answer.X)
	default:
		return 0, true
	}
}

// worth prices a whole undecided option at the duals of the last optimum, the limits included. Taking an
// option of negative worth lowers the bound by at least that much, and so does leaving out one of positive worth.
func (r *relaxation) worth(o *option) float64 {
	p, y := r.parts[o], r.answer.Y[:r.firstTie]
	reduced := func(j int32) float64 {
		d := r.model.Cost[j]
		rows, values := r.model.A.Column(int(j))
		for k, i := range rows {
			if int(i) < len(y) {
				d -= values[k] * y[i]
			}
		}
		return r.model.Sense() * d
	}
	worth := -reduced(p.share)
	for j, column := range o.columns {
		// Without a bound, the check has found the reduced cost of the right sign, or negligible.
		if gain := mostGain(reduced(p.first+int32(j)), column.Lower, column.Upper); lp.Finite(gain) {
			worth += gain
		}
	}
	return worth
}
