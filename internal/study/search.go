package study

import (
	"context"
	"math"
	"slices"

	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// search is depth-first branch and bound. A node takes one option and searches below, then leaves
// that option out and goes on itself, so the depth is at most the size of a set.
type search struct {
	*chooser
	basis      simplex.Basis
	relaxation *relaxation

	open  []*option // the undecided options come first: a node has a prefix of them
	set   []*option // those that are taken
	costs pseudocosts
	nodes int
	// unsettled bounds the gain of sets for which no answer passed the check.
	unsettled float64
}

func (s *search) run(ctx context.Context) (err error) {
	if err := s.screenAlone(ctx); err != nil {
		return err
	}
	if err := s.improve(ctx); err != nil || !s.beats(s.bound, s.gain) {
		return err
	}
	if s.basis, err = basisOf(ctx, s.base); err != nil {
		return err
	}
	s.open = slices.Clone(s.options)
	if err := s.rebuild(ctx, len(s.open)); err != nil {
		return err
	}
	if err := s.explore(ctx, node{open: len(s.open), bound: s.bound, root: true}); err != nil {
		return err
	}
	s.bound = s.gain
	return nil
}

// rebuild makes a relaxation of the options that are still undecided or taken.
func (s *search) rebuild(ctx context.Context, open int) (err error) {
	if s.relaxation, err = newRelaxation(ctx, s.base.Model, s.basis, slices.Concat(s.set, s.open[:open]), s.Limits); err != nil {
		return err
	}
	for _, o := range s.set {
		s.relaxation.decide(o, taken)
	}
	return nil
}

// node is the sets that hold all of search.set, and any of the first so many of search.open.
type node struct {
	open   int
	bound  float64
	root   bool // no other set can beat the best
	branch branch
}

// explore searches a node, and takes back the decisions that it made.
func (s *search) explore(ctx context.Context, n node) error {
	open, members := n.open, len(s.set)
	var bookmark simplex.Bookmark
	for {
		next, err := s.examine(ctx, &n)
		if err != nil {
			return err
		}
		if next.option == nil {
			break
		}
		if err := s.takeThenLeave(ctx, &n, next, &bookmark); err != nil {
			return err
		}
		if !s.beats(n.bound, s.gain) {
			break
		}
	}
	if !n.root {
		for _, o := range s.open[n.open:open] {
			s.relaxation.decide(o, undecided)
		}
		s.set = s.set[:members]
	}
	return nil
}

// takeThenLeave searches the node's sets that hold an option, and then leaves that option out.
func (s *search) takeThenLeave(ctx context.Context, n *node, b branch, bookmark *simplex.Bookmark) error {
	k, set := slices.Index(s.open[:n.open], b.option), append(slices.Clip(s.set), b.option)
	b.decision = leftOut
	n.branch, b.decision = b, taken
	if !slices.ContainsFunc(s.open[:n.open], func(o *option) bool { return o != b.option && s.fits(set, o) }) {
		// A full set lies nearer to the base than to the relaxation's optimum.
		gain, err := s.try(ctx, set)
		if math.IsNaN(gain) {
			s.unsettled = max(s.unsettled, n.bound)
		}
		s.nodes++
		s.costs.learn(b, n.bound-gain)
		s.decide(n, k, leftOut)
		return err
	}
	s.relaxation.resolver.Save(bookmark)
	s.decide(n, k, taken)
	err := s.explore(ctx, node{open: n.open, bound: n.bound, branch: b})
	s.set = s.set[:len(s.set)-1]
	s.relaxation.decide(b.option, leftOut)
	s.relaxation.resolver.Restore(bookmark)
	return err
}

// decide takes or leaves out the kth undecided option, and puts the last one in its place.
func (s *search) decide(n *node, k int, d decision) {
	o := s.open[k]
	n.open--
	s.open[k], s.open[n.open] = s.open[n.open], o
	if s.relaxation.decide(o, d); d == taken {
		s.set = append(s.set, o)
	}
}

// examine tightens the bound of a node, and returns the branch to take. That has no option if the node is done.
func (s *search) examine(ctx context.Context, n *node) (next branch, err error) {
	for again := true; again; {
		if err := s.solve(ctx, n); err != nil || !s.beats(n.bound, s.gain) {
			return next, err
		}
		if done, err := s.tryUsed(ctx, n); err != nil || done || !s.beats(n.bound, s.gain) {
			return next, err
		}
		again = s.fix(n)
	}
	if next = s.pick(n); next.option == nil {
		s.unsettled = max(s.unsettled, n.bound)
	}
	return next, nil
}

func (s *search) solve(ctx context.Context, n *node) error {
	for k := n.open - 1; k >= 0; k-- {
		if !s.fits(s.set, s.open[k]) {
			s.decide(n, k, leftOut)
		}
	}
	if n.root && n.open > 0 && rebuildShare*(n.open+len(s.set)) < len(s.relaxation.parts) {
		if err := s.rebuild(ctx, n.open); err != nil {
			return err
		}
	}
	s.nodes++
	if err := s.relaxation.solve(ctx); err != nil {
		return err
	}
	s.costs.learn(n.branch, n.bound-s.relaxation.gain)
	n.bound, n.branch = min(n.bound, s.relaxation.gain), branch{}
	if n.root {
		s.bound = n.bound
		s.report()
	}
	return nil
}

// tryUsed screens the options that the relaxation uses, if the limits allow them all. The node is done
// if the relaxation has also paid all their fixed costs and kept their minimums, so that they reach its bound.
func (s *search) tryUsed(ctx context.Context, n *node) (done bool, err error) {
	set, bound, paid := slices.Clone(s.set), s.relaxation.gain, true
	for _, o := range s.open[:n.open] {
		share, used := s.relaxation.share(o)
		if !used {
			continue
		}
		if !s.fits(set, o) {
			return false, nil
		}
		set, bound = append(set, o), bound-(1-share)*o.fixedCost
		paid = paid && (o.fixedCost == 0 && !o.minimum || share >= 1-rounding)
	}
	if !s.beats(bound, s.gain) {
		return false, nil
	}
	gain, err := s.try(ctx, set)
	reached := gain >= s.relaxation.gain-rankMargin*math.Abs(gain)-rounding*math.Abs(s.base.Solution.Objective)-s.noise
	return paid && (reached || n.open == 0 && !math.IsNaN(gain)), err
}

// fix decides the options for which the other decision cannot beat the best set, by the duals of
// the relaxation. It reports whether that may have changed the relaxation's optimum.
func (s *search) fix(n *node) (changed bool) {
	r := s.relaxation
	if r.answer.Status != lp.Optimal {
		return false
	}
	for k := n.open - 1; k >= 0; k-- {
		o := s.open[k]
		_, used := r.share(o)
		switch worth := r.worth(o); {
		case s.beats(r.gain-math.Abs(worth), s.gain):
		case worth < 0:
			s.decide(n, k, leftOut)
			changed = changed || used
		case s.fits(s.set, o):
			s.decide(n, k, taken)
			changed = true
		}
	}
	return changed
}

// pick returns the branch that is expected to lower the bound most on both sides.
func (s *search) pick(n *node) (best branch) {
	bestScore := math.Inf(-1)
	for _, o := range s.open[:n.open] {
		share, used := s.relaxation.share(o)
		b, score := branch{option: o, share: share}, -1.0
		if used {
			score = s.costs.score(b)
		}
		if score > bestScore {
			best, bestScore = b, score
		}
	}
	return best
}
