package study

import (
	"context"
	"errors"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/simplex"
	"lpscreen/internal/solve"
)

// CheckCurve returns a *RefusedError if a candidate has no column to draw a curve of.
func CheckCurve(change *lp.Change) error {
	switch {
	case change.Invalid != "":
		return &RefusedError{change.Name, "is invalid: " + change.Invalid}
	case len(change.Columns) == 0:
		return &RefusedError{change.Name, "adds no column, so it has no level and no cost"}
	case len(change.Columns) > 1 && change.MainColumn() < 0:
		return &RefusedError{change.Name, `adds several columns: name one of them as its "main"`}
	default:
		return nil
	}
}

// CandidateCurve returns the curve along the level or the cost of a candidate's main column, with the rest of the
// candidate in place. A level is fixed whatever the column's own bounds, but a span that is left open starts at
// zero unless they allow less.
func CandidateCurve(ctx context.Context, base *sensitivity.Base, change *lp.Change, over Quantity, span Span) (*Curve, error) {
	if err := CheckCurve(change); err != nil {
		return nil, err
	}
	o := offer{base: base, change: change, main: max(0, change.MainColumn()), screener: base.NewScreener(byPivots())}
	column := change.Columns[o.main]
	c := &Curve{Over: over, Name: change.Name, Value: column.Cost, Maximize: base.Model.Maximize, BaseObjective: base.Solution.Objective}
	parameter, find, landmark := simplex.Parameter{Kind: simplex.Cost, Index: int32(o.index())}, o.solvableCost, column.Cost
	if over == OverLevel {
		c.Value, parameter.Kind, find, landmark = math.NaN(), simplex.Level, o.solvableLevel, column.Upper
		if _, to := span.ends(); !span.From.Valid && column.Lower >= 0 && to > 0 {
			span.From = sensitivity.Some(0.0)
		}
	}
	start, err := find(ctx)
	switch {
	case err != nil:
		return nil, err
	case start.Status == lp.Failed:
		return nil, ErrUnchecked
	case start.Status != lp.Optimal:
		c.Below, c.Above = start.Status, start.Status
		return c, nil
	}
	solved, err := base.Under(ctx, start.change)
	if _, none := errors.AsType[*sensitivity.NoOptimumError](err); none {
		return nil, ErrUnchecked // screening has just found an optimum
	} else if err != nil {
		return nil, err
	}
	first := Point{At: start.at, Objective: start.Objective.Value, Change: start.ObjectiveChange.Value}
	if err := c.trace(ctx, solved, parameter, first, span, landmark); err != nil {
		return nil, err
	}
	for k, p := range c.Points {
		if over == OverLevel {
			c.Points[k].WorthPaying = tidy(withoutRounding(base.Model.Sense()*(column.Cost-p.Slope), math.Abs(column.Cost)))
		}
	}
	return c, nil
}

// offer looks for a level or a cost of a candidate's main column at which there is an optimum to walk from.
type offer struct {
	base     *sensitivity.Base
	change   *lp.Change
	main     int // among the change's columns
	screener *sensitivity.Screener
}

// trial is the candidate screened with the quantity at one value.
type trial struct {
	sensitivity.Result
	change *lp.Change
	at     float64
}

// index is that of the main column in the changed model.
func (o *offer) index() int { return o.base.Model.Cols() + o.main }

func (o *offer) with(cost, lower, upper float64) *lp.Change {
	change := *o.change
	change.Columns = slices.Clone(change.Columns)
	column := &change.Columns[o.main]
	column.Cost, column.Lower, column.Upper = cost, lower, upper
	return &change
}

func (o *offer) try(ctx context.Context, change *lp.Change, at float64) (trial, error) {
	result, err := o.screener.Screen(ctx, change)
	return trial{result, change, at}, err
}

func (o *offer) tryLevel(ctx context.Context, level float64) (trial, error) {
	return o.try(ctx, o.with(o.change.Columns[o.main].Cost, level, level), level)
}

func (o *offer) tryCost(ctx context.Context, cost float64) (trial, error) {
	column := o.change.Columns[o.main]
	return o.try(ctx, o.with(cost, column.Lower, column.Upper), cost)
}

// solvableLevel tries zero, and then any feasible level. A model that is unbounded at one level is so at all feasible ones.
func (o *offer) solvableLevel(ctx context.Context) (trial, error) {
	t, err := o.tryLevel(ctx, 0)
	if err != nil || t.Status != lp.Infeasible {
		return t, err
	}
	costless := o.base.Model.With(o.with(0, math.Inf(-1), math.Inf(1)))
	costless.Cost = make([]float64, costless.Cols())
	feasible, err := solve.Solve(ctx, costless, 1)
	if err != nil {
		return t, err
	}
	if t.Status = feasible.Status; t.Status != lp.Optimal {
		return t, nil
	}
	if t, err = o.tryLevel(ctx, feasible.X[o.index()]); t.Status == lp.Infeasible {
		t.Status = lp.Failed
	}
	return t, err
}

// solvableCost tries the column's own cost. If that is unbounded, it fixes the column at a feasible level: at the
// cost that makes its reduced cost zero there, that solution is optimal for the free column too.
func (o *offer) solvableCost(ctx context.Context) (trial, error) {
	column := o.change.Columns[o.main]
	t, err := o.tryCost(ctx, column.Cost)
	if err != nil || t.Status != lp.Unbounded {
		return t, err
	}
	if t, err = o.tryLevel(ctx, o.screener.Answer().X[o.index()]); err != nil || t.Status != lp.Optimal {
		return t, err
	}
	reduced := o.base.Model.With(t.change).ReducedCosts(o.screener.Answer().Y)[o.index()]
	// That cost may be the very last with an optimum. Where the column has a bound, a step further is safe.
	cost := column.Cost - reduced
	if lp.Finite(column.Lower) || lp.Finite(column.Upper) {
		cost -= reduced
	}
	if t, err = o.tryCost(ctx, cost); t.Status != lp.Optimal {
		t.Status = lp.Failed
	}
	return t, err
}
