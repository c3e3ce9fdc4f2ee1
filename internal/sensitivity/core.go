package sensitivity

import (
	"context"
	"slices"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
)

// core is the presolved model of a base, on which the branches work, with what the
// interior-point method has left of its solve. Goroutines may share it.
type core struct {
	model     *lp.Model
	solution  *lp.Answer // strictly complementary, if the partition is confirmed
	partition *lp.Partition
	form      *ipm.Form // nil until Base.centre is ready, if the solve was condensed

	// These are built when a candidate first needs them.
	iterates, path                  shared[*ipm.Path] // before and after their survey
	dualFace, primalFace, paperFace shared[*ipm.Face]
	paperStart                      shared[*ipm.PaperStart]
}

func (c *core) prepare(threads int) {
	face := func(build func(*ipm.Form, context.Context, *lp.Answer, *lp.Partition) (*ipm.Face, error)) func(context.Context) (*ipm.Face, error) {
		return func(ctx context.Context) (*ipm.Face, error) { return build(c.form, ctx, c.solution, c.partition) }
	}
	c.iterates.init(func(ctx context.Context) (*ipm.Path, error) {
		path := new(ipm.Path)
		_, err := (&ipm.Solver{Threads: threads}).Solve(ctx, c.form, ipm.Goal{Partition: true, Path: path})
		return path, err
	})
	c.path.init(func(ctx context.Context) (*ipm.Path, error) {
		path, err := c.iterates.get(ctx)
		if err != nil {
			return nil, err
		}
		return path, path.Survey(ctx, threads)
	})
	c.dualFace.init(face((*ipm.Form).DualFace))
	c.primalFace.init(face((*ipm.Form).PrimalFace))
	c.paperFace.init(face((*ipm.Form).PaperFace))
	c.paperStart.init(func(ctx context.Context) (*ipm.PaperStart, error) {
		path, err := c.iterates.get(ctx)
		if err != nil {
			return nil, err
		}
		return path.PaperStart(ctx)
	})
}

// faceFor returns the face within which duals are shifted, as published or not.
func (c *core) faceFor(paper bool) *shared[*ipm.Face] {
	if paper {
		return &c.paperFace
	}
	return &c.dualFace
}

// interiorWork is the work space of the branches that use the interior-point method.
type interiorWork struct {
	solver  ipm.Solver
	shifter ipm.Shifter
	derived ipm.Form
	claim   lp.Answer
	start   []float64
}

// claimBaseSolution extends the core's solution to the changed core. An added row has the dual zero.
func (s *Screener) claimBaseSolution() {
	c := &s.claim
	c.Status, c.X, c.Y = lp.Optimal, s.baseLevels(c.X), append(c.Y[:0], s.base.core.solution.Y...)
	for range s.coreChange().Rows {
		c.Y = append(c.Y, 0)
	}
}

// baseLevels returns the core's plan within the changed bounds, with each added column as near to zero as it can be.
func (s *Screener) baseLevels(dst []float64) []float64 {
	dst = append(dst[:0], s.base.core.solution.X...)
	for _, column := range s.coreChange().Columns {
		dst = append(dst, min(max(0, column.Lower), column.Upper))
	}
	for _, b := range s.coreChange().Bounds {
		dst[b.Column] = min(max(dst[b.Column], b.Lower), b.Upper)
	}
	return dst
}

// touchesPrimal reports whether a change can make the base's plan infeasible.
func touchesPrimal(c *lp.Change) bool {
	return len(c.Rows)+len(c.RHS)+len(c.Bounds)+len(c.Coefficients) > 0 ||
		slices.ContainsFunc(c.Columns, func(column lp.Column) bool { return column.Lower > 0 || column.Upper < 0 })
}

// loadForm gives the solver the changed core.
func (s *Screener) loadForm() error {
	if s.form == nil {
		if err := s.derived.Derive(s.ctx, s.base.core.form, s.coreChange(), s.changedCore()); err != nil {
			return err
		}
		s.form = &s.derived
	}
	s.solver.Load(s.form)
	return nil
}

// feasiblePoint returns the core's plan if it is feasible in the changed core, and otherwise nil.
func (s *Screener) feasiblePoint() []float64 {
	s.start = s.baseLevels(s.start)
	if touchesPrimal(s.coreChange()) && !s.feasible(s.start) {
		return nil
	}
	return s.start
}
