package sensitivity

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"lpscreen/internal/lp"
)

// Let φ(t) be the best objective when a column a runs at the level t for free. At the cost
// γ the column improves a minimisation if φ(t) + γt < φ(0) for some t within its bounds.
// As φ is convex, the least t decides, and the break-even cost is
//
//	γ* = −(φ(t) − φ(0))/t  at the lower bound t > 0,  or  γ* = −φ′(0⁺).
//
// By duality −φ′(0⁺) is the least aᵀy over all optimal duals: the paper's problem P1. It is
// found from the primal side. The tangent cone is the model with only the bounds that bind at its
// optimum. There φ is linear, so any t gives the slope, and no feasible solution means that no cost pays.
//
// The main column of a scenario is judged in this way with the rest of the scenario in force.

// apex returns the optimum at which the cone is taken.
func (b *Base) apex(ctx context.Context) (*lp.Anchor, error) {
	v, err := b.vertex.get(ctx)
	if v != nil && !v.unproven {
		return v.anchor, nil
	}
	return b.anchor, err
}

func (b *Base) newCone(ctx context.Context) (*Base, error) {
	anchor, err := b.apex(ctx)
	if err != nil {
		return nil, err
	}
	places, model := anchor.Places(), *b.Model
	model.ColLower, model.ColUpper = bindingBounds(places.Cols, model.ColLower, model.ColUpper)
	model.RowLower, model.RowUpper = bindingBounds(places.Rows, model.RowLower, model.RowUpper)
	cone, err := b.beside(ctx, &model, &anchor.Answer)
	if _, unsolved := errors.AsType[*NoOptimumError](err); unsolved {
		return nil, nil //nolint:nilnil // the base then has no break-even costs, and need not try again
	}
	return cone, err
}

func bindingBounds(places []lp.Place, lower, upper []float64) (keptLower, keptUpper []float64) {
	lower, upper = slices.Clone(lower), slices.Clone(upper)
	for v, place := range places {
		if place == lp.Between || place == lp.AtUpper {
			lower[v] = math.Inf(-1)
		}
		if place == lp.Between || place == lp.AtLower {
			upper[v] = math.Inf(1)
		}
	}
	return lower, upper
}

// breakEven fills Result.BreakEvenCost. A column that can only be negative is judged in that direction.
func (s *Screener) breakEven() error {
	main := s.change.MainColumn()
	if !s.options.BreakEven || main < 0 {
		return nil
	}
	column := &s.change.Columns[main]
	level, direction := min(max(0, column.Lower), column.Upper), 1.0
	if column.Upper <= 0 && column.Lower < 0 {
		direction = -1
	}
	var (
		slope float64
		err   error
	)
	switch {
	case column.Lower == 0 && column.Upper == 0:
		slope = s.base.Model.Sense() * math.Inf(1)
	case level != 0:
		slope, err = s.secant(main, level)
	default:
		slope, err = s.tangent(main, direction)
	}
	switch {
	case err != nil:
	case math.IsNaN(slope):
		s.result.Message = strings.TrimPrefix(s.result.Message+"; no break-even cost passed the check", "; ")
	default:
		s.result.BreakEvenCost = Some(lp.TidyLevel(0 - slope*direction))
		s.note(Step{Kind: BrokeEven, Value: s.result.BreakEvenCost.Value})
	}
	return err
}

// fixedAt returns the change with one of its columns free of cost, and fixed at a level.
func fixedAt(change *lp.Change, k int, level float64) *lp.Change {
	fixed := *change
	fixed.Columns = slices.Clone(change.Columns)
	column := &fixed.Columns[k]
	column.Cost, column.Lower, column.Upper = 0, level, level
	return &fixed
}

// secant returns (φ(t) − φ(0))/|t|. Like tangent, it returns NaN if that cannot be verified.
func (s *Screener) secant(main int, level float64) (float64, error) {
	without, err := s.withoutMain(main, true)
	if err != nil {
		return 0, err
	}
	with, err := s.gain(&s.secants, s.base, fixedAt(s.change, main, level), true)
	return (with - without) / math.Abs(level), err
}

// withoutMain returns φ(0) less the base's objective.
func (s *Screener) withoutMain(main int, sharp bool) (float64, error) {
	if s.change.Plain() != nil {
		return 0, nil
	}
	return s.gain(&s.secants, s.base, fixedAt(s.change, main, 0), sharp)
}

// tangent returns φ′(0) in a direction.
func (s *Screener) tangent(main int, direction float64) (float64, error) {
	without, err := s.withoutMain(main, false)
	if err != nil || !lp.Finite(without) {
		return -without, err
	}
	base, change, screener := s.base, s.change, &s.tangents
	apex, err := base.apex(s.ctx)
	if err != nil {
		return 0, err
	}
	if near, stays := tangentOf(change, apex.Answer.X); stays && without == 0 {
		change = near
	} else {
		base, err = base.Under(s.ctx, fixedAt(change, main, 0))
		if _, unsolved := errors.AsType[*NoOptimumError](err); unsolved {
			return math.NaN(), nil
		} else if err != nil {
			return 0, err
		}
		change, main, screener = &lp.Change{Columns: []lp.Column{*s.wholeColumn(main)}}, 0, new(*Screener)
	}
	cone, err := use(&s.candidate, &base.cone)
	if cone == nil {
		return math.NaN(), err
	}
	level := base.anchor.Reach(&change.Columns[main])
	gain, err := s.gain(screener, cone, fixedAt(change, main, direction*level), true)
	return gain / level, err
}

// tangentOf returns a change with only the bounds that bind at the plan x, with its own columns unused.
// It reports whether that plan stays feasible, which it knows only where the change does nothing but add.
func tangentOf(change *lp.Change, x []float64) (*lp.Change, bool) {
	near := &lp.Change{Columns: slices.Clone(change.Columns), Rows: slices.Clone(change.Rows)}
	stays := len(change.Costs)+len(change.RHS)+len(change.Bounds)+len(change.Coefficients) == 0
	open := func(lower, upper *float64, level, size float64) {
		// A side that may or may not bind is left to the general way.
		stays = stays && (size == 0 && *lower <= 0 && *upper >= 0 || min(level-*lower, *upper-level) > lp.Limit*size)
		if *lower < level {
			*lower = math.Inf(-1)
		}
		if *upper > level {
			*upper = math.Inf(1)
		}
	}
	for k := range near.Columns {
		open(&near.Columns[k].Lower, &near.Columns[k].Upper, 0, 0)
	}
	for k := range near.Rows {
		row, activity, size := &near.Rows[k], 0.0, 0.0
		for _, e := range row.Entries {
			if int(e.Index) < len(x) {
				activity, size = activity+e.Value*x[e.Index], size+math.Abs(e.Value*x[e.Index])
			}
		}
		open(&row.Lower, &row.Upper, activity, size)
	}
	return near, stays
}

// gain returns the change of the objective, infinite where there is no optimum. It keeps its screener.
func (s *Screener) gain(screener **Screener, base *Base, change *lp.Change, sharp bool) (float64, error) {
	if *screener == nil {
		*screener = base.NewScreener(Options{Method: Hybrid})
	}
	(*screener).sharp = sharp
	result, err := (*screener).Screen(s.ctx, change)
	switch worse := base.Model.Sense() * math.Inf(1); result.Status {
	case lp.Optimal:
		return result.ObjectiveChange.Value, err
	case lp.Infeasible:
		return worse, err
	case lp.Unbounded:
		return -worse, err
	default:
		return math.NaN(), err
	}
}
