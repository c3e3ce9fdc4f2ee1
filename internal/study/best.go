package study

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"lpscreen/internal/cases"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// Best screens only the candidates that may be among the first Count of the ranking.
type Best struct {
	Count int
	// Progress, if not nil, is told how many results are computed or ruled out. Any goroutine may call it.
	Progress func(done int)
}

// ScreenAll is cases.ScreenAll, but leaves out candidates that rank below the first Count by their weighted
// mean gain. It may keep a few more, and it keeps each one that it has found failed or invalid.
func (b Best) ScreenAll(
	ctx context.Context, solved []*cases.Solved, options sensitivity.Options, threads int,
	changes iter.Seq2[*lp.Change, error], emit func(*sensitivity.Result) error,
) error {
	if b.Count > maxLeaders {
		return cases.ScreenAll(ctx, solved, options, threads, changes, emit)
	}
	solved = slices.DeleteFunc(slices.Clone(solved), func(s *cases.Solved) bool { return s.Status != lp.Optimal })
	r := &race{Best: b, solved: solved, shares: cases.Shares(cases.Outcomes(solved))}
	for range max(1, threads) {
		r.judges = append(r.judges, newJudge(r, options))
	}
	var heat []*runner
	index := 0
	for change, err := range changes {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		next := &runner{change: change, index: index}
		if index++; r.enter(next) {
			heat = append(heat, next)
		}
		if len(heat)*len(solved) >= heatSize {
			if err := r.run(ctx, heat, emit); err != nil {
				return err
			}
			heat = nil
		}
	}
	return r.run(ctx, heat, emit)
}

// race holds the best gains so far. Candidates are taken in heats, which bounds the memory, and within
// a heat in the order of their bounds, so that the gain to beat rises early.
type race struct {
	Best
	solved []*cases.Solved
	shares []float64
	judges []*judge

	mutex   sync.Mutex
	leaders []*runner // the best Count, best first
	// latestTie is the place in the input after which a candidate loses a tie with the last leader.
	latestTie int
	done      int
}

// runner is a candidate in a race.
type runner struct {
	change *lp.Change
	index  int       // in the input
	bounds []float64 // on its gain under each case
	gain   float64   // their mean; once it is screened, its own mean gain
	hope   float64   // a guess at the gain, which only decides the order
	// results is nil if it was ruled out.
	results []sensitivity.Result
}

// enter bounds a candidate by the duals of the cases, and reports whether it stays in the race.
func (r *race) enter(c *runner) bool {
	c.bounds = make([]float64, len(r.solved))
	for k, s := range r.solved {
		c.bounds[k] = math.Inf(1)
		if change := s.Rebase(c.change); change.Invalid == "" {
			c.bounds[k] = priceBound(s.Base, change)
		}
	}
	if c.gain = r.mean(c.bounds); r.beaten(c) {
		r.finish(c)
		return false
	}
	return true
}

func (r *race) mean(bounds []float64) (mean float64) {
	for k, share := range r.shares {
		if share > 0 {
			mean += share * bounds[k]
		}
	}
	return mean
}

// bar returns the gain below which a candidate ranks after all the leaders, and that of the last leader.
func (r *race) bar() (bar, last float64) {
	if len(r.leaders) < r.Count {
		return math.Inf(-1), math.Inf(-1)
	}
	if last = r.leaders[r.Count-1].gain; !lp.Finite(last) {
		return last, last
	}
	return last - rankMargin*math.Abs(last), last
}

// beaten reports whether a candidate with its present gain ranks after all the leaders. Equals rank in the order of the input.
func (r *race) beaten(c *runner) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	bar, last := r.bar()
	if c.change.Invalid != "" || !(c.gain <= last) || len(r.leaders) < r.Count {
		return false
	}
	return c.gain < bar || c.index > r.latestTie
}

// goal returns the gain under case k below which a candidate is beaten, given its bounds under the others.
func (r *race) goal(c *runner, k int) float64 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	goal, _ := r.bar()
	for other, share := range r.shares {
		if other != k && share > 0 {
			goal -= share * c.bounds[other]
		}
	}
	if goal /= r.shares[k]; math.IsNaN(goal) {
		return math.Inf(-1)
	}
	return goal
}

// finish counts a candidate, and lets it lead if it has a gain.
func (r *race) finish(c *runner) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.done += len(r.solved); r.Progress != nil {
		r.Progress(r.done)
	}
	if c.results == nil || math.IsNaN(c.gain) {
		return
	}
	if k, _ := slices.BinarySearchFunc(r.leaders, c, byGain); k < r.Count {
		r.leaders = slices.Insert(r.leaders, k, &runner{index: c.index, gain: c.gain})
		r.leaders = r.leaders[:min(len(r.leaders), r.Count)]
		r.latestTie = r.findLatestTie()
	}
}

// findLatestTie returns the last place in the input of a leader whose gain is about that of the last one.
func (r *race) findLatestTie() (latest int) {
	bar, last := r.bar()
	for _, leader := range slices.Backward(r.leaders) {
		if len(r.leaders) < r.Count || leader.gain != last && !(leader.gain-last <= last-bar) {
			break
		}
		latest = max(latest, leader.index)
	}
	return latest
}

func byGain(a, b *runner) int { return cmp.Or(cmp.Compare(b.gain, a.gain), a.index-b.index) }

// run settles a heat, and emits those of its candidates that are not beaten.
func (r *race) run(ctx context.Context, heat []*runner, emit func(*sensitivity.Result) error) error {
	if err := r.each(ctx, heat, (*judge).guess); err != nil {
		return err
	}
	byHope := func(a, b *runner) int { return cmp.Or(cmp.Compare(b.hope, a.hope), a.index-b.index) }
	if err := r.each(ctx, slices.SortedFunc(slices.Values(heat), byHope), (*judge).settle); err != nil {
		return err
	}
	for _, c := range heat {
		if r.beaten(c) {
			continue
		}
		for k := range c.results {
			if err := emit(&c.results[k]); err != nil {
				return err
			}
		}
	}
	return nil
}

// each hands the candidates to the judges, in order.
func (r *race) each(ctx context.Context, runners []*runner, do func(*judge, context.Context, *runner) error) error {
	var taken atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for _, j := range r.judges {
		group.Go(func() (err error) {
			for k := taken.Add(1) - 1; k < int64(len(runners)) && err == nil; k = taken.Add(1) - 1 {
				err = cmp.Or(ctx.Err(), do(j, ctx, runners[k]))
			}
			return err
		})
	}
	return group.Wait()
}
