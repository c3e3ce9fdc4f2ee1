package cases

import (
	"context"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// Screener screens candidates under one case, on one goroutine. It takes them as they were
// read against the base without any case: relative values then follow the case's own.
type Screener struct {
	under  *Solved
	engine *sensitivity.Screener
}

// NewScreener needs a case with an optimum. A screener keeps its work space, so reuse it.
func (s *Solved) NewScreener(options sensitivity.Options) *Screener {
	return &Screener{s, s.Base.NewScreener(s.options(options))}
}

// options asks for stable plans if values are watched: where several plans are optimal, any other
// choice would show as an effect of the candidate.
func (s *Solved) options(options sensitivity.Options) sensitivity.Options {
	options.StablePlan = options.StablePlan || s.gauge != nil
	return options
}

// Screen is sensitivity.Screener.Screen, and also fills the case and the watched values.
func (s *Screener) Screen(ctx context.Context, change *lp.Change) (result sensitivity.Result, err error) {
	change = s.under.Rebase(change)
	if result, err = s.engine.Screen(ctx, change); err == nil {
		s.complete(&result, change)
	}
	return result, err
}

// Explain is Screen with the reasons.
func (s *Screener) Explain(ctx context.Context, change *lp.Change) (*sensitivity.Explanation, error) {
	change = s.under.Rebase(change)
	explanation, err := s.engine.Explain(ctx, change)
	if err == nil {
		s.complete(&explanation.Result, change)
	}
	return explanation, err
}

// Rebase returns what a candidate means under the case, as a change to s.Base.
func (s *Solved) Rebase(change *lp.Change) *lp.Change {
	if s.plain == nil {
		return change
	}
	return change.Rebase(s.plain, s.Base.Model)
}

func (s *Screener) complete(result *sensitivity.Result, change *lp.Change) {
	result.Case = s.under.Name
	switch gauge := s.under.gauge; {
	case gauge == nil || result.Status != lp.Optimal:
	case result.Branch == sensitivity.DualFeasible && change.Plain() != nil:
		result.Watched = gauge.Unchanged()
	default:
		result.Watched = gauge.Read(change, s.engine.Answer())
	}
}
