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
	// afterEnd counts the iterations of a base's solve since it converged, and is negative for other runs.
	afterEnd int
	best     [3]float64
}

func newWatch(goal Goal) watch {
	w := watch{left: maxIterations, patience: coldPatience}
	if goal.Warm {
		w.patience = warmPatience
	}
	if !goal.Partition {
		w.afterEnd = -1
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
	if w.afterEnd > 0 || w.afterEnd == 0 && s.at.converged() {
		w.afterEnd++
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
	return Stalled, w.idle >= w.patience || w.afterAnswer > partitionIterations || w.afterEnd > endIterations || s.at.gap() < exhaustedGap
}
