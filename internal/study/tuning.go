package study

import "time"

// All tolerances are relative, so that other units change nothing.
const (
	// rounding is the share of a sum's terms that counts as zero.
	rounding = 1e-12
	// agreement bounds the difference of two ways to the same change of the objective, relative to that change.
	agreement = 1e-7
	// reportedDigits is the most significant digits of a slope, a kink or a change of the objective.
	reportedDigits = 14
	// noiseMargin is how many times its estimated rounding error a checked number may be off.
	noiseMargin = 16
)

// Ranges and curves.
const (
	// farFactor is how many times its own size a parameter is moved to check a slope that never ends.
	farFactor = 1e3
	// rayStep is how far past the last optimum, relative to the parameter's size, a ray is checked.
	rayStep = 1e-3
	// endInset is the share of a stretch by which screening stays short of its end.
	endInset = 1e-8
	// viewMargin is the share of a curve's width that is shown beyond its outermost kink.
	viewMargin = 0.25
)

// Choose.
const (
	// choiceGap is the share of its gain by which a proven set may fall short of the best.
	choiceGap = 1e-8
	// firstAnswerTries bounds the sets that the greedy choice and the swaps screen, and triesPerPlace those for one place in a set.
	firstAnswerTries = 200
	triesPerPlace    = 6
	// grace is how long a search that was stopped may still take to describe its set.
	grace = 3 * time.Second
	// rebuildShare: the relaxation is built anew once fewer than one in so many of its options are left.
	rebuildShare = 2
	// leastShare keeps one side of a branch from hiding the other in the choice of a branch.
	leastShare = 1e-3
)

// Best.
const (
	// rankMargin is the share of the last leader's gain by which a bound must fall short of it. Gains are promised to four digits.
	rankMargin = 1e-4
	// maxLeaders is the count beyond which all candidates are screened: the leaders are a sorted list.
	maxLeaders = 1 << 14
	// heatSize is how many results are held at a time.
	heatSize = 1 << 14
)
