package study

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/simplex"
)

// Range tells how the objective answers to the right-hand side of a row or the cost of a column.
type Range struct {
	Row      bool // or else a column
	Name     string
	Value    float64
	Down, Up Side
	// Message, if not empty, says why a side has no answer. Both numbers of that side are then NaN.
	Message string
}

// Side is the objective on one side of a value.
type Side struct {
	// Slope is d objective / d value. It is infinite if any move leaves no optimum.
	Slope float64
	// Until is the value at which the slope ends, whatever the changes of basis on the way.
	Until float64
}

// SidesDiffer reports whether the objective has a kink at the value, so that no one price is right.
func (r *Range) SidesDiffer() bool { return r.Message == "" && r.Down.Slope != r.Up.Slope }

// RangeOptions select rows and columns by index, and steer the work.
type RangeOptions struct {
	Rows, Columns []int32
	Threads       int
	// Progress, if not nil, is told how many ranges are done. Any goroutine may call it.
	Progress func(done int)
}

// Ranges returns the ranges of the rows, followed by those of the columns. They do not depend on the number of threads.
func Ranges(ctx context.Context, base *sensitivity.Base, options RangeOptions) ([]Range, error) {
	vertex, err := vertexOf(ctx, base)
	if err != nil {
		return nil, err
	}
	ranges := make([]Range, len(options.Rows)+len(options.Columns))
	parameter := func(k int) simplex.Parameter {
		if k < len(options.Rows) {
			return simplex.Parameter{Kind: simplex.RHS, Index: options.Rows[k]}
		}
		return simplex.Parameter{Kind: simplex.Cost, Index: options.Columns[k-len(options.Rows)]}
	}
	var taken, done atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(max(1, options.Threads), len(ranges)) {
		group.Go(func() (err error) {
			t := newTracer(base, vertex)
			for k := int(taken.Add(1)) - 1; k < len(ranges) && err == nil; k = int(taken.Add(1)) - 1 {
				if ranges[k], err = t.rangeOf(ctx, parameter(k)); options.Progress != nil {
					options.Progress(int(done.Add(1)))
				}
			}
			return err
		})
	}
	return ranges, group.Wait()
}

func (t *tracer) rangeOf(ctx context.Context, parameter simplex.Parameter) (Range, error) {
	r := Range{Row: parameter.Kind == simplex.RHS}
	r.Name, r.Value = describe(t.base.Model, parameter)
	for _, side := range []struct {
		*Side
		direction float64
	}{{&r.Down, -1}, {&r.Up, 1}} {
		var err error
		if *side.Side, err = t.side(ctx, parameter, r.Value, side.direction); errors.Is(err, ErrUnchecked) {
			*side.Side, r.Message = Side{math.NaN(), math.NaN()}, err.Error()
		} else if err != nil {
			return r, err
		}
	}
	if sameSlope(r.Down.Slope, r.Up.Slope) {
		r.Down.Slope = r.Up.Slope
	}
	return r, ctx.Err()
}

func (t *tracer) side(ctx context.Context, parameter simplex.Parameter, value, direction float64) (Side, error) {
	limit := math.Inf(int(direction))
	if value == limit {
		return Side{0, limit}, nil
	}
	from := t.finiteStart(parameter, value)
	p, err := t.trace(ctx, route{Parameter: parameter, from: from, direction: direction, limit: limit, firstOnly: true})
	switch {
	case err != nil:
		return Side{}, err
	case from != value && (len(p.stretches) == 0 || p.stretches[0].slope != 0):
		return Side{0, from}, nil
	case len(p.stretches) > 0:
		return Side{p.stretches[0].slope, p.stretches[0].end}, nil
	case p.beyond == lp.Infeasible:
		return Side{t.base.Model.Sense() * limit, value}, nil
	default:
		return Side{-t.base.Model.Sense() * limit, value}, nil
	}
}

// finiteStart returns the value, or for an infinite right-hand side the row's activity, which has the same optimum.
func (t *tracer) finiteStart(parameter simplex.Parameter, value float64) float64 {
	if lp.Finite(value) {
		return value
	}
	return t.walker.Activity(parameter.Index)
}

// describe returns the name of a right-hand side or a cost, and its value.
func describe(model *lp.Model, parameter simplex.Parameter) (name string, value float64) {
	switch k := parameter.Index; {
	case parameter.Kind == simplex.Cost:
		return model.ColNames[k], model.Cost[k]
	case model.RHSSide[k] == lp.UpperSide:
		return model.RowNames[k], model.RowUpper[k]
	default:
		return model.RowNames[k], model.RowLower[k]
	}
}
