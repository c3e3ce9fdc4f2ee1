package ipm

import (
	"math"

	"lpscreen/internal/lp"
	"lpscreen/internal/vec"
)

// watch ends a run that has stopped making progress.
type watch struct {
	left, patience, idle int
	afterAnswer          int
	best                 [3]float64
}

func newWatch(goal Goal) watch {
	w := watch{left: maxIterations, patience: coldPatience}
	if goal.Warm {
		w.patience = warmPatience
	}
	vec.Fill(w.best[:], math.Inf(1))
	return w
}

func (w *watch) hopeless(s *Solver) (Stop, bool) {
	w.left--
	w.idle++
	if s.answer.Status == lp.Optimal {
		w.afterAnswer++
	}
	floors := [3]float64{settledError * (1 + math.Abs(s.at.objective)), settledError * s.at.primalSize, settledError * s.at.dualSize}
	for k, value := range [3]float64{s.at.slackness, s.at.primalError, s.at.dualError} {
		if value < progressShare*w.best[k] && w.best[k] > floors[k] {
			w.best[k], w.idle = value, 0
		}
	}
	// The products may have to grow before they fall again.
	if s.at.slackness > w.best[0] && w.idle == 0 {
		w.best[0] = s.at.slackness
	}
	switch {
	case w.left == 0:
		return IterationLimit, true
	case s.lift >= maxLift:
		return Breakdown, w.idle >= w.patience
	}
	return Stalled, w.idle >= w.patience || w.afterAnswer > partitionIterations || s.at.gap() < exhaustedGap
}
