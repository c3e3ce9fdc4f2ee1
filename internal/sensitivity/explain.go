package sensitivity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lpscreen/internal/diagnose"
	"lpscreen/internal/lp"
)

// These only decide what an explanation shows.
const (
	// planRounding is the share of a vector's largest entry that rounding may leave in any other.
	planRounding = 1e-13
	// shownLevel is the relative difference within which two levels read the same.
	shownLevel = 1e-6
)

// Explanation tells a planner why a candidate got its result.
type Explanation struct {
	Result        Result
	Maximize      bool
	BaseObjective float64
	// Steps tell what the procedure tried, and what it found.
	Steps []Step
	// Edits lists the numbers of the base that the candidate replaces.
	Edits []Edit
	// Prices has, for each added column, its cost and the rows it uses.
	Prices []ColumnPrices
	// AddedRows has those that bind first.
	AddedRows []AddedRow
	// Moves lists the activities whose level differs from the base's: the added
	// ones, then the largest move first. For an unbounded result it lists those that grow along the ray.
	Moves []diagnose.Move
	// Diagnosis is nil unless the result is infeasible.
	Diagnosis *diagnose.Diagnosis
}

// ColumnPrices breaks down the reduced cost of an added column:
// ReducedCost = Cost − Σ Rows[k].Charge.
type ColumnPrices struct {
	Column            string
	Cost, ReducedCost float64
	Level             Optional[float64] // in the new plan
	Rows              []RowPrice        // the largest charge first
}

// RowPrice is what one row charges a column.
type RowPrice struct {
	Row         string
	Added       bool // by the candidate, so the base has no price for it
	Coefficient float64
	Price       float64           // the base's dual
	Charge      float64           // Coefficient × Price
	NewPrice    Optional[float64] // the dual that proves the new optimum
}

// AddedRow is a new constraint, with its activity and dual if there is an optimum.
type AddedRow struct {
	Row             string
	Lower, Upper    float64
	Activity, Price Optional[float64]
}

// Explain is Screen with the reasons.
func (s *Screener) Explain(ctx context.Context, change *lp.Change) (e *Explanation, err error) {
	base := s.base.Model
	e = &Explanation{Maximize: base.Maximize, BaseObjective: s.base.Solution.Objective}
	if e.Result, err = s.screen(ctx, change, &e.Steps); err != nil || e.Result.Status == lp.Invalid {
		return e, err
	}
	x := explainer{base: s.base, change: change, changed: new(lp.Editor).Apply(base, change)}
	switch e.Result.Status {
	case lp.Optimal:
		var before []float64
		if before, x.optimum, err = s.plans(ctx, change, &e.Result); err == nil {
			e.Moves = x.moves(before)
		}
	case lp.Unbounded:
		e.Moves = diagnose.Growth(base, change, x.changed, s.Answer())
	case lp.Infeasible:
		e.Diagnosis, err = diagnose.Diagnose(ctx, base, change, x.changed, s.Answer().Y)
	case lp.Failed, lp.Invalid:
	}
	e.Edits, e.Prices, e.AddedRows = x.edits(), x.prices(), x.addedRows()
	return e, err
}

// plans returns the base's levels and the new optimum. Where several plans are optimal, two
// arbitrary ones differ in much that the change did not cause. So it prefers the plan that
// pivots reach from the base's vertex, provided that it has the level which the result states.
func (s *Screener) plans(ctx context.Context, change *lp.Change, result *Result) ([]float64, *lp.Answer, error) {
	plan, planErr := s.base.Plan(ctx)
	if planErr == nil && s.options.StablePlan {
		return plan.X, s.Answer(), nil
	}
	if planErr == nil {
		pivoting := s.base.NewScreener(Options{Method: Hybrid, StablePlan: true, TimeLimit: s.options.TimeLimit})
		again, err := pivoting.Screen(ctx, change)
		stated := result.Activity.Value
		if err == nil && again.Status == lp.Optimal && math.Abs(again.Activity.Value-stated) <= shownLevel*math.Abs(stated)+levelNoise {
			return plan.X, pivoting.Answer(), nil
		}
	}
	return s.base.Solution.X, s.Answer(), ctx.Err()
}

// explainer lays a change beside its base.
type explainer struct {
	base    *Base
	change  *lp.Change
	changed *lp.Model
	optimum *lp.Answer // nil if there is none
}

// beyond returns a value, or zero if it is within the noise.
func beyond(noise, value float64) float64 {
	if math.Abs(value) <= noise {
		return 0
	}
	return value
}

func largestOf(values []float64) (largest float64) {
	for _, value := range values {
		largest = max(largest, math.Abs(value))
	}
	return largest
}

func (x *explainer) moves(before []float64) (moves []diagnose.Move) {
	base, noise := x.base.Model, planRounding*largestOf(x.optimum.X)
	for j, after := range x.optimum.X {
		move := diagnose.Move{Column: x.change.ColName(base, j), After: beyond(noise, after), Added: j >= base.Cols()}
		if !move.Added {
			move.Before = beyond(noise, before[j])
		}
		if math.Abs(move.After-move.Before) > noise+levelNoise*math.Abs(move.Before) {
			moves = append(moves, move)
		}
	}
	diagnose.SortMoves(moves)
	return moves
}

// prices reads the changed model, which also has the entries that added rows give the columns.
func (x *explainer) prices() (prices []ColumnPrices) {
	base := x.base.Model
	for k, column := range x.change.Columns {
		p, size := ColumnPrices{Column: column.Name, Cost: column.Cost, ReducedCost: column.Cost}, math.Abs(column.Cost)
		rows, values := x.changed.A.Column(base.Cols() + k)
		for entry, i := range rows {
			row := RowPrice{Row: x.change.RowName(base, int(i)), Added: int(i) >= base.Rows(), Coefficient: values[entry]}
			if !row.Added {
				row.Price = x.base.Solution.Y[i]
				row.Charge = row.Coefficient*row.Price + 0
			}
			if x.optimum != nil {
				row.NewPrice = Some(x.optimum.Y[i])
			}
			p.ReducedCost, size, p.Rows = p.ReducedCost-row.Charge, size+math.Abs(row.Charge), append(p.Rows, row)
		}
		slices.SortStableFunc(p.Rows, func(a, b RowPrice) int {
			return cmp.Compare(float32(math.Abs(b.Charge)), float32(math.Abs(a.Charge)))
		})
		if p.ReducedCost = beyond(planRounding*size, p.ReducedCost); x.optimum != nil {
			p.Level = Some(x.optimum.X[base.Cols()+k] + 0)
		}
		prices = append(prices, p)
	}
	return prices
}

func (x *explainer) addedRows() (added []AddedRow) {
	var activities []float64
	if x.optimum != nil && len(x.change.Rows) > 0 {
		activities = x.changed.Activities(x.optimum.X)
	}
	noise := planRounding * largestOf(activities)
	for k, row := range x.change.Rows {
		a := AddedRow{Row: row.Name, Lower: row.Lower, Upper: row.Upper}
		if i := x.base.Model.Rows() + k; x.optimum != nil {
			a.Activity, a.Price = Some(beyond(noise, activities[i])), Some(x.optimum.Y[i]+0)
		}
		added = append(added, a)
	}
	slices.SortStableFunc(added, func(a, b AddedRow) int {
		return cmp.Compare(float32(math.Abs(b.Price.Value)), float32(math.Abs(a.Price.Value)))
	})
	return added
}
